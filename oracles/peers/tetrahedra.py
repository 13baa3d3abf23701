"""Peers for tetrahedra, which meet exactly when some weights of their vertices give one point."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import answer, data
from ..certificates.lp.highs import Solution
from ..certificates.lp.program import Program, standard_form
from ..certificates.tetrahedra import check_intersection
from .lp import by_cvxpy, by_scipy
from .opinion import Opinions, PeerFailure, certify, consult

# The accuracy that Clarabel is asked for, on axes along which the pair has size 1.
_TOUCHING = 1e-10


def cross_check_intersection(P: ArrayLike, Q: ArrayLike, point: ArrayLike | None) -> Opinions:
    """A peer agrees if it too finds a common point or, when `point` is None, finds none."""
    from scipy.linalg import orth

    first, second = data("P", P, (4, 3)), data("Q", Q, (4, 3))
    centre = np.vstack([first, second]).mean(axis=0)
    # On its own axes a thin pair is round. No scaling of rows would undo a slanted flattening.
    axes = orth(np.vstack([first - centre, centre - second])).T
    # Solvers often give up on a barely infeasible program, but a least distance always exists.
    A = np.vstack([axes, np.repeat(np.eye(2), 4, axis=1)])
    give = np.eye(len(A), len(axes))
    cost = np.r_[np.zeros(8), np.ones(2 * len(axes))]
    lp = standard_form(cost, np.hstack([A, give, -give]), np.r_[np.zeros(len(axes)), 1, 1])

    def meet(solve: Callable[[Program], Solution]) -> bool:
        found = solve(lp)
        if found.status != "optimal":
            raise PeerFailure(f"its status is {found.status}")
        theirs = centre + found.x[:4] @ (first - centre) if cost @ found.x <= _TOUCHING else None
        certify(check_intersection(first, second, theirs))
        return theirs is not None

    def compare(theirs: bool) -> tuple[bool, str]:
        if point is not None:
            answer("point", point, (3,))
        ours = point is not None
        return theirs == ours, f"the peer finds them {'meeting' if theirs else 'apart'}"

    return consult({"scipy": partial(meet, by_scipy), "cvxpy": partial(meet, by_cvxpy)}, compare)
