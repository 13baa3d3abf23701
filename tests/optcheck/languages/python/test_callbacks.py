"""A worker remembers the values that it was told, and the grader must not be able to tell."""

from dataclasses import replace

import numpy as np
import pytest

from optcheck.languages.functions import opened
from oracles.conventions.errors import SolverHang
from oracles.conventions.model import Call
from oracles.conventions.probe import Probe
from oracles.conventions.watching import watch
from oracles.generators.formula import Formula

SOURCE = """
import numpy as np
def wander(f, fg, x0):
    found = []
    for k in range(250):
        x = x0 + k % 3
        found += [f(x), f(list(x)), f(*x), f(tuple(x)), f([1, 2]), fg(x)[1][0]]
        fg(x)[1][:] = np.nan
    return sum(found)
def endless(f, x0):
    while True:
        f(x0), f(x0 + 1)
"""
X0 = np.array([0.5, -2.0])


class Counted(Formula):
    def __call__(self, point):
        self.constants["asked"].append(point)
        return super().__call__(point)


def problem(centre):
    constants = {"c": centre, "asked": []}
    f, grad = (Counted("x", body, constants) for body in ("np.sum((x - c)**2)", "2 * (x - c)"))
    return {"f": f, "grad": grad, "x0": X0}


def here(call, values):
    exec(SOURCE, namespace := {})
    return eval(call.source, namespace | dict(values))


@pytest.fixture(scope="module")
def there(tmp_path_factory):
    path = tmp_path_factory.mktemp("solver") / "solver.py"
    path.write_text(SOURCE)
    with opened(path) as submission, submission.loaded("solver.py") as loaded:
        yield loaded.caller()


def logged(trace):
    return [(kind, x.tolist()) for kind, x in trace.log]


def test_the_trace_is_that_of_a_solver_in_this_process(there):
    call = Call("wander(f, fg, x0)")
    for given in (first := problem(1.0), problem(3.0), first):
        expected, trace = (watch(caller, call, given, 2, 5000) for caller in (here, there))
        assert (trace.raw, trace.flat) == (expected.raw, expected.flat)
        assert logged(trace) == logged(expected)


def test_a_later_call_asks_for_nothing_that_it_knows(there):
    given, call = problem(1.0), Call("(lambda: [f(x0), grad(x0)])()")
    watch(there, call, given, 2, 10)
    assert len(watch(there, call, given, 2, 10).log) == len(given["f"].constants["asked"]) == 2
    as_column = watch(there, replace(call, gradients="column"), given, 2, 10)
    assert as_column.raw[1].shape == (2, 1)


def test_a_loop_over_known_values_is_ended_at_its_budget(there):
    trace = watch(there, Call("endless(f, x0)"), problem(1.0), 2, 333)
    assert (trace.cut, len(trace.log)) == (True, 333)
    assert trace.error.lines[-1].endswith("f(x0), f(x0 + 1)")


def test_a_contract_counts_known_values_too(isolated):
    solve = isolated("def solve(f):\n    while True: f(1.0)")
    with pytest.raises(SolverHang, match="10000 times in a row") as caught:
        solve(Probe("f", Formula("t", "t"), None))
    assert caught.value.lines == ("solver.py, line 2, in solve: while True: f(1.0)",)
