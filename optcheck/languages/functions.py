"""A submission's functions, for a caller that does not yet know which it wants or how to call it.

For example:

    with opened(path) as submission, submission.loaded(submission.files[0]) as loaded:
        name = loaded.signatures[0].name
        x = loaded.caller()(Call(f"{name}(grad, x0)"), {"grad": grad, "x0": x0})
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, closing, contextmanager
from functools import cached_property
from pathlib import Path, PurePosixPath

from oracles.conventions.signature import Signature

from ..isolation import Limits, Protections, protections
from .backend import Backend, cpu_seconds
from .copying import Copy, copied
from .decoding import decode
from .file_names import is_octave, is_python, rank
from .octave.backend import OctaveBackend
from .octave.matlab_only import live_script
from .octave.signatures import signatures
from .octave.source import Source, read_sources
from .problem import Problem, Unusable
from .proxy import Proxy
from .python.backend import PythonBackend, uses_scipy
from .python.request import Request
from .python.snippet import import_line
from .python.sources import read_source

__all__ = ["Loaded", "Submission", "opened"]

_LEAST_SILENCE = 1 / 3
"""A slow language has a longer limit so that marks are the same in all. Where no mark is given, its
first endless loop is waited for only this share of it, or about as long as one in Python."""


class Loaded:
    """One file's functions, ready to be called."""

    def __init__(
        self,
        backend: Backend,
        limits: Limits,
        signatures: tuple[Signature, ...],
        import_line: Callable[[str], str],
    ) -> None:
        self.signatures = signatures
        self.import_line = import_line
        """Gives the source with which a snippet gets at a top-level name."""
        self._backend, self._limits, self._transcript = backend, limits, backend.transcript

    def caller(self) -> Proxy:
        """A `Caller` that has the submission's whole time, whatever earlier ones have used."""
        self._backend.renew()
        silence = max(1 / self._backend.pace, _LEAST_SILENCE)
        return Proxy(self._backend, self._limits, self._backend.seconds, silence)

    def clock(self) -> float:
        return cpu_seconds(self._backend)

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(self._transcript.remarks["note"])

    @property
    def forbidden_calls(self) -> tuple[str, ...]:
        return tuple(self._transcript.remarks["forbidden"])

    @property
    def protections(self) -> Protections:
        return self._transcript.protections

    @property
    def output(self) -> str:
        return self._transcript.output

    @property
    def blocked_by(self) -> Problem | None:
        """A failure during loading that later made a call fail."""
        return self._transcript.blocked_by


class Submission:
    """Each file is loaded in a copy of its own, so that running one cannot spoil another."""

    def __init__(self, copy: Copy, limits: Limits, forbidden: Sequence[str]) -> None:
        code = (name for name in copy.files if is_python(name) or is_octave(name))
        self.files = tuple(sorted(code, key=rank))
        """The files in which to look for a solver, the likeliest first."""
        self.notes = copy.notes
        self.unopened = live_script(copy.files)
        """Why a file that may hold the solver is not among them."""
        self._copy, self._limits, self._forbidden = copy, limits, tuple(forbidden)

    def text(self, file: str) -> str:
        """The source. Of a notebook that is its code cells."""
        path = self._copy.folder / file
        if is_octave(file):
            return decode(path.read_bytes())[0]
        return "\n".join(cell.text for cell in read_source(path, file).cells)

    def public_function(self, file: str) -> Signature | None:
        """The one that MATLAB code beside this file can call. Nothing is run to find it."""
        if file not in self._sources or self._sources[file].is_script:
            return None
        return next(iter(signatures(file, self._sources)), None)

    def loaded(self, file: str) -> AbstractContextManager[Loaded]:
        """Entering it raises Unusable if the file cannot be loaded."""
        return self._in_octave(file) if is_octave(file) else self._in_python(file)

    @contextmanager
    def _in_python(self, file: str) -> Iterator[Loaded]:
        is_notebook = read_source(self._copy.folder / file, file).is_notebook
        with self._copy.again() as copy:
            files = tuple(filter(is_python, copy.files))
            request = Request(
                str(copy.folder),
                files,
                file,
                forbidden=self._forbidden,
                uses_scipy=uses_scipy(copy),
            )
            with closing(PythonBackend(request, copy, self._limits)) as backend:
                backend.start()
                found = tuple(function.signature for function in backend.found.functions)
                yield Loaded(
                    backend, self._limits, found, lambda n: import_line(file, is_notebook, n, n)
                )

    @contextmanager
    def _in_octave(self, file: str) -> Iterator[Loaded]:
        if file not in self._sources:
            raise Unusable("no-code", f"{file} is too large to be source code.")
        own = PurePosixPath(file)

        def advice(name: str) -> str:
            if name == own.stem and not self._sources[file].is_script:
                return f"% Run this in the folder of {own.name}."
            return f"% First copy the function {name} from {own.name} to a file {name}.m."

        backend = OctaveBackend(file, self._sources, self._copy, self._limits, self._forbidden)
        backend.transcript.protections = protections()
        with closing(backend):
            yield Loaded(backend, self._limits, signatures(file, self._sources), advice)

    @cached_property
    def _sources(self) -> dict[str, Source]:
        return read_sources(self._copy.folder, self._copy.copied)


@contextmanager
def opened(
    path: Path,
    *,
    root: Path | None = None,
    limits: Limits = Limits(),  # noqa: B008
    forbidden: Sequence[str] = (),
    hidden_paths: Sequence[Path] = (),
) -> Iterator[Submission]:
    """One student's file or folder. The options are those of `judge`."""
    with copied(path, root, hidden_paths) as copy:
        yield Submission(copy, limits, forbidden)
