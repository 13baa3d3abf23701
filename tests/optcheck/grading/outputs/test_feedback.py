"""A small class of the course template, graded once and read as its students and teacher would."""

import re
import subprocess
import sys

import pytest

from optcheck.grading.assignment import AssignedTask
from optcheck.grading.classroom import grade_class
from optcheck.grading.marks.rubric import mark_task
from optcheck.grading.outputs.feedback import task_feedback
from optcheck.grading.running.stored_findings import TaskRecord
from tests import specimens

from ..builders import CG, ZEROS, assignment, findings, lay_out, read_grades, run_here

SOURCES = {
    s.name: s.source for s in (*specimens.right(), *specimens.wrong()) if s.task == "course-descent"
}
RIGHT = SOURCES["search_tool"]
STUB = """
def newton(oracle, x_0, tolerance=1e-5, max_iter=100, line_search_options=None, trace=False):
    history = defaultdict(list) if trace else None
    x_k = np.copy(x_0)
    return x_k, 'success', history
"""
TOOL, REST = RIGHT.split("def record(")
OLD_SCIPY = TOOL.replace(
    "from scipy.optimize._linesearch import scalar_search_wolfe2",
    "import scipy.optimize.linesearch",
).replace("scalar_search_wolfe2(", "scipy.optimize.linesearch._linesearch.scalar_search_wolfe2(")
CLASS = {
    "mixed/optimization.py": SOURCES["newton-diagonal"].replace("x.copy())", "x)"),
    "stub/optimization.py": SOURCES["history-aliased"] + STUB,
    "crash/optimization.py": RIGHT.replace(
        "self.c1, self.c2, self.alpha_0", "self.c1, self.c3, self.alpha_0"
    ),
    "loads/optimization.py": f"from utils.utils import *\ndef record({REST}",
    "loads/utils/utils.py": OLD_SCIPY.replace(
        "oracle.func_directional(x, d, alpha)", "oracle(x + alpha * d)"
    ),
    "loads/oracles.py": "class BaseSmoothOracle:\n    def __call__(self, x): return self.func(x)",
}


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    root = tmp_path_factory.mktemp("class")
    task = assignment(task=[{"name": "course-descent"}])
    grade_class(task, lay_out(root / "in", CLASS), root / "out", run_here)
    return root


def page(root, name):
    return (root / "out" / name).read_text(encoding="utf-8")


def test_what_plain_python_loads_loses_nothing(root):
    assert read_grades(root / "out")["loads"]["score"] == "100"


def test_the_mark_comes_first_and_then_the_findings_by_cost(root):
    text = page(root, "feedback/mixed.md")
    assert text.splitlines()[2] == "**62 of 100 points.**"
    assert re.findall(r"(?m)^## \d\. (.*)", text) == [
        "The steps go in the wrong direction (−35 points)",
        "Every x in the history is the same array (−3 points)",
    ]
    assert "def solve" not in text
    assert len(text.splitlines()) < 60


def test_every_link_leads_to_a_picture_or_to_a_program_that_fails_on_the_students_code(root):
    links = re.findall(r"\]\((.*?)\)", page(root, "feedback/mixed.md"))
    files = [root / "out" / "feedback" / link for link in links]
    assert [file.suffix for file in files] == [".py", ".png", ".py"]
    assert files[1].read_bytes().startswith(b"\x89PNG")
    program = [sys.executable, "-B", "-c", files[0].read_text(encoding="utf-8")]
    ran = subprocess.run(program, cwd=root / "in" / "mixed", capture_output=True, text=True)
    assert "AssertionError" in ran.stderr


def test_a_stub_is_called_not_written_and_costs_the_other_function_nothing(root):
    assert "newton is not written (−50 points)" in page(root, "feedback/stub.md")
    assert read_grades(root / "out")["stub"]["score"] == "47"


def test_a_crash_shows_the_students_line_and_goes_to_the_teacher(root):
    assert "**Your line:** `optimization.py, line 26" in page(root, "feedback/crash.md")
    flagged = {name for name, row in read_grades(root / "out").items() if row["attention"]}
    assert flagged == {"crash"}


def test_the_report_leads_with_the_bug_that_most_students_have(root):
    common = re.findall(r"(?m)^### (.*)", page(root, "report.md").split("## Bugs of one")[0])
    assert common == ["Every x in the history is the same array: 2 students"]


@pytest.mark.parametrize("body", ["pass", "raise NotImplementedError", "return x0.copy()"])
def test_a_stub_of_a_contract_earns_nothing(tmp_path, body):
    files = {"a.py": ZEROS.replace("return 0 * b", body), "b.py": "\n"}
    grade_class(assignment(), lay_out(tmp_path / "in", files), tmp_path / "out", run_here)
    for name, row in read_grades(tmp_path / "out").items():
        assert row[CG] == "0"
        assert "not written" in page(tmp_path, f"feedback/{name}.md")


def test_of_a_hidden_failure_only_the_statement_and_the_cost_are_told():
    task = AssignedTask(name=CG, hidden=["conjugate"])
    hidden = findings(["conjugate"], hint="a secret").visible
    text = task_feedback(mark_task(task, TaskRecord(visible=findings().visible, hidden=hidden)))
    assert "(−35 points)\n\nThis must hold: Every step is conjugate" in text
    assert not any(part in text for part in ("a secret", "A = 1", "actual", "expected"))
