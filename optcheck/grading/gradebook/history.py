"""What earlier runs put into gradebook.csv, by which our marks are told from the teacher's.

A mark in an export is ours if it stands as it did in the last of our files that was imported.
Every other mark was entered by hand, and so is any of which that cannot be ruled out.
"""

import hashlib
import itertools
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ValidationError

from ... import atomic
from ..teacher_files.sheet import number
from .model import Gradebook

_FILE = Path(".optcheck", "uploads", "history.json")
# Both platforms export two decimals.
_ROUNDING = 0.005 + 1e-9
# A teacher may well put one or two regraded marks back by hand. If more stand as before, and
# none as regraded, the file with the regraded marks was never imported.
_TOO_MANY_TO_RESTORE = 3


class Upload(BaseModel):
    """What one run wrote."""

    column: str
    export: str
    """A digest of the export that it was made from."""
    marks: dict[str, float]
    """By the platform's id. Only ours, and none that was entered by hand."""
    feedback: dict[str, str]
    """A digest of each file in feedback.zip."""


class _Stored(BaseModel):
    version: Literal[1] = 1
    uploads: list[Upload] = []


@dataclass(frozen=True)
class Past:
    """What one export shows of the earlier runs."""

    ours: dict[str, float]
    """Imported marks that nobody has changed."""
    restored: set[str]
    """Marks of ours that we have changed since, and that the teacher may have put back."""
    ever: set[float]
    """All that we have entered for anyone."""
    since_import: list[Upload]
    """From the last one that was imported to the latest. Empty if none was imported."""
    same_export: bool

    def is_new(self, name: str, digest: str) -> bool:
        """Whether the platform may lack this file of feedback."""
        return any(upload.feedback.get(name) != digest for upload in self.since_import)


def same_mark(text: str, mark: float | None) -> bool:
    value = number(text)
    return value is not None and mark is not None and abs(value - mark) <= _ROUNDING


def recall(out: Path, book: Gradebook) -> Past:
    column, export = _identity(book)
    uploads = [upload for upload in _load(out).uploads if upload.column == column]
    # What was written after this export was made cannot have been imported into it.
    earlier = list(itertools.takewhile(lambda upload: upload.export != export, uploads))
    shown = {entry.student.id: book.mark(entry) for entry in book.entries}
    imported = _last_imported(earlier, shown)
    marks = {} if imported is None else earlier[imported].marks
    # A mark that a later run left alone was found to be the teacher's, and stays so.
    latest = earlier[-1].marks if earlier else {}
    ours = {
        w: mark for w, mark in marks.items() if w in latest and same_mark(shown.get(w, ""), mark)
    }
    behind = {who for who in ours if not same_mark(shown[who], latest[who])}
    restored = behind if len(behind) < _TOO_MANY_TO_RESTORE else set()
    return Past(
        ours={who: mark for who, mark in ours.items() if who not in restored},
        restored=restored,
        ever={mark for upload in uploads for mark in upload.marks.values()},
        since_import=[] if imported is None else uploads[imported:],
        same_export=len(earlier) < len(uploads),
    )


def remember(out: Path, book: Gradebook, marks: dict[str, float], feedback: dict[str, str]) -> None:
    column, export = _identity(book)
    stored = _load(out)
    upload = Upload(column=column, export=export, marks=marks, feedback=feedback)
    if upload not in stored.uploads[-1:]:
        stored.uploads.append(upload)
        atomic.write(out / _FILE, stored.model_dump_json())


def _last_imported(uploads: list[Upload], shown: dict[str, str]) -> int | None:
    """The last of which the export shows a mark that was not in the one before."""
    for index in reversed(range(len(uploads))):
        before = uploads[index - 1].marks if index else {}
        for who, mark in uploads[index].marks.items():
            text = shown.get(who, "")
            if same_mark(text, mark) and not same_mark(text, before.get(who)):
                return index
    return None


def _identity(book: Gradebook) -> tuple[str, str]:
    """Moodle dates each grade. From Canvas, any change in the file may mean a later export."""
    facts = [
        e.row if e.graded_at is None else (e.student.id, book.mark(e), e.graded_at)
        for e in book.entries
    ]
    # A worksheet's ids belong to one assignment, and Canvas's header ends in the assignment's id.
    header = book.sheet.header[book.column].strip()
    column = header.rpartition("(")[2].rstrip(")") if book.platform == "Canvas" else ""
    return f"{book.platform} {column}".strip(), hashlib.sha256(repr(facts).encode()).hexdigest()


def _load(out: Path) -> _Stored:
    """Without a history every mark counts as the teacher's, which loses nothing."""
    try:
        return _Stored.model_validate_json((out / _FILE).read_bytes())
    except (FileNotFoundError, ValidationError):
        return _Stored()
