"""A judgement, for the terminal and as JSON."""

import sys
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from oracles import Outcome, Verdict

from ..phrases import count
from ..reporting.markdown import printable
from .judging import Judgement
from .kind import Solution
from .loading import Stored

VERSION = 1
_MOST_SHOWN = 12


def terminal_text(stored: Stored, judgement: Judgement, solution: Solution | None = None) -> str:
    blocks = [
        [stored.kind.describe(stored.values), *_inputs(stored), *stored.notes],
        list(_answer(stored, solution)),
        *(list(_verdict(verdict, judgement)) for verdict in judgement.verdicts),
        [f"{judgement.outcome.capitalize()}.", *judgement.reasons],
        list(stored.doubts),
    ]
    return printable("\n\n".join("\n".join(block) for block in blocks if block))


def as_json(
    stored: Stored, judgement: Judgement, tol: float | None, solution: Solution | None = None
) -> dict[str, Any]:
    report = {
        "version": VERSION,
        "kind": stored.kind.name,
        "outcome": str(judgement.outcome),
        "passed": judgement.outcome is Outcome.PASSED,
        "reasons": judgement.reasons,
        "tol": tol,
        "passing_tol": judgement.passing_tol,
        "objective": _objective(stored),
        "inputs": [
            {"name": name, "source": source, "notes": _notes(stored, name)}
            for name, source in stored.sources.items()
        ],
        "doubts": stored.doubts,
        "verdicts": [_verdict_json(verdict) for verdict in judgement.verdicts],
    }
    if solution:
        report["solver"] = {"method": solution.method, "steps": solution.nit}
        report["answer"] = solution.answer
    return report


def _notes(stored: Stored, name: str) -> tuple[str, ...]:
    if name == "model":
        return tuple(stored.values[name].notes)
    return stored.readings[name].notes if name in stored.readings else ()


def _inputs(stored: Stored) -> Iterator[str]:
    for name, source in stored.sources.items():
        value = stored.values.get(name, "none")
        if shape := getattr(value, "shape", ()):
            what = "{} × {}".format(*shape) if shape[1:] else f"length {shape[0]}"
        else:
            what = value.format if name == "model" else str(value).lower().removesuffix(".0")
        notes = "; ".join(_notes(stored, name))
        yield f"  {name}: {what}, from {source}" + f" ({notes})" * bool(notes)


def _objective(stored: Stored) -> float | None:
    with np.errstate(all="ignore"):
        return stored.kind.objective(stored.values)


def _answer(stored: Stored, solution: Solution | None) -> Iterator[str]:
    if solution:
        steps = count(solution.nit, "step")
        yield f"{solution.method}: {solution.status.replace('_', ' ')} after {steps}"
        for name, value in solution.answer.items():
            if isinstance(value, np.ndarray):
                shown = "  ".join(f"{entry + 0:.10g}" for entry in value[:_MOST_SHOWN])
                more = f"  … ({len(value)} in all; --save writes them)" * (len(value) > _MOST_SHOWN)
                yield f"  {name} = {shown}{more}"
    if (objective := _objective(stored)) is not None:
        yield f"Objective: {objective + 0:.10g}"


def _verdict(verdict: Verdict, judgement: Judgement) -> Iterator[str]:
    outcome = str(verdict.outcome)
    if verdict.failed and judgement.outcome is Outcome.INCONCLUSIVE:
        outcome = "not met as written"
    yield f"Claim: {verdict.claim} ({outcome})"
    for measure in verdict.measures:
        unknown = measure.noise > sys.float_info.max
        plain = replace(measure, where="")
        yield f"  {measure.name}: could not be measured" if unknown else f"  {plain}"
        if measure.where:
            yield f"    {measure.where}"
    yield from (f"  {note}" for note in verdict.notes)


def _verdict_json(verdict: Verdict) -> dict[str, Any]:
    measures = [
        {"name": m.name, "value": m.value, "limit": m.limit, "outcome": str(m.outcome)}
        | ({"where": m.where} if m.where else {})
        for m in verdict.measures
    ]
    return {
        "claim": verdict.claim,
        "outcome": str(verdict.outcome),
        "measures": measures,
        "notes": verdict.notes,
    }
