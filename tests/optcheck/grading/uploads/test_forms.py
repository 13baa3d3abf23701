import base64
import json
import zipfile
from html.parser import HTMLParser

import pytest

from optcheck.grading.uploads.forms import Page, rendered
from optcheck.reporting import markdown as md

from ..builders import zipped
from .moodle_site import Moodle, Participant
from .teacher import BAD, GOOD

HOSTILE = "<script>alert(1)</script> ![x](b/path.png) [y](https://example.com)"
PROGRAM = "print(1 < 2)  # </pre><script>"
PAGE = Page(
    md.page(
        "# Lab: Student A",
        md.table(["For", "Points"], [["max_iter", "3 of 5"]]),
        md.text(HOSTILE),
        "<b>raw</b> ![another's](b/path.png) [outside](https://example.com)",
        "![The two paths](%D1%8F/path.png)",
        "Run [this program](%D1%8F/finding-1.py).",
    ),
    {"я/path.png": b"\x89PNG", "я/finding-1.py": PROGRAM.encode(), "я/notes.py": b"unlinked"},
)


class Parsed(HTMLParser):
    def __init__(self, data):
        super().__init__()
        self.tags, self.targets, self.text = set(), [], ""
        self.feed(data.decode())

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.targets += [value for name, value in attrs if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def test_the_web_page_holds_its_own_files_and_nothing_that_runs_or_fetches():
    page = Parsed(rendered(PAGE, "html"))
    picture, link, saved = page.targets
    assert base64.b64decode(picture.removeprefix("data:image/png;base64,")) == b"\x89PNG"
    assert link == "#finding-1.py"
    assert base64.b64decode(saved.partition(",")[2]).decode() == PROGRAM
    assert "table" in page.tags
    assert not page.tags & {"script", "b"}
    assert all(text in page.text for text in (HOSTILE, PROGRAM))
    assert "unlinked" not in page.text


def test_plain_text_has_the_programs_and_no_markup():
    text = rendered(PAGE, "text").decode()
    assert all(words in text for words in (HOSTILE, PROGRAM, "Run this program."))
    assert not any(words in text for words in ("|", "&lt;", "\x1b", "unlinked"))


def test_a_notebook_has_the_pictures_and_the_programs():
    first, second = json.loads(rendered(PAGE, "notebook"))["cells"]
    assert "![The two paths](attachment:path.png)" in first["source"]
    assert base64.b64decode(first["attachments"]["path.png"]["image/png"]) == b"\x89PNG"
    assert PROGRAM in second["source"]


@pytest.mark.parametrize(
    ("gradebook", "name"),
    [(False, "{}.html"), (True, "Student {1}_{2}_assignsubmission_file_feedback.html")],
)
def test_a_plain_download_gets_a_page_for_each_student(teach, gradebook, name):
    teacher = teach(Moodle({11: Participant("Student A"), 12: Participant("Student B")}))
    work = {"student_a.py": GOOD["cg.py"], "student_b.py": BAD["cg.py"]}
    (teacher.home / "all.zip").write_bytes(zipped(work))
    teacher.grade(download=False, gradebook=gradebook)
    with zipfile.ZipFile(teacher.out / "feedback.zip") as archive:
        first, second = name.format("student_a", "A", 11), name.format("student_b", "B", 12)
        assert archive.namelist() == [first, second]
        assert b"student_a" in archive.read(first)
        assert b"student_b" not in archive.read(first)
