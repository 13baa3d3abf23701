"""A folder of outputs, in which only what optcheck wrote is ever replaced or removed."""

from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager, suppress
from pathlib import Path
from typing import BinaryIO, Self

import click

from ..errors import InputError
from . import files
from .ledger import Copy, Ledger, digest_of, private_ledger

KEPT = "optcheck-kept"
"""The folder for copies. It can turn up among anyone's files, so its name says where it is from."""


class Folder:
    """Each output is named by its path from the folder, with forward slashes.

    As a context manager it is one run: at the end, earlier outputs that were not written again
    are removed, and the user is told of any copies.
    """

    def __init__(
        self, path: Path, *, inputs: Sequence[Path] = (), ledger: Path | None = None, part: str = ""
    ) -> None:
        """Without a file for the `ledger`, it is kept out of sight, one for each `part`.

        Runs of different parts share the folder, and leave each other's outputs alone.
        """
        self.path = path
        # The folder itself may lie within an input, which then passes over it.
        given = [
            source
            for source in map(files.resolved, inputs)
            if not files.resolved(path).is_relative_to(source)
        ]
        self._inputs = {*map(files.identity, given), *map(str, given)}
        self._ledger = Ledger(ledger) if ledger else private_ledger(path / part)
        self._written: dict[str, str] = {}
        self._copies_folder: Path | None = None

    def write(self, name: str, content: str | bytes) -> None:
        data = files.as_bytes(content)
        self._make_way(name, digest_of(data))
        files.write(self.path / name, data)

    def replacing(self, name: str) -> AbstractContextManager[BinaryIO]:
        self.require_no_input(name)
        return files.replacing(
            self.path / name, approve=lambda draft: self._make_way(name, digest_of(draft))
        )

    def remove(self, name: str) -> None:
        """Only a file of ours, and with it any subfolder that it leaves empty."""
        self._written.pop(name, None)
        path = self.path / name
        if name not in self._ledger.digests or self._is_input(path) or path.is_dir():
            return
        self._keep_if_edited(name)
        with files.naming(path, path):
            path.unlink(missing_ok=True)
        files.drop_draft(path)
        with suppress(OSError):
            for subfolder in Path(name).parents[:-1]:
                (self.path / subfolder).rmdir()

    def retire(self, prefix: str = "") -> None:
        """What an earlier run wrote, and this one has not, must not pass for this run's."""
        for name in sorted(self._ledger.digests.keys() - self._written.keys()):
            if name.startswith(prefix):
                self.remove(name)

    def adopt(self, names: Iterable[str]) -> None:
        """Take files for ours that no ledger lists. They may be edited, so each gets a copy."""
        unlisted = (name for name in names if name not in self._ledger.digests)
        if found := [name for name in unlisted if (self.path / name).is_file()]:
            self._ledger.rewrite(dict.fromkeys(found, ()) | self._ledger.digests, self.copies)

    def is_intact(self, name: str) -> bool:
        path = self.path / name
        return path.is_file() and digest_of(path) in self._ledger.digests.get(name, ())

    def require_free(self, names: Iterable[str]) -> None:
        """Refuse now what writing would refuse after the work."""
        for name in names:
            self.require_no_input(name)
            path = self.path / name
            if not path.exists():
                continue
            # An empty file holds nothing to lose, and is how a script reserves a name.
            if not path.is_file() or (name not in self._ledger.digests and path.stat().st_size):
                raise foreign(path)

    def require_no_input(self, name: str) -> None:
        if self._is_input(self.path / name):
            cause = "is an input, or part of one, and would be overwritten; choose another --out"
            raise InputError(self.path / name, cause)

    def keep_edited(self) -> None:
        """Make now the copies that writing would make, so that an output can tell of them."""
        for name in sorted(self._ledger.digests):
            self._keep_if_edited(name)

    @property
    def is_new(self) -> bool:
        """Whether no ledger lists anything here."""
        return not self._ledger.digests

    @property
    def copies(self) -> list[Copy]:
        """Those of this run, and of any that was interrupted before it could tell of them."""
        return list(self._ledger.copies)

    def finish(self) -> list[Copy]:
        """End the run. Returns the copies, of which the caller has to tell the user."""
        self.retire()
        copies = self.copies
        self._ledger.rewrite({name: [digest] for name, digest in self._written.items()})
        return copies

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: type[BaseException] | None, *details: object) -> None:
        copies = [] if failure else self.finish()
        for copy in (copy for copy in copies if copy.edited):
            what = f"{self.path / copy.file} had been edited"
            click.echo(f"Warning: {what}. That version is in {self.path / copy.copy}.", err=True)
        if unsure := [copy for copy in copies if not copy.edited]:
            what = f"{self.path / unsure[0].file}{' and others' * (len(unsure) > 1)}"
            where = self.path.joinpath(*Path(unsure[0].copy).parts[:2])
            click.echo(f"Note: in case you had edited {what}, {where} has a copy.", err=True)

    def _make_way(self, name: str, digest: str) -> None:
        path = self.path / name
        self.require_no_input(name)
        if not (path.is_file() and digest_of(path) == digest):
            self.require_free([name])
            self._keep_if_edited(name)
        self._ledger.add(name, digest)
        self._written[name] = digest

    def _keep_if_edited(self, name: str) -> None:
        path, known = self.path / name, self._ledger.digests.get(name, set())
        if not path.is_file() or not path.stat().st_size or (digest := digest_of(path)) in known:
            return
        if self._copies_folder is None or (self._copies_folder / name).exists():
            self._copies_folder = files.dated(self.path / KEPT)
        files.copy(path, self._copies_folder / name)
        copy = f"{KEPT}/{self._copies_folder.name}/{name}"
        self._ledger.add_copy(Copy(name, copy, edited=bool(known)))
        self._ledger.add(name, digest)

    def _is_input(self, path: Path) -> bool:
        real = files.resolved(path)
        return not self._inputs.isdisjoint({files.identity(real), *map(str, real.parents)})


def foreign(path: Path) -> InputError:
    cause = "was not written by optcheck, and would be overwritten; move it, or write elsewhere"
    return InputError(path, cause)
