"""A model of a Canvas assignment: what it exports, and the rules by which it imports.

The rules are those of `lib/content_zipper.rb`, `lib/gradebook_exporter.rb`,
`lib/gradebook_importer.rb` and `app/models/abstract_assignment.rb`.
"""

import csv
import io
import re
import zipfile
from dataclasses import dataclass, field

from ..builders import zipped

IDENTITY = ["Student", "ID", "SIS User ID", "SIS Login ID", "Section"]
LAB, QUIZ = "Lab (70)", "Quiz (71)"


@dataclass
class User:
    name: str
    group: str | None = None
    marks: dict = field(default_factory=dict)
    comments: list = field(default_factory=list)
    """The name and the content of each file."""


@dataclass
class Canvas:
    people: dict[int, User]
    one_by_one: bool = False
    """Whether the members of a group are graded apart."""
    anonymous: dict[int, str] | None = None
    maximum: int = 20
    work: dict = field(default_factory=dict)
    last_attachment: int = 90_000

    def hand_in(self, who, files, late=False):
        attachments = {}
        for name, content in files.items():
            self.last_attachment += 1
            attachments[self.last_attachment] = (name, content)
        self.work |= dict.fromkeys(self._group(who), (attachments, late))

    def mark(self, who, mark, column=LAB):
        """It goes to all of the group who are not excused."""
        alone = self.one_by_one or mark == "EX" or column != LAB
        for member in [who] if alone else self._group(who):
            if member == who or self.people[member].marks.get(column) != "EX":
                self.people[member].marks[column] = mark

    def marks(self, column=LAB):
        return {who: user.marks.get(column) for who, user in self.people.items()}

    def download(self):
        members = {}
        for who, (attachments, late) in self.work.items():
            user = self.people[who]
            as_group = user.group and not self.one_by_one
            if as_group and who != min(self._group(who), key=lambda w: self.marks()[w] == "EX"):
                continue
            name = re.sub(r"_(\d+)_", r"\1", user.group if as_group else user.name).lower()
            parts = [*["LATE"] * late, "anon", self.anonymous[who]] if self.anonymous else None
            prefix = re.sub(r"\W", "", "_".join(parts or [name, *["LATE"] * late, str(who)]))
            for attachment, (file, content) in attachments.items():
                typed = file in ("text.html", "link.html")
                members[f"{prefix}_{file}" if typed else f"{prefix}_{attachment}_{file}"] = content
        return zipped(members)

    def export(self):
        rows = [
            [*IDENTITY, "Notes", QUIZ, LAB, "Current Score"],
            [*[""] * 7, "Manual Posting", ""],
            ["    Points Possible", *[""] * 5, "5.00", f"{self.maximum:.2f}", "(read only)"],
        ]
        for who, user in self.people.items():
            cells = [_cell(user.marks.get(column)) for column in (QUIZ, LAB)]
            rows.append([user.name, who, f"S{who}", f"s{who}", "A", "a note", *cells, "80.00"])
        stream = io.StringIO()
        csv.writer(stream).writerows(rows)
        return stream.getvalue().encode()

    def import_marks(self, data):
        """Each cell that differs from the live one is a change, and an empty one too."""
        header, *rows = csv.reader(io.StringIO(data.decode("utf-8-sig")))
        assert header[:5] == IDENTITY
        columns = [name for name in header[5:] if name not in ("Notes", "Current Score")]
        assert set(columns) <= {LAB, QUIZ}, "an unknown header makes a new assignment"
        changes = []
        for row in (dict(zip(header, row, strict=True)) for row in rows if row[1]):
            live = self.people[int(row["ID"])].marks
            for column, text in ((column, row[column]) for column in columns):
                mark = text if text in ("EX", "N/A") else float(text) if text else None
                # Canvas's page compares texts, by which the export's 7.50 is not the live 7.5.
                if text != str(live.get(column, "")) and live.get(column) != "N/A":
                    changes.append((int(row["ID"]), mark, column))
        for who, mark, column in changes:
            if mark != self.people[who].marks.get(column):
                self.mark(who, mark, column)

    def import_feedback(self, data):
        """Every file must find its readers, even where Canvas knows no group's name."""
        archive = zipfile.ZipFile(io.BytesIO(data))
        for path in archive.namelist():
            parts = [part for part in path.split("_") if part != "LATE"]
            if parts[0] == "anon":
                (who,) = (who for who, hidden in self.anonymous.items() if hidden == parts[1])
                attachment = int(parts[2])
            else:
                who, attachment = [int(part) for part in parts if part.isdigit()][:2]
            assert not parts[-1].startswith("link")
            shown_as = self.work[who][0][attachment][0]
            for member in self._group(who):
                self.people[member].comments.append((shown_as, archive.read(path)))

    def page(self, who):
        return "\n".join(content.decode() for _, content in self.people[who].comments) or None

    def _group(self, who):
        group = self.people[who].group
        return [w for w, user in self.people.items() if user.group == group] if group else [who]


def _cell(mark):
    return f"{mark:.2f}" if isinstance(mark, int | float) else mark or ""
