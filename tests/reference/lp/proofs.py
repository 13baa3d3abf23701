"""Each status's certificate, recomputed from the caller's data with none of the solver's code."""

import numpy as np
from scipy import sparse


def assert_small(error, size, tol):
    assert np.isfinite(size).all()
    assert np.all(error <= tol * size)


def stop_rule_holds(c, A, b, result, tol, maximize=False):
    """The rule in the docstring of `interior_point`."""
    x, y, z = result.x, result.y, result.z
    residual = A.T @ y + (-z if maximize else z) - c
    return bool(
        (x >= 0).all()
        and (z >= 0).all()
        and (abs(A @ x - b) <= tol * (abs(A) @ x + abs(b))).all()
        and (abs(residual) <= tol * (abs(A).T @ abs(y) + abs(c))).all()
        and abs(c @ x - b @ y) <= tol * (abs(c) @ x + abs(b) @ abs(y))
    )


def assert_standard_form_proved(result, c, A, b, maximize=False):
    c, A, b = (np.asarray(value, float) for value in (c, A, b))
    if result.status == "infeasible":
        y = result.farkas
        assert_small(A.T @ y, abs(A).T @ abs(y), 1e-12)
        assert b @ y > 1e-12 * abs(b) @ abs(y)
    elif result.status == "unbounded":
        x, d = result.x, result.ray
        assert min(x.min(), d.min()) >= 0
        assert_small(abs(A @ x - b), abs(A) @ x + abs(b), 1e-9)
        assert_small(abs(A @ d), abs(A) @ d, 1e-12)
        assert (c @ d if maximize else -c @ d) > 1e-12 * abs(c) @ d
    else:
        assert result.status == "converged"
        assert stop_rule_holds(c, A, b, result, 1e-9, maximize)
        assert_small(abs(result.fun - c @ result.x), abs(c) @ result.x, 1e-14)


def assert_general_form_proved(
    result, c, A_ub=None, b_ub=(), A_eq=None, b_eq=(), bounds=((0, None),)
):
    """All constraints are stacked as Gx ≤ h, an equation as two rows, with multipliers w ≤ 0."""
    c, n = np.asarray(c, float), len(c)
    A_ub, A_eq = (sparse.csr_array((0, n) if A is None else A, dtype=float) for A in (A_ub, A_eq))
    lower, upper = np.broadcast_to(np.array(bounds, float), (n, 2)).T
    I = sparse.eye_array(n)
    G = sparse.vstack([A_ub, A_eq, -A_eq, -I, I], format="csr")
    h = np.concatenate([b_ub, b_eq, np.negative(b_eq), -lower, upper])
    finite = np.isfinite(h)
    G, h = G[finite], h[finite]

    def stacked(m):
        w = np.concatenate([m.ub, np.minimum(m.eq, 0), np.minimum(-m.eq, 0), -m.lower, m.upper])
        assert (w <= 0).all()
        assert not w[~finite].any()
        return w[finite]

    if result.status == "infeasible":
        w = stacked(result.farkas)
        assert_small(abs(G.T @ w), abs(G).T @ abs(w), 1e-12)
        assert h @ w > 1e-12 * abs(h) @ abs(w)
        return
    x = result.x
    assert not (x < lower).any()
    assert not (x > upper).any()
    assert_small(G @ x - h, abs(G) @ abs(x) + abs(h), 1e-8)
    if result.status == "unbounded":
        d = result.ray
        assert_small(G @ d, abs(G) @ abs(d), 1e-12)
        assert -c @ d > 1e-12 * abs(c) @ abs(d)
    else:
        assert result.status == "converged"
        w = stacked(result.multipliers)
        assert_small(abs(G.T @ w - c), abs(G).T @ abs(w) + abs(c), 1e-8)
        assert_small(abs(c @ x - h @ w), abs(c) @ abs(x) + abs(h) @ abs(w), 1e-8)
        assert result.fun == c @ x
