import csv
import io
import json
import random
import re

import pytest

from optcheck.grading.classroom import grade_class
from optcheck.grading.intake import Student, Submission
from optcheck.grading.likeness import choosing, find_similar, similar_csv, similar_html
from optcheck.grading.likeness import similar_markdown as markdown
from optcheck.grading.running.stored_findings import Record, Run, TaskRecord
from tests import specimens

from ..builders import CG, RIGHT, assignment, lay_out, read_grades, run_here
from .classes import disguised, own_work, statements, submissions, textbook


@pytest.fixture
def rng():
    return random.Random(0)


def search(works, task=None, teams=None, files=(), graded=None, **keys):
    works = {n: work if isinstance(work, dict) else {"cg.py": work} for n, work in works.items()}
    record = Record(tasks={CG: TaskRecord(visible=Run(file=graded))})
    keys |= {"task": [task]} if task else {}
    return find_similar(
        assignment(**keys), submissions(works, **teams or {}), lambda key: record, files
    )


def pairs(works, **options):
    rows = csv.DictReader(io.StringIO(similar_csv(search(works, **options))))
    return {(row["student_a"], row["student_b"]): float(row["score"]) for row in rows}


def others(rng, count=6):
    return {f"other{i}": own_work(rng) for i in range(count)}


def notebook(*cells):
    return json.dumps({"cells": [{"cell_type": "code", "source": cell} for cell in cells]})


@pytest.mark.parametrize("classmates", [0, 1, 12])
def test_renaming_comments_layout_and_order_hide_nothing(rng, classmates):
    work = own_work(rng, functions=3)
    works = {"a": work, "b": disguised(work, rng)} | others(rng, classmates)
    assert pairs(works) == {("a", "b"): 1}


@pytest.mark.parametrize("task", ["course-descent", "course-lasso", "interior-point", "brent", CG])
def test_of_real_solvers_only_the_copy_is_listed(rng, task):
    right = [specimen.source for specimen in specimens.right() if specimen.task == task]
    names = assignment(task=[{"name": task}]).task[0].function_names
    works = {f"s{i}": source for i, source in enumerate(right)}
    works["copy"] = disguised(right[0], rng, keep=names)
    assert list(pairs(works, task={"name": task})) == [("s0", "copy")]


def test_a_few_changed_lines_lower_the_score_and_are_shown_unshaded(rng):
    lines = own_work(rng, functions=3).split("\n")
    changed = [*lines[:6], "    e = [e, e]", *lines[7:30], "    print(a)", *lines[30:]]
    (pair,) = search({"a": "\n".join(lines), "b": "\n".join(changed)}).pairs
    rows = [row for passage in pair.passages for row in passage.rows]
    assert 0.8 < pair.score < 1
    assert all(a.text == b.text for a, b in rows if a and b and a.matches and b.matches)
    assert all(a.text == lines[a.number - 1] for a, _ in rows if a)
    assert {b.text.strip() for _, b in rows if b and not b.matches} >= {"print(a)"}
    assert sum(bool(a and a.matches) for a, _ in rows) > 35


def test_the_same_operations_on_other_variables_are_no_copy(rng):
    work = own_work(rng)
    shuffled = re.sub(r"(?m)(?<=[( ])[a-e](?=[ )])", lambda _: rng.choice("abcde"), work)
    assert not pairs({"a": work, "b": shuffled})


def test_a_copy_is_found_in_a_notebook_among_experiments_of_ones_own(rng):
    work = own_work(rng)
    cells = ["%matplotlib inline", disguised(work, rng), "\n".join(statements(rng, 150)), "oops ("]
    (pair,) = search({"a": work, "b": {"lab.ipynb": notebook(*cells)}}).pairs
    assert (pair.score, pair.passages[0].places) == (1, ("cg.py", "lab.ipynb, cell 2"))


def test_a_helper_is_followed_into_its_file_and_the_tests_beside_it_are_not(rng):
    helper, tests = own_work(rng, 3, name="step"), own_work(rng, 6, name="test")
    main = "from tools import step\ndef conjugate_gradients(*given):\n    return step(*given)\n"
    works = {name: {"cg.py": main, "tools.py": helper} for name in "ab"}
    works |= {name: {"cg.py": own_work(rng), "course_tests.py": tests} for name in "cd"}
    assert pairs(works) == {("a", "b"): 1}


def test_the_file_that_was_graded_is_compared(rng):
    old = own_work(rng)
    works = {name: {"a.py": old, "z.py": own_work(rng)} for name in "ab"}
    assert pairs(works, graded="a.py")
    assert not pairs(works, graded="z.py")


@pytest.mark.parametrize(
    ("file", "form", "other_form"),
    [
        (
            "conjugate_gradients.m",
            "function a = conjugate_gradients(a, b)\n  if b' * b > 1\n{}\n  end\nend\n",
            "% mine\nfunction a=conjugate_gradients(a,b)\nif b'*b>1 # so\n{}\nendif\nendfunction\n",
        ),
        (
            "Solver.java",
            "class Solver {{ static double f(double a) {{\n{}\nreturn a; }} }}",
            "/* mine */ class Solver\n{{\nstatic double g(double a)\n{{ // so\n{}\nreturn a;}}}}",
        ),
        ("cg.py", "def conjugate_gradients(:\n{}", "def conjugate_gradients(:  # so\n{}"),
    ],
)
def test_other_languages_and_code_that_does_not_parse(rng, file, form, other_form):
    work, other = (";\n".join(statements(rng, 20)) + ";" for _ in range(2))
    copy = other_form.format(work.replace(" ", ""))
    names = dict(zip("abcde", ("gamma", "x_1", "size", "P", "alpha"), strict=True))
    works = {
        "a": {file: form.format(work)},
        "b": {file: re.sub(r"\b[a-e]\b", lambda name: names[name[0]], copy)},
        "c": {file: form.format(other)},
    }
    assert pairs(works) == {("a", "b"): 1}


def test_starter_code_does_not_count_however_small_the_class(rng, tmp_path):
    given = own_work(rng, 8, name="given")
    works = {name: f"{given}\n{own_work(rng)}" for name in "ab"}
    assert pairs(works)
    assert not pairs(works, starter={"start.py": given})
    lay_out(tmp_path, {"starter.py": given})
    assert not pairs(works, files=[tmp_path / "assignment.toml"])


def test_provided_files_do_not_count(rng):
    given = ";\n".join(statements(rng, 90))
    works = {n: {"Main.java": given, "Solver.java": ";\n".join(statements(rng, 9))} for n in "ab"}
    task = {"name": CG, "run": "java Main"}
    assert pairs(works, task=task)
    assert not pairs(works, task=task | {"provided": {"Main.java": given}})


def test_what_the_course_template_gives_does_not_count(rng):
    given = "class LineSearchTool:\n    def {}(self):\n" + "".join(
        f"        {line}\n" for line in statements(rng, 90)
    )
    for method, listed in (("__init__", False), ("line_search", True)):
        works = {n: given.format(method) + own_work(rng, 1, "newton") for n in "ab"}
        assert bool(pairs(works, task={"name": "course-descent"})) == listed


def test_what_most_of_the_class_shares_does_not_count_and_hides_no_copy(rng):
    given, work = own_work(rng, 12, name="given"), own_work(rng)
    works = {"a": work, "b": disguised(work, rng)} | others(rng)
    assert pairs({name: f"{given}\n{own}" for name, own in works.items()}) == {("a", "b"): 1}
    assert not pairs(dict.fromkeys("abcde", work) | others(rng, 3))


def test_a_ring_is_listed_unless_its_code_is_short(rng):
    assert len(pairs(dict.fromkeys("abcdefgh", own_work(rng, 3)) | others(rng, 9))) == 28
    assert not pairs(dict.fromkeys("abcdefgh", textbook(rng)) | others(rng, 9))


@pytest.mark.parametrize("size", [4, 30, 200])
def test_few_textbook_solvers_are_listed(rng, size):
    assert len(pairs({f"s{i}": textbook(rng) for i in range(size)})) <= size / 30


def test_a_team_is_no_pair_and_counts_once(rng):
    work = own_work(rng)
    teams = dict.fromkeys("abc", "team")
    assert not pairs(dict.fromkeys("abc", work), teams=teams)
    assert list(pairs(dict.fromkeys("abcd", work), teams=teams)) == [(n, "d") for n in "abc"]
    (first, second) = submissions({name: {"cg.py": work} for name in "ab"})
    members = [Submission(s.student, s.nodes, group=Student("Group 1")) for s in (first, second)]
    assert not find_similar(assignment(), members, lambda key: None).pairs


ODD = {
    "binary": {"cg.py": bytes(range(256)) * 20},
    "deep": {"cg.py": "x = " + "+".join("a" * 900)},
    "deeper": {"cg.py": "x = " + "(" * 3000},
    "number": {"cg.py": "x = 0x" + "f" * 9000},
    "escape": {"cg.py": r'x = "\d \ud800"'},
    "damaged": {"cg.ipynb": '{"cells": [{"cell_type": "code", "source": 3}]}'},
    "archive": {"cg.zip": b"PK\x03\x04"},
    "quotes": {"cg.m": "'" * 5000},
    "report": {"report.pdf": b"%PDF"},
}


@pytest.mark.filterwarnings("error")
def test_odd_files_are_compared_as_far_as_they_go(rng):
    likeness = search(ODD | dict.fromkeys("ab", own_work(rng)))
    assert (len(likeness.pairs), likeness.unread) == (1, ())


def test_a_file_that_breaks_the_reader_is_named_and_stops_nothing(rng, monkeypatch):
    read = choosing.pieces
    monkeypatch.setattr(choosing, "pieces", lambda path, data: read(path, data or 1 / 0))
    likeness = search({"Student C": ""} | dict.fromkeys("ab", own_work(rng)))
    assert len(likeness.pairs) == 1
    assert "Student C could not be read" in markdown(likeness)


def test_names_and_code_stay_text(rng):
    work = own_work(rng).replace("return a", "return '</td><script>```'")
    likeness = search({"<script>": {"<script>.py": work}, "=1+1": work})
    assert "<script>" not in similar_html(likeness)
    assert "&lt;/td&gt;&lt;script&gt;" in similar_html(likeness)
    assert "<script>,'=1+1,1.00" in similar_csv(likeness)


def test_namesakes_are_told_apart_by_their_ids(rng):
    nodes = submissions({"a": {"cg.py": own_work(rng)}})[0].nodes
    both = [Submission(Student("Student A", number), nodes) for number in "12"]
    likeness = find_similar(assignment(), both, lambda key: None)
    assert "Student A (1),Student A (2)," in similar_csv(likeness)


def test_only_the_teacher_is_told_and_no_mark_changes(rng, tmp_path):
    work = f"{RIGHT}\n{own_work(rng, name='extra')}"
    files = {"first.py": work, "second.py": disguised(work, rng), "third.py": RIGHT}
    out = tmp_path / "out"
    grade_class(assignment(), lay_out(tmp_path / "class", files), out, run_here)
    assert (out / "similar.csv").read_text() == "student_a,student_b,score\nfirst,second,1.00\n"
    assert {(g["score"], g["attention"]) for g in read_grades(out).values()} == {("100", "")}
    for report in ("report.md", "report.html"):
        text = (out / report).read_text(encoding="utf-8")
        assert "no proof" in text
        assert "a = helper_" in text
    for path in (path for path in (out / "feedback").rglob("*") if path.is_file()):
        assert not re.search(rb"(?i)similar|alike", path.read_bytes())
