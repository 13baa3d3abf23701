import pytest

from .moodle_site import RUSSIAN, Moodle, Participant
from .teacher import BAD, GOOD

WRITE_UP = '[[manual]]\nname = "write-up"\npoints = 10'


def individuals(**settings):
    site = Moodle({11 + n: Participant(f"Student {c}") for n, c in enumerate("ABCD")}, **settings)
    site.hand_in(11, GOOD)
    site.hand_in(12, BAD)
    return site


def in_groups(names=("R&D_1", "Team 2", "Team 3"), **settings):
    """Groups 11 and 12 have handed in, and each has the id of a member of the other."""
    members = {11: 12, 12: 11, 13: 11, 14: 13, 15: None}
    people = {who: Participant(f"Student {who}", group) for who, group in members.items()}
    site = Moodle(people, dict(zip((11, 12, 13), names, strict=True)), **settings)
    site.hand_in(12, GOOD)
    site.hand_in(11, BAD)
    return site


@pytest.mark.parametrize(
    "settings",
    [
        {"flat": True},
        {"anonymous": True},
        {"before_4_1": True},
        {"words": RUSSIAN},
        {"words": RUSSIAN, "anonymous": True},
        {"words": RUSSIAN, "before_4_1": True},
    ],
    ids=" ".join,
)
@pytest.mark.parametrize("make", [individuals, in_groups])
def test_marks_and_feedback_reach_their_authors(teach, make, settings):
    teacher = teach(site := make(**settings))
    teacher.grade()
    teacher.upload()
    good, bad = ({11}, {12}) if make is individuals else ({12, 13}, {11})
    assert {who for who, mark in site.marks().items() if mark == 20} == good
    assert {who for who, mark in site.marks().items() if mark is not None} == good | bad
    assert {who for who in site.people if "10 of 10 points" in (site.page(who) or "")} == good
    assert {who for who in site.people if site.page(who)} == good | bad
    assert len(rows := teacher.table("grades.csv")) == len(site.people)
    assert not any(row["attention"] for row in rows if row["score"] == "10")
    assert len({(row["student"], row["id"]) for row in rows}) == len(rows)
    assert not any(site.words.get("No submission", "No sub") in row["student"] for row in rows)


def test_a_group_has_a_row_for_all_and_each_member_one_on_top(teach):
    teacher = teach(site := in_groups(("Team 1", "Team 2", "Team 3")), WRITE_UP)
    teacher.grade(gradebook=False)
    teacher.enter("Team 1", **{"write-up": "8"})
    teacher.grade()
    teacher.enter("Student 13", **{"write-up": "3"})
    teacher.enter("Team 3", **{"write-up": "5", "conjugate-gradients": "6"})
    teacher.grade()
    teacher.upload()
    assert [site.marks()[who] for who in (12, 13, 14, 15)] == [18, 13, 11, None]
    assert teacher.row("Student 11")["write-up"] == ""
    assert "18 of 20" in site.page(13)
    assert "confirms feedback.zip" in teacher.output
    (teacher.out / "gradebook.csv").unlink()
    teacher.grade(gradebook=False, exit_code=2)
    assert "holds group work" in teacher.output


def test_the_row_of_a_group_that_left_the_download_is_no_participants(teach):
    teacher = teach(site := in_groups(("Team 1", "Team 2", "Team 3")))
    teacher.grade()
    teacher.enter("Team 1", adjustment="5")
    before = teacher.row("Student 11")["score"]
    del site.work["group", 11]
    teacher.grade()
    assert teacher.row("Student 11")["score"] == before


@pytest.mark.parametrize("words", [{}, RUSSIAN], ids=["English", "Russian"])
@pytest.mark.parametrize("names", [("Team_1", "Team 1", "C"), ("Team 1", "Team 2", "C")])
def test_groups_that_cannot_be_told_get_no_marks(teach, names, words):
    teacher = teach(site := in_groups(names, words=words))
    (teacher.home / "all.zip").write_bytes(site.download())
    if names[1] == "Team 2":
        site.groups |= {11: "Renamed", 12: "Renamed too"}
    teacher.grade(download=False)
    teacher.upload()
    assert set(site.marks().values()) == {None}
    assert "is clearly this student's" in teacher.output


def test_the_ungrouped_get_their_mark_and_are_pointed_out(teach):
    teacher = teach(site := in_groups())
    site.hand_in(15, GOOD)
    teacher.grade()
    teacher.upload()
    assert (site.marks()[15], site.page(15)) == (20, None)
    assert "in no group" in teacher.row("15")["attention"]
    assert "feedback.zip cannot reach Student 15" in teacher.output


def test_a_group_is_chosen_by_its_name_or_a_members(teach):
    teacher = teach(in_groups())
    teacher.grade()
    for name in ("Team 2", "Student 13"):
        teacher.grade("--student", name)
        assert "1 submission run" in teacher.output


@pytest.mark.parametrize("words", [{}, RUSSIAN], ids=["English", "Russian"])
def test_a_draft_is_graded_and_held_back(teach, words):
    teacher = teach(site := individuals(words=words))
    site.hand_in(13, GOOD, "Draft (not submitted)")
    site.hand_in(14, GOOD)
    site.mark(14, 20)
    site.work[11] = (GOOD, site.work[11][1] + " - Graded")
    teacher.grade()
    teacher.upload()
    assert (site.marks()[13], site.page(13)) == (None, None)
    assert teacher.unentered() == {"Student C (13)": ("", "20", "A draft.")}
    assert "--drafts" in teacher.row("13")["attention"]
    teacher.grade("--drafts")
    teacher.upload()
    assert site.marks()[13] == 20
    assert site.page(13)


def test_a_download_and_a_worksheet_of_different_ages_are_pointed_out(teach):
    teacher = teach(site := individuals())
    teacher.grade()
    site.hand_in(13, GOOD, late="2 days")
    teacher.grade(export=False)
    assert "older than the download" in teacher.row("13")["attention"]
    site.hand_in(14, GOOD)
    teacher.grade(download=False)
    assert "download lacks: Student D (14)" in teacher.output


def test_a_second_import_from_one_export_needs_the_box_and_the_teacher_is_told(teach):
    teacher = teach(site := individuals())
    teacher.grade()
    teacher.upload()
    teacher.enter("Student A", adjustment="-1")
    teacher.grade(export=False)
    assert "An earlier run had this same export.csv" in teacher.output
    site.mark(13, 7)
    teacher.upload()
    assert site.marks()[11] == 20
    teacher.upload(box=True)
    assert (site.marks()[11], site.marks()[13]) == (18, 7)


def test_a_worksheet_without_decimals_rounds_no_mark(teach):
    teacher = teach(site := individuals(decimals=0))
    site.mark(12, 12.7)
    teacher.grade()
    teacher.enter("Student A", adjustment="-0.2")
    for _ in range(2):
        teacher.grade()
        teacher.upload(box=True)
    assert (site.marks()[11], site.marks()[12]) == (19.6, 12.7)
    assert list(teacher.unentered()) == ["Student B (12)"]


def test_a_locked_grade_is_listed(teach):
    teacher = teach(site := individuals())
    site.people[11].locked = True
    teacher.grade()
    assert teacher.unentered() == {"Student A (11)": ("", "20", "Locked in Moodle.")}


def test_online_text_without_code_is_left_to_the_teacher(teach):
    teacher = teach(site := individuals())
    site.hand_in(13, {"onlinetext.html": "<p>See https://example.com/my-code</p>"})
    teacher.grade()
    teacher.upload()
    assert (site.marks()[13], site.page(13), teacher.row("13")["status"]) == (
        None,
        None,
        "ungraded",
    )
    assert "online text" in teacher.row("13")["attention"]
    teacher.enter("Student C", **{"conjugate-gradients": "7"})
    teacher.grade()
    teacher.upload()
    assert site.marks()[13] == 14


def test_a_marker_who_hands_in_a_trial_is_no_group(teach):
    site = individuals(words=RUSSIAN)
    teacher = teach(site)
    (teacher.home / "export.csv").write_bytes(site.export())
    site.people[99] = Participant("Marker M")
    site.hand_in(99, GOOD)
    teacher.grade(export=False)
    teacher.upload()
    assert [who for who, mark in site.marks().items() if mark == 20] == [11]


def test_a_group_may_be_named_after_its_member(teach):
    teacher = teach(site := in_groups(("Team 1", "Student 11", "Student 14")))
    teacher.grade()
    site.hand_in(14, GOOD)
    teacher.enter("Student 14", adjustment="-1")
    teacher.grade()
    teacher.upload()
    assert (site.marks()[11], site.marks()[14]) == (teacher.mark_of("Student 11"), 18)
