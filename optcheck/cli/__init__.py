"""The `optcheck` command. Each module here is a subcommand, and names it `command`.

They import the numerical libraries only when they run, so that `--help` answers at once.
"""

import gc
import importlib
import os
import pkgutil
import sys
import tempfile
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import click

from ..errors import MAKE_ROOM, InputError, shortage
from ..machine import require_address_space

_OBJECTS_BETWEEN_COLLECTIONS = 50_000
"""Python's own threshold is 700, at which a tenth of a short command goes on collecting."""


class _BadInput(click.ClickException):
    exit_code = 2


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [m.name for m in pkgutil.iter_modules(__path__) if not m.name.startswith("_")]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in (names := self.list_commands(ctx)):
            ctx.fail(f"No such command {cmd_name!r}. The commands are {', '.join(names)}.")
        return importlib.import_module(f"{__name__}.{cmd_name}").command

    def invoke(self, ctx: click.Context) -> Any:
        with _in_one_line():
            require_address_space()
            return super().invoke(ctx)


@contextmanager
def _in_one_line() -> Iterator[None]:
    """What the user can put right is no traceback, and not the exit code of a failed check."""
    try:
        yield
    except InputError as error:
        raise _BadInput(str(error)) from None
    except Exception as error:
        file = error.filename if isinstance(error, OSError) else None
        if lack := shortage(error):
            cause = f"{file}: {lack}" if file else lack
            raise _BadInput(f"{cause}. {MAKE_ROOM}") from None
        if isinstance(error, OSError) and file:
            raise _BadInput(f"{file}: {error.strerror}") from None
        raise


@click.group("optcheck", cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="optcheck")
def group() -> None:
    """Check, diagnose and grade optimisation solvers.

    Exit codes: 0 all passed, 1 a check failed, 2 nothing could be judged: the call or an input
    file is wrong, or the disk or the memory is full.
    """


def main() -> None:
    # The problems are small, and the work is spread over processes: BLAS threads only compete.
    for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    # Most objects come from imports and are never freed, so Python's frequent searches are wasted.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    # Reports are written in mathematics, which a legacy code page cannot always spell.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    try:
        # Hypothesis would otherwise leave a folder wherever the command is run.
        with _in_one_line(), _scratch_folder() as scratch:
            os.environ["HYPOTHESIS_STORAGE_DIRECTORY"] = scratch
            group(prog_name="optcheck")
    except _BadInput as error:
        with suppress(OSError):
            error.show()
        sys.exit(error.exit_code)
    except Exception:
        # Python's own exit code would be 1, which says that a check failed.
        traceback.print_exc()
        sys.exit(_BadInput.exit_code)
    finally:
        _drop_unwritten_output()
        # Nor is the last one, at exit, of any use.
        gc.freeze()


def _scratch_folder() -> "tempfile.TemporaryDirectory[str]":
    try:
        return tempfile.TemporaryDirectory(prefix="optcheck-", ignore_cleanup_errors=True)
    except FileNotFoundError:
        cause = "no temporary file can be written; is the disk full?"
        raise _BadInput(f"{cause} Make room, or set TMPDIR to another folder.") from None


def _drop_unwritten_output() -> None:
    """If the output goes to a full disk, Python would try again at exit, and change the code."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
