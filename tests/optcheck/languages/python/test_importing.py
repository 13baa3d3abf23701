import pytest

from optcheck.judging import Limits, judge
from oracles.suites import get_task

from .builders import WRONG, cg, judged, notebook, passes, write

USES = cg(first="assert MINE == 1")


@pytest.mark.parametrize("name", ["oracles", "reference", "utils", "yaml", "difflib"])
def test_the_students_module_wins_over_any_other_of_that_name(tmp_path, name):
    files = {"solver.py": f"from {name} import MINE\n{USES}", f"{name}.py": "MINE = 1"}
    assert passes(judged(tmp_path, files))


@pytest.mark.parametrize(
    ("solver", "statement", "others"),
    [
        ("lab/cg.py", "from common import MINE", {"common.py": "MINE = 1"}),
        ("lab/cg.py", "from u import MINE", {"lab/u.py": "MINE = 1", "u.py": "MINE = 2"}),
        ("lab/cg.py", "from click import MINE", {"click.py": "MINE = 1"}),
        ("src/cg.py", "from u import MINE", {"lib/u.py": "MINE = 1"}),
        ("cg.py", "from oracles.smooth import MINE", {"oracles/smooth.py": "MINE = 1"}),
        ("cg.py", "from work.u import MINE", {"u.py": "MINE = 1"}),
        ("cg.py", "from .u import MINE", {"u.py": "MINE = 1"}),
        ("a 1.0/b/cg.py", "from ..u import MINE", {"a 1.0/u.py": "MINE = 1"}),
        ("p/cg.py", "from . import MINE", {"p/__init__.py": "MINE = 1\nfrom .cg import *"}),
        (
            "p/cg.py",
            "from p.u import MINE",
            {"p/__init__.py": "from .cg import *", "p/u.py": "MINE = 1"},
        ),
        ("a/cg.py", "import sys; sys.path += ['../b']; from u import MINE", {"b/u.py": "MINE = 1"}),
        ("cg.py", "from u import MINE", {"u.py": "# шаг\n1 / 0\nMINE = 1".encode("cp1251")}),
        ("cg.py", "from u import MINE", {"u.ipynb": notebook("MINE = 1")}),
        ("a/cg.py", "MINE = int(open('one.txt').read())", {"a/one.txt": "1"}),
        ("code.py", "MINE = 1", {}),
        ("numpy.py", "MINE = 1", {}),
    ],
)
def test_imports_work_as_on_the_students_machine(tmp_path, solver, statement, others):
    judgement = judged(tmp_path / "work", {solver: f"{statement}\n{USES}", **others})
    assert passes(judgement)
    assert judgement.file == solver


def test_a_syntax_error_in_a_needed_module_is_reported_there(tmp_path):
    problem = judged(tmp_path, {"cg.py": f"from u import MINE\n{USES}", "u.py": "MINE = ="}).problem
    assert (problem.kind, problem.lines) == ("syntax-error", ("u.py, line 1: MINE = =",))


def test_a_lone_file_sees_its_neighbours_only_under_a_root(tmp_path):
    write(
        tmp_path,
        {"mine.py": f"from utils import MINE\n{USES}", "utils.py": "MINE = 1", "a.py": WRONG},
    )
    task, path = get_task("conjugate-gradients"), tmp_path / "mine.py"
    assert judge(task, path, only=["solves"]).problem.kind == "import-error"
    assert passes(judge(task, path, root=tmp_path, only=["solves"]))


def test_importing_a_library_within_the_solver_is_not_its_time(tmp_path):
    source = cg(first="import scipy.stats")
    assert passes(judged(tmp_path, source, limits=Limits(case_seconds=0.1)))


def test_scipy_is_loaded_only_for_code_that_mentions_it(tmp_path):
    probe = "import sys\nassert ('sci' + 'py' in sys.modules) == {}\n"
    for name, helper, loaded in (("a", "import math", False), ("b", "# scipy", True)):
        files = {"cg.py": probe.format(loaded) + cg(), "helper.py": helper.encode("utf-16")}
        judgement = judged(tmp_path / name, files)
        assert passes(judgement)
        assert not judgement.notes
