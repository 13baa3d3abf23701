"""One family's page: the verdict, any failures, then all that was checked."""

from collections import Counter
from collections.abc import Iterator, Sequence

from oracles import Outcome
from oracles.peers import Agreement
from oracles.suites import Aspect, PropertyResult, SuiteResult

from ...phrases import count
from ...reference_solvers import Subject
from ...reporting import diagnosis
from ...reporting import markdown as md
from ..findings import Batch, Findings, tally
from ..model import Example, Experiment
from ..replaying import program
from . import words
from .plot import FLOOR

_COLUMNS = ("Result", "Property", "Tried", "Inconclusive", "Worst against its limit")


def page(found: Findings, plotted: bool, footer: str) -> str:
    family = found.family
    figure = (
        f"## Error against {family.plot.against}\n\n"
        f"![{family.plot.error} against the {family.plot.against}]"
        f"({family.name}.png)\n\nEach mark is one instance. An error of zero is drawn at {FLOOR:g}."
    )
    return md.page(
        f"# {family.title}",
        f"**{md.text(words.verdict([found]))}**",
        "The [index](../README.md#reading-the-pages) explains the columns.",
        *_failures(found),
        _refusals(found.refused),
        figure if plotted else None,
        *(_experiment(experiment, found.batches) for experiment in family.experiments),
        *(_suites(task, found.suites) for task in family.tasks),
        footer,
    )


def _failures(found: Findings) -> Iterator[str]:
    for subject, suite in found.suites:
        if not suite.passed:
            yield f"## Failure of `{subject.label}` on the suite `{suite.task}`"
            yield diagnosis.markdown(suite, level=3)
    for batch in found.batches:
        if failure := batch.failure:
            yield f"## Failure in `{batch.experiment}`: {md.text(batch.label)}"
            for statement, evidence in failure.faults.items():
                yield f"This does not hold: {md.text(statement)}\n\n{md.code(evidence)}"
            if "path" in failure.instance:
                yield "To see it again, run this in the data folder:"
            else:
                yield "This is the simplest failing input that was found. To see it again, run:"
            yield md.code(program(batch.experiment, failure.instance), "python")


def _refusals(batches: Sequence[Batch]) -> str | None:
    rows = [[md.text(batch.label), md.text(batch.refusal)] for batch in batches]
    return (
        f"## Files that could not be used\n\n{md.table(['File', 'Cause'], rows)}" if rows else None
    )


def _experiment(experiment: Experiment, everything: Sequence[Batch]) -> str | None:
    batches = [
        batch for batch in everything if batch.experiment == experiment.name and batch.trials
    ]
    if not batches:
        return None
    trials = [trial for batch in batches for trial in batch.trials]
    properties = [
        _row(words.result(entry.outcomes), statement, entry.outcomes, words.residual(entry.worst))
        for statement, entry in tally(trials).items()
    ]
    peers = [[peer, *words.agreement(trials, peer)] for peer in words.PEERS]
    asked = any(trial.opinions for trial in trials)
    itemised = isinstance(experiment.parts[0], Example)
    groups = ", ".join(f"{md.text(batch.label)} ({len(batch.trials)})" for batch in batches)
    return md.page(
        f"## {experiment.title}",
        experiment.description,
        None if itemised else f"Hypothesis drew {count(len(trials), 'instance')}: {groups}.",
        md.table(_COLUMNS, properties),
        md.table(["Peer", *(a.capitalize() for a in Agreement)], peers) if asked else None,
        _examples(batches, asked) if itemised else None,
    )


def _examples(batches: Sequence[Batch], asked: bool) -> str:
    rows, peers = [], words.PEERS if asked else ()
    for batch in batches:
        (trial,) = batch.trials
        outcomes = {check.verdict.outcome for check in trial.checks}
        doubtful = Outcome.INCONCLUSIVE in outcomes
        result = "**failed**" if batch.failure else "inconclusive" if doubtful else "passed"
        said = [dict.fromkeys(o.outcome for o in trial.opinions if o.peer == p) for p in peers]
        rows.append([result, md.text(batch.label), md.text(trial.answer), *map(", ".join, said)])
    return md.table(["Result", "Instance", "Answer", *peers], rows)


def _suites(task: str, everything: Sequence[tuple[Subject, SuiteResult]]) -> str:
    """One table for all the solvers that were held to a task."""
    suites = [(subject, suite) for subject, suite in everything if subject.task == task]
    properties: dict[str, list[PropertyResult]] = {}
    for result in (result for _, suite in suites for result in suite.results):
        properties.setdefault(result.name, []).append(result)
    return md.page(
        f"## The suite `{task}`",
        "\n".join(_solver(subject, suite) for subject, suite in suites),
        md.table(_COLUMNS, map(_suite_row, properties.values())),
    )


def _solver(subject: Subject, suite: SuiteResult) -> str:
    line = f"- `{subject.label}` {'passed' if suite.passed else '**failed**'}."
    if advice := ", ".join(f"`{result.name}`" for result in suite.advice):
        line += f" Beyond the contract, it does not meet {advice}."
    return line


def _suite_row(results: Sequence[PropertyResult]) -> list[object]:
    first = results[0]
    outcomes = Counter({o: sum(getattr(result, o) for result in results) for o in Outcome})
    advice = first.aspect is Aspect.ADVICE and outcomes[Outcome.FAILED]
    worst = max(
        (r.worst for r in results if r.worst is not None), key=lambda m: m.ratio, default=None
    )
    row = _row(words.result(outcomes), first.statement, outcomes, words.residual(worst))
    return ["advice" if advice else row[0], f"`{first.name}`: {row[1]}", *row[2:]]


def _row(result: str, statement: str, outcomes: Counter[Outcome], worst: str) -> list[object]:
    return [
        result,
        md.text(statement),
        outcomes.total(),
        outcomes[Outcome.INCONCLUSIVE],
        md.text(worst),
    ]
