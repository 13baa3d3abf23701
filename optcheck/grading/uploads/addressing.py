"""The name that takes each file of feedback.zip to its readers, and who those are."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import PurePosixPath

from ..gradebook import Roster
from ..intake import Origin, Student, Submission
from ..intake.tree import CODE

_TEXT = re.compile(rf"\.(txt|md|tex)$|{CODE.pattern}", re.IGNORECASE)
# Of a student's files, the one to answer is the one that Canvas's own viewer shows best.
_FORMS = ("text", "notebook", "zip", "disguised")


@dataclass(frozen=True)
class Address:
    name: str
    form: str
    """html, text, notebook or zip. Or `disguised`, for text under a name that hides it."""
    readers: tuple[Submission, ...]
    """Everyone here to whom the platform will show it."""
    shared: bool = False
    """It goes to a whole group, so it may hold nothing that is one member's alone."""


def platform_of(roster: Roster) -> str | None:
    """The one that will take feedback.zip. A worksheet's ids serve for any download."""
    if roster.download.platform in ("Moodle", "Canvas"):
        return roster.download.platform
    book = roster.book
    # In group work Moodle would read a participant's id as a group's.
    individual = book and book.platform == "Moodle" and book.english and not roster.in_groups
    return "Moodle" if individual else None


def addresses(roster: Roster) -> Iterator[Address]:
    match platform_of(roster):
        case "Moodle":
            yield from _for_moodle(roster)
        case "Canvas":
            yield from _for_canvas(roster)
        case _:
            yield from (Address(f"{s.student.key}.html", "html", (s,)) for s in roster.submissions)


def _for_moodle(roster: Roster) -> Iterator[Address]:
    by_author: dict[Student, list[Submission]] = defaultdict(list)
    for submission in roster.submissions:
        by_author[submission.author].append(submission)
    own_book = roster.book and roster.book.platform == "Moodle" and not roster.in_groups
    for readers in by_author.values():
        origin, row = readers[0].origin, roster.rows.get(readers[0].student)
        if not origin and row and own_book:
            origin = Origin(row.student.name, row.student.id)
        if origin and origin.id:
            # Moodle splits at underscores, and passes over names that begin with a dot or a tilde.
            name = re.sub(r"[\W_]+", " ", origin.name).strip()[:60] or "Participant"
            whole = f"{name}_{origin.id}_assignsubmission_file_feedback.html"
            yield Address(whole, "html", tuple(readers), shared=bool(readers[0].group))


def _for_canvas(roster: Roster) -> Iterator[Address]:
    """A comment goes to the whole group, even if its members are graded one by one."""
    teams: dict[str, list[Submission]] = defaultdict(list)
    for submission in roster.submissions:
        teams[submission.team].append(submission)
    for submission in roster.submissions:
        if not (origin := submission.origin) or not origin.attachments:
            continue
        attachment, file = min(origin.attachments, key=lambda a: _FORMS.index(_form(a[1])))
        # Canvas takes a name whose last part begins with `link` for that of a link.
        if file.rpartition("_")[2].startswith("link"):
            file = f"feedback{PurePosixPath(file).suffix}"
        name = f"{_canvas_name(origin)}_{origin.id}_{attachment}_{file}"
        # Only the member who uploaded the files may be able to receive it, so each is sent one.
        readers = teams[submission.team] if submission.team else [submission]
        yield Address(name, _form(file), tuple(readers), shared=bool(submission.team))


def _form(file: str) -> str:
    """Canvas gives the feedback the name of the student's own file, so it must open as one."""
    if suffix := re.search(r"\.(ipynb|zip)$", file.lower()):
        return "zip" if suffix[1] == "zip" else "notebook"
    return "text" if _TEXT.search(file) else "disguised"


def _canvas_name(origin: Origin) -> str:
    """Canvas takes the first two numbers for the ids, and `anon` for a sign of anonymity."""
    if origin.anonymous:
        return "anon"
    parts = origin.name.split("_")
    if parts[0] in ("anon", "") or any(part.isdigit() for part in parts):
        return "-".join(["for", *parts])
    return origin.name
