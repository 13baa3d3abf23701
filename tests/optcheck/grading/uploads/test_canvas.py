import io
import json
import zipfile

import pytest

from ..builders import zipped
from .canvas_site import IDENTITY, LAB, Canvas, User
from .teacher import BAD, GOOD


def individuals(**settings):
    site = Canvas({500 + n: User(f"{c}, Student") for n, c in enumerate("ABCD")}, **settings)
    site.hand_in(500, GOOD)
    site.hand_in(501, BAD)
    return site


def in_groups(names=("team_1", "team_2"), **settings):
    """Users 1 and 2 are there to be mistaken for the numbers in the groups' names."""
    groups = {500: names[0], 2: names[0], 501: names[1], 1: names[1], 502: None}
    site = Canvas({who: User(f"No{who}, Student", g) for who, g in groups.items()}, **settings)
    site.hand_in(500, GOOD)
    site.hand_in(501, BAD)
    return site


def test_the_gradebook_has_no_cell_that_could_undo_a_mark(teach):
    teacher = teach(site := individuals())
    site.hand_in(502, GOOD)
    site.mark(501, "EX")
    site.mark(502, "N/A")
    teacher.grade()
    rows = teacher.table("gradebook.csv")
    assert list(rows[0]) == [*IDENTITY, LAB]
    assert [(row["ID"], row[LAB]) for row in rows] == [("", "20.00"), ("500", "20"), ("501", "EX")]
    assert list(teacher.unentered()) == ["bstudent (501)", "cstudent (502)"]


@pytest.mark.parametrize("gradebook", [True, False])
@pytest.mark.parametrize(
    "names",
    [("team_1", "team_2"), ("Team A_1", "Team B_2"), ("1", "2"), ("1_a", "a_1_2"), ("anon", "b")],
    ids=" ".join,
)
def test_groups_of_any_name_get_their_own(teach, names, gradebook):
    teacher = teach(site := in_groups(names))
    teacher.grade(gradebook=gradebook)
    teacher.upload()
    poor = teacher.mark_of("501")
    assert not gradebook or site.marks() == {500: 20, 2: 20, 501: poor, 1: poor, 502: None}
    assert {who for who in site.people if "10 of 10 points" in (site.page(who) or "")} == {500, 2}
    assert {who for who in site.people if site.page(who)} == {500, 2, 501, 1}


def test_a_members_row_neither_undoes_nor_overrules_the_groups_mark(teach):
    teacher = teach(site := in_groups())
    teacher.grade()
    teacher.upload()
    teacher.enter("team_1", adjustment="-1")
    teacher.enter("No1, Student", **{"conjugate-gradients": "7"})
    teacher.enter("No500, Student", comment="About your illness.")
    poor = teacher.mark_of("501")
    teacher.grade()
    teacher.upload()
    assert site.marks() == {500: 18, 2: 18, 501: poor, 1: poor, 502: None}
    assert "illness" not in site.page(2)
    assert "the row of No500, Student (500) is unused" in teacher.output
    assert "whole group" in teacher.unentered()["No1, Student (1)"][2]


def test_members_who_are_graded_one_by_one_read_nothing_of_each_other(teach):
    teacher = teach(site := in_groups(one_by_one=True))
    teacher.grade()
    teacher.enter("no2student", adjustment="-3", comment="You missed the meeting.")
    teacher.grade()
    teacher.upload()
    assert (site.marks()[500], site.marks()[2]) == (20, 14)
    assert "10 of 10 points" in site.page(500)
    assert not any(text in site.page(500) for text in ("meeting", "no2student", "7 of 10"))
    assert "lacks your comment to no2student" in teacher.output


def test_anonymous_work_gets_its_feedback_and_no_row_of_the_gradebook(teach):
    teacher = teach(site := individuals(anonymous={500: "aB3xZ", 501: "Ab3xz", 502: "503"}))
    site.hand_in(502, BAD | {"notes.txt": ""}, late=True)
    teacher.grade(exit_code=2)
    assert "anonymous download" in teacher.output
    teacher.grade(gradebook=False)
    teacher.upload()
    assert ["10 of 10 points" in site.page(who) for who in (500, 501, 502)] == [True, False, False]
    assert [row["id"] for row in teacher.table("grades.csv") if row["days_late"] == "1"] == ["503"]
    assert "SpeedGrader" in teacher.output


def test_feedback_opens_as_the_kind_of_file_whose_name_it_gets(teach):
    teacher = teach(site := individuals())
    site.hand_in(500, {"linked.py": "", "report.pdf": ""})
    site.hand_in(501, {"cg.ipynb": "{}", "report.pdf": ""})
    site.hand_in(502, {"lab.zip": zipped(GOOD)})
    site.hand_in(503, {"text.html": "<pre>def conjugate_gradients(): ...</pre>"})
    teacher.grade()
    teacher.upload()
    files = dict(comment for user in site.people.values() for comment in user.comments)
    assert list(files) == ["linked.py", "cg.ipynb", "lab.zip"]
    assert files["linked.py"].startswith(b"Lab: astudent\n")
    assert "bstudent" in json.loads(files["cg.ipynb"])["cells"][0]["source"]
    assert b"cstudent" in zipfile.ZipFile(io.BytesIO(files["lab.zip"])).read("feedback.html")
    assert site.marks()[503] == 20
    assert "feedback.zip cannot reach dstudent (503)" in teacher.output


@pytest.mark.parametrize(
    ("entry", "listed"),
    [("team_3_500_901_cg.py", "team,3"), ("anon_aB3xZ_901_cg.py", "anon_aB3xZ_901_cg,")],
)
def test_rows_that_the_first_release_misnamed_still_count(teach, entry, listed):
    teacher = teach(individuals())
    (teacher.home / "all.zip").write_bytes(zipped({entry: GOOD["cg.py"]}))
    teacher.out.mkdir()
    (teacher.out / "manual.csv").write_text(f"student,id,adjustment\n{listed},-4\n")
    teacher.grade(download=False, gradebook=False)
    assert [row["score"] for row in teacher.table("grades.csv")] == ["6"]
    assert len(teacher.table("manual.csv")) == 1


def test_a_groups_row_still_counts_when_canvas_names_another_member(teach):
    teacher = teach(site := in_groups())
    teacher.grade()
    teacher.enter("team_1", adjustment="-1")
    site.mark(500, "EX")
    teacher.grade()
    teacher.upload()
    assert (site.marks()[500], site.marks()[2]) == ("EX", 18)
