"""The LASSO, BFGS and conjugate gradients beside their peers, on one BLAS thread.

    python benchmarks/solvers_smooth.py

Both sides get the same input and tolerance. Each answer's gap or residual is recomputed here.
"""

import statistics
import time
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import cvxpy as cp
import numpy as np
from scipy import optimize, sparse
from scipy.sparse.linalg import cg
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import Lasso
from tabulate import tabulate
from threadpoolctl import threadpool_limits

import reference

TOL = 1e-5
Solver = Callable[[], np.ndarray]


@dataclass(frozen=True)
class Record:
    work: str
    peer: str
    seconds: float
    peer_seconds: float
    error: float
    peer_error: float


def compare(
    work: str, peer: str, ours: Solver, theirs: Solver, error: Callable[[np.ndarray], float]
) -> Record:
    """Median CPU times of alternating runs: at least three of each, and more if they are quick."""
    times: tuple[list[float], list[float]] = [], []
    while len(times[0]) < 3 or sum(map(sum, times)) < 1:
        answers = []
        for solve, spent in zip((ours, theirs), times, strict=True):
            start = time.process_time()
            answers.append(solve())
            spent.append(time.process_time() - start)
    return Record(work, peer, *map(statistics.median, times), *map(error, answers))


def lasso(m: int, n: int, correlation: float, share: float, peer: str) -> Record:
    """A tenth of the planted weights are not zero, and λ is `share` of λ_max."""
    rng = np.random.default_rng(0)
    A = (1 - correlation) ** 0.5 * rng.normal(size=(m, n))
    A += correlation**0.5 * rng.normal(size=(m, 1))
    b = A @ (rng.normal(size=n) * (rng.random(n) < 0.1)) + 0.1 * rng.normal(size=m)
    lam = share * abs(A.T @ b).max()

    def gap(x: np.ndarray) -> float:
        r = A @ x - b
        mu = min(1, lam / abs(A.T @ r).max()) * r
        return r @ r / 2 + lam * abs(x).sum() + mu @ mu / 2 + b @ mu

    def clarabel() -> np.ndarray:
        x = cp.Variable(n)
        cp.Problem(cp.Minimize(cp.sum_squares(A @ x - b) / 2 + lam * cp.norm1(x))).solve("CLARABEL")
        return x.value

    def scikit_learn() -> np.ndarray:
        # Its objective is ours divided by m, and its tol is the gap relative to ‖b‖².
        model = Lasso(lam / m, fit_intercept=False, tol=TOL / (b @ b), max_iter=10_000)
        with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
            return model.fit(A, b).coef_

    return compare(
        f"LASSO {m} × {n}, correlation {correlation}, λ = {share} λ_max",
        peer,
        lambda: reference.barrier_lasso(A, b, lam, TOL).x,
        {"Clarabel": clarabel, "scikit-learn": scikit_learn}[peer],
        gap,
    )


def dense_spd(n: int) -> np.ndarray:
    Q = np.linalg.qr(np.random.default_rng(0).normal(size=(n, n)))[0]
    return (Q * np.geomspace(1, 100, n)) @ Q.T


def bfgs(n: int) -> Record:
    A, b, x0 = dense_spd(n), np.ones(n), np.zeros(n)

    def f(x: np.ndarray) -> float:
        return x @ A @ x / 2 - b @ x

    def grad(x: np.ndarray) -> np.ndarray:
        return A @ x - b

    options = {"gtol": TOL, "norm": 2}
    return compare(
        f"BFGS, n = {n}",
        "scipy",
        lambda: reference.bfgs(f, grad, x0, TOL).x,
        lambda: optimize.minimize(f, x0, jac=grad, method="BFGS", options=options).x,
        lambda x: np.linalg.norm(grad(x)),
    )


def linear_cg(form: str, A: np.ndarray | sparse.csr_array) -> Record:
    b = np.ones(A.shape[0])
    return compare(
        f"CG, {form}, n = {b.size}",
        "scipy",
        lambda: reference.conjugate_gradients(A, b, tol=TOL).x,
        lambda: cg(A, b, rtol=0, atol=TOL)[0],
        lambda x: np.linalg.norm(A @ x - b),
    )


def records() -> Iterator[Record]:
    second_difference = sparse.diags_array([-1.0, 2, -1], offsets=[-1, 0, 1], shape=(100, 100))
    with threadpool_limits(1):
        yield lasso(2000, 200, 0, 0.01, "Clarabel")
        yield lasso(2000, 200, 0, 0.01, "scikit-learn")
        yield lasso(10_000, 1000, 0, 0.01, "scikit-learn")
        yield lasso(2000, 200, 0.99, 1e-4, "scikit-learn")
        yield lasso(100, 5000, 0, 0.05, "scikit-learn")
        yield bfgs(500)
        yield linear_cg("dense", dense_spd(1000))
        yield linear_cg("sparse", sparse.kronsum(second_difference, second_difference, "csr"))


if __name__ == "__main__":
    rows = [
        (r.work, r.peer, r.seconds, r.peer_seconds / r.seconds, r.error, r.peer_error)
        for r in records()
    ]
    headers = "Work", "Peer", "Seconds", "Speed-up", "Error", "Peer's error"
    print(tabulate(rows, headers, "github", floatfmt=".3g"))
