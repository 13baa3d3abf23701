import json
import subprocess
import sys

import pytest
from click.testing import CliRunner

from optcheck.cli import group
from optcheck.reporting.suite_json import from_json, to_json
from oracles.suites import TASKS
from tests import specimens

CG = "conjugate-gradients"
SOURCES = {f"{s.task}/{s.name}": s.source for s in (*specimens.right(), *specimens.wrong())}


@pytest.fixture
def check(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(source, *arguments):
        (tmp_path / "solver.py").write_text(SOURCES.get(source, source), encoding="utf-8")
        return CliRunner().invoke(group, ["check", *arguments], catch_exceptions=False)

    return run


def test_a_right_solver_passes(check):
    result = check(f"{CG}/recursive", CG, "solver.py")
    assert result.exit_code == 0
    assert "Passed" in result.output.splitlines()[-1]


def test_advice_does_not_fail_a_solver(check):
    result = check(f"{CG}/integer-start", CG, "solver.py")
    assert result.exit_code == 0
    assert "solver.py, line" in result.output
    assert "1 piece of advice" in result.output


def test_a_wrong_solver_gets_one_diagnosis_in_every_form(check, tmp_path):
    outputs = ("--json", "out/r.json", "--markdown", "out/r.md")
    result = check(f"{CG}/beta-inverted", CG, "solver.py", *outputs)
    record = json.loads((tmp_path / "out/r.json").read_text(encoding="utf-8"))
    suite = from_json(record["suite"])
    failure = suite.groups[0][0].failure
    assert (result.exit_code, record["passed"], record["version"]) == (1, False, 1)
    assert to_json(suite) == record["suite"]
    assert "upside down" in failure.hint
    assert "upside down" in result.output
    assert "](r-conjugate.png)" in (tmp_path / "out/r.md").read_text(encoding="utf-8")
    assert (tmp_path / "out/r-conjugate.png").read_bytes().startswith(b"\x89PNG")

    replay = subprocess.run([sys.executable, "-c", failure.snippet], capture_output=True, text=True)
    assert "AssertionError" in replay.stderr


def test_tetrahedra_are_drawn(check, tmp_path):
    check(
        "tetrahedra/vertices-only",
        "tetrahedra",
        "solver.py",
        "--only",
        "pierced",
        "--markdown",
        "r.md",
    )
    assert (tmp_path / "r-pierced.png").exists()


def test_another_name_or_calling_form(check, tmp_path):
    renamed = SOURCES[f"{CG}/recursive"].replace("def conjugate_gradients", "def mine")
    assert check(renamed, CG, "solver.py", "--function", "mine").exit_code == 0
    (tmp_path / "glue.py").write_text("conjugate_gradients = lambda *a: submission.mine(*a)\n")
    assert check(renamed, CG, "solver.py", "--adapter", "glue.py").exit_code == 0


def test_a_report_names_the_whole_call_and_an_adapter_may_be_in_utf_16(check, tmp_path):
    renamed = SOURCES[f"{CG}/recursive"].replace("def conjugate_gradients", "def mine")
    glue = "conjugate_gradients = lambda *a: submission.mine(*a)\n"
    (tmp_path / "glue.py").write_text(glue, encoding="utf-16")
    options = "--function mine --adapter glue.py --only status"
    assert check(renamed, CG, "solver.py", *options.split(), "--markdown", "r.md").exit_code == 0
    page = (tmp_path / "r.md").read_text(encoding="utf-8")
    assert f"optcheck check {CG} solver.py --seed 0 {options}" in page


@pytest.mark.parametrize(
    ("source", "arguments", "words"),
    [
        ("", ("conjugate", "solver.py"), "golden-section"),
        ("", (CG, "slover.py"), "does not exist. The current folder has solver.py"),
        ("", (CG, "no/such/file.py"), "does not exist"),
        ("def helper(): pass\ndef other(): pass", (CG, "solver.py"), "helper"),
        ("def conjugate_gradients(:", (CG, "solver.py"), "line 1"),
        ("", (CG, "solver.py", "--only", "speed"), "It has solves"),
        ("", (CG, "solver.py", "--json", "solver.py"), "would overwrite"),
    ],
)
def test_a_wrong_call_says_what_exists(check, source, arguments, words):
    result = check(source, *arguments)
    assert result.exit_code == 2
    assert words in result.output
    assert "Traceback" not in result.output


def test_the_command_works_in_a_folder_with_its_own_oracles(tmp_path):
    (tmp_path / "oracles.py").write_text("MINE = 1\n")
    source = f"from oracles import MINE\n{SOURCES[f'{CG}/recursive']}"
    (tmp_path / "solver.py").write_text(source, encoding="utf-8")
    command = [sys.executable, "-m", "optcheck", "check", CG, "solver.py"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["oracles.py", "solver.py"]


def test_tasks_lists_contracts_and_properties():
    listing = CliRunner().invoke(group, ["tasks"]).output
    assert all(name in listing for name in TASKS)
    assert "full-step" in CliRunner().invoke(group, ["tasks", "newton"]).output


def test_help_imports_nothing_heavy():
    program = (
        "import sys; from optcheck.cli import group; group(['--help'], standalone_mode=False);"
        "sys.exit(' '.join({'numpy', 'scipy', 'pydantic', 'hypothesis'} & set(sys.modules)) or 0)"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert "check" in done.stdout
