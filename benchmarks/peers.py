"""Our checks on scipy's, cvxpy's and scikit-learn's solvers, each held to its own promise.

    python benchmarks/peers.py [--out reports/peers.md] [--seed 0]

Every count and number on the page comes from the run.
"""

import argparse
import io
import platform
import warnings
from collections import Counter
from contextlib import redirect_stdout
from importlib.metadata import version
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from optcheck.reporting import markdown as md
from oracles.suites import TASKS, Aspect, run_suite
from oracles.suites.snippet import source

from .peer_checks.leads import LEADS, Lead
from .peer_checks.promises import PROMISES, Promise
from .peer_checks.suites import ENTRIES, Entry

PACKAGES = ("numpy", "scipy", "cvxpy", "clarabel", "scs", "highspy", "scikit-learn")


def executed(program: str) -> tuple[dict, str]:
    """The names that a program defines, and what it prints."""
    names: dict = {}
    with redirect_stdout(io.StringIO()) as printed:
        exec(program, names)
    return names, printed.getvalue().strip()


def promise_found(promise: Promise, seed: int) -> tuple[list[object], str | None]:
    """A row of counts, and the smallest instance that breaks the promise, if one does."""
    rng, outcomes, broken = np.random.default_rng(seed), Counter(), []
    for _ in range(promise.count):
        instance = promise.generate(rng)
        inputs = (f"{name} = {source(value, len(name) + 3)}" for name, value in instance.items())
        program = "\n".join(["import numpy as np, oracles", *inputs, promise.source])
        verdict = executed(program)[0]["verdict"]
        outcomes["no claim" if verdict is None else verdict.outcome] += 1
        if verdict is not None and verdict.failed:
            broken.append(f"{program}\nprint(verdict)")
    counts = [outcomes[key] for key in ("passed", "failed", "inconclusive", "no claim")]
    row = [promise.solver, promise.promise, promise.problems, *counts]
    if not broken:
        return row, None
    program = min(broken, key=len)
    return row, md.page(
        f"### {promise.solver}",
        f"{promise.promise} That failed {len(broken)} times in {promise.count}. The shortest case:",
        md.code(program, "python"),
        md.code(executed(program)[1]),
    )


def suite_found(entry: Entry, seed: int) -> tuple[list[object], list[str]]:
    task = TASKS[entry.task]
    applicable = [p for p in task.properties if p.aspect is not Aspect.ADVICE and entry.applies(p)]
    solver = executed(entry.source)[0][task.function]
    suite = run_suite(
        task, solver, seed=seed, only=[p.name for p in applicable], setup=entry.source
    )
    failed = ", ".join(f"`{result.name}`" for result in suite.failed)
    row = [entry.solver, f"`{task.name}`", len(applicable), failed or "none", entry.left_out]
    sections = []
    for leader, *others in suite.groups:
        also = ", ".join(f"`{result.name}`" for result in others)
        sections.append(
            md.page(
                f"### {entry.solver}: `{leader.name}`",
                md.text(leader.statement) + (f" The same finding covers {also}." if also else ""),
                f"- Expected: {md.text(leader.failure.expected)}\n"
                f"- Actual: {md.text(leader.failure.actual)}",
                md.code(leader.failure.snippet, "python"),
            )
        )
    return row, sections


def lead_found(lead: Lead) -> tuple[list[object], str | None]:
    program = f"import numpy as np, oracles\n{lead.source}"
    names, printed = executed(program)
    seen = bool(names["seen"])
    row = [lead.title, "**yes**" if seen else "no", md.text(printed)]
    section = md.page(
        f"### {lead.title}", lead.meaning, md.code(program, "python"), md.code(printed)
    )
    return row, section if seen else None


def report(seed: int) -> str:
    promise_rows, broken = zip(*(promise_found(p, seed) for p in PROMISES), strict=True)
    suite_rows, departures = zip(*(suite_found(e, seed) for e in ENTRIES), strict=True)
    lead_rows, seen = zip(*map(lead_found, LEADS), strict=True)
    unkept = dict.fromkeys(p.solver for p, found in zip(PROMISES, broken, strict=True) if found)
    return md.page(
        "# Other people's solvers under the same checks",
        f"**{broken.count(None)} of {len(PROMISES)} documented promises held on every problem"
        + (f"; the exceptions are {', '.join(unkept)}" if unkept else "")
        + f". {departures.count([])} of {len(ENTRIES)} solvers passed every suite property that "
        f"applies to them. {len(LEADS) - seen.count(None)} of {len(LEADS)} reported pitfalls "
        "show with these versions.**",
        "## Documented promises",
        "Each promise is our paraphrase of the solver's documentation, and is recomputed by a "
        "certificate. The problems are made to be hard. A solver that gives up and says so makes "
        "*no claim*, which breaks no promise. Where an LP and its dual are both infeasible, "
        "`unbounded` is accepted here, and listed as a pitfall below.",
        md.table(
            ["Solver", "Promise", "Problems", "Kept", "Broken", "Inconclusive", "No claim"],
            promise_rows,
        ),
        *broken,
        "## The suites",
        "Options are set so that each solver's stop rule is the task's. A failure here is a "
        "departure from our contract, which the solver's authors never signed. Probes beyond the "
        "contract are not run.",
        md.table(["Solver", "Task", "Properties run", "Failed", "Left out, and why"], suite_rows),
        *(section for sections in departures for section in sections),
        "## Reported pitfalls",
        "Small inputs on which users of some solver have met trouble, tried on these solvers.",
        md.table(["Pitfall", "Shows", "Output"], lead_rows),
        *seen,
        "## How this page was made",
        md.code(f"python benchmarks/peers.py --seed {seed}"),
        f"Python {platform.python_version()}, "
        + ", ".join(f"{name} {version(name)}" for name in PACKAGES)
        + ".",
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--out", type=Path, default=Path("reports/peers.md"))
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    with threadpool_limits(1), warnings.catch_warnings(action="ignore"):
        page = report(arguments.seed)
    arguments.out.parent.mkdir(parents=True, exist_ok=True)
    arguments.out.write_text(page, encoding="utf-8", newline="\n")
    print(f"{page.splitlines()[2].strip('*')}\nThe report is in {arguments.out}.")


if __name__ == "__main__":
    main()
