"""Sparse symmetric matrices, factored by scipy's SuperLU in an order that is chosen once."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import spilu, splu

from ...result import Array

# A row of an n × n matrix is dense if it has over 10√n entries, the customary limit.
_DENSE = 10
_MINIMUM_DEGREE = {"permc_spec": "MMD_AT_PLUS_A", "options": {"SymmetricMode": True}}


def elimination_order(matrix: Any) -> NDArray[np.intp]:
    """An order of the rows and columns in which elimination fills in few zeros: minimum degree.

    It depends only on where the entries are, so it serves every step. Dense rows belong at the
    end, and are put there beforehand, since the search would spend most of its time on them.
    """
    matrix = matrix.tocsc()
    degrees, limit = np.diff(matrix.indptr), _DENSE * np.sqrt(matrix.shape[0])
    dense, others = np.flatnonzero(degrees > limit), np.flatnonzero(degrees <= limit)
    if dense.size:
        matrix = matrix[others][:, others]
    # scipy tells its order only with a factorisation. One that drops every entry costs nothing.
    pattern = sparse.csc_array((np.ones(matrix.nnz), matrix.indices, matrix.indptr), matrix.shape)
    pattern += others.size * sparse.eye_array(others.size, format="csc")
    place = spilu(pattern, drop_tol=np.inf, fill_factor=1, **_MINIMUM_DEGREE).perm_c
    return np.append(others[np.argsort(place)], dense[np.argsort(degrees[dense], kind="stable")])


def factored(matrix: Any, pivot_threshold: float = 0.0) -> Callable[[Array], Array]:
    """The map from r to matrix⁻¹r. The matrix is a `csc_array`, already in its elimination order.

    Each pivot is the diagonal entry, unless that is below `pivot_threshold` times the largest of
    its column. With 0 this is Cholesky's elimination, and the order is kept.
    """
    # Working on several columns at once pays only while pivots stay where they were expected.
    panel = 1 if pivot_threshold else 8
    try:
        return splu(matrix, "NATURAL", pivot_threshold, relax=1, panel_size=panel).solve
    except RuntimeError as error:
        raise np.linalg.LinAlgError(error) from None
