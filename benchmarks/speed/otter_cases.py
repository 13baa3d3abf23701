"""The 20 systems of otter's assignment. This text is copied into its test file: numpy only."""

import numpy as np

CASES, TOL, MAX_ITER = 20, 1e-6, 100


def system(number: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    rng, n = np.random.default_rng(number), 2 + number
    Q = np.linalg.qr(rng.normal(size=(n, n)))[0]
    A = (Q * np.geomspace(1, 100, n)) @ Q.T
    return (A + A.T) / 2, rng.normal(size=n), rng.normal(size=n)


def answer(solver, number: int) -> np.ndarray:
    found = solver(*system(number), TOL, MAX_ITER)
    return found["x"] if isinstance(found, dict) else getattr(found, "x", found)


def check(solver, number: int) -> None:
    A, b, _ = system(number)
    assert np.linalg.norm(A @ answer(solver, number) - b) <= TOL
