"""Matching a gradebook's rows to the submissions, and writing the grades into them."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace

from ..files.sheet import cell, folded, number, put, rounded, spelt
from ..intake import Download, Student, Submission
from .reading import Entry, Gradebook
from .roster import Roster


def enrol(download: Download, book: Gradebook | None) -> Roster:
    submissions, platform = download.submissions, download.platform
    if not book:
        return Roster(download, None, submissions)
    index: dict[str, dict[Student, Entry]] = defaultdict(dict)
    for entry in book.entries:
        for label in filter(None, (entry.student.name, entry.student.id, *entry.aliases)):
            index[_loose(label)][entry.student] = entry
    by_id = {entry.student.id: entry for entry in book.entries}
    rows: dict[Student, Entry] = {}
    for student in (submission.student for submission in submissions):
        if student.id and platform == book.platform:
            found = [by_id[student.id]] if student.id in by_id else []
        else:
            # Another platform's id means nothing here, unless it is a login or an address.
            logins = [e for e in index[_loose(student.id)].values() if student.id in e.aliases]
            found = (logins if student.id else []) or list(index[_loose(student.name)].values())
        if len(found) == 1:
            rows[student] = found[0]
    claims = Counter(entry.student for entry in rows.values())
    rows = {student: entry for student, entry in rows.items() if claims[entry.student] == 1}
    everyone = []
    for submission in submissions:
        if row := rows.get(submission.student):
            late = submission.late or row.late_by is not None
            everyone.append(replace(submission, late=late, late_by=row.late_by))
        else:
            remark = f"No row of {book.path.name} is clearly this student's; enter it yourself."
            everyone.append(replace(submission, remarks=(*submission.remarks, remark)))
    taken = {*claims, *(submission.student for submission in submissions)}
    absent = {entry.student: entry for entry in book.entries if entry.student not in taken}
    return Roster(download, book, everyone + [Submission(s) for s in absent], rows | absent)


def fill(
    book: Gradebook, rows: Mapping[Student, Entry], scores: Mapping[Student, float], most: float
) -> list[str]:
    """Enter the scores, scaled from `most` to the gradebook's maximum. Returns warnings."""
    capped = replaced = 0
    for student, score in scores.items():
        if entry := rows.get(student):
            maximum = number(entry.maximum) or most
            value = score * maximum / most
            # Moodle rejects a worksheet with a grade above the maximum. Canvas takes it.
            if book.platform == "Moodle" and round(value, 4) > maximum:
                value, capped = maximum, capped + 1
            text = spelt(rounded(value, maximum))
            comma = "," in entry.maximum and number(entry.maximum)
            before = cell(entry.row, book.column)
            replaced += bool(before) and number(before) != number(text)
            put(entry.row, book.column, text.replace(".", "," if comma else "."))
    unscaled = not any(number(entry.maximum) for entry in book.entries)
    warnings = {
        f"Moodle takes no grade above its maximum; cut down to it: {capped}.": capped,
        f"Grades already in {book.path.name} that the filled copy replaces: {replaced}.": replaced,
        f"{book.path.name} gives no maximum, so the grades are out of {spelt(most)}.": unscaled,
    }
    return [text for text, applies in warnings.items() if applies]


def _loose(name: str) -> str:
    """The same for `Family, Given`, `given_family` and `Given Family`."""
    words = re.findall(r"[^\W_]+", folded(name))
    # The order of numbers matters: 01-02 is not 02-01.
    numbers = [word for word in words if word.isdigit()]
    return " ".join(sorted(word for word in words if not word.isdigit()) + numbers)
