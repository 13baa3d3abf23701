"""Entering the marks, and leaving alone those that the teacher entered."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from ...phrases import count, listed
from ..intake import Student
from ..teacher_files.sheet import number, rounded, spelt
from . import canvas, moodle
from .history import Past, same_mark
from .model import Entry, Gradebook
from .roster import Roster


@dataclass
class Filled:
    content: bytes = b""
    entered: set[Student] = field(default_factory=set)
    marks: dict[str, float] = field(default_factory=dict)
    """By the platform's id, the marks of ours that it will hold after the import."""
    unentered: list[tuple[Student, str, str, str]] = field(default_factory=list)
    """Who, the mark in the gradebook, ours, and why ours was not entered."""
    warnings: list[str] = field(default_factory=list)


def fill(
    roster: Roster, book: Gradebook, scores: Mapping[Student, float], most: float, past: Past
) -> Filled:
    """Enter the scores, scaled from `most` to the gradebook's maximum."""
    filled = Filled(marks=dict(past.ours))
    empty = (s.student for s in roster.submissions if not s.nodes)
    absent = {roster.rows[student].student for student in empty if student in roster.rows}
    cells = {
        entry.student: book.mark(entry)
        for entry in book.entries
        if _may_be_copied(roster, book, entry, entry.student in absent, past)
    }
    capped, changed = [], []
    for student, entry in ((s, roster.rows[s]) for s in scores if s in roster.rows):
        maximum = number(entry.maximum) or most
        mark = rounded(scores[student] * maximum / most, maximum)
        # Moodle passes over a grade above the maximum. Canvas takes it.
        if book.platform == "Moodle" and mark > maximum:
            mark = maximum
            capped.append(student)
        before = book.mark(entry)
        if reason := _hindrance(roster, book, entry, entry.student in absent, past):
            if not _shown_as(before, mark, entry):
                filled.unentered.append((student, before, spelt(mark), reason))
            continue
        comma = "," in entry.maximum and number(entry.maximum)
        cells[entry.student] = spelt(mark).replace(".", "," if comma else ".")
        filled.entered.add(student)
        filled.marks[entry.student.id] = mark
        if before and not same_mark(before, mark):
            changed.append(f"{student} from {before} to {cells[entry.student]}")
    for_import = moodle.for_import if book.platform == "Moodle" else canvas.for_import
    filled.content = for_import(book, cells).to_bytes()
    filled.warnings = _warnings(book, filled, capped, changed, most)
    return filled


def _hindrance(roster: Roster, book: Gradebook, entry: Entry, absent: bool, past: Past) -> str:
    """Why our mark must stay out of this row, if it must."""
    before, ident = book.mark(entry), entry.student.id
    if before.upper() == "EX":
        return "Excused."
    if before.upper() == "N/A":
        return "Not assigned to this student, or anonymous and not yet posted."
    if absent and roster.in_groups and book.platform == "Canvas":
        return "Canvas would give it to this student's whole group."
    if ident in past.restored:
        return "An earlier mark of ours, which you may have put back."
    if before and ident not in past.ours:
        return "Entered by hand."
    if entry.locked:
        return "Locked in Moodle."
    if book.holds_back(entry) and not absent:
        return "A draft."
    return ""


def _may_be_copied(roster: Roster, book: Gradebook, entry: Entry, absent: bool, past: Past) -> bool:
    """Whether importing this cell as it was exported does no harm."""
    before = book.mark(entry)
    if book.platform == "Moodle":
        # A worksheet that shows 12.5 as 13 would make it 13. One without a date was typed in here.
        return _decimals(entry) >= 2 or entry.graded_at in ("-", None)
    if before.upper() in ("", "N/A") or entry.student.id in past.ours:
        return False
    # The old mark of a member without files would go to the whole group, in place of the new one.
    spread = roster.in_groups or any(same_mark(before, mark) for mark in past.ever)
    return before.upper() == "EX" or not (absent and spread)


def _decimals(entry: Entry) -> int:
    """Moodle writes the maximum with as many as the grades."""
    return len(re.sub(r"^[^.,]*[.,]?", "", entry.maximum))


def _shown_as(text: str, mark: float, entry: Entry) -> bool:
    coarse = entry.graded_at is not None and _decimals(entry) < 2
    return same_mark(text, mark) or (coarse and same_mark(text, round(mark, _decimals(entry))))


def _warnings(
    book: Gradebook, filled: Filled, capped: list[Student], changed: list[str], most: float
) -> list[str]:
    warnings = []
    if kept := [row[0] for row in filled.unentered]:
        remedy = f" To replace a mark, empty its cell in {book.path.name}."
        warnings.append(
            f"Our mark was not entered for {count(len(kept), 'student')}: {listed(kept, 5)}. The "
            f"report says why.{remedy * any(before for _, before, *_ in filled.unentered)}"
        )
    if changed:
        warnings.append(
            f"gradebook.csv changes {count(len(changed), 'mark')} of ours that you imported "
            f"earlier: {listed(changed, len(changed))}."
        )
    if capped:
        warnings.append(f"Moodle takes no grade above its maximum; cut to it: {listed(capped, 5)}.")
    if not any(number(entry.maximum) for entry in book.entries):
        warnings.append(f"{book.path.name} gives no maximum, so marks are out of {spelt(most)}.")
    return warnings
