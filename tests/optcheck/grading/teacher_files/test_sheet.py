import pytest

from optcheck.errors import InputError
from optcheck.grading.teacher_files.sheet import read_sheet


def read(tmp_path, text, encoding="utf-8"):
    (path := tmp_path / "sheet.csv").write_bytes(text.encode(encoding))
    return read_sheet(
        path, lambda rows: 0 if rows[0][:2] == ["name", "note"] else None, "no header"
    )


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ('name,note\na,"Good\nb,bad\n', 2),
        ('name,note\na,"Good', 2),
        ('name,note\na,"Good\nb,"bad, very"\n', 2),
        ('name,note\na,"Good\nb,""\n', 2),
        ('name;note\r\na;"two\r\nlines"\r\nb;"Good\r\nc;bad\r\n', 4),
        ('name,note\ra,fine\rb,"Good\rc,bad\r', 3),
        ('name,"note\na,b\n', 1),
        pytest.param('name,note\na,"Good\n' + "b,bad\n" * 30_000, 2, id="past the reader's limit"),
    ],
)
def test_an_open_quote_is_refused_with_its_line(tmp_path, text, line):
    with pytest.raises(InputError, match=f"line {line}: a quote"):
        read(tmp_path, text)


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ('"two\nlines, ""quoted"""', 'two\nlines, "quoted"'),
        ('"Good" work', "Good work"),
        ('a 5" gap', 'a 5" gap'),
        ('see;"this', 'see;"this'),
    ],
)
def test_quotes_that_stay_in_their_cell_are_read(tmp_path, written, meant):
    assert read(tmp_path, f"name,note\na,{written}\nb,c\n").rows[1:] == [["a", meant], ["b", "c"]]


def test_a_sheet_is_never_written_in_another_encoding(tmp_path):
    sheet = read(tmp_path, text := "name,note\na,Très bien\n", "cp1252")
    assert sheet.to_bytes() == text.encode("cp1252")
    sheet.rows.append(["я", ""])
    with pytest.raises(InputError, match="is in cp1252, which has no 'я'; save it as UTF-8"):
        sheet.to_bytes()


@pytest.mark.parametrize(("ending", "inside"), [("\r", "\n"), ("\n", "\r"), ("\r\n", "\n")])
def test_a_line_break_stays_in_its_cell(tmp_path, ending, inside):
    text = f'name,note{ending}a,"two{inside}lines"{ending}'
    assert read(tmp_path, text).to_bytes() == text.encode()
