"""Gradients and Hessians against differences, with the step chosen by the function itself."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import EPS, TINY, Array, MalformedAnswer, answer, data, judge, tolerance
from .._probing import Function, WrongShape, require_callable, sample
from ..verdict import Verdict
from ._measures import LEEWAY, worst

# Loose enough for a derivative that is itself a central difference; a wrong term is far beyond it.
RTOL = 1e-5
# An entry that is zero has no digits, and is compared with the largest, or with its own size
# nearby if that is far smaller.
_OF_LARGEST = 1e-9


@judge
def check_gradient(
    f: Function, grad: Function, x: ArrayLike, *, tol: float | None = None
) -> Verdict:
    """Whether grad(x) is the gradient of f at x. `tol` bounds the error of each entry."""
    return _compare("f", f, "grad", grad, data("x", x, (None,)), 1, tolerance(tol))


@judge
def check_hessian(
    grad: Function, hess: Function, x: ArrayLike, *, tol: float | None = None
) -> Verdict:
    """Whether hess(x) is the Jacobian of grad at x. `tol` bounds the error of each entry."""
    return _compare("grad", grad, "hess", hess, data("x", x, (None,)), 2, tolerance(tol))


def _compare(
    name: str, f: Function, claimant: str, df: Function, x: Array, order: int, tol: float | None
) -> Verdict:
    require_callable(**{name: f, claimant: df})
    if not x.size:
        raise ValueError("x must not be empty")
    shape = x.shape * (order - 1)
    centre = data(f"{name}(x)", sample(name, f, x, shape), shape)
    try:
        claimed = answer(
            f"{claimant}(x)", sample(claimant, df, x, x.shape * order), x.shape * order
        )
    except WrongShape as error:
        raise MalformedAnswer(str(error)) from None

    found = differentiate(lambda xs: [sample(name, f, y, shape) for y in xs], x, centre)
    slopes, noise = found.values, found.noise
    limits = found.limits if tol is None else 0 * found.limits + tol
    errors = np.abs(claimed.reshape(slopes.shape) - slopes)
    measure = worst("error", errors.ravel(), limits.ravel(), noise.ravel())
    notes = []
    if measure.failed:
        k = int(np.flatnonzero(errors == measure.value)[0])
        where = ", ".join(map(str, np.unravel_index(k, claimed.shape)))
        notes.append(
            f"{claimant}(x)[{where}] is {claimed.flat[k]:.8g}, "
            f"but differences of {name} give {slopes.flat[k]:.8g}"
        )
    return Verdict(f"{claimant} is the derivative of {name} at x", (measure,), tuple(notes))


@dataclass(frozen=True)
class Slopes:
    """A derivative as differences give it. The last axis is that of the variables."""

    values: Array
    noise: Array
    """How far each may be from the truth."""
    limits: Array
    """How far a right derivative may be from each, beyond that."""


def differentiate(values: Callable[[Array], ArrayLike], x: Array, centre: Array) -> Slopes:
    """Of a function or a gradient whose value at x is `centre`.

    `values` gives its values at many points, which are rows, and NaN outside its domain.
    """
    ladders = [_ladder(x, j) for j in range(len(x))]
    moves = np.vstack([np.outer(steps, np.arange(len(x)) == j) for j, steps in enumerate(ladders)])
    sides = np.reshape(values(np.vstack([x + moves, x - moves])), (2, len(moves), -1))
    each = np.split(sides, np.cumsum([len(steps) for steps in ladders])[:-1], axis=1)
    columns = [_partial(x, j, ladders[j], each[j], centre) for j in range(len(x))]
    slopes, noise, limits, own = (np.stack(part, axis=-1) for part in zip(*columns, strict=True))
    if centre.ndim:
        own = np.maximum(own, np.sqrt(np.outer(np.diag(own), np.diag(own))))
    most = np.where(own > noise, LEEWAY * RTOL * own, np.inf)
    return Slopes(slopes, noise, limits + np.minimum(_OF_LARGEST * np.abs(slopes).max(), most))


def _ladder(x: Array, j: int) -> Array:
    """The steps in xⱼ."""
    # The units of x are unknown, so the steps run from its size, or 1, down to its last digits.
    reach = max(np.abs(x).max(), 1.0)
    finest = max(2**-46 * (abs(x[j]) or 1e-6), 1e-40)
    return 2.0 ** np.arange(np.floor(np.log2(reach)) - 1, np.log2(finest), -2)


def _partial(x: Array, j: int, steps: Array, sides: Array, centre: Array) -> tuple[Array, ...]:
    """For each entry of f: its slope in xⱼ, its error, the default limit, and its size nearby."""
    above, below = sides
    widths = ((x[j] + steps) - (x[j] - steps))[:, None]
    grain = _grain(np.vstack([above, below, centre.ravel()]))
    central = (above - below) / widths
    # Richardson: a quarter of the step has a sixteenth of the error.
    slopes = central[1:] + (central[1:] - central[:-1]) / 15
    jumps = np.abs(np.diff(slopes, axis=0))
    kept = slice(2, -1)
    slopes, widths, above, below = slopes[1:-1], widths[kept], above[kept], below[kept]
    errors = 2 * np.maximum(jumps[:-1], jumps[1:])
    errors += 2 * (EPS * (np.abs(above) + np.abs(below)) + grain) / widths
    errors = np.nan_to_num(errors, nan=np.inf, posinf=np.inf)
    errors = np.fmax(errors, _missed(slopes, errors))

    # Where the slope is zero, its change over the step gives the size to compare with.
    bends = np.abs(above + below - 2 * centre.ravel()) / widths
    known = np.where(errors <= np.abs(slopes) / 1000, np.abs(slopes), 0).max(axis=0)
    sizes = np.abs(slopes) + np.minimum(bends / 100, np.where(known > 0, LEEWAY * known, np.inf))
    best = _best_steps(errors, sizes), np.arange(slopes.shape[1])
    # A slope that should be zero is off by the rounding of x times the curvature.
    limits = RTOL * sizes + 256 * EPS * max(abs(x[j]), 1.0) * bends / widths
    nearby = (bends / widths)[best] * (abs(x[j]) or 1.0)
    found = slopes[best], limits[best], np.abs(slopes[best]) + RTOL * nearby
    slope, limit, own = map(np.nan_to_num, found)
    return slope, errors[best], limit, own


def _grain(values: Array) -> Array:
    """The least change seen in each entry: after cancellation, far more than its last digit."""
    values = np.sort(values, axis=0)
    gaps = np.diff(values, axis=0)
    least = np.where(gaps > 0, gaps, np.inf).min(axis=0)
    # It is rounding only if finer steps changed nothing, and too small to end a level stretch.
    small = least <= 1e-6 * np.fmax.reduce(np.abs(values), axis=0)
    return np.where((gaps == 0).any(axis=0) & small, least, 0)


def _missed(slopes: Array, errors: Array) -> Array:
    """By how much a shorter step proves each estimate wrong: a long one can step over a term."""
    margin = np.where(errors <= np.abs(slopes) / 100, 10 * errors, np.inf)
    low = np.fmax.accumulate((slopes - margin)[::-1])[::-1]
    high = np.fmin.accumulate((slopes + margin)[::-1])[::-1]
    return np.fmax(low - slopes, slopes - high)


def _best_steps(errors: Array, sizes: Array) -> np.ndarray:
    """The shortest accurate step, since a long one can agree with itself and miss detail."""
    shares = np.where(sizes > 0, errors / (sizes + TINY), np.inf)
    accurate = shares <= RTOL / 100
    shortest = len(shares) - 1 - accurate[::-1].argmax(axis=0)
    fallback = np.where(shares.min(axis=0) < 0.01, shares.argmin(axis=0), errors.argmin(axis=0))
    return np.where(accurate.any(axis=0), shortest, fallback)
