import json
import re

import pytest

from optcheck.verify.data.folder import family_of

MPS = """NAME tiny
ROWS
 N cost
 G need
COLUMNS
 x cost 2 need 1
 y cost 3 need 1
RHS
 rhs need 4
ENDATA
"""
LIBSVM = "3 1:1\n-1 2:1\n"


def matrix(*entries, size="2 2"):
    lines = ["%%MatrixMarket matrix coordinate real general", f"{size} {len(entries)}", *entries]
    return "\n".join(lines) + "\n"


@pytest.fixture
def folder(tmp_path):
    def make(files, expected=None):
        if expected is not None:
            files = {**files, "expected.json": json.dumps(expected)}
        for name, text in files.items():
            path = tmp_path / "data" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return tmp_path / "data"

    return make


@pytest.fixture
def run(verify, tmp_path):
    def run(data):
        result = verify("--out", tmp_path / "out", "--data", data, families=())
        page = tmp_path / "out/verify/data.md"
        return result, page.read_text(encoding="utf-8") if page.exists() else None

    return run


def test_each_format_is_solved_and_held_to_its_expected_values(folder, run, tmp_path):
    files = {
        "lp/a.MPS": MPS,
        "d.mtx": matrix("1 1 1e300", "2 2 4e300"),
        "fit": LIBSVM,
        "notes.txt": "Hi",
    }
    expected = {
        "lp": {"a": {"status": "optimal", "objective": 8}},
        "d.mtx": {"n": 2, "condition": 4},
        "fit": [{"lam": 2, "objective": 4.5}],
    }
    result, page = run(folder(files, expected))
    assert result.exit_code == 0, page
    for part in ("objective 8 ", "objective 4.5 at λ = 2", "condition number is the expected"):
        assert part in page
    assert "--data DIR" in page
    assert str(tmp_path) not in page


def test_a_wrong_value_fails_and_replays(folder, run, monkeypatch):
    data = folder({"a.mps": MPS}, {"a": {"objective": 8.001}})
    result, page = run(data)
    assert result.exit_code == 1
    monkeypatch.chdir(data)
    with pytest.raises(AssertionError, match="objective is the expected one"):
        exec(re.search(r"```python\n(.*?)```", page, re.S)[1], {})


def test_unusable_files_are_named_and_stop_nothing(folder, run):
    causes = {
        "cut.mps": (MPS.replace("need 4", "need four"), "line 9"),
        "packed.mps.gz": (b"\x1f\x8b\0", "unpack it"),
        "wide.mtx": (matrix("1 1 1", size="1 2"), "is 1 × 2"),
        "skew.mtx": (matrix("1 1 1", "1 2 1", "2 2 1"), "not symmetric"),
        "saddle.mtx": (matrix("1 1 1", "1 2 2", "2 1 2", "2 2 1"), "not positive definite"),
        "swap.mtx": (matrix("1 2 1", "2 1 1"), "not positive definite"),
        "singular.mtx": (matrix("1 1 1"), "singular"),
        "twice": ("1 1:1 1:2\n", "given twice"),
    }
    files = {name: text for name, (text, _) in causes.items()} | {"z.mps": MPS}
    result, page = run(folder(files, {"gone": {"status": "optimal"}}))
    assert result.exit_code == 2
    for name, (_, cause) in (causes | {"gone": ("", "no such problem file")}).items():
        assert re.search(rf"{name}: .*{cause}", result.output)
        assert re.search(rf"\| {name} +\| .*{cause}", page)
    assert re.search(r"passed +\| z.mps", page)
    assert "**Incomplete" in page


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_files_without_a_suffix_are_told_by_how_they_begin(folder, encoding):
    texts = {"a": f"* note\n{MPS}", "b": matrix("1 1 1"), "c": f"# note\n{LIBSVM}", "d": "1, 2, 3"}
    texts |= {".hidden/e": LIBSVM}
    data = folder({name: t.replace("\n", "\r\n").encode(encoding) for name, t in texts.items()})
    found = {p.label: e.name for e in family_of(data).experiments for p in e.parts}
    assert found == {"a": "mps", "b": "matrix-market", "c": "libsvm"}


@pytest.mark.parametrize(
    ("expected", "cause"),
    [
        ('{\n"a": }', "line 2: is not JSON"),
        ("[]", "must be an object"),
        ('{"version": 2}', "version other than 1"),
        ('{"a": {"objectve": 8}}', "has the field 'objectve'"),
        ('{"a": {"objective": "8"}}', "not a finite number"),
        ('{"a": {"status": "solved"}}', "not one of optimal"),
        ('{"a": 8}', "a must be an object"),
    ],
)
def test_a_wrong_expected_file_is_refused_before_any_work(folder, run, expected, cause):
    result, page = run(folder({"a.mps": MPS, "expected.json": expected}))
    assert (result.exit_code, page) == (2, None)
    assert cause in result.output


def test_a_folder_without_problems_is_refused(folder, run):
    result, _ = run(folder({"notes.txt": "Hi"}))
    assert result.exit_code == 2
    assert "holds no MPS" in result.output
