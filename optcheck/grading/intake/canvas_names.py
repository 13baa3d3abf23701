"""The names in Canvas's download: `lastfirst_LATE_123_456_cg.py` is user 123's attachment 456.

A group's name may end in a number and a file's may begin with one, so `team_3_123_456_cg.py`
can be read in two ways. The gradebook, or else the rest of the download, says which is meant.
"""

import math
import re
import statistics
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..teacher_files.sheet import folded
from .student import Student

_TAIL = r"_(?:(?P<attachment>[1-9]\d*)_(?P<file>.+)|(?:link|text)\.html)"
_ANONYMOUS = re.compile(rf"(?P<late>LATE_)?(?P<name>anon)_(?P<id>[A-Za-z0-9]+){_TAIL}", re.DOTALL)
_AFTER_NAME = rf"(?P<late>_LATE|_late)?_(?P<id>[1-9]\d*){_TAIL}"
_NAMED = re.compile(rf"(?P<name>.*?){_AFTER_NAME}", re.DOTALL)
# Canvas takes a number out from between two underscores, so a name has one at most, at its end.
_NUMBERED = re.compile(rf"(?P<name>.*?_\d+){_AFTER_NAME}", re.DOTALL)
# Groups are counted from 1, while ids are drawn from those of a whole university.
_MOST_GROUPS = 99


@dataclass(frozen=True)
class Reading:
    name: str
    id: str
    attachment: str
    """Empty for a text entry or a link."""
    file: str
    late: bool
    anonymous: bool = False


def readings(entry: str) -> list[Reading]:
    """None for a name that is not Canvas's, and two where the first number may be the group's."""
    if match := _ANONYMOUS.fullmatch(entry):
        return [_reading(match)]
    if not (first := _NAMED.fullmatch(entry)):
        return []
    second = _NUMBERED.fullmatch(entry)
    if second and not first["late"] and second["name"] == f"{first['name']}_{first['id']}":
        return [_reading(first), _reading(second)]
    return [_reading(first)]


def settle(choices: Sequence[list[Reading]], enrolled: Sequence[Student]) -> list[Reading]:
    """One reading of each name."""
    names = {student.id: student.name for student in enrolled}
    if not all(choice[0].anonymous for choice in choices):
        # Canvas hides every name or none, so this is somebody who is called Anon.
        choices = [[replace(r, anonymous=not r.id.isdigit()) for r in c] for c in choices]
    choices = [_in_gradebook(choice, names) for choice in choices]
    sure = [choice[0] for choice in choices if len(choice) == 1]
    models = [reading for reading in sure if reading.attachment and not reading.anonymous]
    if models:
        # The users of one course, and the files of one week, have ids of about one size.
        typical = [statistics.median(column) for column in zip(*map(_sizes, models), strict=True)]
        return [min(choice, key=lambda r: math.dist(_sizes(r), typical)) for choice in choices]
    return _by_pattern(choices)


def is_named(student: Student, name: str) -> bool:
    """Whether `name` is this student's as Canvas spells it in a download, and not a group's."""
    whole, given = (re.sub(r"[\W_]", "", folded(text)) for text in (student.name, name))
    # Older releases leave out every letter that is not ASCII.
    spellings = (whole, whole.encode("ascii", "ignore").decode())
    return any(given in spelt or sorted(given) == sorted(spelt) for spelt in spellings)


def _reading(match: re.Match[str]) -> Reading:
    attachment, file = match["attachment"] or "", match["file"] or match.string
    anonymous = match.re is _ANONYMOUS
    return Reading(match["name"], match["id"], attachment, file, bool(match["late"]), anonymous)


def _in_gradebook(choice: list[Reading], names: dict[str, str]) -> list[Reading]:
    known = [reading for reading in choice if reading.id in names]
    named = [r for r in known if is_named(Student(names[r.id]), r.name)]
    return named[:1] or known or choice


def _sizes(reading: Reading) -> tuple[float, float]:
    """A text entry has no attachment, and an anonymous id is no number."""
    user = 0.0 if reading.anonymous else math.log(int(reading.id))
    return user, math.log(int(reading.attachment)) if reading.attachment else user


def _by_pattern(choices: Sequence[list[Reading]]) -> list[Reading]:
    """With nothing sure to compare with: `team_1` beside `team_2`, or a number too small."""
    pairs = {(choice[0].name, choice[0].id) for choice in choices if len(choice) > 1}
    namesakes = Counter(name for name, _ in pairs)
    groups = any(number > 1 for number in namesakes.values()) and len(namesakes) <= len(pairs) / 2
    settled = []
    for first, *others in choices:
        counted = bool(others) and int(first.id) <= _MOST_GROUPS
        rising = counted and int(first.id) < int(first.attachment) < int(others[0].attachment or 0)
        settled.append(others[0] if others and (groups or rising) else first)
    return settled
