"""Names and messages stay text in every output."""

import json

import pytest

from optcheck.grading.classroom import grade_class
from optcheck.grading.running.stored_findings import Record, TaskRecord

from ..builders import CG, assignment, checks, findings, lay_out, read_grades

MARKUP = "<img src=x onerror=alert(1)> [click](x) | *a*"
NAMES = ["=1+1", "@SUM(A1)", "-2", MARKUP, 'two\n"lines", here']


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    root = tmp_path_factory.mktemp("escaping")
    lay_out(root / "class", {f"{name}/cg.py": "" for name in NAMES})
    records = [
        findings(checks("claim")[:1], hint=MARKUP, notes=(MARKUP,), file=MARKUP),
        TaskRecord.failing("import-error", "=" + MARKUP),
    ]

    def run(jobs):
        for number, job in enumerate(jobs):
            yield job.key, Record(tasks={CG: records[number % 2]})

    grade_class(assignment(title=MARKUP), root / "class", root / "out", run)
    return root / "out"


def test_no_cell_is_a_formula(out):
    rows = read_grades(out)
    assert set(rows) == {"'=1+1", "'@SUM(A1)", "'-2", *NAMES[3:]}
    assert not any(text.startswith(("=", "@", "-")) for r in rows.values() for text in r.values())
    assert all((out / row["feedback"]).is_file() for row in rows.values())


def test_json_has_the_names_as_they_are(out):
    students = json.loads((out / "results.json").read_bytes())["students"]
    assert sorted(student["student"] for student in students) == sorted(NAMES)


def test_markdown_has_no_foreign_markup(out):
    for path in (out / "report.md", *(out / "feedback").glob("*.md")):
        text = path.read_text(encoding="utf-8")
        assert "&lt;img" in text
        assert not any(markup in text for markup in ("<img", "[click](", "*a*"))


def test_the_page_has_no_foreign_markup_and_needs_no_other_file(out):
    page = (out / "report.html").read_text(encoding="utf-8")
    assert "&lt;img" in page
    assert not any(text in page for text in ("<img", "<script", "<link", "url(", "://"))


def test_the_report_groups_students_by_bug(out):
    assert f": 3 students\n\nIn {CG}." in (out / "report.md").read_text(encoding="utf-8")
