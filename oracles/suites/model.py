"""What a suite is made of: a task has properties, and each is checked on a pool of cases.

A case is a frozen dataclass with an attribute for each parameter of the task's function, and
whatever else its checks need to know, such as the planted answer.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

from ..conventions import expressions
from ..conventions.contracts import CONTRACTS
from ..conventions.model import Convention
from ..conventions.probe import Probe
from ..generators.draw import Draw
from ..verdict import Measure


class Aspect(StrEnum):
    """The question that a property asks of a solver."""

    ANSWER = "answer"
    """Is the result right?"""
    CLAIM = "claim"
    """Is the status true, and the rest of the contract kept?"""
    METHOD = "method"
    """Is it the named algorithm?"""
    INVARIANCE = "invariance"
    """Does it still work when the same problem is written another way?"""
    INTERFACE = "interface"
    """Does it keep a template's calling contract, such as its messages and its history?"""
    ADVICE = "advice"
    """Does it cope with more than the contract promises? Failing this is no fault."""


PLAINEST = ("solves", "smooth", "encloses", "overlapping", "sufficient-decrease", "conditions")
"""The name of the first check of the answers, in each kind of task."""


class Harm(StrEnum):
    """What a failure comes down to, where the name of its check does not tell."""

    UNWRITTEN = "unwritten"
    """The function is missing, or is still the starter's stub."""
    NO_RESULT = "no-result"
    """The call raised an error, had to be stopped, or returned something unreadable."""
    OUT_OF_STEPS = "no-result-out-of-steps"
    """The same, but only when max_iter is used up."""
    FALSE_SUCCESS = "false-success"
    """It claims success at a point that does not meet the stop rule."""
    LOOSE_STOP = "loose-stop"
    """It stops too soon, and the stop test alone is to blame: a smaller tol gives the answer."""
    STOPS_SHORT = "stops-short"
    """A smaller tol gives the answer here too, but it stops far too soon, by no known rule."""
    OPTION = "option"
    """It is the named method, but one of its options does not do what it should."""
    MISCOUNT = "miscount"
    """Its steps are right, but max_iter allows a few more or fewer of them than it should."""
    WASTE = "waste"
    """It does more work than it needs to, which explains no wrong value."""


@dataclass(frozen=True)
class Bug:
    """A mistake that the evidence points to."""

    title: str
    """Names it, as the heading of a finding."""
    hint: str | None = None
    harm: Harm | None = None
    is_symptom: bool = False
    """Whether any wrong step may lead to it, so that it yields to a fault of the mathematics."""


Hint = Bug | str | None


@dataclass(frozen=True)
class Fault:
    """A check's account of how a case broke its property."""

    expected: str
    actual: str
    replay: str
    """Python that fails on this solver. It may use the case's attributes and `solve(**changes)`."""
    hint: Hint = None
    """The likely cause. Failures with the same hint are reported together."""
    harm: Harm | None = None
    lines: tuple[str, ...] = ()
    """The solver's own lines, if it raised an exception or had to be stopped."""

    @property
    def bug(self) -> Bug:
        """Without a title if the hint names no bug."""
        bug = self.hint if isinstance(self.hint, Bug) else Bug("", self.hint)
        return replace(bug, harm=self.harm or bug.harm)


class Mistake(Exception):
    """A check, its case or its generator is at fault, and not the solver. It says where."""


Evidence = Iterator[Measure | Fault]
"""What a check yields: each measure that it took, or a fault, which ends the check.

A check that yields nothing saw nothing to judge, and the case counts as inconclusive.
"""


@dataclass(frozen=True, eq=False)
class Pool:
    """Cases: fixed ones first, smallest first, then `count` drawn from the seed."""

    name: str
    examples: Sequence[Any] = ()
    generate: Callable[[Draw], Any] | None = None
    count: int = 0


@dataclass(frozen=True)
class Property:
    name: str
    aspect: Aspect
    statement: str
    """What must hold, in a sentence for a student."""
    check: Callable[[Any, Any], Evidence]
    """Takes the task's runner and a case."""
    pool: Pool
    witness: Any = None
    """If the check reads a path through max_iter: a case on which to see how that is counted."""


@dataclass(frozen=True)
class Function:
    """One of the functions of a task that asks for several."""

    name: str
    parameters: str
    """As they stand in the definition, with their defaults."""
    returns: str
    promise: str
    methods: tuple[str, ...] = ()
    """If it returns an oracle: those of its methods that the task is about."""

    @property
    def signature(self) -> str:
        return f"{self.name}({self.parameters})"


@dataclass(frozen=True)
class Task:
    """A contract, and the suite that holds a solver to it."""

    name: str
    function: str
    parameters: tuple[str, ...]
    fields: tuple[str, ...]
    """What the function returns. The first is what a bare return value stands for."""
    promise: str
    properties: tuple[Property, ...]
    functions: tuple[Function, ...] = ()
    """If the student writes several, `function` only names the solver that leads to them all."""
    convention: Convention | None = None
    """How its one function is called and read."""
    runner: Callable[["Task", Any], Any] | None = None
    """Makes the Runner for a solver, unless the solver takes the parameters by position."""
    calls: tuple[str, ...] = ()
    """If it was made by `new_task`: each call with the shapes of its result."""
    is_template: bool = False
    """Whether its functions are the course template's, with their options, messages and history."""
    verbatim: tuple[tuple[str, str], ...] = ()
    """The function and field of each result that is not read as numbers, such as a word."""
    probe: Callable[[str, Any, int | None], Probe] = Probe
    """Makes what the solver gets in place of a case's function."""

    @property
    def signature(self) -> str:
        return f"{self.function}({', '.join(self.parameters)})"

    @property
    def verbatim_fields(self) -> list[str]:
        return [field for function, field in self.verbatim if function == self.function]

    def alone(self, name: str) -> "Task":
        """One of several plain functions, as if the task asked for no other."""
        [f] = (f for f in self.functions if f.name == name)
        parameters, fields = (tuple(filter(None, s.split(", "))) for s in (f.parameters, f.returns))
        return replace(self, function=name, parameters=parameters, fields=fields, functions=())


def contract_task(name: str, promise: str, properties: tuple[Property, ...]) -> Task:
    """The task whose function, parameters and fields are those of its contract."""
    contract = CONTRACTS[name]
    [(function, parameters)] = expressions.stages(contract.call.source)
    named = tuple(field for field in ("y", "status", "hess_inv") if getattr(contract.result, field))
    first = ("a", "b") if contract.result.interval else ("point",) if "P" in parameters else ("x",)
    return Task(name, function, tuple(parameters), first + named, promise, properties, (), contract)


def by_aspect(properties: Iterable[Property]) -> tuple[Property, ...]:
    """In the order of `Aspect`. Within one aspect they keep their order."""
    return tuple(sorted(properties, key=lambda prop: list(Aspect).index(prop.aspect)))


def holds(name: str) -> Measure:
    """The measure of a yes-or-no condition that was met."""
    return Measure(name, 0, 0)
