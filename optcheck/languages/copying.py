"""A submission in scratch space, where running it cannot change the original."""

import re
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from ..errors import InputError
from ..isolation.launch import scratch_space
from ..isolation.scratch import MOST_BYTES, MOST_FILES, Code, copy_submission
from ..phrases import listed
from .decoding import decode
from .file_names import PYTHON_SUFFIXES

_CODE = (*PYTHON_SUFFIXES, ".m")


@dataclass(frozen=True)
class Copy:
    folder: Path
    copied: tuple[str, ...]
    """Its files, relative to the folder."""
    named: tuple[str, ...]
    """The file that was asked for, or all those of a folder."""
    hidden: tuple[Path, ...]
    """What must stay unreadable, the original among it."""
    notes: tuple[str, ...] = ()

    @property
    def scratch(self) -> Path:
        """The folder around the copy, in which the submission may write."""
        return self.folder.parent

    @property
    def files(self) -> tuple[str, ...]:
        """The files in which to look for a solver."""
        return tuple(name for name in self.named if name in self.copied)

    @contextmanager
    def again(self) -> Iterator["Copy"]:
        """Another copy. No code may have run in this one, for it could have left links there."""
        with scratch_space() as scratch:
            yield replace(self, folder=shutil.copytree(self.folder, scratch / self.folder.name))


@contextmanager
def copied(
    path: Path, root: Path | None = None, hidden_paths: Sequence[Path] = ()
) -> Iterator[Copy]:
    """A copy of a folder, or of a file with those in `root` that it mentions."""
    if not path.exists():
        raise InputError(path, "does not exist")
    hidden = tuple(p.resolve() for p in (*hidden_paths, root or path))
    first = None if path.is_dir() else path.parent.resolve() / path.name
    source = root.resolve() if root and first else first or path.resolve()
    if first and not first.is_relative_to(source):
        raise InputError(path, f"is not within {root}")
    with scratch_space() as scratch:
        # The folder keeps its name, for `from lab3 import utils` relies on it.
        folder = scratch / (source.name if source.is_dir() and source.name else "submission")
        taken, left = copy_submission(source, folder, first, hidden, CODE)
        home = source if source.is_dir() else source.parent
        named = [first.relative_to(home).as_posix()] if first else _own(taken, folder)
        limit = f"unreadable, or beyond the limit of {MOST_FILES} files and {MOST_BYTES >> 20} MB"
        notes = (f"Left out as {limit}: {listed_files(left)}.",) if left else ()
        yield Copy(folder, tuple(taken), tuple(named), hidden, notes)


def _own(names: Sequence[str], folder: Path) -> list[str]:
    """A kit's extension is often handed in with the work, whose function names it may share."""
    sources = ((n, (folder / n).read_bytes() if n.endswith(".py") else b"") for n in names)
    return [name for name, source in sources if b"\nfrom optcheck.extend " not in b"\n" + source]


def listed_files(names: Sequence[str]) -> str:
    """A file's name may hold a lone surrogate, which no report could store."""
    return listed(names).encode(errors="replace").decode()


def _mentioned(first: Path, files: list[Path], root: Path) -> list[Path]:
    """The files that `first` names, and those that they name: it may lie in someone's home."""
    taken: list[Path] = []
    words = set(first.relative_to(root).parts)
    added, code = [first], (*_CODE, first.suffix.lower())
    if not first.name.lower().endswith(_CODE):
        # In Java or C, files of one folder use each other without naming the file.
        words.update(f.name for f in files if (f.parent, f.suffix) == (first.parent, first.suffix))
    while added:
        for file in added:
            with suppress(OSError):
                if file.name.lower().endswith(code) and file.stat().st_size <= MOST_BYTES:
                    text = decode(file.read_bytes())[0]
                    words.update(re.findall(r"\w+", text), re.findall(r"[\w.-]+", text))
        added = [file for file in files if _is_named(file.relative_to(root), words)]
        files = [file for file in files if file not in added]
        taken += added
    return taken


def _is_named(file: Path, words: set[str]) -> bool:
    if file.suffix in (".py", ".ipynb"):
        module = file.parent.name if file.stem == "__init__" else file.stem
        return not module or module in words
    if file.suffix.lower() == ".m":
        return file.stem in words
    return file.name in words and bool(file.suffix)


CODE = Code(_CODE, _mentioned)
