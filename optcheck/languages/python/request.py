"""What a worker is to load. The submission can read all of it, so it holds no seed or answer."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Request:
    root: str
    """The scratch copy of the submission."""
    files: tuple[str, ...]
    """The files in which to look, relative to the root."""
    whole_file: str | None = None
    """The file of which every function is wanted, in place of those in `wanted`."""
    wanted: tuple[str, ...] = ()
    """The functions to look for, as in `newton(f, x0)`. Several are the course template's."""
    function: str | None = None
    """A name to look for in place of the first, perhaps as `Class.method`."""
    adapter: str | None = None
    fields: tuple[str, ...] = ()
    """If there are any, nothing else is sent back of a mapping or an object that is returned."""
    forbidden: tuple[str, ...] = ()
    lean: bool = False
    """Run only those top-level statements that the functions need."""
    skip: tuple[str, ...] = ()
    """The places of statements that are not to be run at all."""

    @property
    def names(self) -> list[str]:
        return [function.partition("(")[0] for function in self.wanted]
