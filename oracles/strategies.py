"""Hypothesis strategies for problems with a planted answer. They shrink to small whole numbers.

Each takes the keywords of its generator in `oracles.generators`, and draws
whatever is left open:

    @given(strategies.linear_programs(kind="optimal"))
    def test_simplex(lp):
        assert oracles.check_lp(lp.c, lp.A, lp.b, simplex(lp.c, lp.A, lp.b))
"""

from collections.abc import Callable
from typing import TypeVar

from hypothesis import strategies as st

from .generators.classic import ClassicProblem, classic
from .generators.draw import Draw
from .generators.lasso import Lasso, lasso
from .generators.logistic import LogisticProblem, logistic
from .generators.lp import LinearProgram, linear_program
from .generators.qp import QuadraticProgram, quadratic_program
from .generators.smooth import SmoothProblem, smooth
from .generators.spd import LinearSystem, diagonal_spd, integer_spd, spd
from .generators.tetrahedra import Tetrahedra, tetrahedra
from .generators.unimodal import UnimodalProblem, unimodal

__all__ = [
    "classic_problems",
    "diagonal_spd_systems",
    "from_generator",
    "integer_spd_systems",
    "lasso_problems",
    "linear_programs",
    "logistic_problems",
    "quadratic_programs",
    "smooth_problems",
    "spd_systems",
    "tetrahedron_pairs",
    "unimodal_problems",
]

T = TypeVar("T")


def from_generator(generate: Callable[[Draw], T]) -> st.SearchStrategy[T]:
    """A strategy from any function that makes all its choices through a `Draw`."""

    @st.composite
    def problems(draw: st.DrawFn) -> T:
        return generate(Draw(lambda low, high: draw(st.integers(low, high))))

    return problems()


def integer_spd_systems(*, n: int | None = None) -> st.SearchStrategy[LinearSystem]:
    """Ax = b with A = DᵀD for an invertible integer D."""
    return from_generator(lambda draw: integer_spd(draw, n=n))


def spd_systems(
    *, n: int | None = None, condition: float | None = None, spectrum: str | None = None
) -> st.SearchStrategy[LinearSystem]:
    """Ax = b with a dense A of a known condition number, up to 1e10."""
    return from_generator(lambda draw: spd(draw, n=n, condition=condition, spectrum=spectrum))


def diagonal_spd_systems(
    *, n: int | None = None, condition: float | None = None, spectrum: str | None = None
) -> st.SearchStrategy[LinearSystem]:
    """Ax = b with a sparse diagonal A, up to n = 10000."""
    return from_generator(
        lambda draw: diagonal_spd(draw, n=n, condition=condition, spectrum=spectrum)
    )


def smooth_problems(
    *, kind: str | None = None, n: int | None = None
) -> st.SearchStrategy[SmoothProblem]:
    """Strictly convex functions, with their derivatives and a start."""
    return from_generator(lambda draw: smooth(draw, kind=kind, n=n))


def classic_problems(
    *, kind: str | None = None, n: int | None = None, usual_start: bool = False
) -> st.SearchStrategy[ClassicProblem]:
    """Rosenbrock's, Himmelblau's, Beale's and other known functions. Some have several minima."""
    return from_generator(lambda draw: classic(draw, kind=kind, n=n, usual_start=usual_start))


def logistic_problems(
    *, kind: str | None = None, m: int | None = None, n: int | None = None
) -> st.SearchStrategy[LogisticProblem]:
    """Logistic regression with a quadratic penalty, on classes that overlap or can be parted."""
    return from_generator(lambda draw: logistic(draw, kind=kind, m=m, n=n))


def unimodal_problems(
    *, kind: str | None = None, at_end: bool = False
) -> st.SearchStrategy[UnimodalProblem]:
    """Functions of one variable, each on an interval."""
    return from_generator(lambda draw: unimodal(draw, kind=kind, at_end=at_end))


def linear_programs(
    *, kind: str | None = None, m: int | None = None, n: int | None = None, maximize: bool = False
) -> st.SearchStrategy[LinearProgram]:
    """Programs in standard form: optimal, degenerate, infeasible, unbounded and more."""
    return from_generator(lambda draw: linear_program(draw, kind=kind, m=m, n=n, maximize=maximize))


def quadratic_programs(
    *, kind: str | None = None, n: int | None = None, maximize: bool = False
) -> st.SearchStrategy[QuadraticProgram]:
    """Convex programs in general form: definite, semidefinite, degenerate or unconstrained."""
    return from_generator(lambda draw: quadratic_program(draw, kind=kind, n=n, maximize=maximize))


def tetrahedron_pairs(
    *, kind: str | None = None, gap: float | None = None
) -> st.SearchStrategy[Tetrahedra]:
    """Pairs that overlap, touch, barely miss or are flat."""
    return from_generator(lambda draw: tetrahedra(draw, kind=kind, gap=gap))


def lasso_problems(
    *, kind: str | None = None, m: int | None = None, n: int | None = None
) -> st.SearchStrategy[Lasso]:
    """Tall, wide and correlated problems, and those whose minimiser is zero."""
    return from_generator(lambda draw: lasso(draw, kind=kind, m=m, n=n))
