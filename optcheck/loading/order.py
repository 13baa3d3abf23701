"""What a worker is told. The submission can read all of it, so it holds no seed and no answer."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Order:
    root: str
    """The scratch copy of the submission."""
    files: tuple[str, ...]
    """The files in which to look for the solver, relative to the root."""
    name: str
    parameters: tuple[str, ...]
    fields: tuple[str, ...]
    """The contract."""
    function: str | None = None
    """A name to look for in place of the contract's, perhaps as `Class.method`."""
    adapter: str | None = None
    forbidden: tuple[str, ...] = ()
    columns: bool = False
    """Hand vectors over as columns."""
    lean: bool = False
    """Run only those top-level statements that the solver needs."""
    skip: tuple[str, ...] = ()
    """The places of statements that are not to be run at all."""
    signatures: tuple[str, ...] = ()
    """The course template's functions, if the task asks for those in place of `name`."""
