from datetime import timedelta

import pytest

from optcheck.errors import InputError
from optcheck.grading.gradebook import enrol, fill, history, read_gradebook
from optcheck.grading.intake import Download, Origin, Student, Submission
from optcheck.grading.intake.tree import Node

MOODLE = """\
Identifier,Full name,Email address,Status,Grade,Maximum Grade,Last modified,Feedback comments
Participant 11,Student One,s1@example.com,Submitted for grading,{},20.00,-,"Good, so far"
Participant 12,Student Two,s2@example.com,Submitted for grading - 2 days 3 hours late,{},20.00,-,
Participant 13,Student Three,s3@example.com,No submission,3.00,20.00,-,
"""
RUSSIAN = """\
Идентификатор;Полное имя;Номер;Статус;Оценка;Максимальная оценка;Можно менять;Отзыв\r
Участник11;Студент Первый;501;Отправлено;{};20,00;Да;\r
Участник12;Студент Второй;502;Отправлено;{};20,00;Да;\r
"""
CANVAS = """\
Student,ID,SIS Login ID,Section,Lab 1 (70),Lab 2 (71),Current Score
,,,,,Manual Posting,
    Points Possible,,,,5.00,20.00,(read only)
"One, Student",11,s1,A,4.00,{},80
"Two, Student",12,s2,A,EX,{},
"Three, Student",13,s3,A,,,
"""
FOR_CANVAS = """\
Student,ID,SIS Login ID,Section,Lab 2 (71)
    Points Possible,,,,20.00
"One, Student",11,s1,A,{}
"Two, Student",12,s2,A,{}
"""
SCORES = {Student("Student One", "11"): 62.5, Student("Student Two", "12"): 130.0}


def filled(tmp_path, data, scores=SCORES, platform=None, column=None, title="Lab 2"):
    (path := tmp_path / "book.csv").write_bytes(data.encode() if isinstance(data, str) else data)
    book = read_gradebook(path, column, title)
    work = (Node("cg.py"),)
    works = [Submission(s, work, origin=None if platform else Origin(s.name, s.id)) for s in scores]
    roster = enrol(Download(platform or book.platform, works, []), book)
    result = fill(roster, book, scores, 100, history.recall(tmp_path, book))
    return result.content, roster.submissions, result.warnings


@pytest.mark.parametrize(
    ("text", "encoding", "grades"),
    [
        (MOODLE, "utf-8-sig", ("12.5", "20")),
        (MOODLE, "utf-16", ("12.5", "20")),
        (RUSSIAN, "cp1251", ("12,5", "20")),
    ],
)
def test_only_a_worksheets_grades_change(tmp_path, text, encoding, grades):
    names = ("Студент Первый", "Студент Второй") if text == RUSSIAN else ("One", "Two")
    scores = {Student(names[0], "11"): 62.5, Student(names[1], "12"): 130.0}
    data, _, warnings = filled(tmp_path, text.format("", "").encode(encoding), scores)
    assert data == text.format(*grades).encode(encoding)
    assert "no grade above its maximum" in warnings[0]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_canvas_gets_a_file_that_it_reads_after_a_spreadsheet_has_had_it(tmp_path, encoding):
    text = "Marks\nID\tLab 2 (71)\tStudent\tSIS Login ID\n\t20\tPoints Possible\n1,234\t\tÄ\ta\n"
    data, _, _ = filled(tmp_path, text.encode(encoding), {Student("ä", "1234"): 130.0})
    assert data.decode().splitlines() == [
        "Student,ID,SIS Login ID,Section,Lab 2 (71)",
        "    Points Possible,,,,20",
        "Ä,1234,a,,26",
    ]


def test_the_roster_adds_the_absent_and_tells_who_was_late(tmp_path):
    _, everyone, _ = filled(tmp_path, MOODLE.format("", ""))
    assert [(s.student.id, s.late) for s in everyone] == [
        ("11", False),
        ("12", True),
        ("13", False),
    ]


@pytest.mark.parametrize(("text", "result"), [(MOODLE, MOODLE), (CANVAS, FOR_CANVAS)])
def test_plain_folders_match_by_name_or_login_and_a_foreign_id_does_not(tmp_path, text, result):
    scores = {Student("student_one"): 50.0, Student("s2"): 25.0, Student("stranger", "13"): 5.0}
    data, everyone, _ = filled(tmp_path, text.format("", ""), scores, "Gradescope")
    assert data.decode() == result.format(10, 5)
    assert [s.student.name for s in everyone if s.remarks] == ["stranger"]


def test_two_submissions_that_fit_one_row_fill_nothing(tmp_path):
    scores = {Student("Student One"): 50.0, Student("s1"): 25.0}
    data, everyone, _ = filled(tmp_path, MOODLE.format("", ""), scores, "plain")
    assert data.decode() == MOODLE.format("", "")
    assert sum(bool(s.remarks) for s in everyone) == 2


def test_the_canvas_column_is_never_guessed(tmp_path):
    blank = CANVAS.format("", "")
    with pytest.raises(InputError, match=r"--column; it has 'Lab 1 \(70\)', 'Lab 2 \(71\)'"):
        filled(tmp_path, blank, title="Descent")
    assert filled(tmp_path, blank, column="71", title="Lab 1")[0].decode() == FOR_CANVAS.format(
        12.5, 26
    )


def test_a_grade_that_is_there_already_stays_and_is_pointed_out_if_it_differs(tmp_path):
    data, _, warnings = filled(tmp_path, CANVAS.format("12.50", "3"))
    assert data.decode() == FOR_CANVAS.format("12.50", "3")
    assert "not entered for 1 student: Student Two (12)." in warnings[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (MOODLE.replace("Maximum Grade", "Scale").replace("20.00", '"No\nYes"'), "by a scale"),
        (RUSSIAN.replace("20,00", '"2\n3\n4\n5"'), "by a scale"),
        (MOODLE.replace("20.00", "0.00"), "maximum grade of 0"),
        (CANVAS.replace(",12,", ",11,"), "2 rows for the id 11"),
    ],
    ids=["scale", "translated scale", "no grade", "repeated row"],
)
def test_a_gradebook_that_cannot_take_points_is_refused_with_the_reason(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        filled(tmp_path, text.format("", ""))


def test_an_unreadable_maximum_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"maximum grade of Student One \(11\) is 'n/a'"):
        filled(tmp_path, MOODLE.format("", "").replace("20.00", "n/a", 1))


def test_another_table_is_refused(tmp_path):
    with pytest.raises(InputError, match="not a Moodle grading worksheet or a Canvas"):
        filled(tmp_path, "name,group,mark\nsomeone,A,3\n")


@pytest.mark.parametrize(
    ("words", "delay"),
    [
        ("3 days 2 hours late", timedelta(days=3, hours=2)),
        ("1 day late", timedelta(days=1)),
        ("1 year 2 days late", timedelta(days=367)),
        ("5 mins 1 sec late", timedelta(seconds=301)),
        ("2 days 3 hours early", None),
    ],
)
def test_moodle_says_how_late(tmp_path, words, delay):
    _, everyone, _ = filled(tmp_path, MOODLE.format("", "").replace("2 days 3 hours late", words))
    assert (everyone[1].late, everyone[1].late_by) == (bool(delay), delay)


def test_a_long_online_text_in_the_worksheet_is_kept(tmp_path):
    text = MOODLE.replace("Good, so far", "x = 1\n" * 50_000)
    assert filled(tmp_path, text.format("", ""))[0].decode() == text.format(12.5, 20)


def test_a_worksheet_in_english_may_have_its_columns_in_any_order(tmp_path):
    text = "Maximum Grade,Status,Grade,Full name,Identifier\n"
    text += "20.00,Submitted for grading - 1 day late,{},Student One,Participant 11\n"
    data, everyone, _ = filled(tmp_path, text.format(""))
    assert (data.decode(), everyone[0].late_by) == (text.format(12.5), timedelta(days=1))
