"""Minimise ½‖Ax − b‖² + λ‖x‖₁."""

from collections.abc import Iterator

import numpy as np

import oracles
import reference

from ..kind import Box, Kind, Name, Solution, Values, WrongValue

# Each Newton step factorises a dense matrix of the smaller dimension.
MAX_SOLVED = 5000


def _prepare(values: Values) -> Values:
    if values["lam"] < 0:
        raise WrongValue("lam", f"must not be negative, but is {values['lam']:g}")
    return values


def _solve(values: Values, tol: float | None) -> Solution:
    A, b, lam = values["A"], values["b"], values["lam"]
    result = reference.barrier_lasso(A, b, lam, tol)
    return Solution({"x": result.x, "lam": lam}, "Barrier method", result.status, result.nit)


def _judge(values: Values, tol: float | None) -> list[oracles.Verdict]:
    return [oracles.check_lasso(values["A"], values["b"], values["lam"], values["x"], tol=tol)]


def _objective(values: Values) -> float:
    r = values["A"] @ values["x"] - values["b"]
    return float(r @ r / 2 + values["lam"] * np.abs(values["x"]).sum())


def _right_within(values: Values, box: Box) -> Values:
    """The least change of x that is stationary with its own signs, so ties break its way."""
    A, b, x = values["A"], values["b"], values["x"].copy()
    support = np.flatnonzero(x) if values["lam"] else np.arange(len(x))
    if 0 < len(support) <= MAX_SOLVED:
        columns = A[:, support]
        excess = columns.T @ (A @ x - b) + values["lam"] * np.sign(x[support])
        if np.isfinite(excess).all():
            x[support] -= np.linalg.lstsq(columns.T @ columns, excess)[0]
    x = np.clip(x, *box["x"])
    if min(A.shape) > MAX_SOLVED or all(_judge({**values, "x": x}, None)):
        return {"x": x}
    # An entry may have been rounded to zero.
    return _solve(values, None).answer


def _mix_ups(values: Values) -> Iterator[tuple[str, Values]]:
    lam, m = values["lam"], len(values["b"])
    if not values["x"].any():  # Zero is right for every large λ, and so points to none.
        return
    for factor, habit in (
        (m, "scikit-learn and MATLAB's lasso divide the squares by the number of rows"),
        (0.5, "the objective here has ½ before the squares"),
    ):
        yield f"with lam={factor * lam:.12g}: {habit}.", {"lam": factor * lam}


KIND = Kind(
    name="lasso",
    usage="lasso takes A and b (or a LIBSVM file) and lam; an answer is x.",
    names=(
        Name("A", ("m", "n"), most=MAX_SOLVED),
        Name("b", ("m",)),
        Name("lam", (), aliases=("lambda", "lambda_", "λ")),
        Name("x", ("n",), answer=True),
    ),
    prepare=_prepare,
    describe=lambda values: "Minimise ½‖Ax − b‖² + λ‖x‖₁",
    solve=_solve,
    judge=_judge,
    objective=_objective,
    right_within=_right_within,
    mix_ups=_mix_ups,
)
