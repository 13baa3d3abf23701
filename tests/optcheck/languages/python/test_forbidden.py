import pytest

from .builders import cg, judged, passes

FORBIDDEN = (
    "scipy.optimize",
    "scipy.linalg",
    "scipy.sparse.linalg.cg",
    "numpy.linalg.solve",
    "cvxpy",
)
IMPORTS = "import functools, importlib, scipy.linalg, scipy.optimize, scipy.sparse.linalg\n"


@pytest.mark.parametrize(
    ("call", "name"),
    [
        ("np.linalg.solve(A, b)", "numpy.linalg.solve"),
        ("from numpy.linalg import solve as s; s(A, b)", "numpy.linalg.solve"),
        ("functools.partial(np.linalg.solve, A)(b)", "numpy.linalg.solve"),
        ("list(map(np.linalg.solve, [A], [b]))", "numpy.linalg.solve"),
        ("getattr(importlib.import_module('scipy.linalg'), 'in' + 'v')(A)", "scipy.linalg.inv"),
        ("scipy.linalg.lapack.dgesv(A, b)", "scipy.linalg.lapack.dgesv"),
        ("scipy.sparse.linalg.cg(A, b)", "scipy.sparse.linalg.cg"),
        ("scipy.optimize.minimize_scalar(np.square)", "scipy.optimize.minimize_scalar"),
    ],
)
def test_a_forbidden_call_is_seen_however_it_is_spelled(tmp_path, call, name):
    judgement = judged(tmp_path, IMPORTS + cg(first=call), forbidden=FORBIDDEN)
    assert passes(judgement)
    assert judgement.forbidden_calls == (name,)


def test_so_is_one_in_a_helper_before_a_crash(tmp_path):
    files = {
        "solver.py": "import os, utils\n" + cg(first="utils.go(A, b); os._exit(1)"),
        "utils.py": "from numpy.linalg import *\ndef go(A, b): return solve(A, b)",
    }
    assert judged(tmp_path, files, forbidden=FORBIDDEN).forbidden_calls == ("numpy.linalg.solve",)


def test_so_is_a_solver_that_is_only_an_alias(tmp_path):
    source = "from scipy.sparse.linalg import cg as conjugate_gradients"
    judgement = judged(tmp_path, source, forbidden=FORBIDDEN)
    assert judgement.forbidden_calls == ("scipy.sparse.linalg.cg",)


def test_comparisons_containers_and_a_librarys_own_calls_are_not_accused(tmp_path):
    top = """
import numpy as np
np.linalg.solve(np.eye(2), np.ones(2))
def unused(A, b): return np.linalg.solve(A, b)
def solve(): return 1
class Base:
    def __init__(self): self.__x = isinstance(1, scipy.optimize.Bounds)
class Own(Base):
    def __init__(self): super().__init__()
"""
    first = "solve(), Own(), scipy.optimize.OptimizeResult(x=1), np.linalg.tensorsolve(A, b)"
    judgement = judged(tmp_path, IMPORTS + top + cg(first=first), forbidden=FORBIDDEN)
    assert passes(judgement)
    assert judgement.forbidden_calls == ()
