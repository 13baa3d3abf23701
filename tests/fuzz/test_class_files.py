"""Whatever a teacher's file or a download holds, it is read or refused with an `InputError`."""

import io
import tarfile
from contextlib import nullcontext, suppress
from pathlib import Path

import pytest
from hypothesis import strategies as st

from optcheck.atomic.ledger import Ledger
from optcheck.errors import InputError
from optcheck.grading.assignment import load_assignment
from optcheck.grading.changes import last_marks
from optcheck.grading.gradebook.enrolling import enrol
from optcheck.grading.gradebook.filling import fill
from optcheck.grading.gradebook.history import recall
from optcheck.grading.gradebook.reading import read_gradebook
from optcheck.grading.gradescope.metadata import read_submission
from optcheck.grading.intake import Student, open_download
from optcheck.grading.intake.unpack import collect, expand
from optcheck.grading.marks.manual import sync_manual
from optcheck.grading.running.stored_findings import Record, Store

from ..optcheck.grading.builders import ZEROS, zipped
from .mutations import fuzz, mutants, texts

ROOT = Path(__file__).parents[2]
VERSION_1 = ROOT / "tests/optcheck/grading/version_1"
GRADED = VERSION_1 / "graded"
ASSIGNMENT = load_assignment(str(VERSION_1 / "assignment.toml"))[0]
ASSIGNMENTS = [VERSION_1 / "assignment.toml", *sorted(ROOT.glob("examples/**/assignment.toml"))]
WORKSHEET = """\
Identifier,Full name,Status,Group,Grade,Maximum Grade,Grade can be changed,\
Last modified (submission),Last modified (grade),Feedback comments
Participant 1,Student A,Submitted for grading - 1 day 2 hours late,Team 1,,20.00,Yes,\
"Friday, 1 February 2030, 9:00 AM",-,
Participant 2,Student B,Draft (not submitted),Team 2,"7,5",20.00,Yes,-,\
"Friday, 1 February 2030, 9:05 AM",Good
"""
GRADEBOOKS = [WORKSHEET, (GRADED / "canvas.csv").read_text(encoding="utf-8") + "Student E,5,e,EX\n"]
INDEX = """\
submission_1:
  :submitters:
  - :name: Student A
    :sid: '001'
    :email: a@example.com
  :created_at: 2030-02-01 09:00:00.000000000 Z
  :original_due_date: 2030-01-31 09:00:00.000000000 -08:00
  :score: 0.0
"""
PAGE = "<p>Mine:</p><pre>def f(x):<br>&nbsp; return x &lt; 1</pre><![CDATA[a]]><!-- b -->"
DOWNLOADS = [
    {
        "Student A_1_assignsubmission_file/cg.py": ZEROS,
        "Student B_2_assignsubmission_onlinetext_/onlinetext.html": PAGE,
        "Team 1-Student C_3_assignsubmission_file_cg.py": ZEROS,
    },
    {"studenta_LATE_1_101_cg-1.py": ZEROS, "team_2_2_102_lab.zip": zipped({"a/cg.py": ZEROS})},
    {"export/submission_metadata.yml": INDEX, "export/submission_1/cg.py": ZEROS},
    {"class/student-a.py": ZEROS, "class/b/lab.ipynb": '{"cells": []}', "class/c/cg.m": "x = 1"},
]
METADATA = """{"created_at": "2030-02-01T09:00:00.0-08:00",
"assignment": {"due_date": "2030-01-31"},
"users": [{"name": "Student A", "sid": 1, "assignment": {"due_date": "2030-02-02T00:00Z"}}, {}]}"""


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(name, content):
    (path := Path(name).absolute()).parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    return path


def tarred(files, mode):
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode=mode) as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content.encode()))
    return stream.getvalue()


def take_in(download, gradebook=None):
    """As `grade` does, up to the running of the solvers and from their scores on."""
    with suppress(InputError):
        book = gradebook and read_gradebook(saved("book.csv", gradebook), None, "Lab 2")
        enrolled = book.students if book else ()
        path = saved("download.zip", download)
        with open_download(path, ["conjugate_gradients"], (), enrolled) as opened:
            roster = enrol(opened, book or None)
            for submission in roster.submissions:
                assert submission.student.key
                assert expand(collect(submission.nodes)).digest
            if book:
                scores = {submission.student: 1.0 for submission in roster.submissions}
                fill(roster, book, scores, 2.0, recall(Path("out"), book))


@fuzz(60, content=mutants(*(path.read_bytes() for path in ASSIGNMENTS)))
def test_an_assignment(content):
    saved("adapters/own_signature.py", b"")
    saved("starter/Solver.java", b"")
    with suppress(InputError):
        assert load_assignment(str(saved("assignment.toml", content)))[0].max_score >= 0


@fuzz(40, content=mutants((VERSION_1 / "manual.csv").read_bytes()))
def test_manual_marks(content):
    path, students = (
        saved("manual.csv", content),
        [Student("student-01", "11"), Student("New", "3")],
    )
    try:
        marks = sync_manual(path, ASSIGNMENT, students)[0]
    except InputError:
        assert path.read_bytes() == content
        return
    # A code page is told from the words, and is asked for if the completed file leaves a doubt.
    in_utf_8 = content.decode(errors="ignore").encode() == content
    with nullcontext() if in_utf_8 else suppress(InputError):
        assert sync_manual(path, ASSIGNMENT, students)[0] == marks


@fuzz(40, content=mutants(*GRADEBOOKS), download=st.sampled_from(DOWNLOADS))
def test_a_gradebook(content, download):
    take_in(zipped(download), content)


@fuzz(60, data=st.data(), files=st.sampled_from(DOWNLOADS), book=st.sampled_from([*GRADEBOOKS, ""]))
def test_the_names_and_files_of_a_download(data, files, book):
    files = dict(files)
    name = data.draw(st.sampled_from(sorted(files)))
    if data.draw(st.booleans()):
        files[name] = data.draw(mutants(files[name]))
    else:
        files[data.draw(texts(name)).lstrip("\0")[:10_000] or "x"] = files.pop(name)
    take_in(zipped(files), book.encode())


def test_an_empty_folder_that_is_nobodys_leaves_the_others_their_marks():
    book = read_gradebook(saved("book.csv", GRADEBOOKS[1].encode()), None, "Lab 2")
    with open_download(saved("a.zip", zipped({"Student A.py": ZEROS, "x/": ""})), ()) as download:
        roster = enrol(download, book)
        scores = {submission.student: 1.0 for submission in roster.submissions if submission.nodes}
        assert list(fill(roster, book, scores, 2.0, recall(Path(), book)).marks.values()) == [50]


ARCHIVES = [zipped(DOWNLOADS[0]), *(tarred(DOWNLOADS[3], mode) for mode in ("w", "w:bz2", "w:xz"))]


@fuzz(30, content=mutants(*ARCHIVES), nested=st.booleans())
def test_an_archive(content, nested):
    take_in(zipped({"a.zip": content, "b.py": ZEROS}) if nested else content)


@fuzz(25, content=mutants(METADATA))
def test_gradescopes_metadata(content):
    assert read_submission(Path("absent"), saved("about.json", content), ["1"]).student.key


@fuzz(25, content=mutants((GRADED / "out/results.json").read_bytes()))
def test_the_results_of_an_earlier_run(content):
    Path("out/.optcheck/last.marks").unlink(missing_ok=True)
    out = saved("out/results.json", content).parent
    if first := last_marks(out):  # The second time, they come from what the first has stored.
        assert last_marks(out).model_dump_json() == first.model_dump_json()


HISTORY = """{"version": 1, "uploads": [{"column": "Canvas 7", "export": "0",
"marks": {"1": 50.0}, "feedback": {"a.md": "0"}}]}"""


@fuzz(15, content=mutants(HISTORY))
def test_the_history_of_uploads(content):
    saved("out/.optcheck/uploads/history.json", content)
    take_in(zipped(DOWNLOADS[1]), GRADEBOOKS[1].encode())


@fuzz(15, content=mutants((GRADED / "out/.optcheck/student-a.json").read_bytes()))
def test_a_stored_record(content):
    assert isinstance(Store(saved("a.json", content).parent).load("a"), Record | None)


@fuzz(
    25,
    content=mutants(
        '{"version": 1}\n{"file": "a", "sha256": "0"}', '{"file": "a", "copy": "b", "edited": true}'
    ),
)
def test_the_ledger(content):
    with suppress(InputError):
        assert all(
            ".." not in Path(name).parts for name in Ledger(saved("ledger", content)).digests
        )
