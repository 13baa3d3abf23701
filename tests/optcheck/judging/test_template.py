"""The course tasks from the outside: folders as students hand them in, and pytest."""

import re
from types import ModuleType

import pytest
from click.testing import CliRunner

from optcheck.cli import group
from optcheck.grading.assignment import load_assignment
from optcheck.judging import judge
from optcheck.testing import suite
from oracles.suites import get_task
from tests import specimens

from ..grading.builders import lay_out, read_grades

SOURCES = {(s.task, s.name): s.source for s in (*specimens.right(), *specimens.wrong())}
STUB = """
def lbfgs(oracle, x_0, tolerance=1e-4, line_search_options=None, trace=False):
    history = defaultdict(list) if trace else None
    x_k = np.copy(x_0)
    return x_k, 'success', history
"""


def lasso_files(name):
    """The gap in an oracles.py of its own, and the rest beside it."""
    source = SOURCES["course-lasso", name]
    gap = re.search(r"(?s)def lasso_duality_gap.*?\n\n\n", source)[0]
    return source.replace(gap, "from oracles import *\n"), f"import numpy as np\n{gap}"


def failed_functions(judgement):
    return {result.name.partition(".")[0] for result in judgement.suite.failed}


def test_a_history_slip_costs_little_and_a_wrong_point_much(tmp_path):
    files = {}
    for name in ("full_system", "joined", "history-without-start", "previous-iterate"):
        files[f"{name}/hw3/optimization.py"], files[f"{name}/hw3/oracles.py"] = lasso_files(name)
    arguments = ["course-lasso", str(lay_out(tmp_path / "in", files)), "--out", str(tmp_path / "o")]
    assert CliRunner().invoke(group, ["grade", *arguments, "--workers", "1"]).exit_code == 0
    scores = {name: float(row["score"]) for name, row in read_grades(tmp_path / "o").items()}
    assert (scores["full_system"], scores["joined"]) == (100, 85)
    assert 95 < scores["history-without-start"] < 100
    assert 55 <= scores["previous-iterate"] <= 70


def test_the_practical_with_both_functions_is_taken_among_its_copies(tmp_path):
    right = SOURCES["course-descent", "search_tool"].replace("._linesearch", ".linesearch")
    checked = "    assert isinstance(oracle, oracles.BaseSmoothOracle)\n    tool = "
    files = {
        "a/optimization.py": "def newton(barrier, x, u): return x - u",
        "a/oracles.py": "",
        "b/optimization.py": "import oracles\n" + right.replace("    tool = ", checked),
        "b/oracles.py": "class BaseSmoothOracle: pass",
    }
    only = ["gradient_descent.wolfe", "gradient_descent.history", "newton.solves"]
    judgement = judge(get_task("course-descent"), lay_out(tmp_path, files), only=only)
    assert (judgement.file, judgement.suite.passed) == ("b/optimization.py", True)
    assert any("not a/optimization.py" in note for note in judgement.notes)


def test_a_stub_is_named_as_such_and_an_adapter_can_stand_for_it(tmp_path):
    source = SOURCES["course-cg", "recursive"].replace("def lbfgs", "def quasi_newton") + STUB
    folder, task = lay_out(tmp_path, {"optimization.py": source}), get_task("course-cg")
    only = ["conjugate_gradients.history", "lbfgs.memory"]
    judgement = judge(task, folder, only=only)
    assert failed_functions(judgement) == {"lbfgs"}
    assert "is not written" in judgement.suite["lbfgs.memory"].failure.actual
    assert judge(task, folder, only=only, adapter="lbfgs = submission.quasi_newton").suite.passed


def test_a_folder_with_none_of_the_functions_says_what_is_wanted(tmp_path):
    problem = judge(get_task("course-cg"), lay_out(tmp_path, {"a.py": "def f(): pass"})).problem
    assert problem.kind == "no-function"
    assert "conjugate_gradients or lbfgs" in problem.message


def test_a_check_is_weighted_by_its_name_without_quotes(tmp_path):
    text = 'version = 1\n[[task]]\nname = "course-cg"\n[task.weights]\nlbfgs.history = 7\n'
    assignment, _ = load_assignment(str(lay_out(tmp_path, {"a.toml": text}) / "a.toml"))
    assert assignment.task[0].weights == {"lbfgs.history": 7}


def test_pytest_wants_modules_for_a_course_task():
    with pytest.raises(TypeError, match="module or modules"):
        suite("course-cg", len)


def module(name, source):
    exec(source, vars(made := ModuleType(name)))
    return made


_BARRIER, _GAP = lasso_files("full_system")
test_modules = suite(
    "course-lasso",
    [module("optimization", _BARRIER.replace("from oracles import *", "")), module("gaps", _GAP)],
)
