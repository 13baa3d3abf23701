import gzip
import pickle

import pytest

from optcheck.errors import InputError
from optcheck.readers import text
from optcheck.readers.text import read_lines, real


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_every_way_of_saving_gives_the_same_lines(saved, encoding, newline):
    content = newline.join(["# café", "", "1 2", ""]).encode(encoding)
    assert read_lines(saved(content)) == [(1, "# café"), (3, "1 2")]


def test_a_typographic_minus_is_a_minus(saved):
    assert read_lines(saved("\N{MINUS SIGN}1")) == [(1, "-1")]


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"", "is empty"), (b" \n\n", "is empty"), (gzip.compress(b"1 1:1", mtime=0), "unpack it")],
)
def test_files_without_text_are_refused(refused, content, cause):
    refused(read_lines, content, None, cause)


def test_an_oversized_file_is_refused(refused, monkeypatch):
    monkeypatch.setattr(text, "MAX_BYTES", 4)
    refused(read_lines, "12345", None, "larger than the limit")


@pytest.mark.parametrize("name", ["absent.mps", "."])
def test_a_missing_file_or_a_folder_is_refused(tmp_path, name):
    with pytest.raises(InputError, match="cannot be read"):
        read_lines(tmp_path / name)


@pytest.mark.parametrize(
    ("word", "value"), [("1.", 1), ("-.5", -0.5), ("+2E-1", 0.2), ("1.5D3", 1500), ("007", 7)]
)
def test_spellings_of_numbers(word, value):
    assert real(word) == value


@pytest.mark.parametrize("word", ["1,5", "1_000", "nan", "inf", "1e999", "0x10", "1.2.3", "5%", ""])
def test_doubtful_numbers_are_refused(word):
    with pytest.raises(ValueError, match=r"not a finite number|too large"):
        real(word)


def test_the_error_survives_a_trip_between_processes():
    error = pickle.loads(pickle.dumps(InputError("a.mps", "is wrong", 3)))
    assert str(error) == "a.mps, line 3: is wrong"


def test_a_few_zero_bytes_on_one_side_do_not_make_packed_data_utf_16():
    packed = (bytes(range(1, 256)) * 16)[:4000] + b"\0\1" * 5
    with pytest.raises(InputError, match="unpack it first"):
        text.Text("model.mps.gz", packed)
