"""A local minimum of a smooth function."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import EPS, Array, MalformedAnswer, answer, data, judge, norm, tolerance
from .._probing import Function, require_callable, sample
from ..verdict import Measure, Verdict
from ._landscape import survey
from ._scales import scales_of
from .advice import advised

_CLAIM = "x is a local minimiser of f"
# Two digits of x, where three and a half are asked for.
_CLOSE = 30
_STATE_SCALE = "if that is not the length over which the variable matters, state it with scale="


@judge
def check_minimum(
    f: Function,
    grad: Function,
    x: ArrayLike,
    *,
    hess: Function | None = None,
    tol: float | None = None,
    scale: ArrayLike | None = None,
) -> Verdict:
    """Whether x is a local minimiser. `hess` adds the test that no curvature is negative.

    With `tol` the first-order rule is ‖∇f(x)‖₂ ≤ tol. Without it, the slope must change sign
    close to x along every axis of curvature, and f itself must not fall; the units of f then do
    not matter. "Close" is a share of each variable's scale, which is worked out from the
    minimiser and the curvature. `scale` states it instead, for all variables or for each.
    """
    require_callable(f=f, grad=grad, **({} if hess is None else {"hess": hess}))
    tol = tolerance(tol)
    x = answer("x", x, (None,))
    if not x.size:
        raise MalformedAnswer("x is empty")
    try:
        value, g = sample("f", f, x, ()), sample("grad", grad, x, x.shape)
    except (ValueError, IndexError) as error:
        # Only the functions know how many variables there are.
        raise MalformedAnswer(f"f and grad do not fit an x of length {len(x)}: {error}") from None
    answer("f(x)", value, ())
    answer("grad(x)", g, x.shape)

    curvature = () if hess is None else (_negative_curvature(hess, x, g),)

    def by_gradient(tol: float) -> Verdict:
        j = np.abs(g).argmax()
        where = f"the slope along x[{j}] is {g[j]:.6g}, but must be 0" * (norm(g) > tol)
        return Verdict(_CLAIM, (Measure("gradient norm", norm(g), tol, where=where), *curvature))

    if tol is not None:
        return by_gradient(tol)
    scales = scales_of(f, grad, x, None if scale is None else _read_scale(scale, len(x)))
    distance, fall = survey(f, grad, x, scales)
    verdict = Verdict(_CLAIM, (distance, fall, *curvature))
    if distance.failed and fall.passed and scale is None and distance.ratio <= _CLOSE:
        verdict = replace(verdict, notes=(_STATE_SCALE,))
    return advised(verdict, _CLOSE, by_gradient) if fall.passed else verdict


def _read_scale(scale: ArrayLike, n: int) -> Array:
    lengths = data("scale", scale, (n,) if np.ndim(scale) else ()) * np.ones(n)
    if lengths.min() <= 0:
        raise ValueError("scale must be positive")
    return lengths


def _negative_curvature(hess: Function, x: Array, g: Array) -> Measure:
    H = answer("hess(x)", sample("hess", hess, x, x.shape * 2), x.shape * 2)
    # A unit diagonal keeps the eigenvalues' signs, and lets no stiff variable hide a soft one.
    diagonal = np.abs(np.diag(H))
    units = np.sqrt(np.where(diagonal > 0, diagonal, np.abs(H).max() or 1.0))

    def spectrum(matrix: Array) -> tuple[Array, Array]:
        return np.linalg.eigh((matrix / 2 + matrix.T / 2) / units / units[:, None])

    curvatures, axes = spectrum(H)
    limit = 100 * len(x) * EPS * np.abs(curvatures).max()
    if curvatures[0] < -limit:
        # Beside a valley of minimisers the curvature along it may be slightly negative. It then
        # vanishes with the Newton step that leads down to the valley.
        up = curvatures > limit
        step = axes[:, up] @ ((g / units) @ axes[:, up] / curvatures[up]) / units
        there = sample("hess", hess, x - step, H.shape)
        if np.isfinite(there).all():
            limit += 2 * max(spectrum(there)[0][0] - curvatures[0], 0)
    return Measure("negative curvature", float(0 - curvatures[0]), float(limit))
