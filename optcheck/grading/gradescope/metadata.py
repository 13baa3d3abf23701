"""Who submitted, when, and when it was due, from Gradescope's submission_metadata.json.

Gradescope does not promise the file's form, so whatever cannot be read is taken as not given.
That never makes a student late.
"""

import json
from collections.abc import Collection
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from ..intake import Student, Submission
from ..intake.tree import on_disk


def read_submission(folder: Path, about: Path, special: Collection[str]) -> Submission:
    """`special` are the students for whom the assignment has an adapter or a function's name."""
    try:
        metadata = json.loads(about.read_bytes())
    except (OSError, ValueError, RecursionError):
        metadata = None
    users = _field(metadata, "users")
    users = users if isinstance(users, list) and users else [None]
    members = [
        Student(_text(user, "name"), _text(user, "sid") or _text(user, "email")) for user in users
    ]
    time, usual = _moment(metadata, "created_at"), _moment(metadata, "assignment", "due_date")
    dates = {date for user in users if (date := _moment(user, "assignment", "due_date") or usual)}
    # A group gets one score, so an extension for one member serves them all.
    due = max(dates, default=None)
    remarks = ["The group's members have different due dates, and the latest was used."]
    return Submission(
        next((m for m in members if any(map(m.is_called, special))), members[0]),
        tuple(on_disk(folder.resolve()).children()) if folder.is_dir() else (),
        team=min(_text(user, "email") or _text(user, "name") for user in users),
        time=time,
        late_by=time - due if time and due else None,
        due=due if due != usual else None,
        remarks=tuple(remarks * (len(dates) > 1)),
    )


def _field(value: Any, *keys: str) -> Any:
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value


def _text(value: Any, *keys: str) -> str:
    found = _field(value, *keys)
    return str(found) if isinstance(found, str | int) else ""


def _moment(value: Any, *keys: str) -> datetime | None:
    try:
        moment = datetime.fromisoformat(_text(value, *keys))
    except ValueError:
        return None
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
