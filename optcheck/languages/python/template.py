"""What the course template adds to a call: the oracle, the duality gap, and running a script."""

import ast
import sys
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cache, partial
from types import ModuleType, SimpleNamespace
from typing import Any, Literal

import numpy as np

from . import lasso_oracles
from .sources import Source

BASE = "BaseSmoothOracle"
OTHER_NAMES = {
    "proximal_gradient_method": ("proximal_gradient_descent",),
    "proximal_fast_gradient_method": ("accelerated_proximal_gradient_descent",),
}
"""What other years' versions of the template call a function."""
_GAP = "lasso_duality_gap"
# A barrier method that comes without a gap is given this one, so that it can still be judged.
_FORMULA = """
def standard_gap(x, Ax_b, ATAx_b, b, regcoef):
    mu = Ax_b * regcoef / max(regcoef, abs(ATAx_b).max())
    return Ax_b @ Ax_b / 2 + regcoef * abs(x).sum() + mu @ mu / 2 + b @ mu
gap = standard_gap
"""


class Oracle:
    def __init__(self, formulas: Any) -> None:
        self._formulas = formulas

    def func(self, x: Any) -> Any:
        return self._formulas.func(x)

    def grad(self, x: Any) -> Any:
        return self._formulas.grad(x)

    def hess(self, x: Any) -> Any:
        if not hasattr(self._formulas, "hess"):
            raise NotImplementedError("this oracle has hess_vec, but no hess")
        return self._formulas.hess(x)

    def hess_vec(self, x: Any, v: Any) -> Any:
        return getattr(self._formulas, "hidden_hess", self.hess)(x) @ v

    def func_directional(self, x: Any, d: Any, alpha: Any) -> Any:
        return self.func(x + alpha * d)

    def grad_directional(self, x: Any, d: Any, alpha: Any) -> Any:
        return np.squeeze(np.dot(self.grad(x + alpha * d), d))[()]

    def minimize_directional(self, x: Any, d: Any) -> float:
        """The step to the minimiser of a convex function along d, by bisection on the slope."""
        low, high = 0.0, 1.0
        while self.grad_directional(x, d, high) < 0 and high < 1e30:
            low, high = high, 2 * high
        for _ in range(60):
            middle = (low + high) / 2
            low, high = (middle, high) if self.grad_directional(x, d, middle) < 0 else (low, middle)
        return high


def defined(name: str, namespace: Mapping[str, Any]) -> str | None:
    """The name under which a namespace has this function of the template."""
    names = (name, *OTHER_NAMES.get(name, ()))
    return next((own for own in names if callable(namespace.get(own))), None)


def complete(
    templates: Sequence[str], functions: Mapping[str, Callable[..., Any]]
) -> tuple[dict[str, Any], SimpleNamespace]:
    """The namespace in which the template's calls are made, and what the grader must know of it."""
    namespace: dict[str, Any] = {**functions, "oracle_for": _oracle_for, "perform": _perform}
    form = _form_of(functions[_GAP]) if _GAP in functions else None
    takers = [t.partition("(")[0] for t in templates if "(oracle," in t]
    bases = (_base_seen_by(functions[name]) for name in takers if name in functions)
    base = next(filter(None, bases), None)
    preamble = f"from {base.__module__.rpartition('.')[2]} import {BASE}" if base else ""
    for name in functions.keys() & lasso_oracles.FACTORY_OF.keys():
        wanted = lasso_oracles.FACTORY_OF[name]
        factory, preamble = lasso_oracles.trusted(wanted, _seen_by(functions[name], wanted))
        namespace["oracle_for"] = partial(_lasso_oracle, factory)
    if form in ("arrays", "functions"):
        namespace["gap"] = functions[_GAP]
    elif any(f"{_GAP}=" in template for template in templates):
        exec(compile(_FORMULA, "<call>", "exec"), namespace)
        preamble += _FORMULA
    missing = {_GAP: f"{_GAP} is not written: it returns nothing."} if form == "stub" else {}
    return namespace, SimpleNamespace(
        missing=missing, gap_takes_functions=form == "functions", preamble=preamble
    )


def relied_on(source: Source, functions: Collection[str]) -> list[str]:
    """What these functions may need of a file of oracles, even without importing it."""
    factories = {lasso_oracles.FACTORY_OF.get(name) for name in functions}
    text = "".join(cell.text for cell in source.cells)
    return [name for name in factories if name and name in text] + [BASE] * _extends_base(source)


def _extends_base(source: Source) -> bool:
    """Whether a file's BaseSmoothOracle has a method that ours lacks."""
    classes = (s for _, s in source.statements if isinstance(s, ast.ClassDef) and s.name == BASE)
    methods = (m.name for found in classes for m in found.body if isinstance(m, ast.FunctionDef))
    return any(name not in vars(Oracle) for name in methods)


def _form_of(gap: Callable[..., Any]) -> Literal["arrays", "functions", "stub"]:
    try:
        with np.errstate(all="ignore"):
            value = gap(np.ones(2), np.full(2, -2.0), np.full(2, -2.0), np.full(2, 3.0), 1.0)
    except NotImplementedError:
        return "stub"
    except Exception as error:
        return "functions" if "'numpy.ndarray' object is not callable" in str(error) else "arrays"
    return "stub" if value is None else "arrays"


def _perform(script: str, namespace: Mapping[str, Any]) -> tuple[Any, bool]:
    """What a script leaves in `value`, and whether that was a sparse matrix."""
    exec(compile(script, "<call>", "exec"), scope := dict(namespace))
    is_sparse = hasattr(scope["value"], "toarray")
    return scope["value"].toarray() if is_sparse else scope["value"], is_sparse


def _lasso_oracle(factory: Callable[..., Any], _: Callable[..., Any], problem: Any) -> Any:
    return factory(problem.A, problem.b, problem.reg_coef)


def _oracle_for(function: Callable[..., Any], formulas: Any) -> Oracle:
    return _oracle_class(_base_seen_by(function))(formulas)


def _base_seen_by(function: Callable[..., Any]) -> type | None:
    """The student's own base class, against which the function may test its oracle."""
    base = _seen_by(function, BASE)
    return base if isinstance(base, type) else None


def _seen_by(function: Callable[..., Any], name: str) -> Any:
    """What goes by this name in the function's module, in those that it imports, or in oracles."""
    near = getattr(function, "__globals__", {})
    modules = [*near.values(), sys.modules.get("oracles")]
    namespaces = [near, *(vars(module) for module in modules if isinstance(module, ModuleType))]
    return next((space[name] for space in namespaces if callable(space.get(name))), None)


@cache
def _oracle_class(base: type | None) -> type[Oracle]:
    return Oracle if base is None else type("Oracle", (Oracle, base), {})
