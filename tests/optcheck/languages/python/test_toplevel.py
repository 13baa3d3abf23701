import pytest

from optcheck.judging import Limits

from .builders import cg, error_of, judged, notebook, passes

QUICK = Limits(case_seconds=0.3)


@pytest.mark.parametrize(
    "statement",
    [
        "n = int(input('size? '))",
        "import sys; sys.exit(1)",
        "exit()",
        "data = open('C:/Users/me/data.csv')",
        "import argparse; p = argparse.ArgumentParser(); p.add_argument('n'); p.parse_args()",
        "import no_such_package",
        "from numpy import absent, eye\nassert eye",
    ],
)
def test_a_failing_statement_is_noted_and_survived(tmp_path, statement):
    judgement = judged(tmp_path, f"{statement}\n{cg()}")
    assert passes(judgement)
    assert len(judgement.notes) == 1
    assert judgement.notes[0].startswith("solver.py, line 1 raised")


@pytest.mark.parametrize(
    "statement",
    [
        "while True: pass",
        "while True:\n    try: n = input()\n    except: continue",
        "import time; time.sleep(100)",
        "import os; os._exit(0)",
        "x = sum(range(10**12))\ny = x\ndef plot(): return y",
    ],
)
def test_endless_or_fatal_work_is_left_out_and_what_the_solver_needs_is_kept(tmp_path, statement):
    setup = "TABLE = dict()\nTABLE.update(one=1)\ndef init():\n    global TWO\n    TWO = 2\ninit()"
    source = f"{statement}\n{setup}\n{cg(first='assert TABLE and TWO')}"
    judgement = judged(tmp_path, source, limits=QUICK)
    assert passes(judgement)
    assert "only the statements that the solver needs" in judgement.notes[0]
    assert len(judgement.notes) == 1


def test_an_endless_loop_that_seems_needed_is_skipped_by_itself(tmp_path):
    files = {
        "solver.py": "from utils import f, ONE\n" + cg(first="assert ONE == 1"),
        "utils.py": "def f(): return k\nwhile 1: k = 1\nONE = int(1.0)",
    }
    judgement = judged(tmp_path, files, limits=QUICK)
    assert passes(judgement)
    assert judgement.notes[1].startswith("utils.py, line 2 was skipped")


def test_the_main_block_runs_only_if_it_holds_the_solver(tmp_path):
    main = "if __name__ == '__main__':\n    print('ran')\n"
    assert judged(tmp_path / "a", cg() + main).output == ""
    inside = judged(tmp_path / "b", main + "".join(f"    {s}\n" for s in cg().splitlines()))
    assert passes(inside)
    assert inside.output == "ran\n"


def test_a_notebook_is_its_own_main_program(tmp_path):
    cells = "if __name__ == '__main__':\n    import math", cg(first="math.pi")
    assert passes(judged(tmp_path, {"lab.ipynb": notebook(*cells)}))


def test_future_imports_and_dataclasses_work(tmp_path):
    source = (
        "from __future__ import annotations\nfrom dataclasses import dataclass\n"
        "@dataclass\nclass Result:\n    x: Undefined\n"
    )
    judgement = judged(tmp_path, source + cg(first="Result(1)"))
    assert passes(judgement)
    assert judgement.notes == ()


def test_plots_and_progress_bars_cost_nothing(tmp_path):
    source = (
        "import matplotlib.pyplot as plt\nfrom mpl_toolkits.mplot3d import Axes3D\n"
        "from pylab import *\nfrom tqdm.notebook import tqdm\nfrom google.colab import drive\n"
        "plt.rcParams['font.size'] = 9\nplot(linspace(0, 1)); list(tqdm(range(2)))\n"
    )
    first = "fig, (u, v, w) = plt.subplots(1, 3); (line,) = u.plot(b); plt.show()"
    judgement = judged(tmp_path, source + cg(first=first))
    assert passes(judgement)
    assert judgement.notes == ()


@pytest.mark.parametrize(
    "files",
    [
        "import absent_package.numpy as anp\n" + cg(first="anp.zeros(1)"),
        "from absent_package import *\n" + cg(first="grad(b)"),
        cg(first="import absent_package"),
        "from absent_package import jit\n" + cg().replace("def ", "@jit\ndef "),
        {
            "solver.py": "from utils import d\n" + cg(first="d"),
            "utils.py": "from absent_package import d",
        },
    ],
    ids=range(5),
)
def test_a_package_that_the_solver_needs_is_the_teachers_problem(tmp_path, files):
    judgement = judged(tmp_path, files)
    assert (judgement.suite, judgement.problem.kind) == (None, "missing-package")
    assert "absent_package" in judgement.problem.message


@pytest.mark.parametrize("module", ["utils", "oracles", "reference"])
def test_a_file_that_was_not_handed_in_is_the_students(tmp_path, module):
    problem = judged(tmp_path, f"import {module}\n" + cg(first=f"{module}.f()")).problem
    assert problem.kind == "import-error"
    assert f"{module}.py was not handed in" in problem.message


def test_a_missing_package_does_not_excuse_an_unrelated_error(tmp_path):
    assert "'typo' is not" in error_of(
        judged(tmp_path, "import absent_package\n" + cg(first="typo"))
    )


def test_a_python_2_name_is_explained(tmp_path):
    assert "Python 2" in error_of(judged(tmp_path, cg(first="xrange(3)")))


@pytest.mark.parametrize(
    ("top", "use", "noted"),
    [
        ("", "np.float(1), np.mat(A), np.Inf", "numpy.float no longer"),
        ("from scipy.optimize.linesearch import scalar_search_wolfe2", "", "scalar_search_wolfe2"),
        ("import scipy", "scipy.optimize.linesearch.line_search_wolfe2", "line_search_wolfe2"),
        ("import scipy", "scipy.dot(b, b)", "scipy.dot"),
        (
            "from scipy.misc import derivative as d",
            "assert abs(d(np.square, 3) - 6) < 1e-9",
            "misc",
        ),
        ("from numpy.linalg.linalg import LinAlgError", "", "LinAlgError"),
        ("import math", "float(np.ones((1, 1))), math.sqrt(np.ones(1))", ""),
        ("import scipy.sparse as sp", "sp.csr_matrix(A).A[0, 0]", "toarray"),
        ("import scipy.linalg as sl", "sl.solve(A, b, sym_pos=True)", "assume_a"),
        ("from numpy import *", "mat(A), Inf", ""),
    ],
)
def test_removed_names_are_restored(tmp_path, top, use, noted):
    judgement = judged(tmp_path, f"{top}\n" + cg(first=use or "pass"))
    assert passes(judgement)
    assert noted in " ".join(judgement.notes)
    assert "raised" not in " ".join(judgement.notes)


@pytest.mark.parametrize("magic", ["%pylab", "%pylab inline"])
def test_pylab_gives_its_imports(tmp_path, magic):
    solver = cg(first="plt.plot(norm(zeros(2)))").replace("import numpy as np", "")
    judgement = judged(tmp_path, {"lab.ipynb": notebook(magic, solver)})
    assert passes(judgement)
    assert judgement.notes == ()
