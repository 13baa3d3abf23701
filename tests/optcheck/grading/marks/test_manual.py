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


@pytest.mark.parametrize(
    "text",
    [
        'student,code,comment\ntwin,,"two\nlines"\n007,1,"Good\n=1+1,2,a gap of 5"\n',
        # As 0.1.0 left such a file when it added a row.
        'student,code,comment,version\ntwin,,"two\nlines",1\n007,1,"Good\ngone,2,copied,1\n",1\n',
    ],
)
def test_a_row_that_a_quote_has_taken_in_reaches_no_other_student(tmp_path, text):
    with pytest.raises(InputError, match=r"line 4: a quote .* takes in the row"):
        sync(tmp_path, text)
    assert (tmp_path / "manual.csv").read_text() == text


def test_a_comment_of_several_lines_may_name_another_student(tmp_path):
    comment = "Good.\ntwin, your partner, has the plots\n1,2,3"
    marks, _ = sync(tmp_path, f'student,id,code,comment\nx,7,1,"{comment}"\n', [ONE, *TWINS])
    assert marks[ONE].comment == comment


def test_a_name_that_the_code_page_lacks_is_asked_for_and_nothing_is_recoded(tmp_path):
    marks, warnings = sync(tmp_path, "student;comment\n=1+1;Très bien\n".encode("cp1252"))
    assert marks[TWO].comment == "Très bien"
    assert "cannot spell Студент Первый (007). To have that added, save it as UTF-8" in warnings[0]
    assert b";Tr\xe8s bien;" in (tmp_path / "manual.csv").read_bytes()


def test_the_first_name_beyond_ascii_brings_the_mark_that_excel_needs(tmp_path):
    sync(tmp_path, "student,code\n=1+1,5\n")
    assert (tmp_path / "manual.csv").read_bytes().startswith(b"\xef\xbb\xbfstudent,code,")


@pytest.mark.parametrize("link", ["symlink_to", "hardlink_to"])
def test_a_link_to_a_shared_file_stays_one(tmp_path, link):
    (shared := tmp_path / "shared.csv").write_text("student,code\n=1+1,5\n")
    shared.chmod(0o660)
    getattr(tmp_path / "manual.csv", link)(shared)
    assert sync(tmp_path, None)[0][TWO].points == {"code": 5}
    assert shared.samefile(tmp_path / "manual.csv")
    assert (shared.stat().st_mode & 0o777, ONE.name.encode() in shared.read_bytes()) == (
        0o660,
        True,
    )


def test_a_link_to_a_file_that_is_away_is_not_taken_for_no_marks(tmp_path):
    (tmp_path / "manual.csv").symlink_to("shared.csv")
    with pytest.raises(InputError, match=r"is a link to shared\.csv, which is not there"):
        sync(tmp_path, None)


def test_what_looks_like_marks_and_is_not_read_is_pointed_out(tmp_path):
    (tmp_path / "manual.xlsx").touch()
    _, warnings = sync(tmp_path, "student,Comments,notes\n=1+1,Good,mine\n")
    assert warnings == [
        "manual.csv: the column 'Comments' is not read. Did you mean 'comment'?",
        "manual.xlsx is not read. If it holds marks, save it as CSV, named manual.csv.",
    ]
