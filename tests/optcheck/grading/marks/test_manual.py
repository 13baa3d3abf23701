import re

import pytest

from optcheck.errors import InputError
from optcheck.grading.intake import Student
from optcheck.grading.marks.manual import Manual, sync_manual

from ..builders import assignment

ONE, TWO = Student("Студент Первый", "007"), Student("=1+1")
TWINS = [Student("twin", "1"), Student("twin", "2")]


def sync(tmp_path, content, students=(ONE, TWO)):
    path = tmp_path / "manual.csv"
    if content is not None:
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return sync_manual(path, assignment(manual=[{"name": "code", "points": 5}]), students)


def test_a_new_file_has_everyone_and_then_stays_as_it_is(tmp_path):
    students = [ONE, TWO, *TWINS, Student("Case"), Student("case")]
    assert sync(tmp_path, None, students) == (dict.fromkeys(students, Manual()), [])
    first = (tmp_path / "manual.csv").read_bytes()
    assert b"\n'=1+1," in first
    sync(tmp_path, None, students)
    assert (tmp_path / "manual.csv").read_bytes() == first


def test_marks_survive_a_spreadsheet_and_the_arrival_of_a_student(tmp_path):
    text = (
        "Lab 2;;;\r\n\r\nStudent;ID;code;notes\r\nСтудент Первый;7;4,5;mine\r\ngone;;1\r\n;;;\r\n"
    )
    for content in (text.encode("cp1251"), None):
        marks, warnings = sync(tmp_path, content)
        assert marks == {ONE: Manual({"code": 4.5}), TWO: Manual()}
        assert warnings == ["manual.csv, line 5: nobody here is 'gone'; the row is unused."]
    after = (tmp_path / "manual.csv").read_bytes().decode("cp1251")
    assert all(kept in after for kept in ("Lab 2;", "Первый;7;4,5;mine;", "gone;;1;", "'=1+1;"))


def test_namesakes_are_told_apart_by_id(tmp_path):
    marks, _ = sync(tmp_path, "student,id,code\ntwin,2,5\ntwin,3,1\n", TWINS)
    assert [marks[twin].points for twin in TWINS] == [{}, {"code": 5}]


def test_an_id_saved_as_a_float_and_a_retyped_header_still_fit(tmp_path):
    assert sync(tmp_path, "student,id,Days late\nx,7.0,2\n")[0][ONE] == Manual(days_late=2)


def test_a_misspelt_column_of_marks_is_pointed_out(tmp_path):
    assert "has no 'cod'" in sync(tmp_path, "student,cod\n=1+1,5\n")[1][0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("student,code\n=1+1,good", "line 2: code: 'good' is not a number"),
        ("student,code\n=1+1,nan", "line 2: code: 'nan' is not a number"),
        ("student,code\n=1+1,45", "line 2: code: 45 is over the maximum of 5"),
        ("student,code\n=1+1,-1", "line 2: code: -1 is negative"),
        ("student,code\n=1+1,4,5", "line 2: has more cells than the header"),
        ("student,code\n=1+1,4\n'=1+1,5", "line 3: =1+1 has marks in an earlier row"),
        ("student,code\ntwin,4", "line 2: 2 students are called 'twin'; give the id"),
        ("student,version\n=1+1,2", "line 2: version: this optcheck reads version 1"),
        ("student,code,Code\n", "two columns named 'code'"),
        ("name,code\n", "no header row"),
    ],
)
def test_a_mistake_is_named_and_the_file_is_left_alone(tmp_path, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        sync(tmp_path, text, [TWO, *TWINS])
    assert (tmp_path / "manual.csv").read_text() == text
