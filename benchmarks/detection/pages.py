"""The trials' results as markdown."""

from collections import Counter
from collections.abc import Sequence

from optcheck.reporting import markdown as md
from oracles.suites import TASKS

from .trials import MutationTrial, RightTrial, WrongTrial

_ORIGINS = {"submissions": "real work", "labs": "a write-up", "formula": "a likely slip"}


def detection(right: Sequence[RightTrial], wrong: Sequence[WrongTrial]) -> str:
    faults = [trial for trial in wrong if trial.specimen.breaks == "contract"]
    frailties = [trial for trial in wrong if trial.specimen.breaks == "advice"]

    def always(trials: Sequence[WrongTrial]) -> str:
        return f"{sum(t.caught == t.seeds for t in trials)} of {len(trials)}"

    return md.page(
        "# Which check catches which fault",
        f"- **{always(faults)} solvers that break their contract fail** on each of "
        f"{wrong[0].seeds} seeds.\n"
        f"- **{sum(not t.accused for t in right)} of {len(right)} right solvers pass** on each of "
        f"{right[0].seeds} seeds.\n"
        f"- {always(frailties)} solvers that fail only beyond their contract get advice on each of "
        f"{wrong[0].seeds} seeds.",
        "Made by `make detection`. The solvers are in `tests/specimens`, and are model-written "
        "and model-labelled. The suites were tuned on them, so these are not rates for unseen "
        "work: see [mutation](mutation.md) for faults that nobody chose. In the tables, the "
        "property in bold leads the diagnosis on seed 0.",
        *(
            _task_section(
                task,
                [trial for trial in right if trial.specimen.task == task],
                [trial for trial in wrong if trial.specimen.task == task],
            )
            for task in sorted({trial.specimen.task for trial in right}, key=list(TASKS).index)
        ),
    )


def _task_section(task: str, right: Sequence[RightTrial], wrong: Sequence[WrongTrial]) -> str:
    right_rows = [
        (
            trial.specimen.name,
            md.text(trial.specimen.what),
            f"{trial.seeds - len(dict(trial.accused))}/{trial.seeds}",
            ", ".join(trial.advice),
        )
        for trial in right
    ]
    wrong_rows = [
        (
            trial.specimen.name,
            md.text(trial.specimen.what),
            _ORIGINS[trial.specimen.origin],
            f"{trial.caught}/{trial.seeds}" + " (advice)" * (trial.specimen.breaks == "advice"),
            _catchers(trial),
        )
        for trial in wrong
    ]
    return md.page(
        f"## {task}",
        md.table(["Right solver", "What it is", "Passes", "Advice given"], right_rows),
        md.table(["Wrong solver", "Fault", "Kind seen in", "Caught", "By"], wrong_rows),
    )


def _catchers(trial: WrongTrial) -> str:
    failed = trial.first.failed or trial.first.advice
    leaders = {group[0].name for group in trial.first.groups}
    return ", ".join(f"**{r.name}**" if r.name in leaders else r.name for r in failed)


def mutation(trials: Sequence[MutationTrial]) -> str:
    def rows(tried: Counter[str], survived: Counter[str]) -> list[tuple[object, ...]]:
        return [
            (name, count, count - survived[name], f"{1 - survived[name] / count:.0%}")
            for name, count in tried.items()
        ]

    by_kind = (
        Counter(mutant.kind for trial in trials for mutant in trial.tried),
        Counter(mutant.kind for trial in trials for mutant in trial.survivors),
    )
    by_task = (
        Counter(trial.specimen.task for trial in trials for _ in trial.tried),
        Counter(trial.specimen.task for trial in trials for _ in trial.survivors),
    )
    total, survived = (counter.total() for counter in by_kind)
    return md.page(
        "# Mutation",
        f"**The suites fail {total - survived} of {total} mutants ({1 - survived / total:.1%})** "
        f"of {len(trials)} right solvers, on seed 0. The course tasks are left out. "
        "Made by `make detection`.",
        "A mutant has one operator swapped, comparison reversed, constant changed or statement "
        "dropped. Many are still right, since constants and safeguards are free choices, so the "
        "rate cannot reach 100%. [The manual](../docs/suites.md#blind-spots) says what the "
        "survivors are.",
        md.table(["Change", "Mutants", "Failed", "Rate"], rows(*by_kind)),
        md.table(["Task", "Mutants", "Failed", "Rate"], rows(*by_task)),
        "## Survivors",
        *(_survivors(trial) for trial in trials if trial.survivors),
    )


def _survivors(trial: MutationTrial) -> str:
    lines = (
        f"{mutant.line:3}  {mutant.before}  →  {mutant.after}"
        for mutant in sorted(trial.survivors, key=lambda mutant: mutant.line)
    )
    name = f"{trial.specimen.task}/{trial.specimen.name}.py"
    summary = f"{name}: {len(trial.survivors)} of {len(trial.tried)}"
    return md.page(
        f"<details><summary>{summary}</summary>", md.code("\n".join(lines)), "</details>"
    )
