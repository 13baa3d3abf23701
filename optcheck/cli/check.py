"""`optcheck check`: solvers, with a diagnosis."""

import math
import shlex
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from ..errors import InputError
from ._by_assignment import REFUSED, check_by_assignment, is_assignment
from ._task import call_from, extension_from, extension_option, task_named

if TYPE_CHECKING:
    from oracles.suites import SuiteResult, Task

    from ..judging import Judgement
    from ..languages.protocol.commands import Commands

_OUTPUT = click.Path(dir_okay=False, path_type=Path)
_PATIENCE = 2.5
"""The CPU seconds for which more findings are sought after the first. Most suites need one."""


@dataclass(frozen=True)
class _Options:
    path: Path
    json_file: Path | None
    markdown: Path | None
    seed: int
    only: tuple[str, ...]
    function: str | None
    own_terms: bool
    thorough: bool
    call: str | None
    adapter: Path | None
    build: str | None
    run: str | None
    extension: Path | None

    def line(self, task: "Task | None") -> str:
        """The command that gives the same findings."""
        words = ["optcheck", "check", *([task.name] if task else []), str(self.path)]
        options = [("--seed", str(self.seed)), ("--function", self.function), ("--call", self.call)]
        options += [("--adapter", str(self.adapter or "")), ("--build", self.build)]
        options += [("--extension", str(self.extension or ""))]
        options += [("--run", self.run), *(("--only", name) for name in self.only)]
        words += [word for flag, value in options if value for word in (flag, value)]
        return shlex.join(words + ["--own-terms"] * self.own_terms + ["--thorough"] * self.thorough)

    @property
    def patience(self) -> float:
        return math.inf if self.thorough or self.only else _PATIENCE


@click.command("check", short_help="Check a solver, and say why it is wrong.")
@click.argument("words", metavar="[TASK_OR_TOML] PATH", nargs=-1, required=True)
@click.option("--own-terms", is_flag=True, help="Judge the mathematics of TASK, not its contract.")
@click.option("--call", metavar="CALL", help='How to call it, as in "gd(grad, x0, 0.1, tol)".')
@click.option("--json", "json_file", type=_OUTPUT, help="Also write the findings as JSON.")
@click.option("--markdown", type=_OUTPUT, help="Also write a report, with pictures beside it.")
@click.option("--seed", type=click.IntRange(0), default=0, help="Try other generated cases.")
@click.option("--only", metavar="PROPERTY", multiple=True, help="Check just this. May be repeated.")
@click.option("--thorough", is_flag=True, help="Run every check, even if a slow solver has failed.")
@click.option("--function", metavar="NAME", help="Your function, if the task names it otherwise.")
@click.option(
    "--adapter",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="A Python file that calls your solver in its own way.",
)
@click.option("--build", metavar="COMMAND", help="Compile a solver in another language.")
@click.option("--run", metavar="COMMAND", help="Start it, to speak optcheck's protocol.")
@extension_option
def command(words: tuple[str, ...], **given: Any) -> None:
    """Check the solvers in PATH, a file, notebook or folder.

    With PATH alone, every solver found there is judged on its own terms: as it is called, and by
    what it promises. With a TASK, the solver is held to that task's contract, unless --own-terms
    or --call is given. `optcheck tasks` lists the tasks and their contracts.

    With an assignment.toml, PATH is what you would hand in. It is marked by that assignment's
    rubric, out of the checks that are not hidden.

    Python and MATLAB (.m) files are run as they are. Any other language needs a TASK and --run.
    """
    if len(words) > 2:
        raise click.UsageError(f"Give one PATH, after at most one TASK; not {' '.join(words)}.")
    if is_assignment(words[-1]):
        raise click.UsageError(f"Give the PATH of your work after the assignment {words[-1]}.")
    options = _Options(Path(words[-1]), **given)
    names_task = len(words) == 2 and not is_assignment(words[0])
    task = task_named(words[0], extension_from(options.extension)) if names_task else None
    if options.extension and len(words) == 1:
        raise click.UsageError("With --extension, name the TASK before the PATH.")
    if task is None and not options.path.exists() and _is_task(words[0]):
        raise click.UsageError(f"Missing argument 'PATH', after the task {words[0]}.")
    _require_source(options.path)
    for output in filter(None, (options.json_file, options.markdown)):
        if _is_code(output) or output.resolve() == options.path.resolve():
            raise InputError(output, "is source code, and a report would overwrite it")
    if is_assignment(words[0]):
        raise SystemExit(_by_assignment(words[0], options))
    from ..atomic import require_apart

    outputs = {"--json": options.json_file, "--markdown": options.markdown}
    require_apart(outputs, [options.path, options.adapter])
    if task is None or options.own_terms or options.call is not None:
        raise SystemExit(_on_own_terms(task, options))
    raise SystemExit(_by_contract(task, options))


def _is_task(word: str) -> bool:
    from oracles.suites import TASKS

    return word in TASKS


def _by_assignment(name: str, options: _Options) -> int:
    context = click.get_current_context()
    given = [
        parameter.opts[0]
        for parameter in context.command.params
        if context.get_parameter_source(parameter.name or "") is not ParameterSource.DEFAULT
    ]
    for flag in (flag for flag in given if flag in REFUSED):
        raise click.UsageError(
            f"{flag} does not go with an assignment, since {REFUSED[flag]}. "
            f"To use it without a mark, run: optcheck check TASK {options.path} {flag} …"
        )
    seed = options.seed if "--seed" in given else None
    return check_by_assignment(name, options.path, seed, options.json_file, options.markdown)


def _by_contract(task: "Task", options: _Options) -> int:
    from ..judging import judge
    from ..judging.contract_form import explained
    from ..languages.decoding import decode
    from ..reporting import check as report
    from ..reporting.progress import waiting

    _require_properties(task, options.only)
    path, adapter = options.path, options.adapter
    commands = _commands(task, options.build, options.run)
    with waiting(options.patience) as onlooker:
        judgement = judge(
            task,
            path,
            seed=options.seed,
            only=options.only or None,
            function=options.function,
            adapter=decode(adapter.read_bytes())[0] if adapter else None,
            root=None if path.is_dir() else path.parent,
            commands=commands,
            hidden_paths=[options.extension] if options.extension else [],
            onlooker=onlooker,
        )
        if not (adapter or commands) and (judgement.unfilled or not options.only):
            named = ["--function", options.function] if options.function else []
            pointer = shlex.join(["optcheck", "check", task.name, str(path), *named, "--own-terms"])
            judgement = explained(task, path, judgement, options.function, pointer, onlooker)
    _warn(judgement)
    if judgement.suite is not None:
        report.show(judgement, judgement.suite)
    if options.json_file:
        report.write_json(options.json_file, task, judgement)
    if options.markdown:
        subject = judgement.file or path.name
        report.write_markdown(options.markdown, subject, judgement, options.line(task))
    if judgement.suite is None:
        assert judgement.problem is not None
        raise InputError(path, report.problem_text(judgement.problem))
    return _exit_code([judgement.suite])


def _exit_code(suites: "list[SuiteResult | None]") -> int:
    judged = [suite for suite in suites if suite is not None]
    for mistake in dict.fromkeys(mistake for suite in judged for mistake in suite.mistakes):
        click.echo(f"Error: the extension has a mistake at {mistake}", err=True)
    return 1 if any(suite.failed for suite in judged) else 0 if all(suites) else 2


def _on_own_terms(task: "Task | None", options: _Options) -> int:
    from ..judging.candidates import Wish
    from ..judging.own_terms import examine
    from ..reporting import own_terms as report
    from ..reporting.progress import waiting

    if options.adapter or options.run or options.build:
        raise click.UsageError("--adapter, --build and --run are for a task's own contract.")
    if task and task.functions:
        raise click.UsageError(f"{task.name} is a contract. Leave it out to judge on own terms.")
    call, extension = call_from(options.call), extension_from(options.extension)
    if task and extension and extension.defines(task.name):
        raise click.UsageError(f"{task.name} has only the call that {extension.name} gives it.")
    wish = Wish(task.name if task else None, options.function, call, options.seed, options.only)
    extend = extension.added_to if extension else None
    with waiting(options.patience) as onlooker:
        found = examine(options.path, replace(wish, extend=extend, onlooker=onlooker))
    _warn(found[0].judgement)
    if options.json_file:
        report.write_json(options.json_file, found)
    if options.markdown:
        report.write_markdown(options.markdown, options.path.name, found, options.line(task))
    suites = [examined.judgement.suite for examined in found if examined.is_solver]
    if all(suite is None for suite in suites):
        raise InputError(options.path, report.problems_text(found))
    report.show_all(found)
    return _exit_code(suites)


def _warn(judgement: "Judgement") -> None:
    if warning := judgement.protections.warning:
        click.echo(f"Warning: {warning}", err=True)


def _commands(task: "Task", build: str | None, run: str | None) -> "Commands | None":
    from ..languages.protocol.commands import Commands

    if run is None:
        if build is not None:
            raise click.UsageError("--build needs --run as well.")
        return None
    if task.functions:
        raise click.UsageError(f"{task.name} has several functions, so it takes no --run.")
    try:
        return Commands(run, build)
    except ValueError as error:
        raise click.UsageError(str(error)) from None


def _is_code(path: Path) -> bool:
    from ..languages.protocol.commands import SOURCE

    return path.suffix.lower() in (".py", ".ipynb", ".m") or bool(SOURCE.search(path.name))


def _require_properties(task: "Task", only: tuple[str, ...]) -> None:
    names = [prop.name for prop in task.properties]
    for name in only:
        if name not in names:
            raise click.UsageError(
                f"{task.name} has no property {name!r}. It has {', '.join(names)}."
            )


def _require_source(path: Path) -> None:
    if path.exists():
        return
    folder = next(parent for parent in (*path.parents, Path()) if parent.is_dir())
    nearby = sorted(
        entry.name + "/" * entry.is_dir()
        for entry in folder.iterdir()
        if not entry.name.startswith((".", "__")) and (entry.is_dir() or _is_code(entry))
    )
    listed = ", ".join(nearby[:20]) + ", …" * (len(nearby) > 20) or "no source files"
    where = "The current folder" if folder == Path() else f"The folder {folder}"
    raise InputError(path, f"does not exist. {where} has {listed}.")
