"""Gradescope's export: a folder for each submission, and an index of their authors."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime

import yaml

from ...errors import InputError
from .plain import Found, contents
from .student import Student, Submission
from .tree import Node

_INDEX = "submission_metadata.yml"


def read(entries: Sequence[Node]) -> Found | None:
    by_name = {entry.name: entry for entry in entries}
    if not (index := by_name.pop(_INDEX, None)) or not index.open:
        return None
    found: dict[Student, Submission] = {}
    try:
        # The base loader builds only strings, so ids keep their zeros and Ruby's tags do no harm.
        records = yaml.load(index.read(), getattr(yaml, "CBaseLoader", yaml.BaseLoader))
        for folder, record in records.items():
            entry = by_name.pop(folder, None)
            nodes, time = tuple(contents(entry) if entry else ()), _time(record.get(":created_at"))
            authors = record.get(":submitters") or [{":name": folder}]
            team = min(author.get(":email") or author[":name"] for author in authors)
            for author in authors:
                student = Student(author[":name"], author.get(":sid") or author.get(":email", ""))
                before = found[student].time if student in found else None
                if not (before and time and before > time):
                    found[student] = _with_due(Submission(student, nodes, team, time=time), record)
    except (yaml.YAMLError, AttributeError, KeyError, TypeError, ValueError) as error:
        raise InputError(_INDEX, f"is not as Gradescope writes it: {error}") from None
    return list(found.values()), list(by_name.values())


def _with_due(submission: Submission, record: object) -> Submission:
    """An export has no due dates, but for those that our own autograder left in its results."""
    match record:
        case {":results": {"extra_data": {"optcheck": {"version": "1", **dates}}}}:
            due, own = (_time(str(dates.get(key, ""))) for key in ("due", "own_due"))
            time = submission.time
            return replace(submission, due=own, late_by=time - due if time and due else None)
    return submission


def _time(text: str | None) -> datetime | None:
    """Ruby puts a space before the offset, and writes UTC if it gives none."""
    if not text:
        return None
    time = datetime.fromisoformat(re.sub(r" (?=Z|[+-]\d)", "", text))
    return time if time.tzinfo else time.replace(tzinfo=UTC)
