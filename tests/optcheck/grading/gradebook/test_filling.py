from datetime import timedelta

import pytest

from optcheck.errors import InputError
from optcheck.grading.gradebook import enrol, fill, read_gradebook
from optcheck.grading.intake import Download, Student, Submission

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
SCORES = {Student("one", "11"): 62.5, Student("two", "12"): 130.0}


def filled(tmp_path, data, scores=SCORES, platform=None, column=None, title="Lab 2"):
    (path := tmp_path / "book.csv").write_bytes(data.encode() if isinstance(data, str) else data)
    book = read_gradebook(path, column, title)
    roster = enrol(Download(platform or book.platform, [Submission(s) for s in scores], []), book)
    everyone, rows = roster.submissions, roster.rows
    warnings = fill(book, rows, scores, 100)
    return book.sheet.to_bytes(), everyone, warnings


@pytest.mark.parametrize(
    ("text", "encoding", "grades"),
    [
        (MOODLE, "utf-8-sig", ("12.5", "20")),
        (MOODLE, "utf-16", ("12.5", "20")),
        (RUSSIAN, "cp1251", ("12,5", "20")),
        (CANVAS, "utf-8", ("12.5", "26")),
    ],
)
def test_only_the_grades_change(tmp_path, text, encoding, grades):
    data, _, warnings = filled(tmp_path, text.format("", "").encode(encoding))
    assert data == text.format(*grades).encode(encoding)
    assert bool(warnings) == (text != CANVAS)


def test_the_roster_adds_the_absent_and_tells_who_was_late(tmp_path):
    _, everyone, _ = filled(tmp_path, MOODLE.format("", ""))
    assert [(s.student.id, s.late) for s in everyone] == [
        ("11", False),
        ("12", True),
        ("13", False),
    ]


@pytest.mark.parametrize("text", [MOODLE, CANVAS])
def test_plain_folders_match_by_name_or_login_and_a_foreign_id_does_not(tmp_path, text):
    scores = {Student("student_one"): 50.0, Student("s2"): 25.0, Student("stranger", "13"): 5.0}
    data, everyone, _ = filled(tmp_path, text.format("", ""), scores, "Gradescope")
    assert data.decode() == text.format(10, 5)
    assert [s.student.name for s in everyone if s.remarks] == ["stranger"]


def test_two_submissions_that_fit_one_row_fill_nothing(tmp_path):
    scores = {Student("Student One"): 50.0, Student("s1"): 25.0}
    data, everyone, _ = filled(tmp_path, MOODLE.format("", ""), scores)
    assert data.decode() == MOODLE.format("", "")
    assert sum(bool(s.remarks) for s in everyone) == 2


def test_the_canvas_column_is_never_guessed(tmp_path):
    blank = CANVAS.format("", "")
    with pytest.raises(InputError, match=r"--column; it has 'Lab 1 \(70\)', 'Lab 2 \(71\)'"):
        filled(tmp_path, blank, title="Descent")
    assert filled(tmp_path, blank, column="71", title="Lab 1")[0].decode() == CANVAS.format(
        12.5, 26
    )


def test_replacing_a_grade_is_pointed_out(tmp_path):
    assert filled(tmp_path, CANVAS.format("12.50", "3"))[2][0].endswith("replaces: 1.")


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
