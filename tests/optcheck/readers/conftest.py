import pytest

from optcheck.errors import InputError


@pytest.fixture
def saved(tmp_path):
    """Write text or bytes to a file, and return its path."""

    def save(content):
        path = tmp_path / "input.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture
def refused(saved):
    """Assert that a reader refuses the content, naming the file, the line and the cause."""

    def check(reader, content, line, cause):
        path = saved(content)
        with pytest.raises(InputError, match=cause) as caught:
            reader(path)
        place = str(path) if line is None else f"{path}, line {line}"
        assert str(caught.value).startswith(f"{place}: ")

    return check
