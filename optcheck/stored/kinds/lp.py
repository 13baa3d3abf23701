"""A linear program, and the claim that x is optimal or that there is no optimum."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

import reference
from oracles import Verdict
from oracles._arrays import answer, judge
from oracles.certificates.lp.claims import farkas_verdict, status_verdict
from oracles.certificates.lp.general import answer_verdict, direction_verdict

from ..kind import Box, Kind, Name, Solution, Values, WrongValue
from . import lp_model
from .lp_model import by_constraint, by_row, reversed_sense, sense

_CLAIMS = ("infeasible", "unbounded", "infeasible_or_unbounded")
_PROOFS = {"infeasible": "farkas", "unbounded": "ray"}
_OPTIMAL = ("optimal", "converged", "solved", "success")
_UNFINISHED = ("max_iterations", "stalled", "diverged")


def _prepare(values: Values) -> Values:
    values = dict(values)
    model = values.get("model") or lp_model.standard_form(values["c"], values["A"], values["b"])
    if (maximize := values.get("maximize", "false")) not in ("true", "1", "false", "0"):
        raise WrongValue("maximize", f"must be true or false, not {maximize}")
    if maximize in ("true", "1") and not model.maximize:
        model = reversed_sense(model)
    status = values.get("status", "optimal")
    if isinstance(values.get("x"), str):
        status = values["x"]
    if status not in (*_CLAIMS, *_OPTIMAL, *_UNFINISHED):
        cause = f"is {status}, but must be a word, since solvers number them differently: write"
        cause = cause if status.lstrip("-").isdigit() else f"is {status!r}; write"
        raise WrongValue("status", f"{cause} status=optimal, infeasible or unbounded")
    if "status" not in values and "x" not in values:
        status = next((claim for claim, proof in _PROOFS.items() if proof in values), status)
    return {**values, "model": model, "status": status if status in _CLAIMS else "optimal"}


def _describe(values: Values) -> str:
    model = values["model"]
    verb = "Maximise" if model.maximize else "Minimise"
    if "A" in values:
        return f"{verb} cᵀx subject to Ax = b, x ≥ 0"
    rows = len({*model.ub_rows, *model.eq_rows})
    return f"{verb} a linear objective of {len(model.c)} variables under {rows} constraints"


def _solve(values: Values, tol: float | None) -> Solution:
    model = values["model"]
    # The solver's tolerance is relative, so an absolute one may ask for all that it can give.
    result = reference.linprog(*model.arguments, tol=1e-9 if tol is None else 1e-12)
    status = "optimal" if result.converged else str(result.status)
    found: dict[str, Any]
    if result.farkas is not None:
        found = {"status": status, "farkas": by_row(model, result.farkas.ub, result.farkas.eq)}
    elif result.ray is not None:
        found = {"status": status, "ray": result.ray}
    else:
        y = sense(model) * by_row(model, result.multipliers.ub, result.multipliers.eq)
        found = {"x": result.x, "y": y, "status": status}
    found["maximize"] = model.maximize
    return Solution(found, "Interior-point method", status, result.nit)


@judge
def _verdict(values: Values, tol: float | None) -> Verdict:
    model, status = values["model"], values["status"]
    lp = lp_model.program(model)
    if status == "optimal":
        y = by_constraint(model, sense(model) * values["y"]) if "y" in values else {}
        return answer_verdict(lp, values["x"], y.get("y_ub"), y.get("y_eq"), False, tol)
    if _PROOFS.get(status) not in values:
        return status_verdict(lp, status)
    if status == "unbounded":
        return direction_verdict(lp, values["ray"], None)
    y = by_constraint(model, values["farkas"])
    return farkas_verdict(lp, answer("farkas", np.r_[y["y_ub"], y["y_eq"]], lp.b.shape))


def _judge(values: Values, tol: float | None) -> list[Verdict]:
    verdict, status = _verdict(values, tol), values["status"]
    if status in _CLAIMS:
        ignored = isinstance(values.get("x"), np.ndarray)
        notes = (f"x is not judged, since the status is {status}",) * ignored
        return [replace(verdict, notes=verdict.notes + notes)]
    if "y" in values and len(verdict.measures) > 1:
        return [replace(verdict, claim="x and y are optimal")]
    if len(verdict.measures) > 2 and not verdict.notes:
        return [replace(verdict, notes=("y was not given, so multipliers were found for it",))]
    return [verdict]


def _objective(values: Values) -> float | None:
    model = values["model"]
    return None if values["status"] in _CLAIMS else float(model.objective(model.c @ values["x"]))


def _right_within(values: Values, box: Box) -> Values:
    if values["status"] in _CLAIMS:
        return {}
    finders = {"x": lp_model.best_x_within, "y": lp_model.best_y_within}
    found = {name: finders[name](values["model"], *box[name]) for name in box}
    return {name: value for name, value in found.items() if value is not None}


def _mix_ups(values: Values) -> Iterator[tuple[str, Values]]:
    model, other = values["model"], {"model": reversed_sense(values["model"])}
    as_other = "as a minimum" if model.maximize else "as a maximum: add --maximize"
    as_other += ": leave out --maximize" * (model.maximize and "A" in values)
    if values["status"] == "infeasible":
        if "farkas" in values:
            yield "with the opposite sign of farkas.", {"farkas": -values["farkas"]}
        return
    yield f"{as_other}.", other
    if "y" in values and values["status"] == "optimal":
        rule = "yᵢ must be the optimum's change for a unit change of bᵢ, so that bᵀy = cᵀx"
        yield f"with the opposite sign of y: {rule}.", {"y": -values["y"]}
        yield f"{as_other}, and reverse the sign of y: {rule}.", {**other, "y": -values["y"]}
        yield "without y: x is optimal, and the fault is in y.", {"y": None}


KIND = Kind(
    name="lp",
    usage="lp takes c, A and b, or an MPS or LP file; an answer is x and optionally y, "
    "or status=infeasible or status=unbounded.",
    names=(
        Name("A", ("m", "n"), sparse=True),
        Name("b", ("m",)),
        Name("c", ("n",)),
        Name("maximize", None, optional=True),
        Name("x", ("n",), answer=True, optional=True, words=_CLAIMS),
        Name("y", ("m",), answer=True, optional=True),
        Name("status", None, answer=True, optional=True),
        Name("farkas", ("m",), answer=True, optional=True),
        Name("ray", ("n",), answer=True, optional=True),
    ),
    prepare=_prepare,
    describe=_describe,
    solve=_solve,
    judge=_judge,
    objective=_objective,
    right_within=_right_within,
    mix_ups=_mix_ups,
)
