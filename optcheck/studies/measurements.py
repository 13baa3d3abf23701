"""Picking from lists of measurements, which are dataclasses."""

from collections.abc import Iterable
from typing import Any, TypeVar

import numpy as np

from oracles import Outcome

Record = TypeVar("Record")


def where(records: Iterable[Record], **wanted: object) -> list[Record]:
    return [r for r in records if all(getattr(r, key) == value for key, value in wanted.items())]


def distinct(records: Iterable[object], field: str) -> list[Any]:
    """The field's values, in the order of their first appearance."""
    return list(dict.fromkeys(getattr(r, field) for r in records))


def median(records: Iterable[object], field: str, **wanted: object) -> float:
    return float(np.median([getattr(r, field) for r in where(records, **wanted)]))


def outcomes(records: Iterable[Any], **wanted: object) -> list[Outcome]:
    return [r.outcome for r in where(records, **wanted)]
