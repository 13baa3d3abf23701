"""Full rank by repair, since drawing again would never end when every draw is zero."""

import numpy as np

from .._arrays import Array


def independent_rows(M: Array, nudges: Array | None = None) -> Array:
    """M, where each row that depends on those above it has had the first nudge added that helps.

    The nudges, unit vectors by default, must span at least as many dimensions as M has rows.
    """
    M = M.copy()
    if np.linalg.matrix_rank(M) == len(M):
        return M
    nudges = np.eye(M.shape[1]) if nudges is None else nudges
    for k in range(len(M)):
        for row in (M[k].copy(), *(M[k] + nudges)):
            M[k] = row
            if np.linalg.matrix_rank(M[: k + 1]) > k:
                break
    return M
