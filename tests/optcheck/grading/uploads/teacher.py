"""A teacher, who goes between a platform and the command."""

import csv
from dataclasses import dataclass
from pathlib import Path

from click.testing import CliRunner

from optcheck.cli import group

from ..builders import CG

GOOD, BAD = ({"cg.py": f"def conjugate_gradients(): ...  # {word}"} for word in ("good", "bad"))
"""Work for tests that do not run it."""


@dataclass
class Teacher:
    site: object
    home: Path
    settings: str = ""
    output: str = ""

    @property
    def out(self):
        return self.home / "results"

    def grade(self, *options, download=True, export=True, gradebook=True, exit_code=0):
        if download:
            (self.home / "all.zip").write_bytes(self.site.download())
        if export:
            (self.home / "export.csv").write_bytes(self.site.export())
        toml = f'title = "Lab"\n[[task]]\nname = "{CG}"\npoints = 10\n{self.settings}'
        (self.home / "lab.toml").write_text(toml)
        arguments = [self.home / "lab.toml", self.home / "all.zip", "--out", self.out, *options]
        arguments += ["--workers", 1, *["--gradebook", self.home / "export.csv"] * gradebook]
        result = CliRunner().invoke(group, ["grade", *map(str, arguments)], catch_exceptions=False)
        self.output = " ".join(result.output.split())
        assert result.exit_code == exit_code, result.output

    def upload(self, feedback="feedback.zip", **options):
        if (self.out / "gradebook.csv").exists():
            self.site.import_marks((self.out / "gradebook.csv").read_bytes(), **options)
        if feedback:
            self.site.import_feedback((self.out / feedback).read_bytes())

    def enter(self, student, **cells):
        """In manual.csv."""
        rows = self.table("manual.csv")
        (row,) = (row for row in rows if row["student"] == student)
        row |= cells
        with (self.out / "manual.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([row.keys(), *(each.values() for each in rows)])

    def table(self, name):
        with (self.out / name).open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    def row(self, student):
        (row,) = (row for row in self.table("grades.csv") if student in (row["student"], row["id"]))
        return row

    def mark_of(self, student):
        """Ours, on the platform's scale."""
        row = self.row(student)
        return round(float(row["score"]) * self.site.maximum / float(row["max_score"]), 2)

    def unentered(self):
        """The report's table, by student: the gradebook's mark, ours, and the reason."""
        report = (self.out / "report.md").read_text(encoding="utf-8")
        section = report.partition("## Marks that were not entered")[2].partition("\n## ")[0]
        rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in section.splitlines()]
        return {row[0]: tuple(row[1:]) for row in [row for row in rows if row][2:]}
