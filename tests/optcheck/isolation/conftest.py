import textwrap
from contextlib import ExitStack

import pytest

from optcheck.isolation import Limits, protections
from optcheck.isolation.proxy import Proxy
from optcheck.isolation.python import PythonBackend, scratch_space
from optcheck.loading.order import Order


@pytest.fixture
def isolated():
    """Makes a proxy for the function `solve` in some source."""
    with ExitStack() as stack:

        def make(source, *, fields=("x", "status"), hidden=(), **limits):
            scratch = stack.enter_context(scratch_space())
            (scratch / "work").mkdir()
            (scratch / "work/solver.py").write_text(textwrap.dedent(source).lstrip("\n"))
            order = Order(str(scratch / "work"), ("solver.py",), "solve", (), fields)
            backend = PythonBackend(order, Limits(**limits), scratch, hidden)
            stack.callback(backend.stop)
            proxy = Proxy(backend, Limits(**limits))
            proxy.record = backend.record
            return proxy

        yield make


@pytest.fixture
def guard():
    """Skips a test of a guard that this machine does not have."""

    def require(name):
        if name not in protections().active:
            pytest.skip(f"this machine has no {name} guard")

    return require
