"""Names that numpy, scipy and Python have removed, restored for the submission alone."""

import ast
import builtins
import functools
import pkgutil
import re
import sys
from collections.abc import Callable
from types import ModuleType
from typing import Any

import numpy as np

from .journal import Journal
from .rewriting import SCALAR
from .sources import Source


def _asfarray(a: Any, dtype: Any = float) -> Any:
    return np.asarray(a, dtype=dtype if np.issubdtype(dtype, np.inexact) else float)


def _derivative(
    func: Any, x0: Any, dx: float = 1.0, n: int = 1, args: Any = (), order: int = 3
) -> Any:
    """The n-th derivative by central differences on `order` points."""
    offsets = np.arange(order) - order // 2
    weights = np.linalg.solve(np.vander(offsets, increasing=True).T, np.eye(order)[n])
    total = sum(w * func(x0 + k * dx, *args) for w, k in zip(weights, offsets, strict=True))
    return total * np.prod(np.arange(1, n + 1)) / dx**n


# For each module, its old names with where they are now. A string is a dotted name.
_RENAMED: dict[str, dict[str, Any]] = {
    "numpy": {
        **{name: getattr(builtins, name) for name in ("float", "int", "complex", "object", "str")},
        **dict.fromkeys(("Inf", "Infinity", "infty", "PINF"), np.inf),
        **dict.fromkeys(("NaN", "NAN"), np.nan),
        **{"NINF": -np.inf, "float_": np.float64, "complex_": np.complex128, "bool8": np.bool_},
        **{"longfloat": np.longdouble, "mat": np.asmatrix, "asfarray": _asfarray},
        **{"product": np.prod, "cumproduct": np.cumprod, "alltrue": np.all, "sometrue": np.any},
        **{"round_": np.round, "row_stack": np.vstack, "trapz": "numpy.trapezoid", "in1d": np.isin},
        **{"asscalar": lambda a: a.item(), "math": "math", "warnings": "warnings"},
        "VisibleDeprecationWarning": "numpy.exceptions.VisibleDeprecationWarning",
    },
    "numpy.linalg": {"linalg": np.linalg},
    "scipy.linalg": {
        "pinv2": "scipy.linalg.pinv",
        "tril": np.tril,
        "triu": np.triu,
        "kron": np.kron,
    },
    "scipy.misc": {"derivative": _derivative, "logsumexp": "scipy.special.logsumexp"},
    "time": {"clock": "time.perf_counter"},
    "collections": {
        n: f"collections.abc.{n}" for n in ("Callable", "Iterable", "Mapping", "Sequence")
    },
}
# Modules that used to offer all that another one has.
_MOVED = {
    "scipy": "numpy",
    "scipy.optimize.linesearch": "scipy.optimize._linesearch",
    "scipy.optimize.optimize": "scipy.optimize._optimize",
    "numpy.linalg.linalg": "numpy.linalg",
}


def restore(journal: Journal) -> None:
    """scipy's names are restored only if it has been loaded, as it is for code that mentions it."""
    has_scipy = "scipy" in sys.modules
    for name in {*_RENAMED, *_MOVED}:
        if name.startswith("scipy") and not has_scipy:
            continue
        if name not in sys.modules:
            parent, _, last = name.rpartition(".")
            sys.modules[name] = ModuleType(name)
            if name != "numpy.linalg.linalg":
                setattr(sys.modules[parent], last, sys.modules[name])
        module = vars(sys.modules[name])
        module["__getattr__"] = _lookup(name, module.get("__getattr__"), journal)

    def scalar(value: Any) -> Any:
        if isinstance(value, np.ndarray) and value.ndim and value.size == 1:
            journal.note("An array with one entry was used as a number. Write .item() for that.")
            return value.item()
        return value

    setattr(builtins, SCALAR, scalar)
    if has_scipy:
        _restore_scipy(journal)


def _restore_scipy(journal: Journal) -> None:
    linalg, sparse = sys.modules["scipy.linalg"], sys.modules["scipy.sparse"]
    plain_solve = linalg.solve

    @functools.wraps(plain_solve)
    def solve(*arguments: Any, **options: Any) -> Any:
        if "sym_pos" in options:
            journal.note("scipy.linalg.solve no longer takes sym_pos. Write assume_a='pos'.")
            options |= {"assume_a": "pos"} if options.pop("sym_pos") else {}
        return plain_solve(*arguments, **options)

    def with_tol(solver: Callable[..., Any]) -> Callable[..., Any]:
        @functools.wraps(solver)
        def iterate(*arguments: Any, **options: Any) -> Any:
            if "tol" in options:
                journal.note(
                    f"scipy.sparse.linalg.{solver.__name__} no longer takes tol. Write rtol."
                )
                options["rtol"] = options.pop("tol")
            return solver(*arguments, **options)

        return iterate

    def dense(matrix: Any) -> Any:
        if sys._getframe(1).f_code.co_filename not in journal.cells:
            raise AttributeError("A")
        journal.note("A sparse matrix no longer has .A. Write .toarray().")
        return matrix.toarray()

    vars(linalg)["solve"] = solve
    for name in ("cg", "gmres", "minres"):
        vars(sparse.linalg)[name] = with_tol(getattr(sparse.linalg, name))
    sparse.spmatrix.A = property(dense)


def complete_star_import(statement: ast.stmt, source: Source, namespace: dict[str, Any]) -> None:
    """Add those old names to `from numpy import *` that the file seems to use."""
    match statement:
        case ast.ImportFrom(str(module), [ast.alias("*")], 0) if module in _RENAMED | _MOVED:
            text = "\n".join(cell.text for cell in source.cells)
            words = set(re.findall(r"(?<![\w.])[A-Za-z]\w*", text))
            for name in sorted(words - namespace.keys() - vars(builtins).keys()):
                if (value := _old(module, name)) is not None:
                    namespace[name] = value


def _lookup(
    module: str, current: Callable[[str], Any] | None, journal: Journal
) -> Callable[[str], Any]:
    def lookup(name: str) -> Any:
        try:
            if current is None:
                raise AttributeError(f"module {module!r} has no attribute {name!r}")
            return current(name)
        except AttributeError:
            # Libraries probe for old names to learn the version, and must be told the truth.
            own = sys._getframe(1).f_code.co_filename in journal.cells
            if not own or (value := _old(module, name)) is None:
                raise
        journal.note(f"{module}.{name} no longer exists. It was restored for this run.")
        return value

    return lookup


def _old(module: str, name: str) -> Any:
    if name in _RENAMED.get(module, ()):
        value = _RENAMED[module][name]
        return pkgutil.resolve_name(value) if isinstance(value, str) else value
    if module in _MOVED and _MOVED[module].endswith(f".{name}"):
        # While it was being retired, the old module had imported the new one.
        return sys.modules[_MOVED[module]]
    if module in _MOVED and not name.startswith("__"):
        return getattr(sys.modules[_MOVED[module]], name, None)
    return None
