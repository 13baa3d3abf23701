"""Reading a problem's data. Bad data is the caller's error; a bad answer is a failed verdict."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
EPS = float(np.finfo(float).eps)
