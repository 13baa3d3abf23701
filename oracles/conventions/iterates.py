"""A solver's iterates, worked out from where it evaluated f and the gradient.

Every method here evaluates the gradient at each iterate. A line search may evaluate it at trial
points too, but those lie on the ray from the present iterate, and the last of them is accepted.
A solver that is given f alone shows its gradients as finite differences: points that differ from a
centre in one coordinate each.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from .._arrays import EPS, Array

# Finite differences stay this close to their centre, relative to its size.
_STENCIL = 0.02
NUDGE = 1e-5


def on_line(start: Array, through: Array, point: Array) -> bool:
    """Whether the three points are on one line, up to the rounding of their coordinates."""
    d, v = through - start, point - start
    length, reach = np.linalg.norm(d), np.linalg.norm(v)
    if not (0 < length < np.inf and reach < np.inf):
        return False
    noise = 100 * EPS * np.linalg.norm(start) * (1 + reach / length)
    return bool(np.linalg.norm(v - (v @ d) / length**2 * d) <= 1e-6 * reach + noise)


def from_gradients(
    points: Sequence[Array], count: int, *, complete: bool, nudge: float = 0
) -> list[Array]:
    """The start and up to `count` iterates. Unless `complete`, the last search may not be over.

    Points within `nudge` of an iterate, relative to its size, are taken to be for differences.
    """
    path, seen = list(points[:1]), {x.tobytes() for x in points[:1]}
    ray: list[Array] = []
    for x in points[1:]:
        if len(path) > count:
            return path
        if (
            x.tobytes() in seen
            or _is_beside(path[-1], x, nudge)
            or (ray and _is_difference(ray[-1], x))
        ):
            continue
        # On a single axis everything is in line, and every point is taken for an iterate.
        if ray and not (len(x) > 1 and on_line(path[-1], ray[0], x)):
            path.append(ray[-1])
            seen.add(path[-1].tobytes())
            ray = []
            if x.tobytes() in seen:
                continue
        ray.append(x)
    # Steps that never leave their first line still show its direction.
    return (path + ray[-1:] * (complete or len(path) == 1))[: count + 1]


def _is_beside(centre: Array, x: Array, nudge: float) -> bool:
    near = abs(x - centre).max() <= nudge * (1 + abs(centre).max())
    return bool(near) or _is_difference(centre, x)


def _is_difference(centre: Array, x: Array) -> bool:
    """As when a Hessian is made of differences of the gradient."""
    moved, size = abs(x - centre), 1 + abs(centre).max()
    alone = len(x) > 1 and (moved > 1e-14 * size).sum() == 1
    return bool(alone and 1e-11 * size <= moved.max() <= _STENCIL * size)


def centres(points: Sequence[Array]) -> list[Array]:
    """The points at which the gradient was estimated, one for each cluster of differences.

    A Hessian's differences look like those of gradients at several points close by. The finest
    differences are the gradient's own, and of equally fine ones the middle one is.
    """
    clusters: list[list[tuple[Array, float]]] = []
    stencils = list(_stencils(np.array(points))) if len(points) > 2 and len(points[0]) > 1 else []
    first = [centre for centre, _ in stencils[: 4 * len(points[0])]] if stencils else []
    nested = max((abs(x - y).max() for x, y in pairwise(first) if _is_difference(x, y)), default=0)
    finest = 0.0
    for centre, width in stencils:
        reach = max(3 * width, 3 * finest, min(1.5 * nested, 1000 * width))
        if not clusters or abs(centre - clusters[-1][0][0]).max() > reach:
            clusters.append([])
            finest = width
        clusters[-1].append((centre, width))
        finest = min(finest, width)
    return [_middle(cluster) for cluster in clusters]


def _stencils(table: Array) -> Iterator[tuple[Array, float]]:
    """Centres that were left along the first axis and then the second, each with how far."""
    near, same = _STENCIL * (1 + abs(table).max(axis=1)), 1e-12 * (1 + abs(table).max(axis=1))
    pairs = []
    # The centre itself may be evaluated again between the two.
    for lag in (1, 2):
        gaps, first = abs(table[lag:] - table[:-lag]), slice(-lag)
        moved = gaps > same[first, None]
        fits = moved[:, :2].all(axis=1) & ~moved[:, 2:].any(axis=1)
        pairs += [(j + lag, j) for j in np.flatnonzero(fits & (gaps.max(axis=1) <= near[first]))]
    for i, j in sorted(pairs):
        # In two variables any two near points come this far, so a third must lie on the axis.
        moved = abs(table[max(j - 3, 0) : i + 2] - table[j]) > same[j]
        if (moved[:, 0] & ~moved[:, 1:].any(axis=1)).any():
            yield np.append(table[i, 0], table[j, 1:]), float(abs(table[i] - table[j]).max())


def _middle(cluster: list[tuple[Array, float]]) -> Array:
    finest = min(width for _, width in cluster)
    fine = np.array([centre for centre, width in cluster if width < 1.2 * finest])
    return fine[np.argmin(abs(fine - np.median(fine, axis=0)).sum(axis=1))]


def trials(points: Sequence[Array], start: Array, end: Array) -> list[float]:
    """The other points on a step's line, as multiples of the step, in the order of evaluation."""
    move, shares, arrived = end - start, [], False
    for x in points:
        if np.linalg.norm(x - end) <= NUDGE * np.linalg.norm(move) or _is_difference(end, x):
            arrived = True
        elif on_line(start, end, x):
            shares.append(float((x - start) @ move / (move @ move)))
        elif arrived:
            # The next search has begun. Its points may come back to this line by chance.
            break
    return [t for t in dict.fromkeys(shares) if abs(t) > 1e-9]
