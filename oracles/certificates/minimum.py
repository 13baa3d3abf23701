"""A local minimum of a smooth function."""

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import EPS, Array, MalformedAnswer, answer, data, judge, norm, tolerance
from .._probing import Function, require_callable, sample
from ..verdict import Measure, Verdict
from ._landscape import survey

_CLAIM = "x is a local minimiser of f"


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
    not matter. "Close" is a share of `scale`, the length (one, or one for each variable) over
    which f varies. A function does not reveal it, so the default is a guess: 1, or less if the
    minimiser is small, or more if it is huge.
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

    if tol is not None:
        measures = [Measure("gradient norm", norm(g), tol)]
    else:
        lengths = _guess_scale(grad, x, g) if scale is None else _read_scale(scale, len(x))
        measures = survey(f, grad, x, lengths)
    if hess is not None:
        measures.append(_negative_curvature(hess, x, g))
    return Verdict(_CLAIM, tuple(measures))


def _read_scale(scale: ArrayLike, n: int) -> Array:
    lengths = data("scale", scale, (n,) if np.ndim(scale) else ()) * np.ones(n)
    if lengths.min() <= 0:
        raise ValueError("scale must be positive")
    return lengths


def _guess_scale(grad: Function, x: Array, g: Array) -> Array:
    """Asks two digits of a tiny minimiser, unless it is zero, and eight or nine of a huge one."""
    length = min(1.0, max(30 * norm(x), 1e-9))
    if length < 1 and norm(sample("grad", grad, 0 * x, x.shape)) <= 1e-3 * norm(g):
        length = 1.0
    return np.maximum(length, 1e-5 * np.abs(x))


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
