"""Ax − b with some twenty more bits than a plain product leaves, for a verdict that needs them.

The leading bits of A and x multiply and add up without any rounding, so only the small remainder
is rounded (Ozaki, Ogita, Oishi and Rump, "Error-free transformations of matrix multiplication by
using fast routines of matrix multiplication and its applications", 2012).
"""

import numpy as np

from .._arrays import EPS, Array
from ._measures import rounding


def fine_residual(A: Array, x: Array, b: Array) -> tuple[Array, Array]:
    """Ax − b, and the rounding that is left in each entry."""
    bits = (53 - len(x).bit_length()) // 2
    A_head, x_head = _leading(A, bits), _leading(x, bits)
    A_tail, x_tail = A - A_head, x - x_head
    head = A_head @ x_head - b
    r = head + (A_head @ x_tail + A_tail @ x)
    terms = np.abs(A_head) @ np.abs(x_tail) + np.abs(A_tail) @ np.abs(x)
    return r, EPS * (np.abs(head) + np.abs(r)) + rounding(2 * len(x)) * terms


def _leading(M: Array, bits: int) -> Array:
    """Each row, rounded to this many bits of its largest entry."""
    shift = bits - np.frexp(np.abs(M).max(axis=-1, keepdims=True))[1]
    return np.ldexp(np.round(np.ldexp(M, shift)), -shift)
