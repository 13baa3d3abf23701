"""Our own imported marks may be changed. The teacher's may not, even if they look like ours."""

import shutil

import pytest

from .canvas_site import Canvas, User
from .moodle_site import Moodle, Participant
from .teacher import GOOD

NAMES = {500 + n: f"student{letter}" for n, letter in enumerate("abcd")}


@pytest.fixture(params=[(Moodle, Participant), (Canvas, User)], ids=["Moodle", "Canvas"])
def teacher(request, teach):
    """Who has imported full marks for all but the last student."""
    platform, person = request.param
    teacher = teach(platform({who: person(name) for who, name in NAMES.items()}))
    for who in list(NAMES)[:-1]:
        teacher.site.hand_in(who, GOOD)
    teacher.grade()
    teacher.upload()
    return teacher


def marks_after_regrading(teacher, **options):
    teacher.grade(**options)
    teacher.upload(feedback=None)
    return list(teacher.site.marks().values())


def test_ours_are_changed_and_the_teachers_are_kept_for_good(teacher):
    teacher.site.mark(501, 13.0)
    for points in (1, 2):
        teacher.enter("studenta", adjustment=f"-{points}")
        teacher.enter("studentb", adjustment=f"-{points}")
        assert marks_after_regrading(teacher) == [20 - 2 * points, 13, 20, None]
        assert f"studenta (500) from {22 - 2 * points}.00 to {20 - 2 * points}" in teacher.output


def test_a_mark_by_hand_that_once_agreed_with_ours_stays_the_teachers(teacher):
    teacher.site.hand_in(503, GOOD)
    teacher.site.mark(503, 20.0)
    assert marks_after_regrading(teacher)[3] == 20
    assert not teacher.unentered()
    teacher.enter("studentd", adjustment="-1")
    assert marks_after_regrading(teacher)[3] == 20


@pytest.mark.parametrize("regraded", [["studenta"], ["studenta", "studentb", "studentc"]])
def test_a_mark_that_the_teacher_put_back_is_kept(teacher, regraded):
    for name in regraded:
        teacher.enter(name, adjustment="-1")
    assert marks_after_regrading(teacher)[0] == 18
    teacher.site.mark(500, 20.0)
    teacher.site.mark(503, 5.0)
    for _ in range(2):
        assert marks_after_regrading(teacher)[0] == 20
        assert list(teacher.unentered()) == ["studenta (500)"]


def test_a_run_that_was_never_imported_freezes_no_marks(teacher):
    for name in ("studenta", "studentb", "studentc"):
        teacher.enter(name, adjustment="-1")
    teacher.grade(export=False)
    teacher.site.mark(503, 5.0)
    assert marks_after_regrading(teacher) == [18, 18, 18, 5]


def test_grading_twice_from_one_export_gives_the_same_file(teacher):
    teacher.enter("studenta", adjustment="-1")
    teacher.grade()
    files = [teacher.out / name for name in ("gradebook.csv", "feedback.zip")]
    first = [file.read_bytes() for file in files]
    teacher.grade(export=False)
    assert [file.read_bytes() for file in files] == first


def test_without_the_history_every_mark_is_kept_until_its_cell_is_emptied(teacher):
    shutil.rmtree(teacher.out / ".optcheck")
    teacher.enter("studenta", adjustment="-1")
    assert marks_after_regrading(teacher)[0] == 20
    export = teacher.home / "export.csv"
    lines = export.read_bytes().splitlines(keepends=True)
    emptied = (row.replace(b"20.00", b"", 1) if b"studenta" in row else row for row in lines)
    export.write_bytes(b"".join(emptied))
    assert marks_after_regrading(teacher, export=False)[0] == 18


def test_marks_that_were_put_back_one_after_another_are_all_kept(teacher):
    for who in (500, 501, 502):
        teacher.enter(NAMES[who], adjustment="-1")
        assert marks_after_regrading(teacher).count(18) == 1
        teacher.site.mark(who, 20.0)
        teacher.site.mark(503, who - 500.0)
    assert marks_after_regrading(teacher) == [20, 20, 20, 2]
