"""The cases and checks that the tasks on the oracles of logistic regression share.

Values are asked of the oracle that `create_log_reg_oracle` makes. To count its products with A,
another oracle of the same class is made from three functions that count their calls.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ..._arrays import Array
from ...conventions.errors import SolverError
from ...generators.draw import Draw
from ...generators.logistic import LogisticProblem, logistic
from ...verdict import Measure
from ..checks.claims import Check
from ..model import Aspect, Bug, Evidence, Fault, Function, Harm, Hint, Pool
from ..runner import Runner
from .scripts import Given, agrees, fitting

FACTORY = Function(
    "create_log_reg_oracle",
    "A, b, regcoef, oracle_type='usual'",
    "the oracle",
    "The oracle of f(x) = the mean of log(1 + exp(−bᵢ·aᵢᵀx)) over the rows aᵢ of A, plus "
    "½·regcoef·‖x‖². A may be dense or sparse. The oracle's class is made from (matvec_Ax, "
    "matvec_ATx, matmat_ATsA, b, regcoef), where matmat_ATsA(s) is Aᵀ·diag(s)·A.",
)
USUAL = "oracle = create_log_reg_oracle(A, b, regcoef)"
SPARSE = "import scipy.sparse\nA = scipy.sparse.csr_matrix(A)"
_PRODUCTS = ("matvec_Ax", "matvec_ATx", "matmat_ATsA")
Most = tuple[int | None, int | None, int | None]
"""How often each of those may be called, if there is a limit."""
_COUNTING = """calls = []
oracle = type(oracle)(
    lambda x: calls.append("matvec_Ax") or A @ x,
    lambda y: calls.append("matvec_ATx") or A.T @ y,
    lambda s: calls.append("matmat_ATsA") or A.T @ (np.reshape(s, (-1, 1)) * A),
    b,
    regcoef,
)"""
CALLS = {
    "func": "oracle.func(x)",
    "grad": "oracle.grad(x)",
    "hess": "oracle.hess(x)",
    "hess_vec": "oracle.hess_vec(x, d)",
    "func_directional": "oracle.func_directional(x, d, alpha)",
    "grad_directional": "oracle.grad_directional(x, d, alpha)",
}
FORMULAS = {
    "func": "the mean of log(1 + exp(−b·Ax)), plus ½·regcoef·‖x‖²",
    "grad": "−Aᵀ(b·σ(−b·Ax))/m + regcoef·x, where σ(t) = 1/(1 + exp(−t)) and A has m rows",
    "hess": "Aᵀ·diag(σ·(1 − σ))·A/m + regcoef·I, where σ = 1/(1 + exp(−b·Ax)) and A has m rows",
    "hess_vec": "the Hessian at x times the vector",
    "func_directional": "func(x + alpha·d)",
    "grad_directional": "grad(x + alpha·d)ᵀd",
}


def _given(A: Any, b: Any, regcoef: float, x: Any, d: Any, alpha: float = 0.75) -> Given:
    x, d = np.array(x, float), np.array(d, float)
    return Given(
        {"A": np.array(A), "b": np.array(b), "regcoef": regcoef, "x": x, "d": d, "alpha": alpha}
    )


def _drawn(draw: Draw) -> Given:
    problem = logistic(draw)
    d = draw.integers(1, 3, len(problem.x0)) / draw.choice((2, -4))
    return _given(problem.A, problem.b, problem.lam, problem.x0, d, draw.choice((0.5, 2.0)))


PLAIN = _given([[1.0, 2], [-2, 1], [0, 3]], [1.0, -1, -1], 0.3, (0.5, -0.4), (1, 2))
"""Nothing here is square, symmetric, 0 or 1, so that every term shows."""
_WHOLE_NUMBERS = _given([[0, 0], [0, 1], [1, 0], [1, 1]], [1, 1, -1, 1], 0.5, (0, 0), (1, 1))
_SQUARE = _given([[1.0, 2], [0, -1]], [-1.0, 1], 0.0, (1, 0.5), (-1, 1))
_WIDE = _given([[1.0, 0, 2], [-1, 3, 0]], [1.0, -1], 2.0, (1, 0.5, -1), (0, 1, 1))
ORDINARY = Pool("logreg", (PLAIN, _WHOLE_NUMBERS, _SQUARE, _WIDE), _drawn, 3)
ONE = Pool("one", (PLAIN,))
FAR = Pool("far", (Given({**PLAIN.values, "x": np.array([500.0, 400.0])}),))
"""Here exp(−b·Ax) is beyond the largest float."""


def exact(method: str, values: Mapping[str, Any], **changes: Any) -> Any:
    """What a right oracle returns."""
    v = {**values, **changes}
    problem, x, d = LogisticProblem("", v["A"], v["b"], v["regcoef"], v["x"]), v["x"], v["d"]
    formulas: dict[str, Callable[[], Any]] = {
        "func": lambda: problem.f(x),
        "grad": lambda: problem.grad(x),
        "hess": lambda: problem.hess(x),
        "hess_vec": lambda: problem.hess(x) @ d,
        "func_directional": lambda: problem.f(x + v["alpha"] * d),
        "grad_directional": lambda: problem.grad(x + v["alpha"] * d) @ d,
    }
    return formulas[method]()


def _blame(method: str, case: Given) -> Callable[[Array], Bug]:
    right, m, regcoef = partial(exact, method, case.values), len(case["b"]), case["regcoef"]
    loss = right(regcoef=0)
    penalty = right() - loss
    mistakes = {
        "The sum over the samples may not be divided by their number.": m * loss + penalty,
        "The sum over the samples may be divided by the number of features.": (
            m * loss / len(case["x"]) + penalty
        ),
        "The term with regcoef may be missing.": loss,
        "The term with regcoef may be twice what it should be.": loss + 2 * penalty,
        "The term with regcoef may be half of what it should be.": loss + penalty / 2,
        "The term with regcoef may be divided by the number of samples too.": loss + penalty / m,
        "The exponent may have the wrong sign: it is −bᵢ·aᵢᵀx.": right(b=-case["b"]),
        "The sum over the samples may have the wrong sign.": penalty - loss,
    }
    if method == "func":
        mistakes["‖x‖ may not be squared."] = loss + regcoef / 2 * np.linalg.norm(case["x"])
    if method == "hess":
        mistakes["regcoef may be added to every entry, not to the diagonal."] = loss + regcoef
    if method.endswith("directional"):
        at_x = loss + right(alpha=0) - right(alpha=0, regcoef=0)
        mistakes["The term with regcoef may be taken at x, not at x + alpha·d."] = at_x
        mistakes["alpha may be ignored."] = right(alpha=1)
    title = f"{method} is wrong"
    return fitting(title, mistakes, f"It should be {FORMULAS[method]}.")


def is_right(start: str, *methods: str, hint: Hint = None) -> Check:
    """After the lines `start`, each method is right. A `hint` explains a crash as well."""

    def check(run: Runner, case: Given) -> Evidence:
        for method in methods:
            blame = (lambda _: hint) if hint else _blame(method, case)
            try:
                yield from agrees(
                    run, case, (start, CALLS[method]), exact(method, case.values), blame
                )
            except SolverError as error:
                fault = run.explain(case, error, Aspect.ANSWER)
                yield replace(fault, hint=hint, harm=Harm.NO_RESULT) if hint else fault

    return check


def products(run: Runner, case: Given, start: str, *calls: str) -> tuple[int, ...]:
    """How often the calls use each of the three products."""
    lines = (start, _COUNTING, *calls, f"[*map(calls.count, {_PRODUCTS})]")
    return tuple(map(int, np.nan_to_num(run(case, script=lines).array("value", len(_PRODUCTS)))))


def within(start: str, calls: tuple[str, ...], most: Most, bug: Bug) -> Check:
    """The calls use each of the three products at most so often."""

    def check(run: Runner, case: Given) -> Evidence:
        for name, count, limit in zip(
            _PRODUCTS, products(run, case, start, *calls), most, strict=True
        ):
            if limit is None:
                continue
            if count > limit:
                allowed = f"at most {_times(limit)}" if limit else "not at all"
                yield Fault(
                    f"For {', '.join(calls).replace('oracle.', '')} it calls {name} {allowed}.",
                    f"It called {name} {_times(count)}.",
                    "\n".join(
                        [
                            start,
                            _COUNTING,
                            *calls,
                            f"assert calls.count({name!r}) <= {limit}, calls",
                        ]
                    ),
                    bug,
                )
            yield Measure(f"calls of {name}", count, limit)

    return check


def _times(count: int) -> str:
    return {1: "once", 2: "twice"}.get(count, f"{count} times")


NEEDLESS = Bug(
    "It multiplies by A more often than it needs to",
    "Products with A take nearly all of the time. Compute each once, and keep it in a variable.",
    Harm.WASTE,
)
OVERFLOWS = Bug(
    "It overflows when Ax is large",
    "np.exp overflows beyond 709. np.logaddexp(0, t) is log(1 + exp(t)), and "
    "scipy.special.expit(t) is 1/(1 + exp(−t)), without overflow.",
)
NOT_FOR_SPARSE = Bug(
    "It fails when A is sparse",
    "For a sparse matrix * is the matrix product, and np.dot does not work. Use @, and "
    "scipy.sparse.diags for a diagonal matrix.",
)
