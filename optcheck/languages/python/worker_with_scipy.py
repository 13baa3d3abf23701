"""The same worker, for a submission that uses scipy.

Importing scipy takes longer than most suites, so only such a submission waits for it. It is
imported before the worker is confined, and so counts against none of the limits.
"""

import numpy as np

from . import worker
from .worker import serve

__all__ = ["serve", "warm_up"]


def warm_up() -> None:
    import scipy.linalg
    import scipy.optimize
    import scipy.sparse.linalg

    worker.warm_up()
    # It has a BLAS of its own.
    square = np.eye(200)
    scipy.linalg.solve(square + 1, square)
