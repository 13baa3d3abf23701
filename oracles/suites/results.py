"""What a suite found."""

from dataclasses import dataclass, field
from typing import Any

from ..verdict import Measure, Outcome
from .headings import heading
from .model import Aspect, Harm


@dataclass(frozen=True)
class Failure:
    """The smallest case found that breaks a property."""

    inputs: str
    """The arguments, as Python assignments."""
    expected: str
    actual: str
    hint: str | None
    lines: tuple[str, ...]
    """The solver's own lines, if it raised an exception or had to be stopped."""
    snippet: str
    """A program that shows the failure with numpy alone."""
    cause: str | None
    """Equal for failures that the evidence traces to one mistake."""
    case: Any = field(default=None, repr=False, compare=False)
    trail: tuple[tuple[float, ...], ...] = field(default=(), repr=False, compare=False)
    """The solver's points on this case, if it can be drawn."""
    right_trail: tuple[tuple[float, ...], ...] = field(default=(), repr=False, compare=False)
    """Those of a right solver."""
    title: str = ""
    """The name of the bug, if the evidence points to one."""
    harm: Harm | None = None


@dataclass(frozen=True)
class PropertyResult:
    name: str
    aspect: Aspect
    statement: str
    passed: int
    failed: int
    inconclusive: int
    """Counts of cases."""
    worst: Measure | None
    """Of the measures that passed, the one nearest its limit."""
    failure: Failure | None
    mistake: str | None = None
    """If a teacher's own check went wrong: where and how. Those cases are inconclusive."""
    skipped: bool = False
    """It was not run to its end, since the solver is slow and had failed another check."""

    @property
    def outcome(self) -> Outcome:
        if self.failed:
            return Outcome.FAILED
        return Outcome.PASSED if self.passed else Outcome.INCONCLUSIVE

    @property
    def title(self) -> str:
        """What is wrong, in a few words, if this has failed."""
        named = self.failure.title if self.failure else None
        check = self.name.rpartition(".")[2]
        return named or heading(check, self.aspect) or f"This does not hold: {self.statement}"

    def __bool__(self) -> bool:
        return self.outcome is Outcome.PASSED


@dataclass(frozen=True)
class SuiteResult:
    task: str
    seed: int
    results: tuple[PropertyResult, ...]
    notes: tuple[str, ...] = ()
    """Harmless departures from the contract."""

    @property
    def failed(self) -> tuple[PropertyResult, ...]:
        """The broken properties of the contract. Advice is not among them."""
        return tuple(r for r in self.results if r.failed and r.aspect is not Aspect.ADVICE)

    @property
    def advice(self) -> tuple[PropertyResult, ...]:
        return tuple(r for r in self.results if r.failed and r.aspect is Aspect.ADVICE)

    @property
    def passed(self) -> bool:
        """Whether no property of the contract is broken."""
        return not self.failed

    @property
    def mistakes(self) -> tuple[str, ...]:
        """Where a teacher's own checks went wrong, and so could not judge the solver."""
        return tuple(dict.fromkeys(r.mistake for r in self.results if r.mistake))

    def __bool__(self) -> bool:
        """So that `assert run_suite(...)` fails when the suite does, or could not be run."""
        return self.passed and not self.mistakes

    @property
    def groups(self) -> tuple[tuple[PropertyResult, ...], ...]:
        """Every failure, advice last, gathered by cause. The first of a group explains it best."""
        groups: list[list[PropertyResult]] = []
        by_cause: dict[object, list[PropertyResult]] = {}
        for result in (*self.failed, *self.advice):
            function = _function(result)
            leader = _leader(result, tuple(r for r in self.failed if _function(r) == function))
            assert leader.failure is not None
            # The same slip in two functions is on two lines, but is described in the same words.
            signs = (leader.failure.cause or leader.name, (leader.title, leader.failure.hint))
            group = next((by_cause[sign] for sign in signs if sign in by_cause), None)
            if group is None:
                groups.append(group := [])
            by_cause = dict.fromkeys(signs, group) | by_cause
            group += [r for r in dict.fromkeys((leader, result)) if r not in group]
        return tuple(map(tuple, groups))

    def __getitem__(self, name: str) -> PropertyResult:
        for result in self.results:
            if result.name == name:
                return result
        raise KeyError(f"no property {name!r}; there are {[r.name for r in self.results]}")


def _function(result: PropertyResult) -> str:
    """In a task of several functions, a property's name starts with that of its own."""
    return result.name.rpartition(".")[0]


def _leader(result: PropertyResult, failed: tuple[PropertyResult, ...]) -> PropertyResult:
    """The failure that accounts for this one, which may be itself.

    Properties of one aspect are listed so that each builds on those before it. So the first wrong
    answer accounts for the others, and the first departure from the method for the others, for
    wrong answers and for any failure without a cause of its own. Either accounts for failing on
    transformed or harder problems, whose hints presume that the plain ones are solved.
    """
    assert result.failure is not None
    # A miscount shows best where the steps are counted.
    counts = (r for r in failed if r.name.endswith("step-count") and r.title == result.title)
    if (miscount := next(counts, None)) is not None and result.aspect is Aspect.CLAIM:
        return _leader(miscount, failed)
    if _explains_itself(result):
        return result

    def first(aspect: Aspect) -> list[PropertyResult]:
        return [r for r in failed if r.aspect is aspect and not _explains_itself(r)][:1]

    method, answer = first(Aspect.METHOD), [r for r in failed if r.aspect is Aspect.ANSWER][:1]
    if result.aspect is Aspect.METHOD:
        suspects = method
    elif result.aspect in (Aspect.INVARIANCE, Aspect.ADVICE):
        suspects = answer + method
    elif result.aspect is Aspect.ANSWER:
        suspects = first(Aspect.ANSWER) if result not in answer else method
    else:
        unexplained = (r for r in failed if r.failure and not r.failure.cause)
        claims = [r for r in unexplained if r.aspect is result.aspect is Aspect.CLAIM]
        # A slip of the interface is its own, unless the solver does not work at all.
        apart = result.aspect is Aspect.INTERFACE and not answer
        suspects = [] if result.failure.cause or apart else method + answer + claims
    return _leader(suspects[0], failed) if suspects and suspects[0] is not result else result


def _explains_itself(result: PropertyResult) -> bool:
    """A crash, a loose stop test and a miscount are no consequence of the mathematics."""
    assert result.failure is not None
    mathematical = (None, Harm.FALSE_SUCCESS, Harm.OPTION)
    return bool(result.failure.lines) or result.failure.harm not in mathematical
