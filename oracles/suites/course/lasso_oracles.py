"""`course-prox-oracle` and `course-nonsmooth-oracle`: the two oracles of the LASSO.

Both stand for φ(x) = ½‖Ax − b‖² + regcoef·‖x‖₁. One gives the proximal methods its smooth part's
gradient and its penalty's proximal map. The other gives the subgradient method a subgradient.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ..._arrays import Array
from ...certificates.lasso import duality_gap
from ...generators.draw import Draw
from ...generators.lasso import lasso
from ..checks.proximal_fit import soft
from ..model import Aspect, Bug, Evidence, Function, Pool, Property
from ..runner import Runner
from . import gap
from .scripts import Given, agrees, fitting, is_plain, leaves_unchanged, named, script_task

_OBJECTIVE = "½‖Ax − b‖² + regcoef·‖x‖₁"
PROX = Function(
    "create_lasso_prox_oracle",
    "A, b, regcoef",
    "the oracle",
    f"The oracle of {_OBJECTIVE}, with func(x), grad(x) of the first term, prox(x, alpha) of the "
    "second, and duality_gap(x).",
    ("func", "grad", "prox", "duality_gap"),
)
NONSMOOTH = Function(
    "create_lasso_nonsmooth_oracle",
    "A, b, regcoef",
    "the oracle",
    f"The oracle of {_OBJECTIVE}, with func(x), subgrad(x) and duality_gap(x).",
    ("func", "subgrad", "duality_gap"),
)
_Reading = tuple[Any, Callable[[Array], Bug]]
"""The right value, and what names the mistake behind another."""


@dataclass(frozen=True)
class _Method:
    call: str
    statement: str
    reading: Callable[[Given], _Reading]


def _given(A: Any, b: Any, regcoef: float, x: Any, alpha: float = 0.5) -> Given:
    A, b, x = (np.array(value, float) for value in (A, b, x))
    return Given({"A": A, "b": b, "regcoef": float(regcoef), "x": x, "alpha": alpha})


def _drawn(draw: Draw) -> Given:
    problem = lasso(draw)
    x = problem.x + draw.integers(-8, 8, len(problem.x)) / draw.choice((8, 1024))
    return _given(problem.A, problem.b, problem.lam, x, draw.choice((1.0, 0.25, 4.0)))


def _residual(case: Given) -> Array:
    return case["A"] @ case["x"] - case["b"]


def _func(case: Given) -> _Reading:
    r, x, lam = _residual(case), case["x"], case["regcoef"]
    fit, penalty = r @ r / 2, lam * abs(x).sum()
    mistakes = {
        "The factor ½ may be missing.": 2 * fit + penalty,
        "‖Ax − b‖ may not be squared.": np.linalg.norm(r) / 2 + penalty,
        "‖x‖₁ may lack its absolute values.": fit + lam * x.sum(),
        "‖x‖₁ may be taken as a 2-norm.": fit + lam * np.linalg.norm(x),
        "regcoef may be left out.": fit + abs(x).sum(),
        "The penalty may be missing.": fit,
    }
    return fit + penalty, fitting("func is wrong", mistakes, f"It should be {_OBJECTIVE}.")


def _grad(case: Given) -> _Reading:
    g = case["A"].T @ _residual(case)
    mistakes = {
        "It may have the wrong sign.": -g,
        "The ½ may be forgotten: it cancels the 2 of the square.": 2 * g,
        "It may include the penalty, which is prox's part.": g
        + case["regcoef"] * np.sign(case["x"]),
    }
    return g, fitting("grad is wrong", mistakes, "It should be Aᵀ(Ax − b).")


def _prox(case: Given) -> _Reading:
    x, alpha, lam = case["x"], case["alpha"], case["regcoef"]
    mistakes = {
        "The threshold may lack regcoef.": soft(x, alpha),
        "The threshold may lack alpha.": soft(x, lam),
        "regcoef may be divided by alpha, not multiplied.": soft(x, lam / alpha),
        "The large entries may not be shrunk.": x * (abs(x) > alpha * lam),
        "Negative entries may be set to 0.": np.maximum(x - alpha * lam, 0),
        "The small entries may not be set to 0.": x - alpha * lam * np.sign(x),
    }
    formula = "It should be sign(x)·max(|x| − alpha·regcoef, 0)."
    return soft(x, alpha * lam), fitting("prox is wrong", mistakes, formula)


def _subgrad(case: Given) -> _Reading:
    g, x, lam = case["A"].T @ _residual(case), case["x"], case["regcoef"]
    mistakes = {
        "The penalty may be missing.": g,
        "regcoef may be left out.": g + np.sign(x),
        "The penalty's part may have the wrong sign.": g - lam * np.sign(x),
    }
    formula = "It is Aᵀ(Ax − b) + regcoef·sign(x), where sign(0) may be any number from −1 to 1."
    wanted = g + lam * np.sign(x)
    return wanted, fitting("subgrad is no subgradient", mistakes, formula)


def _gap(case: Given) -> _Reading:
    call = gap.call(case["A"], case["b"], case["regcoef"], case["x"])
    wanted = duality_gap(call.A, call.b, call.lam, call.x)
    return wanted, lambda value: gap.mistake(call, float(value))


_METHODS = {
    "func": _Method("oracle.func(x)", f"It is {_OBJECTIVE}.", _func),
    "grad": _Method("oracle.grad(x)", "It is Aᵀ(Ax − b).", _grad),
    "prox": _Method(
        "oracle.prox(x, alpha)",
        "It moves each entry of x towards 0 by alpha·regcoef, or to 0.",
        _prox,
    ),
    "subgrad": _Method("oracle.subgrad(x)", f"It is a subgradient of {_OBJECTIVE}.", _subgrad),
    "duality_gap": _Method(
        "oracle.duality_gap(x)",
        "It is func(x) + ½‖μ‖² + bᵀμ, where r = Ax − b and μ = min(1, regcoef/‖Aᵀr‖∞)·r.",
        _gap,
    ),
}
_A, _B = [[2, 1, 0], [1, 3, 1], [0, 1, 2], [1, 0, -1]], [3, -2, 1, 2]
_PLAIN = _given(_A, _B, 1.5, (-2, 0.5, 3))
_ORDINARY = Pool(
    "lasso-oracle",
    (
        _PLAIN,
        _given(_A, _B, 20, (1, -1, 0.25), 0.025),
        _given([[1, 2]], [3], 0.5, (0, -1)),
        _given(np.eye(3), (1, 2, 3), 2, (0, 0, 0)),
    ),
    _drawn,
    3,
)


def _is_right(start: str, method: _Method, run: Runner, case: Given) -> Evidence:
    wanted, blame = method.reading(case)
    # As for lasso_duality_gap, there is room for a small guard in the divisor.
    limit = 1e-6 * (1 + np.abs(wanted).max() + case["b"] @ case["b"])
    if method.reading is _subgrad and not case["x"].all():
        limit += case["regcoef"] * (case["x"] == 0)
    yield from agrees(run, case, (start, method.call), wanted, blame, limit=limit)


def _properties(factory: Function, name: str) -> tuple[Property, ...]:
    start, method, one = f"oracle = {factory.signature}", _METHODS[name], Pool("one", (_PLAIN,))
    lines, is_number = (start, method.call), name in ("func", "duality_gap")
    return named(
        name,
        Property(
            "value", Aspect.ANSWER, method.statement, partial(_is_right, start, method), _ORDINARY
        ),
        Property(
            "inputs-unchanged",
            Aspect.CLAIM,
            "The caller's arrays are left unchanged.",
            lambda run, case: leaves_unchanged(run, case, lines, "x", "A", "b"),
            one,
        ),
        Property(
            "types",
            Aspect.INTERFACE,
            "It returns a number." if is_number else "It returns a numpy array.",
            lambda run, case: is_plain(run, case, lines, () if is_number else (3,)),
            one,
        ),
    )


PROX_TASK = script_task(
    "course-prox-oracle",
    "The course template's oracle of the LASSO for the proximal methods.",
    (PROX,),
    (prop for name in PROX.methods for prop in _properties(PROX, name)),
)
NONSMOOTH_TASK = script_task(
    "course-nonsmooth-oracle",
    "The course template's oracle of the LASSO for the subgradient method.",
    (NONSMOOTH,),
    (prop for name in NONSMOOTH.methods for prop in _properties(NONSMOOTH, name)),
)
