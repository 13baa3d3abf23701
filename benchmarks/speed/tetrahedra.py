"""A batch of tetrahedron pairs against a loop of scipy's `linprog`."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy import optimize

import oracles
import reference

from .measuring import Side, compare, grow
from .model import Note, Row

PAIRS, PEER_SAMPLE, GROWTH_SAMPLE = 10_000, 1000, 1000


def sides(size: int, checked: int) -> tuple[Side, Side]:
    P, Q = np.random.default_rng(0).normal(size=(2, size, 4, 3))
    sums, sample = np.repeat(np.eye(2), 4, axis=1), min(size, PEER_SAMPLE)

    def certificates(found: Any) -> Iterator[oracles.Verdict]:
        for k in range(0, size, size // checked):
            if found.intersect[k]:
                yield oracles.check_intersection(P[k], Q[k], found.point[k])
            else:
                yield oracles.check_separating_plane(P[k], Q[k], found.normal[k], found.offset[k])

    def common_point(k: int) -> np.ndarray | None:
        A = np.vstack([np.vstack([P[k], -Q[k]]).T, sums])
        found = optimize.linprog(np.zeros(8), A_eq=A, b_eq=[0, 0, 0, 1, 1])
        return found.x[:4] @ P[k] if found.success else None

    return (
        Side(lambda: reference.intersect_tetrahedra(P, Q), certificates),
        Side(
            lambda: [common_point(k) for k in range(sample)],
            lambda points: map(oracles.check_intersection, P, Q, points),
            sample / size,
        ),
    )


def rows() -> Iterator[Row]:
    work = f"{PAIRS:,} tetrahedron pairs"
    yield compare(work, "a loop of `linprog`", partial(sides, PAIRS, PAIRS), 50)
    yield grow(work, partial(sides, PAIRS, GROWTH_SAMPLE))
    yield grow(f"{10 * PAIRS:,} tetrahedron pairs", partial(sides, 10 * PAIRS, GROWTH_SAMPLE), 1e9)
    meet = sides(PAIRS, PAIRS)[0].solve().intersect.mean()
    yield Note(
        f"Vertices are standard normal, and {meet:.0%} of the pairs meet. Each of our answers is "
        "a common point or a separating plane, checked in exact arithmetic outside the timing; "
        f"the second table checks {GROWTH_SAMPLE:,} evenly spaced pairs. scipy gives no plane."
    )
    yield Note(
        f"**The peer is timed on the first {PEER_SAMPLE:,} pairs**, and its time scaled up. Much "
        "of it is the overhead of a call, which a batch pays once. Random pairs rarely come close "
        "to touching, which would take us more steps."
    )
