"""Submissions in other languages, and marks for the tests that need their tools."""

import shutil
import textwrap
from contextlib import contextmanager
from pathlib import Path

import pytest

from optcheck.isolation import Limits, protections
from optcheck.isolation.proxy import Proxy
from optcheck.isolation.python import scratch_space
from optcheck.isolation.scratch import copy_submission
from optcheck.languages.backend import ProgramBackend
from optcheck.languages.choosing import program_for
from optcheck.loading.order import Order
from oracles.suites import get_task

from ..grading.builders import lay_out

EXAMPLES = Path(__file__).parents[3] / "examples"
needs_octave = pytest.mark.skipif(not shutil.which("octave-cli"), reason="Octave is not installed")
needs_java = pytest.mark.skipif(not shutil.which("javac"), reason="no JDK is installed")


def example(name):
    return (EXAMPLES / name).read_text(encoding="utf-8")


def require_guards():
    if missing := protections().missing:
        pytest.skip(f"this machine lacks the guards {', '.join(missing)}")


@contextmanager
def running(folder, files, *, parameters=("x",), fields=("x",), commands=None, watch=(), **limits):
    """A proxy for the function `solve` in some files."""
    texts = {n: textwrap.dedent(t).lstrip() if isinstance(t, str) else t for n, t in files.items()}
    source, limits = lay_out(folder / "work", texts), Limits(**limits)
    with scratch_space() as scratch:
        copy = scratch / "work"
        copied, _ = copy_submission(source, copy, None, ())
        order = Order(str(copy), tuple(copied), "solve", parameters, fields, forbidden=watch)
        program = program_for(get_task("newton"), order, copied, commands, limits, scratch, ())
        backend = ProgramBackend(program, order, limits, scratch, ())
        proxy = Proxy(backend, limits)
        proxy.record = backend.record
        try:
            backend.start()
            yield proxy
        finally:
            backend.stop()
