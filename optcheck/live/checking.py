"""`optcheck.check` itself: the part that runs in the notebook."""

import inspect
import json
import math
import numbers
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from types import ModuleType
from typing import Any

from ..shared_names import HOME
from .check_request import REPLY, REQUEST, WORK, CheckRequest
from .naming import named, require_solver
from .ownership import is_library_path
from .result import Finding, Result

_START = "import sys; sys.path[:] = sys.argv[1:]; from optcheck.live.judge import main; main()"
# On Windows nothing interrupts a wait for a process, so the wait is cut into short ones.
_WAIT_SECONDS = 0.1


def check(
    solver: Callable[..., Any] | ModuleType | Sequence[Callable[..., Any]],
    task: str | None = None,
    *,
    own_terms: bool = False,
    call: str | None = None,
    seed: int = 0,
    only: str | Iterable[str] = (),
    seconds: float = 3.0,
    extension: str | os.PathLike[str] | None = None,
) -> Result:
    """Judge a solver, and say why it is wrong. In a notebook the result shows as a page.

        optcheck.check(descend)                             # as it is called, by what it promises
        optcheck.check(newton, task="newton")               # against that task's contract
        optcheck.check(descend, "newton", own_terms=True)   # as a stated method, in any form
        optcheck.check(gd, call="gd(grad, x0, 0.1, tol)")   # where names cannot settle the call

    `solver` is a function, a lambda, a partial, a method or a class. For a task of the course
    template it may also be a list of its functions, or your module. `seed` chooses other generated
    problems, `only` names the properties to check, and `seconds` limits the CPU time of one call.
    `extension` is the path of a teacher's file that defines the task, or adds to it.

    A copy of the solver runs in another process, so nothing here changes, and an interrupt stops
    it at once. Raises TypeError or ValueError for arguments that it cannot use.
    """
    require_solver(solver)
    only = [only] if isinstance(only, str) else only
    _require_options(task, call, seed, only, seconds)
    frame = inspect.currentframe()
    caller = frame and frame.f_back
    given = named(solver, {**caller.f_globals, **caller.f_locals} if caller else {}, call)
    # A frame that is held keeps all the caller's variables alive.
    del frame, caller
    options = (task, bool(own_terms), call, int(seed), list(map(str, only)), float(seconds))
    file = str(Path(extension).resolve()) if extension else None
    asked = CheckRequest(
        given.title, given.setup, *options, isinstance(solver, type), given.advice, file
    )

    from .packing import pack

    with tempfile.TemporaryDirectory(prefix="optcheck-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        pack(given.solvers, given.others, folder / WORK)
        (folder / REQUEST).write_text(json.dumps(asdict(asked)), encoding="utf-8")
        return _read(_reply(folder))


def _require_options(task: Any, call: Any, seed: Any, only: Any, seconds: Any) -> None:
    if not isinstance(task, str | None):
        raise TypeError(
            f'task must be a name such as "newton", not a {type(task).__name__}. '
            "optcheck brings its own problems, so it takes the solver alone."
        )
    if not isinstance(call, str | None):
        raise TypeError('call must be text, such as "gd(grad, x0, 0.1, tol)".')
    if not isinstance(seed, numbers.Integral) or int(seed) < 0:
        raise ValueError(f"seed must be a whole number from 0 on, not {seed!r}.")
    if not isinstance(only, Iterable):
        raise TypeError(f"only must be a property's name, or a list of them, not {only!r}.")
    if not isinstance(seconds, numbers.Real) or not 0 < float(seconds) < math.inf:
        raise ValueError(f"seconds must be a positive number, not {seconds!r}.")


def _reply(folder: Path) -> dict[str, Any]:
    """The judge's path has no folder of the user's, and its workers end when it does."""
    path = [*filter(is_library_path, sys.path), str(HOME)]
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    environment |= {"MPLBACKEND": "agg", "OPENBLAS_NUM_THREADS": "1"}
    with (
        (folder / "errors.txt").open("w+", encoding="utf-8", errors="replace") as errors,
        subprocess.Popen(
            [sys.executable, "-P", "-X", "utf8", "-c", _START, *path],
            # The judge ends when this pipe closes, as it does if the kernel is restarted.
            stdin=subprocess.PIPE,
            stdout=errors,
            stderr=errors,
            cwd=folder,
            env=environment,
            start_new_session=True,
        ) as judge,
    ):
        try:
            while judge.returncode is None:
                with suppress(subprocess.TimeoutExpired):
                    judge.wait(_WAIT_SECONDS)
        finally:
            judge.kill()
            judge.wait()
        if judge.returncode:
            errors.seek(0)
            ending = f"optcheck's own process ended with the code {judge.returncode}"
            raise RuntimeError(f"{ending}, so the solver was not judged.\n{errors.read()}".strip())
    return json.loads((folder / REPLY).read_text(encoding="utf-8"))


def _read(reply: dict[str, Any]) -> Result:
    match reply:
        case {"refused": str(reason)}:
            raise ValueError(reason)
        case {"interrupted": True}:
            raise KeyboardInterrupt
    findings = tuple(
        Finding(**entry | {key: tuple(entry[key]) for key in ("properties", "lines")})
        for entry in reply["findings"]
    )
    reply["findings"] = findings
    return Result(**reply)
