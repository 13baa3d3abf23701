"""The barrier LASSO against Clarabel and scikit-learn."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

import oracles
import reference

from .measuring import Side, compare, grow
from .model import Note, Row

GAP, SWEEPS = 1e-5, 10_000
CLARABEL, SCIKIT_LEARN = "cvxpy with Clarabel", "scikit-learn"


@dataclass(frozen=True)
class Case:
    m: int
    n: int
    correlation: float = 0.0
    share: float = 0.01
    """λ as a share of λ_max."""
    support: float = 0.1
    """The share of the planted weights that are not zero."""
    polish: bool = True
    by_columns: bool = False

    def data(self) -> tuple[np.ndarray, np.ndarray, float]:
        rng, m, n = np.random.default_rng(0), self.m, self.n
        A = (1 - self.correlation) ** 0.5 * rng.normal(size=(m, n))
        A += self.correlation**0.5 * rng.normal(size=(m, 1))
        b = A @ (rng.normal(size=n) * (rng.random(n) < self.support)) + 0.1 * rng.normal(size=m)
        return np.asfortranarray(A) if self.by_columns else A, b, self.share * abs(A.T @ b).max()

    def __str__(self) -> str:
        details = {
            f"correlated at {self.correlation}": self.correlation > 0,
            f"λ = {self.share:g} λ_max": self.share != Case.share,
            "dense weights": self.support == 1,
            "`polish=False`": not self.polish,
            "stored by columns": self.by_columns,
        }
        return ", ".join([f"LASSO {self.m} × {self.n}", *filter(details.get, details)])


def sides(case: Case, peer: str | None = None) -> tuple[Side, ...]:
    A, b, lam = case.data()

    def check(x: np.ndarray) -> list[oracles.Verdict]:
        return [oracles.check_lasso(A, b, lam, x, tol=GAP)]

    ours = Side(lambda: reference.barrier_lasso(A, b, lam, GAP, polish=case.polish).x, check)
    if peer is None:
        return (ours,)
    # Imported late, so that the memory of our side alone holds no peer.
    import cvxpy as cp
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.linear_model import Lasso

    def clarabel() -> np.ndarray:
        x = cp.Variable(case.n)
        cp.Problem(cp.Minimize(cp.sum_squares(A @ x - b) / 2 + lam * cp.norm1(x))).solve("CLARABEL")
        return x.value

    def scikit_learn() -> np.ndarray:
        # Its objective is ours divided by m, and its tol is the gap relative to ‖b‖².
        model = Lasso(lam / case.m, fit_intercept=False, tol=GAP / (b @ b), max_iter=SWEEPS)
        with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
            return model.fit(A, b).coef_

    return ours, Side(clarabel if peer == CLARABEL else scikit_learn, check)


def rows() -> Iterator[Row]:
    usual, large, wide = Case(2000, 200), Case(10_000, 1000), Case(100, 5000, share=0.05)
    for case, peer, target in (
        (usual, CLARABEL, 40),
        (usual, SCIKIT_LEARN, 1 / 2),
        (large, SCIKIT_LEARN, 1 / 2),
        (replace(usual, correlation=0.99, share=1e-4), SCIKIT_LEARN, 1),
        (replace(usual, polish=False), CLARABEL, None),
        (replace(large, polish=False), SCIKIT_LEARN, None),
        (replace(large, support=1), SCIKIT_LEARN, None),
        (replace(large, by_columns=True), SCIKIT_LEARN, None),
        (wide, SCIKIT_LEARN, None),
    ):
        yield compare(str(case), peer, partial(sides, case, peer), target)
    for case in usual, replace(usual, m=20_000), wide, replace(wide, n=50_000):
        yield grow(str(case), partial(sides, case))
    yield Note(
        f"A is standard normal, a tenth of the planted weights are not zero, and λ is {Case.share} "
        f"λ_max unless a row says otherwise. An answer passes if its duality gap is at most {GAP}. "
        "It is inconclusive where the oracle's bound on rounding leaves that open."
    )
    yield Note(
        "**`polish`, which is on by default, accounts for much of our speed.** It ends the barrier "
        "method as soon as an exact solve on the likely support closes the gap, and tries a large "
        "problem on a few of its columns first. That suits sparse minimisers: the rows with "
        "`polish=False` and with dense weights show the cost without it."
    )
    yield Note(
        "**A is stored by rows**, numpy's default, and scikit-learn spends part of its time "
        "copying it into columns, at a cost that varies from run to run. The row stored by columns "
        "turns that against us."
    )
    yield Note(
        "Clarabel runs at its default tolerances, and its time includes cvxpy's modelling. "
        f"scikit-learn is asked for the same gap, in at most {SWEEPS:,} sweeps. Where a peer's "
        "answer failed, it stopped short of that gap and would need longer."
    )
