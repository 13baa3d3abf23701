"""Submissions in other languages, and marks for the tests that need their tools."""

import shutil
import textwrap
from contextlib import closing, contextmanager
from pathlib import Path

import pytest

from optcheck.isolation import Limits, protections
from optcheck.languages.choosing import language_of
from optcheck.languages.copying import copied
from optcheck.languages.octave.backend import OctaveBackend
from optcheck.languages.octave.choosing import choose
from optcheck.languages.octave.signatures import signature_of
from optcheck.languages.octave.source import read_sources
from optcheck.languages.protocol.backend import ProgramBackend
from optcheck.languages.protocol.commands import prepare
from optcheck.languages.proxy import Proxy
from oracles.conventions.model import Call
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


class Positional(Proxy):
    """Calls one function with the arguments that it is given, of which the first is named x."""

    def __init__(self, backend, limits, name="solve", outputs=1):
        super().__init__(backend, limits)
        self.transcript, self.name, self.outputs = backend.transcript, name, outputs

    def __call__(self, *arguments):
        values = dict(zip("xyz", arguments, strict=False))
        call = Call(f"{self.name}({', '.join(values)})", outputs=self.outputs)
        return super().__call__(call, values)


def written(folder, files):
    texts = {n: textwrap.dedent(t).lstrip() if isinstance(t, str) else t for n, t in files.items()}
    return lay_out(folder / "work", texts)


@contextmanager
def running(folder, files, *, outputs=1, commands=None, watch=(), **limits):
    """A proxy for the function `solve` in some files."""
    limits, name = Limits(**limits), "solve"
    with copied(written(folder, files)) as copy:
        if language_of(copy, get_task("newton"), name, commands) == "octave":
            sources = read_sources(copy.folder, copy.copied)
            choice = choose(sources, name, near=True)
            assert not choice.deviations
            name = signature_of(choice.file, choice.function, sources).name
            backend = OctaveBackend(choice.file, sources, copy, limits, watch)
        else:
            backend = ProgramBackend(prepare(commands, copy, limits), copy, limits)
        with closing(backend):
            backend.start()
            yield Positional(backend, limits, name, outputs)
