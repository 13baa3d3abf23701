"""The labs' worked examples, as their write-ups give them. Both `study` and `verify` use them."""

from typing import NamedTuple

import numpy as np

from reference.result import Array

_STARTS = {
    10: "67.15 53.84 82.48 -23.69 27.47 -89.30 -99.35 82.40 9.98 2.13",
    20: "64.43 -20.06 92.12 92.85 -56.48 -56.03 -83.90 46.50 96.63 88.08 "
    "16.04 37.09 -9.63 50.11 27.08 15.60 -25.52 88.25 -56.71 -88.03",
}
STARTS = {n: np.array(text.split(), float) for n, text in _STARTS.items()}
"""Lab 1's start for each n."""

PASSES = {
    (10, 1, 0.01): (719, 1375, 1375),
    (10, 10, 0.01): (700, 1375, 1375),
    (10, 100, 0.01): (818, 1375, 1375),
    (20, 1, 0.01): (718, 1373, 1373),
    (20, 10, 0.01): (698, 1373, 1373),
    (20, 100, 0.01): (728, 1373, 1373),
    (10, 1, 0.1): (66, 133, 133),
    (10, 1, 0.5): (2, 21, 21),
    (10, 1, 1.0): (32, 2, 2),
    (10, 1, 1.5): (175, 21, 9),
    (10, 1, 1.6): (34, 29, 5),
    (10, 1, 1.7): (50, 40, 7),
    (10, 1, 1.8): (87, 63, 9),
    (10, 1, 1.9): (261, 133, 5),
}
"""For lab 1's (n, α, step): gradient descent, Newton with a constant step, and backtracking."""


class Written(NamedTuple):
    """½xᵀAx − bᵀx + constant."""

    A: Array
    b: Array
    constant: float = 0.0


ELLIPSES = (
    Written(np.array([[70.0, 71], [71, 90]]), np.array([8.0, -62]), 11),
    Written(np.array([[30.0, 0], [0, 6]]), np.array([7.0, -11]), -8),
)
"""Lab 2's two quadratics."""

SYSTEM = Written(
    np.array(
        [
            [19.0, 15, 20, 14, 21],
            [15, 19, 20, 14, 23],
            [20, 20, 32, 20, 28],
            [14, 14, 20, 14, 19],
            [21, 23, 28, 19, 30],
        ]
    ),
    np.array([3.0, 3, 1, 2, 3]),
)
"""Lab 3's quadratic."""

Pair = tuple[Array, Array]

PAIR: Pair = (
    np.array([(2, 6, 5), (9, 7, 6), (5, 4, 9), (2, 4, 4)], float),
    np.array([(9, 7, 3), (4, 3, 4), (6, 6, 10), (7, 2, 10)], float),
)
"""Lab 4's tetrahedra."""

C, B = np.arange(1.0, 9), np.array([0.0, 0, 0, 1, 1])


def constraints(pair: Pair) -> Array:
    """The A of lab 4's program: maximise Cᵀx with Ax = B, over the vertices' weights x ≥ 0."""
    P, Q = pair
    return np.vstack([np.hstack([P.T, -Q.T]), np.kron(np.eye(2), np.ones(4))])
