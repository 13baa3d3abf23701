"""A model of a Moodle assignment: what it exports, and the rules by which it imports.

The rules are those of `mod/assign/`: `classes/downloader.php`, `gradingtable.php`,
`feedback/offline/` and `feedback/file/importziplib.php`.
"""

import csv
import io
import re
import zipfile
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from ..builders import zipped

DATE = "%A, %d %B %Y, %I:%M %p"
RUSSIAN = {
    "Identifier": "Идентификатор",
    "Participant ": "Участник",
    "Participant": "Участник",
    "Full name": "Полное имя",
    "Email address": "Адрес электронной почты",
    "Status": "Состояние ответа",
    "Group": "Группы",
    "Marker": "Оценщик",
    "Grade": "Оценка",
    "Maximum Grade": "Максимальная оценка",
    "Grade can be changed": "Оценка может быть изменена",
    "Last modified (submission)": "Последнее изменение (ответ)",
    "Last modified (grade)": "Последнее изменение (оценка)",
    "Feedback comments": "Отзыв в виде комментария",
    "Submitted for grading": "Отправлено для оценивания",
    "Draft (not submitted)": "Черновик (не отправлено)",
    "No submission": "Нет ответа на задание",
}


@dataclass
class Participant:
    name: str
    group: int | None = None
    grade: float | None = None
    graded_at: datetime | None = None
    locked: bool = False
    feedback: dict = field(default_factory=dict)


@dataclass
class Moodle:
    people: dict[int, Participant]
    groups: dict[int, str] | None = None
    """By id, in group work."""
    before_4_1: bool = False
    anonymous: bool = False
    flat: bool = False
    words: dict = field(default_factory=dict)
    decimals: int = 2
    maximum: int = 20
    work: dict = field(default_factory=dict)
    now: datetime = datetime(2030, 2, 1, 9)

    def hand_in(self, who, files, status="Submitted for grading", late=""):
        self.work[self._owner(who)] = (files, self._word(status) + f" - {late} late" * bool(late))

    def mark(self, who, grade):
        self.now += timedelta(minutes=5)
        self.people[who].grade, self.people[who].graded_at = grade, self.now

    def marks(self):
        return {who: person.grade for who, person in self.people.items()}

    def download(self):
        members = {}
        for who in self.people:
            for name, content in self.work.get(self._owner(who), ({},))[0].items():
                kind = "onlinetext" if name == "onlinetext.html" else "file"
                joint = "_" if self.flat else "_/" if self.before_4_1 else "/"
                members[f"{self._prefix(who)}_assignsubmission_{kind}{joint}{name}"] = content
        return zipped(members)

    def export(self):
        self.now += timedelta(minutes=5)
        rows = [self._row(who, person) for who, person in self.people.items()]
        stream = io.StringIO()
        csv.writer(stream).writerows([map(self._word, rows[0]), *(row.values() for row in rows)])
        return stream.getvalue().encode("utf-8-sig")

    def import_marks(self, data, box=False):
        """The `box` allows updating records that are newer than the worksheet."""
        for row in csv.DictReader(io.StringIO(data.decode("utf-8-sig"))):
            who = int(row[self._word("Identifier")].removeprefix(self._word("Participant ")))
            person, text = self.people[who], row[self._word("Grade")]
            when = row[self._word("Last modified (grade)")]
            exported = datetime(1970, 1, 1) if when == "-" else datetime.strptime(when, DATE)
            stale = person.graded_at and person.graded_at > exported + timedelta(seconds=60)
            if text and not person.locked and (box or not stale):
                grade = float(text.replace(",", "."))
                if grade != person.grade and 0 <= grade <= self.maximum:
                    self.mark(who, grade)

    def import_feedback(self, data):
        """Every file must find its readers."""
        readers = {who: [who] for who in self.people}
        if self.groups is not None and not self.before_4_1:
            readers = {g: [w for w, p in self.people.items() if p.group == g] for g in self.groups}
        archive = zipfile.ZipFile(io.BytesIO(data))
        for path in archive.namelist():
            assert "/" not in path
            assert path[0] not in ".~"
            _, number, subtype, plugin, name = path.split("_", 4)
            assert (subtype, plugin) in (("assignsubmission", "file"), ("assignfeedback", "file"))
            for who in readers[int(number)]:
                self.people[who].feedback[name] = archive.read(path).decode()
                self.mark(who, self.people[who].grade)

    def page(self, who):
        return self.people[who].feedback.get("feedback.html")

    def _word(self, english):
        return self.words.get(english, english)

    def _owner(self, who):
        return who if self.groups is None else ("group", self.people[who].group)

    def _group_name(self, who):
        return self.groups.get(self.people[who].group, "Default group")

    def _prefix(self, who):
        name, number = self._word("Participant") if self.anonymous else self.people[who].name, who
        if self.groups is not None and self.before_4_1:
            name = f"{self._group_name(who)}-{name}"
        elif self.groups is not None:
            name, number = self._group_name(who).replace("&", "&amp;"), self.people[who].group
        name = re.sub(r"""[&<>"`|':\\/]""", "", name.replace("_", " "))
        return f"{name}_{number}" if number else name

    def _number(self, value):
        text = "" if value is None else f"{value:.{self.decimals}f}"
        return text.replace(".", ",") if self.words else text

    def _row(self, who, person):
        work = self.work.get(self._owner(who))
        row = {"Identifier": f"{self._word('Participant ')}{who}"}
        if not self.anonymous:
            row |= {"Full name": person.name, "Email address": f"s{who}@example.com"}
        row["Status"] = work[1] if work else self._word("No submission")
        if self.groups is not None:
            row["Group"] = self._group_name(who)
        return row | {
            "Marker": "Marker M",
            "Grade": self._number(person.grade),
            "Maximum Grade": self._number(self.maximum),
            "Grade can be changed": "No" if person.locked else "Yes",
            "Last modified (submission)": datetime(2030, 1, 31).strftime(DATE) if work else "-",
            "Last modified (grade)": person.graded_at.strftime(DATE) if person.graded_at else "-",
            "Feedback comments": "",
        }
