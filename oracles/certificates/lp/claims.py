"""The three claims about a program: x is optimal, no point is feasible, or it is unbounded.

Each is passed only on a proof that is exact but for rounding. Multipliers, Farkas vectors and rays
that come with an answer are judged as accurate or not, and replaced if they are too rough to prove
anything.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from ..._arrays import Array
from ...verdict import Measure, Verdict
from .._measures import undecided
from ..advice import advised
from . import witnesses
from .dual import TIE, Multipliers
from .kkt import OPTIMAL, Conditions
from .primal import RTOL, Point
from .program import Program
from .quick_pass import quick_pass
from .rays import INFEASIBLE, UNBOUNDED, infeasibility, unboundedness

# Three digits, where six are asked for: what first-order solvers give by default.
_CLOSE = 1e3


def optimality(lp: Program, x: Array, y: Array | None, tol: float | None) -> Verdict:
    quick = quick_pass(lp, x, y) if lp.standard and tol is None and y is not None else None
    if quick is not None:
        return quick
    at = Point(lp, x)
    judge = partial(_of_point, at) if y is None else partial(_of_pair, at, y)
    return advised(judge(None), _CLOSE, judge) if tol is None else judge(tol)


def _of_pair(at: Point, y: Array, tol: float | None) -> Verdict:
    dual = Multipliers(at, y)
    given = Conditions(at, dual, tol, lenient=True)
    if not (verdict := given.verdict()):
        # Dust on a loose row, times a huge right-hand side, is no gap.
        dust = at.sizes.loose & (np.abs(y) <= RTOL * dual.sizes.variables)
        cleaned = Conditions(at, Multipliers(at, y * ~dust), tol, lenient=True).verdict()
        if (verdict := cleaned or verdict).failed:
            return verdict
    strict = Conditions(at, dual, tol)
    if (proof := strict.verdict()) and (tol is not None or not strict.overlooked.any()):
        return proof
    if proof := _of_point(at, tol):
        return verdict
    return replace(proof, notes=(*proof.notes, "y is too rough to prove x, so others were found"))


def _of_point(at: Point, tol: float | None) -> Verdict:
    """Optimal multipliers certify every optimal x, so they are found by solving afresh."""
    lp, feasible = at.lp, at.feasibility(tol)
    if any(m.failed and (tol is not None or m.ratio > _CLOSE) for m in feasible):
        return Verdict(OPTIMAL, tuple(feasible))
    if lp.P is None and not lp.c.any():
        return Conditions(at, Multipliers(at, 0 * lp.b), tol).verdict()
    for dual, proven in witnesses.proposals(lp, at.x):
        conditions = Conditions(at, dual, tol)
        # Any multipliers of the right signs can prove x. Only optimal ones can refute it.
        if proven or (lp.P is None and not conditions.overlooked.any() and conditions.verdict()):
            return conditions.verdict()
    return without_multipliers(lp, feasible)


def without_multipliers(lp: Program, feasible: list[Measure]) -> Verdict:
    if (d := witnesses.ray(lp)) is not None:
        gap = Measure("duality gap", np.inf, 0, where=_along(lp, d))
        note = "the objective improves for ever along a ray"
    elif witnesses.farkas_vector(lp) is not None:
        gap, note = Measure("certificates against it", 1, 0), f"in fact {INFEASIBLE}"
    else:
        gap, note = undecided("duality gap"), "no multipliers were found that could be certified"
    return Verdict(OPTIMAL, (*feasible, gap), (note,))


def farkas_verdict(lp: Program, y: Array) -> Verdict:
    if proof := infeasibility(lp, y, TIE):
        return proof
    verdict = infeasibility(lp, y, RTOL)
    return _confirmed(verdict, status_verdict(lp, "infeasible")) if verdict else verdict


def ray_verdict(lp: Program, d: Array, x: Array | None) -> Verdict:
    direction = (exact := unboundedness(lp, d, TIE)) or unboundedness(lp, d, RTOL)
    measures, notes = list(direction.measures), []
    if x is not None:
        measures += Point(lp, x).feasibility(None)
    elif not direction.failed and witnesses.feasible_point(lp) is None:
        refuted = witnesses.farkas_vector(lp) is not None
        name = "primal residual"
        measures.append(Measure(name, np.inf, 0) if refuted else undecided(name))
        notes.append("the program is infeasible" if refuted else "no feasible point was found")
    verdict = Verdict(UNBOUNDED, tuple(measures), tuple(notes))
    return (
        _confirmed(verdict, status_verdict(lp, "unbounded")) if verdict and not exact else verdict
    )


def _confirmed(rough: Verdict, truth: Verdict) -> Verdict:
    """A vector that is nearly a proof passes only if what it nearly proves is true."""
    return rough if truth else truth


def status_verdict(lp: Program, status: str) -> Verdict:
    """Whether the program is `infeasible`, `unbounded`, or `infeasible_or_unbounded`."""
    claims = {"infeasible": INFEASIBLE, "unbounded": UNBOUNDED}
    claim = claims.get(status, "there is no optimum")
    if (y := witnesses.farkas_vector(lp)) is not None:
        if status == "unbounded":
            return _refuted(claim, INFEASIBLE)
        note = "a Farkas vector was not given, so one was found and checked"
        return Verdict(claim, infeasibility(lp, y, TIE).measures, (note,))
    x = witnesses.feasible_point(lp)
    if (d := witnesses.ray(lp)) is not None and (x is not None or status not in claims):
        if status == "infeasible":
            return _refuted(claim, f"{UNBOUNDED}: {_along(lp, d)}")
        measures = unboundedness(witnesses.without_curvature(lp), d, TIE).measures
        feasible = [] if x is None else Point(lp, x).feasibility(None)
        return Verdict(
            claim, (*measures, *feasible), ("a ray was not given, so one was found and checked",)
        )
    if (best := witnesses.optimum(lp)) is not None:
        value = lp.objective(best.at.x) + 0
        return _refuted(claim, f"the program has the optimum {value:.10g}, at {_shown(best.at.x)}")
    if x is not None and status == "infeasible":
        return _refuted(claim, f"{_shown(x)} is feasible")
    note = "no certificate was found for the claim or against it"
    return Verdict(claim, (undecided("certificate"),), (note,))


def _refuted(claim: str, fact: str) -> Verdict:
    return Verdict(claim, (Measure("certificates against it", 1, 0),), (f"in fact {fact}",))


def _along(lp: Program, d: Array) -> str:
    j = int((lp.c * d).argmin())
    return f"{lp.variable(j)} can {'rise' if d[j] > 0 else 'fall'} without limit"


def _shown(x: Array) -> str:
    return f"x = ({', '.join(f'{value + 0:.10g}' for value in x[:8])}{', …' * (len(x) > 8)})"
