"""A task's findings: each cause once, with what it is charged to before any limit applies."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from oracles.suites import Aspect, Harm, PropertyResult, SuiteResult

from ...reporting.wording import function_of
from ..assignment import AssignedTask
from ..running.stored_findings import TaskRecord
from . import prices

_NEEDED_ADAPTER = "It could be called only through an adapter, or under another name"


@dataclass(frozen=True)
class Finding:
    title: str
    results: tuple[PropertyResult, ...] = ()
    """The checks that it breaks, with the one that explains it best first."""
    cost: float = 0.0

    @property
    def functions(self) -> list[str]:
        """Where it breaks the contract. In a task of one function the name is empty."""
        binding = [r for r in self.results if r.aspect is not Aspect.ADVICE] or self.results
        return list(dict.fromkeys(function_of(result.name) for result in binding))

    @property
    def is_advice(self) -> bool:
        return bool(self.results) and self.results[0].aspect is Aspect.ADVICE

    @property
    def is_free_advice(self) -> bool:
        """Advice counts as a fault once the teacher has given it a weight."""
        return self.is_advice and not self.cost


def findings_of(task: AssignedTask, record: TaskRecord) -> list[Finding]:
    # Visible and hidden checks as one suite, or a bug that breaks both would count twice.
    results = record.results
    in_order = tuple(results[prop.name] for prop in task.suite.properties if prop.name in results)
    groups = SuiteResult(task.name, 0, in_order).groups
    failures = [Finding(group[0].title, _gravest_first(group)) for group in groups]
    return [*failures, *map(Finding, departures(task, record))]


def _gravest_first(group: tuple[PropertyResult, ...]) -> tuple[PropertyResult, ...]:
    """A wrong stop test may show as a needless failure, but it is charged for a false success."""
    grave = (Harm.FALSE_SUCCESS, Harm.LOOSE_STOP)
    same = (r for r in group if r.title == group[0].title and r.aspect is not Aspect.ADVICE)
    shown = next((r for r in same if r.failure and r.failure.harm in grave), group[0])
    return tuple(dict.fromkeys((shown, *group))) if group[0].aspect is Aspect.CLAIM else group


def departures(task: AssignedTask, record: TaskRecord) -> list[str]:
    """A contract allows some other forms of result, which its suite notes. A template does not."""
    run = record.visible
    allowed = run.result.notes if run.result is not None and not task.suite.is_template else ()
    found = [text.removesuffix(".") for text in run.deviations if text not in allowed]
    return found or [_NEEDED_ADAPTER] * any(run.adapted for run in record.runs)


def charges(
    task: AssignedTask, finding: Finding, worth: Mapping[str, float]
) -> Iterator[tuple[str, float]]:
    """The points that a finding costs in each part. `worth` holds the parts that count."""
    in_template, parts = task.suite.is_template, task.parts()
    part_of = {check: part for part, checks in parts.items() for check in checks}

    def points(price: prices.Price) -> dict[str, float]:
        return {part: share * worth[part] for part, share in price.items() if part in worth}

    if not finding.results:
        yield from points(prices.of_departure(in_template=in_template)).items()
    shared = []
    for result in finding.results:
        if (part := part_of[result.name]) not in worth:
            continue
        if task.partial_credit == "cases":
            cases = result.failed + result.passed + result.inconclusive
            yield part, worth[part] / len(parts[part]) * result.failed / cases
        elif part != result.aspect or part == Aspect.ADVICE:
            yield part, worth[part] / len(parts[part])
        else:
            shared.append(result)
    # One cause has one cost: that of the dearest check that it breaks.
    costs = (points(prices.price(result, in_template=in_template)) for result in shared)
    dearest = max(costs, key=lambda cost: sum(cost.values()), default={})
    if any(result.failure and result.failure.harm is Harm.FALSE_SUCCESS for result in shared):
        dearest |= points(prices.FALSE_SUCCESS)
    yield from dearest.items()
