"""Where lab 5 commonly goes wrong: the barrier's derivatives, against finite differences."""

from dataclasses import dataclass
from functools import partial

import numpy as np

import oracles
from reference.result import Array

from ..page import Page
from ..words import number
from .runs import regression


@dataclass(frozen=True, eq=False)
class Barrier:
    """φₜ and its derivatives at t = λ = 1, as functions of v = (x, u)."""

    A: Array
    b: Array

    def value(self, v: Array) -> float:
        x, u = np.split(v, 2)
        r = self.A @ x - self.b
        return float(r @ r / 2 + u.sum() - np.log(u + x).sum() - np.log(u - x).sum())

    def gradient(self, v: Array, *, misprinted: bool = False) -> Array:
        x, u = np.split(v, 2)
        p, q = 1 / (u + x), 1 / (u - x)
        return np.append(
            self.A.T @ (self.A @ x - self.b) + (p if misprinted else -p) + q, 1 - p - q
        )

    def hessian(self, v: Array, *, misprinted: bool = False) -> Array:
        x, u = np.split(v, 2)
        total, difference = (np.diag((u + x) ** -2 + sign * (u - x) ** -2) for sign in (1, -1))
        uu, xu = (difference, total) if misprinted else (total, difference)
        return np.block([[self.A.T @ self.A + total, xu], [xu, uu]])


def write(page: Page) -> None:
    page.heading("Common pitfalls")
    page.heading("Using derivatives without checking them", 3)
    page.text(
        """Two misprints go round: +p in place of −p in ∇ₓ, and ∇ₓᵤ swapped with ∇ᵤᵤ. Finite
        differences expose both at any interior point, here a random one with n = 4, m = 10 and
        t = λ = 1. The checks are `oracles.check_gradient` and `oracles.check_hessian`."""
    )
    barrier = Barrier(*regression(page, 4, 10, 0))
    v = np.append(page.rng("point").uniform(-0.5, 0.5, 4), np.ones(4))
    right, wrong = (
        (partial(barrier.gradient, misprinted=bad), partial(barrier.hessian, misprinted=bad))
        for bad in (False, True)
    )
    verdicts = {
        "gradient as above": oracles.check_gradient(barrier.value, right[0], v),
        "gradient with +p": oracles.check_gradient(barrier.value, wrong[0], v),
        "Hessian as above": oracles.check_hessian(right[0], right[1], v),
        "Hessian with the blocks swapped": oracles.check_hessian(right[0], wrong[1], v),
    }
    rows = [
        [name, verdict["error"].value, verdict["error"].limit, verdict.outcome]
        for name, verdict in verdicts.items()
    ]
    page.table(["Formula", "Error of the worst entry", "Allowed", "Verdict"], rows, "derivatives")
    good, bad = (np.linalg.eigvalsh(hessian(v))[0] for _, hessian in (right, wrong))
    page.text(
        f"""φ is strictly convex, and the least eigenvalue of its Hessian here is {number(good)}.
        With the swap it is {number(bad)}. If Cholesky's method fails in this lab, suspect the
        formulas before the arithmetic."""
    )
