"""feedback.zip: everyone's feedback, for one upload."""

import hashlib
import zipfile
from collections.abc import Callable, Collection
from dataclasses import dataclass, field

from ...atomic import Folder
from ..gradebook import Roster
from ..intake import Student, Submission
from ..outputs.summary import Row
from .addressing import Address, addresses, platform_of
from .forms import Page, add, rendered

WHOLE, CHANGED = "feedback.zip", "feedback-changed.zip"


@dataclass
class Packed:
    digests: dict[str, str] = field(default_factory=dict)
    """Of each file's text, by its name in the archive."""
    sent: list[Address] = field(default_factory=list)
    unaddressed: list[Student] = field(default_factory=list)
    """Who has feedback that no name would take to them."""


def pack(
    folder: Folder,
    roster: Roster,
    rows: dict[Student, Row],
    group_page: Callable[[Submission], Page | None],
    overruled: Collection[Student],
) -> Packed:
    """The `overruled` have another mark on the platform than the one in their feedback."""
    due = {s.student for s in roster.submissions if _is_due(roster, s, rows[s.student])}
    packed, platform = Packed(), platform_of(roster) or "the gradebook"
    with folder.replacing(WHOLE) as stream, zipfile.ZipFile(stream, "w") as archive:
        for address in addresses(roster):
            if not (readers := [s for s in address.readers if s.student in due]):
                continue
            first = readers[0]
            page = group_page(first) if address.shared else _own_page(folder, rows[first.student])
            if page is None:
                continue
            packed.digests[address.name] = hashlib.sha256(page.markdown.encode()).hexdigest()[:16]
            if address.shared:
                page = page.with_note(f"This goes to your whole group. Your mark is in {platform}.")
            elif first.student in overruled:
                page = page.with_note(f"The mark that counts is your teacher's, in {platform}.")
            add(archive, address.name, rendered(page, address.form))
            packed.sent.append(address)
    reached = {reader.student for address in packed.sent for reader in address.readers}
    packed.unaddressed = [student for student in rows if student in due and student not in reached]
    return packed


def pack_changed(folder: Folder, names: Collection[str]) -> None:
    with (
        zipfile.ZipFile(folder.path / WHOLE) as whole,
        folder.replacing(CHANGED) as stream,
        zipfile.ZipFile(stream, "w") as archive,
    ):
        for name in names:
            add(archive, name, whole.read(name))


def _is_due(roster: Roster, submission: Submission, row: Row) -> bool:
    """Nothing goes out where there is no mark yet, or to one who may be excused."""
    entry = roster.rows.get(submission.student)
    draft = submission.nodes and roster.book and entry and roster.book.holds_back(entry)
    return row.status != "missing" and row.score is not None and not draft


def _own_page(folder: Folder, row: Row) -> Page:
    path = folder.path / row.feedback
    extras = (extra for extra in path.with_suffix("").glob("*") if extra.is_file())
    files = {extra.relative_to(path.parent).as_posix(): extra.read_bytes() for extra in extras}
    return Page(path.read_text(encoding="utf-8"), files)
