import pytest

from optcheck.errors import InputError
from optcheck.grading.teacher_files.decoding import read_text

POLISH, RUSSIAN = "student,ocena\nżółć-01,5\n", "student,балл\nстудент-01,5\n"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (POLISH, "cp1250"),
        ("student\nłąka\n", "cp1250"),
        ("student\nčížek\n", "cp1250"),
        (RUSSIAN, "cp1251"),
        ("student\nЁж Я.\n", "cp1251"),
        ("student\nперший здобувач, їхній\n", "cp1251"),
        ("student\nseñal\nrésumé-año\n", "cp1252"),
        ("student\nÜbung\n", "cp1252"),
        *((POLISH + RUSSIAN, e) for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
    ],
)
def test_a_few_names_tell_the_encoding(tmp_path, text, encoding):
    (path := tmp_path / "names.csv").write_bytes(text.encode(encoding))
    assert read_text(path).content == text


@pytest.mark.parametrize(
    "data", ["第一次作业的成绩".encode("gbk"), "żółć, łąka".encode() + b"\xeb"]
)
def test_text_that_no_code_page_spells_is_refused(tmp_path, data):
    (path := tmp_path / "names.csv").write_bytes(data)
    with pytest.raises(InputError, match="UTF-8"):
        read_text(path)


def test_a_workbook_is_refused_with_advice(tmp_path):
    (path := tmp_path / "marks.xlsx").write_bytes(b"PK\x03\x04\x14\0\0\0\0\0\x08\0")
    with pytest.raises(InputError, match="save a spreadsheet as CSV"):
        read_text(path)


@pytest.mark.parametrize(
    ("comment", "encoding"),
    [
        ("Très bien, à revoir", "cp1252"),
        ("Très bien", "cp1252"),
        ("Il passo è più lungo, però va bene", "cp1252"),
        ("Solução não é ótima", "cp1252"),
        ("Schön, aber die Größe stimmt für x² nicht", "cp1252"),
        ("Well done – but see “step 3”", "cp1252"),
        ("Błąd w kroku", "cp1250"),
        ("Pěkné řešení", "cp1250"),
        ("хорошо", "cp1251"),
    ],
)
def test_a_short_comment_is_read_as_typed(tmp_path, comment, encoding):
    (path := tmp_path / "manual.csv").write_bytes(f"student;comment\na;{comment}".encode(encoding))
    assert read_text(path).content.endswith(f"a;{comment}")


@pytest.mark.parametrize(
    ("comment", "encoding"),
    [
        ("Très bien, à revoir", "mac_roman"),
        ("Ungültig", "mac_roman"),
        ("Πολύ καλά", "cp1253"),
        ("Çok iyi, adım doğru", "cp1254"),
        ("Puiku, bet trūksta išvadų", "cp1257"),
        ("很好", "gbk"),
        ("优", "gbk"),
        ("cioè", "cp1252"),
    ],
)
def test_what_another_code_page_spells_as_well_is_not_guessed(tmp_path, comment, encoding):
    (path := tmp_path / "manual.csv").write_bytes(f"student;comment\na;{comment}".encode(encoding))
    with pytest.raises(InputError, match=r"line 2: .* save it as UTF-8"):
        read_text(path)


def test_a_name_from_the_class_settles_the_code_page(tmp_path):
    (path := tmp_path / "manual.csv").write_bytes("cioè".encode("cp1252"))
    assert read_text(path, ["A cioè"]).content == "cioè"
    assert read_text(path, ["A cioč"]).content == "cioč"
