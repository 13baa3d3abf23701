"""Nothing that a teacher typed is lost, and every mark that changes is listed."""

import csv
import errno
import itertools
import json
import os
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from optcheck.cli import group
from optcheck.errors import InputError
from optcheck.grading.classroom import grade_class
from optcheck.grading.gradebook import read_gradebook
from optcheck.grading.intake import unpack
from optcheck.grading.outputs import writing
from optcheck.grading.running import local
from optcheck.grading.running.stored_findings import Record

from ..atomic.builders import contents, files_of_at_most, kept
from .builders import CG, RIGHT, assignment, findings, lay_out, read_grades, run_here, zipped

GRADED_BY_0_1_0 = Path(__file__).with_name("version_1") / "graded"
ROSTER = "Student,ID,Lab (7)\nPoints Possible,,100\na,1,\nb,2,\nabsent,3,\n"


def all_right(jobs):
    for job in jobs:
        yield job.key, Record(fingerprint=job.fingerprint, tasks={CG: findings()})


@pytest.fixture
def out(tmp_path):
    return lay_out(tmp_path, {"class/a.py": "", "class/b.py": "", "book.csv": ROSTER}) / "out"


def grade(out, run=all_right, book=None, **keys):
    root = out.parents[1] if out.parent.name == "class" else out.parent
    book = read_gradebook(root / book, None, "") if book else None
    return grade_class(assignment(**keys), root / "class", out, run, book=book)


def append(path, text):
    with path.open("a") as file:
        file.write(text)
    return path.read_bytes()


def listed_changes(out):
    """The rows of each list, oldest first."""
    texts = (data.decode("utf-8-sig") for data in contents(out / "changes").values())
    return [list(csv.DictReader(text.splitlines())) for text in texts]


def test_edits_are_kept_and_the_teacher_is_pointed_to_manual_csv(out):
    grade(out, book="book.csv")
    names = ["feedback/a.md", "feedback/b.md", "gradebook.csv", "grades.csv", "report.md"]
    edits = [(name, append(out / name, "See me")) for name in names]
    (out.parent / "class/b.py").unlink()
    (out.parent / "book.csv").write_text(ROSTER.replace("b,2,\n", ""))
    warning = grade(out, book="book.csv").warnings[0]
    assert kept(out) == edits
    assert all(words in warning for words in ("edited", "optcheck-kept/", "manual.csv"))
    assert "You had edited" in (out / "report.md").read_text(encoding="utf-8")
    assert not (out / "feedback/b.md").exists()
    assert not any("edited" in text for text in grade(out, book="book.csv").warnings)


@pytest.mark.parametrize("name", ["grades.csv", "report.md", "results.json", "feedback/a.md"])
def test_somebody_s_own_file_is_refused_before_any_work(out, name):
    lay_out(out, {name: "{}"})
    with pytest.raises(InputError, match=f"{name}: was not written by optcheck"):
        grade(out, run=pytest.fail)
    assert contents(out) == {name: b"{}"}


@pytest.mark.parametrize("name", ["grades.csv", "manual.csv"])
def test_the_gradebook_is_never_an_output(out, name):
    grade(out)
    (out / name).write_text(ROSTER)
    with pytest.raises(InputError, match=f"{name}: is an input"):
        grade(out, book=f"out/{name}")
    assert (out / name).read_text() == ROSTER


def test_a_student_s_folder_does_not_become_the_results(out):
    folder = lay_out(out.parent / "class", {"c/cg.py": "", "d/": ""})
    with pytest.raises(InputError, match="may be a student's"):
        grade(folder / "c")
    assert "no student's" in grade(folder / "d").warnings[0]


def test_another_assignment_in_the_same_folder_is_pointed_out(out):
    grade(out, title="Lab 1")
    (out / "manual.csv").write_text("student,adjustment\na,-5\n")
    (warning,) = grade(out, title="Lab 2").warnings
    assert all(words in warning for words in ("'Lab 1'", "'Lab 2'", "manual.csv still count"))


def test_without_the_private_folder_the_results_are_still_ours(out):
    grade(out, book="book.csv")
    edit = append(out / "feedback/a.md", "See me")
    shutil.rmtree(out / ".optcheck")
    assert grade(out, book="book.csv").changes is None
    assert ("feedback/a.md", edit) in kept(out)


def test_each_run_that_changes_a_mark_leaves_a_list(out):
    assert grade(out).changes is None
    (out / "manual.csv").write_text("student,adjustment\na,-5\n")
    assert list(grade(out).changes.terminal_lines())[1:] == ["  a: 100 → 95"]
    assert "adjustment: none → -5" in (out / "report.md").read_text(encoding="utf-8")
    assert "adjustment: none → -5" in (out / "report.html").read_text(encoding="utf-8")
    assert grade(out).changes is None
    (out.parent / "class/b.py").rename(out.parent / "class/c.py")
    grade(out)
    columns = ("student", "old_score", "new_score", "what_changed")
    assert [[tuple(map(row.get, columns)) for row in rows] for rows in listed_changes(out)] == [
        [("a", "100", "95", "adjustment: none → -5")],
        [("b", "100", "", "no longer in the class")],
    ]


def test_a_student_who_is_renamed_keeps_their_place_in_the_comparison(out):
    for name, points in (("x", 100), ("y", 50)):
        shutil.rmtree(out.parent / "class")
        lay_out(out.parent / "class", {f"{name}_11_assignsubmission_file/cg.py": ""})
        summary = grade(out, task=[{"name": CG, "points": points}])
    assert [(str(row.student), *row.scores) for row in summary.changes.rows] == [
        ("y (11)", "100", "50")
    ]


def test_a_folder_from_0_1_0_loses_nothing_and_its_changes_are_listed(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(GRADED_BY_0_1_0, tmp_path / "lab", copy_function=shutil.copy))
    monkeypatch.setattr(local, "run_locally", lambda jobs, workers: run_here(jobs))
    out = Path("out")
    old, manual = read_grades(out), (out / "manual.csv").read_bytes()
    edit = append(page := out / "feedback/student-a.md", "See me")
    os.utime(page, (later := (out / "report.html").stat().st_mtime + 3600, later))
    # So that a mark changes whatever today's rubric gives.
    shutil.copy("class/student-a.py", "class/student-b.py")

    line = "grade assignment.toml class --out out --gradebook canvas.csv"
    first, second = (CliRunner().invoke(group, line.split()) for _ in range(2))
    assert (first.exit_code, second.exit_code) == (0, 0), first.output
    assert "1 mark changed since optcheck 0.1.0" in first.output
    assert f"student-b: {old['student-b']['score']} → 82.8\n" in first.output
    assert "these had been edited: feedback/student-a.md." in first.output
    assert "edited" not in second.output
    ((change,),) = listed_changes(out)
    assert (change["old_score"], change["new_score"]) == (old["student-b"]["score"], "82.8")
    assert ("feedback/student-a.md", edit) in kept(out)

    assert (out / "manual.csv").read_bytes() == manual
    students = json.loads((out / "results.json").read_bytes())["students"]
    assert [student["score"] for student in students] == [0, 100.5, 82.8, 40]
    assert students[1]["comment"] == 'Schön gelöst.\r\nDie Grafik fehlt; sonst "sehr gut".'


@pytest.mark.skipif(not hasattr(os, "fork"), reason="kills a forked run")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_wherever_a_run_is_killed_the_next_one_completes_it(out, monkeypatch):
    def killed_at(step):
        if pid := os.fork():
            return os.waitpid(pid, 0)[1] != 0
        steps = itertools.count()

        def tick(*_):
            if next(steps) == step:
                os._exit(1)

        # It comes before each file is replaced, and after each line of the ledger.
        os.fsync = tick
        try:
            grade(out)
        finally:
            os._exit(0)

    def undated():
        files = contents(out).items()
        dated = ("changes/", "optcheck-kept/", "report.", ".optcheck/ledger")
        return {name: data for name, data in files if not name.startswith(dated)}

    monkeypatch.setattr(os, "fsync", lambda _: None)
    # Its template takes longer to compile than all the rest to run.
    monkeypatch.setattr(writing, "report_html", lambda summary: summary.warnings)
    grade(out)
    edit = append(out / "feedback/b.md", "See me")
    (out / "manual.csv").write_text("student,adjustment\na,-5\n")
    (out.parent / "class/b.py").rename(out.parent / "class/c.py")
    before = shutil.copytree(out, out.parent / "before")
    grade(out)
    expected, changes = undated(), listed_changes(out)
    for step in itertools.count():
        shutil.rmtree(out)
        shutil.copytree(before, out)
        if not killed_at(step):
            break
        assert "You had edited feedback/b.md." in grade(out).warnings[0], step
        assert {copy for copy in kept(out) if ".part" not in copy[0]} == {("feedback/b.md", edit)}
        assert undated() == expected
        assert [rows for rows in listed_changes(out) if rows] == changes
    assert step > 15


def test_a_full_disk_damages_nothing_and_the_next_run_completes_the_work(out):
    grade(out)
    (out / "manual.csv").write_text("student,adjustment\na,-5\n")
    with pytest.raises(OSError, match=r"results\.json"), files_of_at_most(3000):
        grade(out)
    assert read_grades(out)["a"]["score"] == "100"
    summary = grade(out)
    assert (summary.warnings, kept(out), read_grades(out)["a"]["score"]) == ([], [], "95")
    assert [(row.old, row.new) for row in summary.changes.rows] == [(100, 95)]


def test_a_full_disk_where_the_work_is_run_is_never_the_student_s_fault(out, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(shutil, "copyfile", full)
    with pytest.raises(InputError, match="the disk is full"):
        grade(out, run_here)
    assert {row["status"] for row in read_grades(out).values()} == {"ungraded"}
    assert grade(out).judged == 2


def test_code_over_the_size_limit_is_left_to_the_teacher(out, monkeypatch):
    monkeypatch.setattr(unpack, "MAX_FILE_BYTES", 5000)
    large = RIGHT + "#" * 5000
    files = {"c.ipynb": large, "d.zip": zipped({"cg.py": large}), "e/report.pdf": large}
    lay_out(out.parent / "class", files)
    grade(out, run_here)
    rows = read_grades(out)
    assert [rows[name]["status"] for name in "cde"] == ["ungraded", "ungraded", "graded"]
