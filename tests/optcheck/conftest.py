import textwrap
from contextlib import ExitStack

import pytest

from optcheck.isolation import Limits, protections
from optcheck.isolation.launch import scratch_space
from optcheck.languages.copying import Copy
from optcheck.languages.python.backend import PythonBackend
from optcheck.languages.python.request import Request

from .languages.builders import Positional


@pytest.fixture
def isolated():
    """Makes a proxy for the function `solve` in some source."""
    with ExitStack() as stack:

        def make(source, *, fields=("x", "status"), hidden=(), **limits):
            scratch = stack.enter_context(scratch_space())
            (scratch / "work").mkdir()
            (scratch / "work/solver.py").write_text(textwrap.dedent(source).lstrip("\n"))
            copy = Copy(scratch / "work", ("solver.py",), ("solver.py",), tuple(hidden))
            request = Request(str(copy.folder), copy.files, wanted=("solve()",), fields=fields)
            backend = PythonBackend(request, copy, Limits(**limits))
            stack.callback(backend.close)
            return Positional(backend, Limits(**limits))

        yield make


@pytest.fixture
def guard():
    """Skips a test of a guard that this machine does not have."""

    def require(name):
        if name not in protections().active:
            pytest.skip(f"this machine has no {name} guard")

    return require
