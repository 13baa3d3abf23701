"""A class through each platform and back, with its code really run."""

from pathlib import Path

import pytest

from optcheck.grading.running import local

from ..builders import RIGHT, ZEROS, run_here
from .canvas_site import QUIZ, Canvas, User
from .moodle_site import Moodle, Participant
from .teacher import Teacher

ALIASING = Path(__file__).parents[4] / "examples" / "student" / "my_cg.py"
LATE = "[late]\npenalty_per_day = 0.1"


@pytest.fixture(autouse=True)
def warm_worker(monkeypatch):
    """Starting a pool for each run would take longer than the grading."""
    monkeypatch.setattr(local, "run_locally", lambda jobs, workers: run_here(jobs))


def test_moodle_in_groups(tmp_path):
    # Each group's id is also that of a participant in another group.
    groups = {11: "Team_1", 12: "Team 2", 13: "Team 3"}
    members = {11: 12, 12: 13, 13: 11, 14: 11, 15: 12}
    people = {who: Participant(f"Student {who}", group) for who, group in members.items()}
    site = Moodle(people, groups)
    site.hand_in(13, {"cg.py": RIGHT})
    site.hand_in(11, {"cg.py": ALIASING.read_text(encoding="utf-8")})
    teacher = Teacher(site, tmp_path, LATE)
    teacher.grade()
    assert "2 submissions run" in teacher.output
    steps = ["Upload grading worksheet", "Allow updating records", "Upload multiple feedback"]
    assert sorted(steps, key=teacher.output.index) == steps
    teacher.upload()
    poor = teacher.mark_of("11")
    assert poor < 10
    assert site.marks() == {11: poor, 12: None, 13: 20, 14: 20, 15: poor}
    assert ["Team 1" in site.page(who) for who in (13, 14, 11, 15)] == [True, True, False, False]
    assert site.page(12) is None
    assert all(part in site.page(15) for part in ("data:image/png;base64,", "Save as a file"))

    site.mark(15, 12.5)
    teacher.enter("Team 1", comment="Clear code.")
    teacher.enter("Student 14", adjustment="-2", comment="You missed the meeting.")
    site.hand_in(12, {"cg.py": RIGHT}, late="1 day 2 hours")
    teacher.grade()
    assert "1 submission run" in teacher.output
    teacher.upload("feedback-changed.zip")
    assert site.marks() == {11: poor, 12: 16, 13: 20, 14: 16, 15: 12.5}
    assert teacher.unentered() == {"Student 15 (15)": ("12.50", f"{poor:g}", "Entered by hand.")}
    assert "Team 3" in site.page(12)
    assert "Clear code." in site.page(13)
    assert not any(text in site.page(13) for text in ("meeting", "Student 14", "adjustment"))
    assert "lacks your comment to Student 14" in teacher.output


def test_canvas(tmp_path):
    site = Canvas({500 + n: User(f"{letter}, Student") for n, letter in enumerate("ABCDE")})
    site.hand_in(500, {"part-1.py": RIGHT, "part-2.py": "print('plots')"})
    site.hand_in(501, {"cg-1.py": ZEROS})
    site.hand_in(502, {"2030_cg.py": ZEROS})
    site.mark(502, "EX")
    teacher = Teacher(site, tmp_path, LATE)
    teacher.grade()
    # Between the export and the import, a colleague enters marks.
    site.mark(500, 4.0, QUIZ)
    site.mark(504, 15.0)
    teacher.upload()
    poor = teacher.mark_of("501")
    assert poor < 10
    assert site.marks() == {500: 20, 501: poor, 502: "EX", 503: None, 504: 15}
    assert site.marks(QUIZ)[500] == 4
    assert "astudent" in site.page(500)
    assert all(part in site.page(501) for part in ("bstudent", "import numpy as np"))
    assert not any(markup in site.page(501) for markup in ("<p>", "**", "```", "&lt;", "\x1b"))
    assert "The mark that counts is your teacher's" in site.page(502)

    site.mark(501, 9.0)
    teacher.enter("astudent", adjustment="-1")
    site.hand_in(503, {"cg.py": RIGHT}, late=True)
    teacher.grade()
    assert "late policy would deduct again" in teacher.output
    teacher.upload("feedback-changed.zip")
    assert site.marks() == {500: 18, 501: 9, 502: "EX", 503: 18, 504: 15}
    assert teacher.unentered() == {
        "bstudent (501)": ("9.00", f"{poor:g}", "Entered by hand."),
        "cstudent (502)": ("EX", f"{poor:g}", "Excused."),
    }
    assert "Excused." in (teacher.out / "report.html").read_text(encoding="utf-8")
    assert [len(user.comments) for user in site.people.values()] == [2, 1, 1, 1, 0]
