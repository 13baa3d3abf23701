"""Python's functions through `opened`: how they are described, called and read."""

from collections import namedtuple
from contextlib import ExitStack
from types import SimpleNamespace

import numpy as np
import pytest

from optcheck.isolation import Limits
from optcheck.languages.functions import opened
from optcheck.languages.problem import Unusable
from optcheck.languages.python.loaded_functions import read_found
from optcheck.languages.python.signatures import describe
from oracles.conventions.errors import SolverError, SolverHang
from oracles.conventions.model import Call
from oracles.conventions.signature import Global, Parameter

from ..builders import written
from .builders import notebook


@pytest.fixture
def load(tmp_path):
    with ExitStack() as stack:

        def make(source, others=(), file="lab.py", **options):
            folder = written(tmp_path, {file: source, **dict(others)})
            submission = stack.enter_context(opened(folder, **options))
            return stack.enter_context(submission.loaded(file))

        yield make


def by_title(loaded):
    return {signature.title: signature for signature in loaded.signatures}


def test_every_function_and_public_method_is_listed_in_the_files_order(load):
    loaded = load("""
        from numpy.linalg import norm
        f = lambda x: x @ x
        def gd(grad, /, x0, step=1e-1, *rest, rule="armijo", size=norm, **options): pass
        class Base:
            def run(self, x0): pass
        class Descent(Base):
            def __init__(self, f, tol=None): pass
            def _step(self): pass
            def __call__(self): pass
            @staticmethod
            def quick(f, x0): pass
            @property
            def x(self): pass
        def spent(): pass
        spent = 3
    """)
    found = by_title(loaded)
    assert list(found) == [
        "f",
        "gd",
        "Base.run",
        "Descent.run",
        "Descent.__call__",
        "Descent.quick",
    ]
    assert found["gd"].parameters == (
        Parameter("grad", kind="position"),
        Parameter("x0"),
        Parameter("step", False, "0.1"),
        Parameter("rest", False, kind="rest"),
        Parameter("rule", False, "'armijo'", "keyword"),
        Parameter("size", False, kind="keyword"),
        Parameter("options", False, kind="options"),
    )
    assert found["Descent.run"].parameters == (Parameter("x0"),)
    assert found["Descent.run"].constructor == (Parameter("f"), Parameter("tol", False, "None"))
    assert found["Descent.quick"].constructor is None
    assert loaded.import_line("gd") == "from lab import gd"


def test_a_decorator_is_seen_through(load):
    found = by_title(
        load("""
        def timed(function):
            def wrapper(*args, **kwargs): return function(*args, **kwargs)
            return wrapper
        # Steepest descent.
        @timed
        def gd(df, x):
            for k in range(9): x = x - df(x)
            return x, k + 1
        class Lab:
            @timed
            def run(self, x0): return x0
    """)
    )
    assert found["gd"].parameters == (Parameter("df", called=True), Parameter("x"))
    assert (found["gd"].outputs, found["gd"].remarks) == (("x", "k"), "Steepest descent.")
    assert found["gd"].loops
    assert found["Lab.run"].parameters == (Parameter("x0"),)


def test_the_body_is_read_through_helpers_and_methods(load):
    source = '''
        import numpy as np, search
        from numpy import pi, dot, array
        from scipy.optimize import minimize
        RATE = 0.1
        def func(x): return RATE * x @ x
        def slope(x, h=1e-6): return func(x + h)
        def gd(fun, x, n):
            """Descends."""
            xs = [x - search.armijo(x, fun) * slope(x) * pi * dot(x, hessian(x)), minimize, len]
            if n: return None
            return np.array(xs), float(n), fun(x), x.T.copy()
        class Descent:
            def __init__(self, f, g, tol): self.f, self.df, self.tol = f, g, tol
            def _step(self): return self.df(self.x) * search.armijo(self.x, self.f)
            def run(self): self._step(); return self.x
            def show(self): print(self.tol)
    '''
    helper = "def armijo(x, phi):\n    while phi(x): pass"
    found = by_title(load(source, {"search.py": helper}, forbidden=["cvxpy"]))
    gd, run = found["gd"], found["Descent.run"]
    assert [p.name for p in gd.parameters if p.called] == ["fun"]
    assert (gd.outputs, gd.remarks, gd.loops) == (("xs", "n", "", "x"), "Descends.", True)
    assert set(gd.globals) == {
        Global("armijo", "function", ("x", "phi"), loops=True),
        Global("slope", "function", ("x",), ("func", "RATE")),
        Global("func", "function", ("x",), ("RATE",)),
        Global("RATE", "data"),
        Global("hessian", "undefined"),
    }
    assert [p.name for p in run.constructor if p.called] == ["f", "g"]
    assert (run.outputs, run.loops, found["Descent.show"].loops) == (("x",), True, False)
    assert not found["slope"].loops


def test_odd_objects_and_tangled_files_are_described_too(load):
    source = """
        class Settings(dict): __getattr__ = dict.__getitem__
        settings = Settings(rate=1)
        def solve(): return settings.rate
    """
    assert load(source).signatures[-1].globals == (Global("settings", "data"),)
    names = [f"helper_{i}" for i in range(80)]
    calls = ", ".join(f"{name}(f)" for name in names)
    tangled = load("".join(f"def {name}(f): return f(0), {calls}\n" for name in names))
    assert [s.parameters[0].called and s.loops for s in tangled.signatures] == [True] * 80


def test_a_call_sees_the_values_everywhere_and_changes_are_written_back(load):
    caller = load("def step(g, step, x): x += 1; return g(step, [2]), g(1, 2)[1]").caller()
    x, g = np.zeros((1, 2)), SimpleNamespace(both=lambda s, t: (s, np.array(t)))
    call = Call("step(lambda s, t: g.both(np.sqrt(s), t), step, x)")
    (value, vector), second = caller(call, {"g": g, "step": 4.0, "x": x})
    assert (value, vector.tolist(), second, x.tolist()) == (2, [2], 2, [[1, 1]])
    assert (caller.returned, caller.problem) == (1, None)


def test_globals_are_replaced_for_one_call_wherever_they_are_held(load):
    source = """
        import helper, other
        from helper import f, f as cost
        def solve(): return f(1), cost(1), helper.twice(), other.f(1), helper.slope()
        def plain(): return f(1), "grad" in vars(helper)
    """
    helper = "def f(x): return 1\ndef twice(): return 2 * f(1)\ndef slope(): return grad(1)"
    caller = load(source, {"helper.py": helper, "other.py": "def f(x): return -1"}).caller()
    call = Call("solve()", replaced={"f": "ours", "grad": "g"})
    assert caller(call, {"ours": lambda x: 5, "g": lambda x: 7}) == (5, 5, 10, -1, 7)
    assert caller(Call("plain()"), {}) == (1, False)


RESULTS = """
    import collections, dataclasses, numpy as np
    class Lab:
        limit = 3
        def __init__(self, f): self.f, self._own, self.me = f, 1, self
        def run(self): self.best = np.ones(2)
        def fit(self): self.best = 4; return self
        @property
        def x(self): return 2
        @property
        def value(self): return self.f(0)
    @dataclasses.dataclass(slots=True)
    class Result:
        point: list
    def same(value): return value
    def steps(count):
        x = np.zeros(1)
        for _ in range(count):
            x += 1
            yield x
"""


def test_results_are_plain_data_in_full(load):
    caller = load(RESULTS).caller()

    def result(source):
        return caller(Call(source), {"f": pytest.fail})

    assert vars(result("Lab(f).run()")).keys() == {"best", "limit", "me", "x"}
    assert result("Lab(f).fit()").best == 4
    assert result("same({'a': Result([1]), 2: None})") == {"a": SimpleNamespace(point=[1]), 2: None}
    assert result("collections.namedtuple('P', 'x k')(1, 2)") == namedtuple("P", "x k")(1, 2)
    assert result("same(None)") is None
    assert np.ravel(result("steps(3)")).tolist() == [1, 2, 3]


def test_a_very_long_history_is_thinned(load):
    caller, kept = load(RESULTS).caller(), [*range(200), 299_998, 299_999]
    assert caller(Call("same({'xs': list(range(300_000))})"), {}) == {"xs": kept}
    assert caller(Call("same(np.tile(np.arange(300_000), (2, 1)))"), {}).tolist() == [kept] * 2
    assert np.ravel(caller(Call("steps(1500)"), {}))[-3:].tolist() == [200, 1499, 1500]
    assert len(caller(Call("steps(900)"), {})) == 900
    assert len(caller(Call("same([np.zeros(900)] * 900)"), {})) == 202
    x, bulk = caller(Call("same((1, [np.eye(100)] * 100))"), {})
    assert (x, repr(bulk)) == (1, "<too large>")


def test_each_caller_has_its_own_time(load):
    source = "def solve(bad):\n    while bad: pass"
    loaded = load(source, limits=Limits(case_seconds=0.1, submission_seconds=0.05))
    first = loaded.caller()
    for _ in range(3):
        with pytest.raises(SolverHang):
            first(Call("solve(True)"), {})
    assert first.problem.kind == "gave-up"
    assert loaded.caller()(Call("solve(False)"), {}) is None


def test_a_lean_load_keeps_every_definition(load):
    cells = "%pylab inline", "while 1: pass", "K = 2", "f = lambda: K * pi", "def g(): return np.e"
    loaded = load(notebook(*cells), file="lab.ipynb", limits=Limits(case_seconds=0.3))
    assert loaded.caller()(Call("f(), g()"), {}) == (2 * np.pi, np.e)
    assert "only the statements" in loaded.notes[0]
    assert "lab.ipynb" in loaded.import_line("f")


def test_what_goes_wrong_is_told(load):
    source = """
        import numpy as np, utils
        def solve(): print(np.linalg.inv([[2]])); utils.go()
    """
    loaded = load(source, forbidden=["numpy.linalg"])
    for call, words in (("solve()", "utils"), ("solve(", "SyntaxError"), ("lost()", "NameError")):
        with pytest.raises(SolverError, match=words):
            loaded.caller()(Call(call), {})
    assert (loaded.output, loaded.forbidden_calls) == ("[[0.5]]\n", ("numpy.linalg.inv",))
    assert "not handed in" in loaded.blocked_by.message
    assert "time" in loaded.protections.active
    with pytest.raises(Unusable, match="not valid Python"):
        load("def f(:")


def offer(**changes):
    signature = SimpleNamespace(**vars(describe("f", lambda x: x)) | changes)
    function = SimpleNamespace(role="f", signature=signature, file="a.py", is_notebook=False)
    return {"functions": [function], "preamble": "", "missing": {}}


@pytest.mark.parametrize(
    "changes",
    [
        {"name": "f); g("},
        {"name": "lambda"},
        {"parameters": np.ones(2)},
        {"parameters": [SimpleNamespace(name="x", kind=np.ones(2))]},
        {"globals": [SimpleNamespace(name="\x1b", kind="data")]},
    ],
    ids=range(5),
)
def test_a_malformed_signature_is_refused(changes):
    with pytest.raises(ValueError, match="not a"):
        read_found(offer(**changes))


def test_a_signature_is_bounded():
    odd = SimpleNamespace(name="x", kind="either", default="open('a')")
    found = read_found(offer(remarks="\x1b" + "a" * 10**5, parameters=[odd] * 10**4))
    signature = found.functions[0].signature
    assert len(signature.remarks) + len(signature.parameters) < 2500
    assert signature.remarks.isprintable()
    assert signature.parameters[0].default is None
