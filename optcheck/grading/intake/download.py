"""Opening a download: past its enclosing folders, and by its platform's layout."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from ...errors import InputError
from . import canvas, gradescope, moodle, plain
from .student import Student, Submission
from .tree import ARCHIVE, CODE, MAX_DEPTH, Node, in_archive, on_disk, walk
from .unpack import DAMAGE, MAX_FILES, defined_in

MAX_TAR_BYTES = 2**30


@dataclass(frozen=True)
class Download:
    platform: str | None
    submissions: list[Submission]
    ignored: list[str]
    """Files beside the submissions that are nobody's work."""

    @property
    def anonymous(self) -> bool:
        """Whether Canvas hides who handed in what."""
        return any(s.origin and s.origin.anonymous for s in self.submissions)


@contextmanager
def open_download(
    path: Path,
    functions: Sequence[str],
    skip: Iterable[Path] = (),
    enrolled: Sequence[Student] = (),
) -> Iterator[Download]:
    """The submissions in a folder or archive, whose files can be read until the block ends.

    `functions` are the names that a solver may have, and `skip` the teacher's own files.
    Those `enrolled` in the gradebook help to read Canvas's names.
    """
    with ExitStack() as stack:
        root = on_disk(path.resolve(), frozenset(p.resolve() for p in skip))
        if CODE.search(root.name) and root.open:
            entries = [root]
        else:
            try:
                root = _opened(root, stack)
            except DAMAGE as error:
                raise InputError(path, f"is not a folder or a readable archive: {error}") from None
            entries = _inside_wrappers(root, functions, stack)
        found = _by_platform(entries, functions, enrolled)
        platform, (submissions, rest) = found or (None, ([], entries))
        others, ignored = plain.read(rest)
        if not submissions + others:
            raise InputError(path, "holds no submissions")
        yield Download(platform, submissions + others, [node.name for node in ignored])


def _by_platform(
    entries: Sequence[Node], functions: Sequence[str], enrolled: Sequence[Student] = ()
) -> tuple[str, plain.Found] | None:
    if found := gradescope.read(entries):
        return "Gradescope", found
    if found := moodle.read(entries):
        return "Moodle", found
    if found := canvas.read(entries, functions, enrolled):
        return "Canvas", found
    return None


def _opened(node: Node, stack: ExitStack) -> Node:
    if node.open is None:
        return node
    return in_archive(node.name, stack.enter_context(node.open()), MAX_TAR_BYTES)


def _inside_wrappers(root: Node, functions: Sequence[str], stack: ExitStack) -> list[Node]:
    """A lone folder encloses the class if a class is in it. If not, it is one student's."""
    entries = best = root.children()
    for _ in range(MAX_DEPTH):
        submissions, rest = plain.read(entries)
        if len(submissions) != 1 or len(entries) - len(rest) != 1:
            break
        (lone,) = (entry for entry in entries if entry not in rest)
        if _by_platform(entries, functions) or not (lone.listing or _is_archive_on_disk(lone)):
            break
        entries = []
        with suppress(*DAMAGE):
            entries = _opened(lone, stack).children()
        solvers = sum(_may_hold_solver(entry, functions) for entry in entries)
        namesake = lone.name == root.name and entries
        if solvers > 1 or namesake or _by_platform(entries, functions):
            best = entries
    return best


def _is_archive_on_disk(node: Node) -> bool:
    """An archive within an archive is opened only under a student's limits."""
    return bool(ARCHIVE.search(node.name)) and node.on_disk


def _may_hold_solver(entry: Node, functions: Sequence[str]) -> bool:
    files = itertools.islice(walk([entry]), MAX_FILES)
    return any(ARCHIVE.search(path) or defined_in(node, functions) for path, node in files)
