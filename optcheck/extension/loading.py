"""Running an extension, and getting its tasks.

It travels as its source, to a cluster or to Gradescope, and is run once in each process.
"""

from __future__ import annotations

import hashlib
import inspect
import linecache
import re
import sys
import tempfile
from contextlib import chdir, redirect_stdout
from dataclasses import dataclass, field, replace
from functools import cache
from types import ModuleType
from typing import TYPE_CHECKING, Any

from ..errors import InputError
from ..shared_names import our_oracles

if TYPE_CHECKING:
    from oracles.suites import Task
    from oracles.suites.added.addition import Addition
    from oracles.suites.extend import Draft
    from oracles.suites.model import Property

WITHHELD = "__withheld__"
"""In a kit's copy: the task, name and aspect of each hidden check, which keep its points apart."""
_ALONE = "An extension is one file: it can use installed packages, but no other file of yours."


class ExtensionError(InputError):
    """A mistake in an extension. The message begins with the file and the line."""

    def __init__(self, message: str) -> None:
        super().__init__(*message.partition(": ")[::2])
        self.args = (message,)


@dataclass
class Made:
    """What running the file has made."""

    file: str
    module: ModuleType
    drafts: dict[str, Draft] = field(default_factory=dict)
    """By the name of the task."""
    lines: dict[int, int] = field(default_factory=dict)
    """By the id of each draft and each row, the line at the top level that made it."""

    def mistake(self, made: object, message: object) -> ExtensionError:
        name = self.file.rpartition("/")[2]
        return ExtensionError(f"{name}, line {self.lines[id(made)]}: {message}")


_running: list[Made] = []


@dataclass(frozen=True)
class Extension:
    name: str
    """Of the file, without its folder."""
    source: str

    @property
    def made(self) -> Made:
        return _run(self, our_oracles("suites").__name__)

    @property
    def names(self) -> list[str]:
        """Of the tasks that it makes or adds to."""
        return list(self.made.drafts)

    def defines(self, name: str) -> bool:
        """Its own task comes first, so it keeps working when optcheck gains one of that name."""
        return name in self.made.drafts and not is_addition(self.made.drafts[name])

    def task(self, name: str) -> Task:
        """Its own task, or ours with its additions. Raises ExtensionError for another name."""
        if name not in self.names:
            has = f"it has {', '.join(self.names)}"
            raise ExtensionError(f"{self.name}: it says nothing of a task {name!r}; {has}")
        if not self.defines(name):
            return self.added_to(our_oracles("suites").get_task(name))
        return self._with_withheld(replace(self.made.drafts[name].build(), convention=None))

    def added_to(self, task: Task) -> Task:
        """One of our tasks, in whatever convention, with the problems and checks for it."""
        made, rows = self.made, []
        if (draft := made.drafts.get(task.name)) and is_addition(draft):
            for row in draft.rows:
                try:
                    rows.append(draft.fitted(task, row))  # type: ignore[attr-defined]
                except (ValueError, TypeError) as error:
                    raise made.mistake(row, error) from None
        return self._with_withheld(replace(task, properties=(*task.properties, *rows)))

    def _with_withheld(self, task: Task) -> Task:
        model = our_oracles("suites.model")
        stand_ins = (
            model.Property(name, model.Aspect(aspect), "It is hidden.", None, model.Pool(name))
            for owner, name, aspect in getattr(self.made.module, WITHHELD, ())
            if owner == task.name
        )
        return replace(task, properties=(*task.properties, *stand_ins))


def described(cases: object) -> str:
    """Text that tells whether cases are the same, without the addresses of their objects."""
    return re.sub(r" at 0x[0-9a-fA-F]+|optcheck_extension_\w+", "", repr(cases))


def is_addition(draft: Draft) -> bool:
    return hasattr(draft, "fitted")


def new_task(name: str, *calls: str, promise: str) -> Draft:
    """A task of your own, with a call such as `"dogleg(g, B, radius) -> p[n]"` for each function.

    A bare name in the result is one number, and `status` is a word such as "converged". An array
    has its sizes in brackets, which may use the case: `x[n]`, `H[n, n]`, `y[len(b)]`. `promise`
    tells students what to compute. A size that is not known is a colon, as in `path[:, n]`, and
    other results are written `ok: bool`, `k: int` or `kind: str`. Give the task its checks with
    `@task.check(cases)`.
    """
    return _noted(our_oracles("suites.extend").new_task(name, *calls, promise=promise))


def existing_task(name: str) -> Addition:
    """One of optcheck's tasks, to add to with `task.problem(...)` and `@task.check(cases)`."""
    return _noted(our_oracles("suites.added.addition").existing_task(name))


class _Rows(list["Property"]):
    def append(self, row: Property) -> None:
        _note_line(row)
        super().append(row)


def _noted(draft: Any) -> Any:
    if not _running:
        return draft
    draft, made = replace(draft, rows=_Rows()), _running[-1]
    same = made.drafts.get(draft.name)
    if same and not (is_addition(draft) and is_addition(same)):
        raise ValueError(f"this file has a task {draft.name} already; use what that line returns")
    if same:
        return same
    made.drafts[draft.name] = draft
    _note_line(draft)
    return draft


def _note_line(made: object) -> None:
    frame = inspect.currentframe()
    while frame and _running:
        if (frame.f_code.co_filename, frame.f_code.co_name) == (_running[-1].file, "<module>"):
            _running[-1].lines[id(made)] = frame.f_lineno
        frame = frame.f_back


@cache
def _run(extension: Extension, package: str) -> Made:
    """`package` is the name that `oracles` goes by, since the tasks belong to one copy of it."""
    digest = hashlib.sha256(extension.source.encode()).hexdigest()[:12]
    made = Made(f"{digest}/{extension.name}", ModuleType(f"optcheck_extension_{digest}"))
    # Tracebacks, and the findings that print the teacher's f, read the source from here.
    linecache.cache[made.file] = (0, None, extension.source.splitlines(keepends=True), made.file)
    sys.modules[made.module.__name__] = made.module
    _running.append(made)
    try:
        # In an empty folder, a file that would not travel with it is missed at once.
        with tempfile.TemporaryDirectory() as empty, chdir(empty), redirect_stdout(sys.stderr):
            code = compile(extension.source, made.file, "exec", dont_inherit=True)
            exec(code, vars(made.module))
    except (Exception, SystemExit) as error:
        message = our_oracles("suites.extend.mistakes").located(error, made.file)
        outside = isinstance(error, ModuleNotFoundError | OSError) or "__file__" in message
        raise ExtensionError(message + f". {_ALONE}" * outside) from None
    finally:
        _running.pop()
    return made
