"""What is verified: a family of solvers has experiments, and each judges many instances."""

import sys
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, SupportsFloat

from oracles import Measure, Verdict
from oracles.generators.draw import Draw
from oracles.peers import Opinion

EPS = sys.float_info.epsilon

Instance = dict[str, Any]
"""The keywords of an experiment's judge. They are plain data, so that a replay can spell them."""


@dataclass(frozen=True)
class Check:
    """A property in words, and its verdict on one instance."""

    statement: str
    verdict: Verdict


@dataclass(frozen=True)
class Dot:
    """A point of the family's plot."""

    series: str
    condition: float
    error: float


Evidence = Iterator[Check | Opinion | Dot | str]
"""What a judge yields. A string says what the solver returned."""


@dataclass(frozen=True)
class Group:
    """`count` instances from hypothesis. Groups make sure that every kind gets its share."""

    label: str
    make: Callable[[Draw], Instance]
    count: int


@dataclass(frozen=True)
class Example:
    """One given instance, which has a row of its own in the report."""

    label: str
    instance: Instance


@dataclass(frozen=True)
class Experiment:
    name: str
    title: str
    description: str
    judge: Callable[..., Evidence]
    parts: tuple[Group | Example, ...] = ()


@dataclass(frozen=True)
class Plot:
    condition: str
    error: str
    guides: Mapping[str, Callable[[Any], Any]]
    """Curves from theory, as functions of the condition number."""
    against: str = "condition number"
    """What the heading calls the horizontal axis."""


@dataclass(frozen=True)
class Family:
    """The subject of one page."""

    name: str
    title: str
    tasks: tuple[str, ...]
    experiments: tuple[Experiment, ...]
    plot: Plot


def at_most(
    statement: str,
    name: str,
    value: SupportsFloat,
    limit: SupportsFloat,
    noise: SupportsFloat = 0.0,
) -> Check:
    measure = Measure(name, float(value), float(limit), float(noise))
    return Check(statement, Verdict(statement, (measure,)))


def equal(statement: str, actual: object, *accepted: object) -> Check:
    name = f"{actual} instead of {' or '.join(map(str, accepted))}"
    if actual in accepted:
        name = str(actual)
    return at_most(statement, name, actual not in accepted, 0)


def converged(result: Any) -> Check:
    return equal("The status is converged.", result.status, "converged")
