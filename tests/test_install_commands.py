"""The name optcheck on PyPI is not ours, so nothing that we ship may tell anyone to install it."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
SHIPPED = ("README.md", "Makefile", ".ci", "docs", "examples", "optcheck", "oracles", "reference")
INSTALLER = r"\b(?:(?:pip[3x]?|conda|mamba|uv|poetry)\b[^\n`]*?\b(?:install|add|run|inject)|uvx)\b"
# A path or an address may end in the name, and `optcheck @ URL` says where to get it.
NAME = r"""[ \t'"]optcheck(?:\[[^\]]*\])?+(?![\w/-]|\.\w|\s*@)"""
BY_NAME = re.compile(rf"{INSTALLER}(?:\\\n|[^\n`&;#])*?{NAME}")


@pytest.mark.parametrize(
    ("command", "unsafe"),
    [
        ("pip install 'optcheck[dask]'", True),
        ("Run pip install optcheck.", True),
        ("python3 -m pip install --upgrade numpy \\\n  optcheck==0.2.0", True),
        ("tools/bin/uv pip install --python venv/bin/python optcheck", True),
        ("pipx run optcheck check", True),
        ("uvx optcheck", True),
        ('pip install ".[dask]" && optcheck tasks', False),
        ("pip install ./optcheck", False),
        ("pip install 'optcheck[dask] @ git+https://example.com/optcheck'", False),
    ],
)
def test_an_install_by_name_is_told_from_one_by_path(command, unsafe):
    assert bool(BY_NAME.search(command)) == unsafe


def test_no_page_message_or_script_installs_optcheck_by_name():
    paths = [path for name in SHIPPED for path in (ROOT / name, *(ROOT / name).rglob("*"))]
    files = [path for path in paths if path.is_file() and path.suffix != ".pyc"]
    assert ROOT / "optcheck/grading/gradescope/setup.sh" in files
    texts = {path: path.read_text(encoding="utf-8", errors="replace") for path in files}
    assert {path: found[0] for path in files if (found := BY_NAME.search(texts[path]))} == {}
