"""The test functions that every course shows. Most of them are not convex.

All but Himmelblau's are in J. J. Moré, B. S. Garbow and K. E. Hillstrom, "Testing unconstrained
optimization software", ACM Transactions on Mathematical Software 7 (1981). Each is a sum of squares
whose least value is 0. Some have several minima, so judge an answer by `oracles.check_minimum`, and
never by its distance from `x`.
"""

import re
from dataclasses import dataclass

import numpy as np

from .._arrays import Array
from .draw import Seed, as_draw, pick
from .formula import Formula

__all__ = ["ClassicProblem", "classic"]


@dataclass(frozen=True, eq=False)
class ClassicProblem:
    """A well-known function, with its derivatives and a start."""

    kind: str
    f: Formula
    grad: Formula
    hess: Formula
    x0: Array
    x: Array
    """A global minimiser. A right solver may find another minimiser, global or only local."""

    @property
    def minimum(self) -> float:
        return float(self.f(self.x))


@dataclass(frozen=True)
class _Written:
    """Python for f and its derivatives, in which a, b, c and d stand for x[0] to x[3]."""

    f: str
    grad: str
    hess: str
    start: tuple[float, ...]
    minimiser: tuple[float, ...]


def _squares(*terms: tuple[str, str, str, str, str, str]) -> tuple[str, str, str]:
    """Σ r² in two variables, from each r with its derivatives by a, b, aa, ab and bb."""

    def total(*products: tuple[int, int]) -> str:
        pairs = ((term[i], term[j]) for term in terms for i, j in products)
        return " + ".join(_product(*pair) for pair in pairs if "0" not in pair)

    mixed = total((1, 2), (0, 4))
    return (
        " + ".join(f"({term[0]}) ** 2" for term in terms),
        f"2 * np.array([{total((0, 1))}, {total((0, 2))}])",
        f"2 * np.array([[{total((1, 1), (0, 3))}, {mixed}], [{mixed}, {total((2, 2), (0, 5))}]])",
    )


def _product(*factors: str) -> str:
    kept = [f if f.isalnum() else f"({f})" for f in factors if f != "1"]
    return " * ".join(kept) or "1"


_FUNCTIONS = {
    # A curved, narrow valley.
    "rosenbrock": _Written(
        "100 * (b - a**2) ** 2 + (1 - a) ** 2",
        "np.array([-400 * a * (b - a**2) - 2 * (1 - a), 200 * (b - a**2)])",
        "np.array([[1200 * a**2 - 400 * b + 2, -400 * a], [-400 * a, 200]])",
        (-1.2, 1),
        (1, 1),
    ),
    # Four minima, four saddles and a maximum.
    "himmelblau": _Written(
        "(a**2 + b - 11) ** 2 + (a + b**2 - 7) ** 2",
        "np.array([4 * a * (a**2 + b - 11) + 2 * (a + b**2 - 7), "
        "2 * (a**2 + b - 11) + 4 * b * (a + b**2 - 7)])",
        "np.array([[12 * a**2 + 4 * b - 42, 4 * (a + b)], [4 * (a + b), 4 * a + 12 * b**2 - 26]])",
        (0, 0),
        (3, 2),
    ),
    # A saddle at (0, 1), and valleys that fall for ever towards a positive value.
    "beale": _Written(
        *_squares(
            ("1.5 - a + a * b", "b - 1", "a", "0", "1", "0"),
            ("2.25 - a + a * b**2", "b**2 - 1", "2 * a * b", "0", "2 * b", "2 * a"),
            ("2.625 - a + a * b**3", "b**3 - 1", "3 * a * b**2", "0", "3 * b**2", "6 * a * b"),
        ),
        (1, 1),
        (3, 0.5),
    ),
    # From the usual start most methods find the local minimum 48.98 at (11.41, −0.8968).
    "freudenstein-roth": _Written(
        *_squares(
            (
                "a - 13 + ((5 - b) * b - 2) * b",
                "1",
                "10 * b - 3 * b**2 - 2",
                "0",
                "0",
                "10 - 6 * b",
            ),
            (
                "a - 29 + ((b + 1) * b - 14) * b",
                "1",
                "3 * b**2 + 2 * b - 14",
                "0",
                "0",
                "6 * b + 2",
            ),
        ),
        (0.5, -2),
        (5, 4),
    ),
    # The two variables differ in size by twelve powers of ten.
    "brown-badly-scaled": _Written(
        *_squares(
            ("a - 1000000", "1", "0", "0", "0", "0"),
            ("b - 0.000002", "0", "1", "0", "0", "0"),
            ("a * b - 2", "b", "a", "0", "1", "0"),
        ),
        (1, 1),
        (1e6, 2e-6),
    ),
    # Convex, but its Hessian is singular at the minimiser, so Newton's method slows down there.
    "powell-singular": _Written(
        "(a + 10 * b) ** 2 + 5 * (c - d) ** 2 + (b - 2 * c) ** 4 + 10 * (a - d) ** 4",
        "np.array([2 * (a + 10 * b) + 40 * (a - d) ** 3, 20 * (a + 10 * b) + 4 * (b - 2 * c) ** 3, "
        "10 * (c - d) - 8 * (b - 2 * c) ** 3, -10 * (c - d) - 40 * (a - d) ** 3])",
        "np.array([[2 + 120 * (a - d) ** 2, 20, 0, -120 * (a - d) ** 2], "
        "[20, 200 + 12 * (b - 2 * c) ** 2, -24 * (b - 2 * c) ** 2, 0], "
        "[0, -24 * (b - 2 * c) ** 2, 10 + 48 * (b - 2 * c) ** 2, -10], "
        "[-120 * (a - d) ** 2, 0, -10, 10 + 120 * (a - d) ** 2]])",
        (3, -1, 0, 1),
        (0, 0, 0, 0),
    ),
    # Two coupled valleys like Rosenbrock's. The way down passes close to a saddle.
    "wood": _Written(
        "100 * (b - a**2) ** 2 + (1 - a) ** 2 + 90 * (d - c**2) ** 2 + (1 - c) ** 2 "
        "+ 10 * (b + d - 2) ** 2 + (b - d) ** 2 / 10",
        "np.array([-400 * a * (b - a**2) - 2 * (1 - a), "
        "200 * (b - a**2) + 20 * (b + d - 2) + (b - d) / 5, -360 * c * (d - c**2) - 2 * (1 - c), "
        "180 * (d - c**2) + 20 * (b + d - 2) - (b - d) / 5])",
        "np.array([[1200 * a**2 - 400 * b + 2, -400 * a, 0, 0], [-400 * a, 220.2, 0, 19.8], "
        "[0, 0, 1080 * c**2 - 360 * d + 2, -360 * c], [0, 19.8, -360 * c, 200.2]])",
        (-3, -1, -3, -1),
        (1, 1, 1, 1),
    ),
}
KINDS = tuple(_FUNCTIONS)


def _chained_rosenbrock(n: int) -> _Written:
    """Each variable forms a valley with the next. From n = 4 there is a second, local minimum."""
    this, next_, wall = "x[:-1]", "x[1:]", "(x[1:] - x[:-1] ** 2)"
    return _Written(
        f"np.sum(100 * {wall} ** 2 + (1 - {this}) ** 2)",
        f"np.append(-400 * {this} * {wall} - 2 * (1 - {this}), 0) + np.append(0, 200 * {wall})",
        f"np.diag(np.append(1200 * {this} ** 2 - 400 * {next_} + 2, 0)) "
        f"+ np.diag(np.append(0, 200 + 0 * {next_})) "
        f"+ np.diag(-400 * {this}, 1) + np.diag(-400 * {this}, -1)",
        tuple(np.resize([-1.2, 1], n)),
        (1,) * n,
    )


def _formula(body: str) -> Formula:
    return Formula("x", re.sub(r"\b[a-d]\b", lambda name: f"x[{'abcd'.index(name[0])}]", body))


def classic(
    seed: Seed, *, kind: str | None = None, n: int | None = None, usual_start: bool = False
) -> ClassicProblem:
    """A function, and a start within 1 of its usual one in each variable. What is None is drawn.

    rosenbrock                                                 any n from 2; 2 unless n is given
    himmelblau, beale, freudenstein-roth, brown-badly-scaled   n = 2
    powell-singular, wood                                      n = 4

    With `usual_start` the start is the one in the books, such as (−1.2, 1) for Rosenbrock's.
    """
    if n is not None and n < 2:
        raise ValueError(f"n must be at least 2, not {n}")
    draw = as_draw(seed)
    fitting = [k for k in KINDS if k == "rosenbrock" or n in (None, len(_FUNCTIONS[k].start))]
    kind = pick(draw, "kind", kind, KINDS if kind else fitting)
    written = _FUNCTIONS[kind]
    if kind not in fitting:
        raise ValueError(f"{kind} has {len(written.start)} variables, not n = {n}")
    if n not in (None, len(written.start)):
        written = _chained_rosenbrock(n or 0)
    x0 = np.array(written.start, float)
    if not usual_start:
        x0 = np.round(x0 + draw.integers(-10, 10, len(x0)) / 10, 1) + 0.0
    f, grad, hess = map(_formula, (written.f, written.grad, written.hess))
    return ClassicProblem(kind, f, grad, hess, x0, np.array(written.minimiser, float))
