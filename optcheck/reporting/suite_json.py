"""A suite's findings as plain data that strict JSON can hold."""

import math
from collections.abc import Mapping
from typing import Any

from oracles.suites import Aspect, Failure, Harm, PropertyResult, SuiteResult
from oracles.verdict import Measure

_FAILURE_TEXTS = ("inputs", "expected", "actual", "hint", "snippet", "cause")


def to_json(suite: SuiteResult) -> dict[str, Any]:
    return {
        "task": suite.task,
        "seed": suite.seed,
        "passed": bool(suite),
        "notes": list(suite.notes),
        "groups": [[result.name for result in group] for group in suite.groups],
        "properties": [_property(result) for result in suite.results],
    }


def from_json(data: Mapping[str, Any]) -> SuiteResult:
    results = tuple(_read_property(entry) for entry in data["properties"])
    return SuiteResult(data["task"], data["seed"], results, tuple(data["notes"]))


def _property(result: PropertyResult) -> dict[str, Any]:
    worst, failure = result.worst, result.failure
    finite = worst is not None and math.isfinite(worst.value) and math.isfinite(worst.limit)
    return (
        {
            "name": result.name,
            "aspect": str(result.aspect),
            "statement": result.statement,
            "outcome": str(result.outcome),
            "cases": {
                "passed": result.passed,
                "failed": result.failed,
                "inconclusive": result.inconclusive,
            },
            "worst": {"name": worst.name, "value": float(worst.value), "limit": float(worst.limit)}
            if worst and finite
            else None,
            "failure": {name: getattr(failure, name) for name in _FAILURE_TEXTS}
            | {
                "lines": list(failure.lines),
                "title": failure.title,
                "harm": failure.harm and str(failure.harm),
            }
            if failure
            else None,
        }
        | ({"mistake": result.mistake} if result.mistake else {})
        | ({"skipped": True} if result.skipped else {})
    )


def _read_property(entry: Mapping[str, Any]) -> PropertyResult:
    worst, failure = entry["worst"], entry["failure"]
    return PropertyResult(
        entry["name"],
        Aspect(entry["aspect"]),
        entry["statement"],
        **entry["cases"],
        worst=Measure(**worst) if worst else None,
        failure=_read_failure(failure) if failure else None,
        mistake=entry.get("mistake"),
        skipped=entry.get("skipped", False),
    )


def _read_failure(entry: Mapping[str, Any]) -> Failure:
    harm = Harm(entry["harm"]) if entry.get("harm") else None
    return Failure(**{**entry, "lines": tuple(entry["lines"]), "harm": harm})
