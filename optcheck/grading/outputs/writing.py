"""Writing the marks, the feedback and the reports into the results folder."""

from collections.abc import Iterable

from ...atomic import Folder
from ..assignment import Assignment
from ..likeness import similar_csv
from ..marks.grade import Grade
from .feedback import Attachments, feedback
from .report import report_html, report_markdown
from .summary import Summary
from .tables import feedback_path, grades_csv, results_json


def write_grades(
    folder: Folder, assignment: Assignment, grades: Iterable[Grade], summary: Summary
) -> None:
    with grades_csv(folder, assignment) as add_row, results_json(folder, assignment) as add_result:
        for grade in grades:
            _write_feedback(folder, assignment.heading, grade)
            add_row(grade)
            add_result(grade)
            summary.add(grade)


def _write_feedback(folder: Folder, title: str, grade: Grade) -> None:
    page, attachments = feedback_path(grade), Attachments(grade.student.key)
    folder.write(page, feedback(title, grade, attachments))
    for name, content in attachments.files.items():
        folder.write(f"{page.removesuffix('.md')}/{name}", content)


def write_reports(folder: Folder, summary: Summary) -> None:
    folder.write("similar.csv", similar_csv(summary.likeness))
    folder.write("report.md", report_markdown(summary))
    with folder.replacing("report.html") as stream:
        stream.writelines(piece.encode() for piece in report_html(summary))
