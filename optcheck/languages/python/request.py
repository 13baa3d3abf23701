"""What a worker is to load. The submission can read all of it, so it holds no seed or answer."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

# scipy itself, and the packages that bring it along.
_SCIPY = re.compile(rb"scipy|sklearn|cvxpy|statsmodels|numdifftools")


@dataclass(frozen=True)
class Request:
    root: str
    """The scratch copy of the submission."""
    files: tuple[str, ...]
    """The files in which to look, relative to the root."""
    whole_file: str | None = None
    """The file of which every function is wanted, in place of those in `wanted`."""
    wanted: tuple[str, ...] = ()
    """The functions to look for, as in `newton(f, x0)`."""
    function: str | None = None
    """A name to look for in place of the first, perhaps as `Class.method`."""
    adapter: str | None = None
    fields: tuple[str, ...] = ()
    """If there are any, nothing else is sent back of a mapping or an object that is returned."""
    forbidden: tuple[str, ...] = ()
    uses_scipy: bool = True
    """Whether scipy is to be ready before the submission is loaded."""
    lean: bool = False
    """Run only those top-level statements that the functions need."""
    skip: tuple[str, ...] = ()
    """The places of statements that are not to be run at all."""
    together: bool = False
    """The wanted functions are a task's `functions`, such as the course template's."""
    methods: tuple[str, ...] = ()
    """Those of the oracle that they return. Of several files, one that defines them all leads."""

    @property
    def names(self) -> list[str]:
        return [function.partition("(")[0] for function in self.wanted]


def mentions_scipy(sources: Iterable[bytes]) -> bool:
    """In any encoding: UTF-16 differs from ASCII by its zero bytes."""
    return any(_SCIPY.search(source.replace(b"\0", b"")) for source in sources)
