"""Checking a small LP's answer against solving it again, and Netlib against HiGHS."""

import os
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy import optimize

import oracles
import reference
from optcheck.readers.mps import read_mps
from oracles.generators.lp import linear_program

from .measuring import Side, compare
from .model import Note, Row, Skipped

PROGRAMS = 20


def checking(multipliers: bool, rough: bool = False) -> tuple[Side, Side]:
    import cvxpy as cp

    programs = [linear_program(seed, kind="optimal", m=5, n=8) for seed in range(PROGRAMS)]
    data = [(lp.c, lp.A, lp.b) for lp in programs]
    answers = [reference.interior_point(*lp) for lp in data]
    claims = [
        (*lp, found.x, found.y if multipliers else None)
        for lp, found in zip(data, answers, strict=True)
    ]

    def solve_again(c: np.ndarray, A: np.ndarray, b: np.ndarray) -> tuple[Any, ...]:
        x = cp.Variable(len(c), nonneg=True)
        rows = A @ x == b
        cp.Problem(cp.Minimize(c @ x), [rows]).solve(cp.CLARABEL)
        return c, A, b, x.value, -rows.dual_value

    if rough:
        claims = [solve_again(*lp) for lp in data]

    def check(solved: list[tuple[Any, ...]]) -> list[oracles.Verdict]:
        return [oracles.check_lp(*claim) for claim in solved]

    return (
        Side(lambda: check(claims), list, PROGRAMS),
        Side(lambda: [solve_again(*lp) for lp in data], check, PROGRAMS),
    )


def netlib(files: list[Path]) -> tuple[Side, Side]:
    programs = [read_mps(file).arguments for file in files]

    def ours(answers: list[Any]) -> Iterator[oracles.Verdict]:
        for lp, found in zip(programs, answers, strict=True):
            y = found.multipliers
            yield oracles.check_linprog(*lp, x=found.x, y_ub=y.ub, y_eq=y.eq)

    def theirs(answers: list[Any]) -> Iterator[oracles.Verdict]:
        for lp, found in zip(programs, answers, strict=True):
            y_ub, y_eq = found.ineqlin.marginals, found.eqlin.marginals
            yield oracles.check_linprog(*lp, x=found.x, y_ub=y_ub, y_eq=y_eq)

    return (
        Side(lambda: [reference.linprog(*lp) for lp in programs], ours),
        Side(lambda: [optimize.linprog(*lp, method="highs-ipm") for lp in programs], theirs),
    )


def check_rows() -> Iterator[Row]:
    work, peer = "`check_lp`, 5 × 8", "solving again with cvxpy"
    yield compare(work, peer, partial(checking, True), 30)
    yield compare(f"{work}, Clarabel's x and y", peer, partial(checking, True, rough=True), 30)
    yield compare(f"{work}, x without y", peer, partial(checking, False))
    yield Note(
        f"Times are for one program, averaged over {PROGRAMS}. The answers that are checked come "
        "from `interior_point`, unless they are Clarabel's. cvxpy builds its model each time, and "
        "solves it with Clarabel."
    )
    yield Note(
        "**The target's rows are the easy case**: a right answer with its multipliers. Without y "
        "the check must find and certify one itself, which takes longer than solving again."
    )


def netlib_rows() -> Iterator[Row]:
    folder = os.environ.get("OPTCHECK_DATA")
    files = sorted(Path(folder, "netlib").glob("*.mps")) if folder else []
    if not files:
        yield Skipped("Netlib LPs", "`OPTCHECK_DATA` names no folder that holds `netlib/*.mps`")
        return
    yield compare(f"{len(files)} Netlib LPs", "HiGHS interior point", partial(netlib, files), 1 / 5)
    yield Note(
        "The time is the total, without reading the files. Both answers are checked with their "
        "multipliers."
    )
    yield Note(
        "**These are among Netlib's smallest programs**; [netlib.md](netlib.md) has them all. "
        "HiGHS's time includes scipy's wrapper and the crossover to a vertex, which we do not make."
    )
