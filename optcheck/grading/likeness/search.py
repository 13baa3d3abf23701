"""Searching a class for near copies."""

import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ..assignment import Assignment
from ..intake import Student, Submission, collect, expand
from ..intake.tree import CODE
from ..running.stored_findings import Record
from .choosing import Chosen, choose
from .fingerprints import Runs, distinct, runs_of
from .pairs import Match, common_runs, matches, most_sharers
from .passages import Passage, passages
from .tokens import pieces

# The pairs whose lines are shown. More would make the report too long to read, and slow to open.
SHOWN = 25


@dataclass(frozen=True)
class Pair:
    first: tuple[Student, ...]
    second: tuple[Student, ...]
    """The authors of each submission."""
    score: float
    passages: tuple[Passage, ...]


@dataclass(frozen=True)
class Likeness:
    pairs: tuple[Pair, ...] = ()
    """The most alike first."""
    most_sharers: int = 2
    unread: tuple[Student, ...] = ()
    """Those whose code could not be compared."""
    namesakes: frozenset[str] = frozenset()


def find_similar(
    assignment: Assignment,
    submissions: Sequence[Submission],
    record_of: Callable[[str], Record | None],
    teachers_files: Sequence[Path] = (),
) -> Likeness:
    """`record_of` takes a student's key. Only numbers are kept of each submission's code."""
    teams: dict[object, list[Submission]] = {}
    for submission in (submission for submission in submissions if submission.nodes):
        teams.setdefault(submission.team or submission.author, []).append(submission)
    authors: list[list[Submission]] = []
    views: list[list[Runs]] = [[] for _ in range(len(assignment.task) + 1)]
    unread: list[Student] = []

    def code_of(team: list[Submission]) -> Chosen:
        record = record_of(team[0].author.key) or Record()
        graded = {name: task.visible.file for name, task in record.tasks.items()}
        # Python warns of a doubtful escape in a string, even when it only parses it.
        with warnings.catch_warnings(action="ignore"):
            return choose(expand(collect(team[0].nodes)).files, assignment.task, graded)

    for team in teams.values():
        try:
            code = code_of(team)
            runs = {piece: runs_of(piece) for piece in code.whole}
        except Exception:
            # No mark depends on this, so no file may stop the grading here.
            unread += [member.student for member in team]
            continue
        authors.append(team)
        for view, chosen in zip(views, code.views, strict=True):
            view.append(distinct(runs[piece] for piece in chosen))
    ignored = distinct([common_runs(views[-1]), *_starter_runs(assignment, teachers_files)])
    pairs = []
    for rank, match in enumerate(_best(views, ignored)):
        both, shown = (authors[match.first], authors[match.second]), []
        with suppress(Exception):
            if rank < SHOWN:
                shown = passages(code_of(both[0]).whole, code_of(both[1]).whole, ignored)
        first, second = (tuple(member.student for member in team) for team in both)
        pairs.append(Pair(first, second, match.score, tuple(shown)))
    names = Counter(submission.student.name for submission in submissions)
    return Likeness(
        tuple(pairs),
        most_sharers(sum(len(runs) > 0 for runs in views[-1])),
        tuple(unread),
        frozenset(name for name, times in names.items() if times > 1),
    )


def _best(views: Sequence[Sequence[Runs]], ignored: Runs) -> list[Match]:
    """Each pair once, with its highest score in any view."""
    found = sorted((m for view in views for m in matches(view, ignored)), key=lambda m: m.score)
    best = {(match.first, match.second): match for match in found}
    return sorted(best.values(), key=lambda match: (-match.score, match.first, match.second))


def _starter_runs(assignment: Assignment, teachers_files: Sequence[Path]) -> Iterator[Runs]:
    """Of the files that the assignment names, and of a starter that lies beside it."""
    texts = [*assignment.starter.items(), *(f for t in assignment.task for f in t.provided.items())]
    files = [(name, text.encode(errors="replace")) for name, text in texts]
    for pattern in ("starter*", "starter*/*") if teachers_files else ():
        for path in teachers_files[0].parent.glob(pattern):
            with suppress(OSError):
                files += [(path.name, path.read_bytes())] if CODE.search(path.name) else []
    for name, data in files:
        with suppress(Exception), warnings.catch_warnings(action="ignore"):
            yield distinct(map(runs_of, pieces(name, data) if CODE.search(name) else []))
