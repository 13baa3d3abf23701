from datetime import UTC, datetime

import pytest

from optcheck.errors import InputError
from optcheck.grading.intake import Student, collect, expand, open_download

from ..builders import lay_out, zipped

SOLVER = "def solve(): ..."


def read(path):
    """Each student's files, and their submissions."""
    with open_download(path, ["solve", "other"]) as download:
        found = {str(s.student): s for s in download.submissions}
        assert len({s.student.key for s in download.submissions}) == len(download.submissions)
        files = {name: sorted(expand(collect(s.nodes)).files) for name, s in found.items()}
    return files, found


@pytest.fixture(params=["folder", "zip", "enclosed folder", "enclosed zip", "zip in a folder"])
def deliver(request, tmp_path):
    def delivered(files):
        if "enclosed" in request.param:
            files = {f"lab 2/all/{name}": content for name, content in files.items()}
            files |= {"__MACOSX/lab 2/._all": "", ".DS_Store": ""}
        if "zip" not in request.param:
            return lay_out(tmp_path / "download", files)
        lay_out(tmp_path, {"download.zip": zipped(files)})
        return tmp_path if request.param == "zip in a folder" else tmp_path / "download.zip"

    return delivered


def test_folders_files_and_archives_each_get_a_row(deliver):
    files, _ = read(
        deliver(
            {
                "folder/src/cg.py": SOLVER,
                "folder/venv/lib/site-packages/other.py": SOLVER,
                "file.v2.py": SOLVER,
                "file.v2.pdf": "",
                "notebook.ipynb.json": "{}",
                "nested.ZIP": zipped({"a/b.zip": zipped({"cg.py": SOLVER}), "__MACOSX/._a": ""}),
                "empty/": "",
                "report-only.pdf": "",
                "README.md": "",
                "marks.csv": "",
            }
        )
    )
    assert files == {
        "folder": ["src/cg.py"],
        "file.v2": ["file.v2.pdf", "file.v2.py"],
        "notebook": ["notebook.ipynb.json"],
        "nested": ["nested/a/b/cg.py"],
        "empty": [],
        "report-only": ["report-only.pdf"],
    }


@pytest.mark.parametrize(
    "files",
    [
        {"only/cg.py": SOLVER, "only/utils.py": ""},
        {"only/src/cg.py": SOLVER, "only/report/plots.py": ""},
        {"only.zip": zipped({"cg.py": SOLVER, "utils.py": ""})},
        {"only.zip": b"damaged"},
    ],
)
def test_a_class_of_one_is_not_taken_for_an_enclosing_folder(tmp_path, files):
    assert list(read(lay_out(tmp_path, files))[0]) == ["only"]


def test_two_works_under_one_name_both_get_a_row_and_a_remark(tmp_path):
    _, found = read(lay_out(tmp_path, {"twin.py": SOLVER, "twin/cg.py": SOLVER, "Twin.py": ""}))
    assert {name: bool(s.remarks) for name, s in found.items()} == {
        "twin.py": True,
        "twin": True,
        "Twin": False,
    }


def test_moodle_in_folders_and_flat(deliver):
    files, _ = read(
        deliver(
            {
                "Student One_11_assignsubmission_file_/cg.py": SOLVER,
                "Student One_11_assignsubmission_onlinetext_/onlinetext.html": "",
                "Student One_12_assignsubmission_file/lab.zip": zipped({"cg.py": SOLVER}),
                "Студент Три_13_assignsubmission_file_my_cg.py": SOLVER,
                "Студент Три_13_assignsubmission_file__utils.py": "",
                "by-email.py": SOLVER,
            }
        )
    )
    assert files == {
        "Student One (11)": ["cg.py", "onlinetext.html"],
        "Student One (12)": ["lab/cg.py"],
        "Студент Три (13)": ["_utils.py", "my_cg.py"],
        "by-email": ["by-email.py"],
    }


def test_canvas_late_anonymous_and_resubmitted(deliver):
    files, found = read(
        deliver(
            {
                "onestudent_11_901_cg-1.py": SOLVER,
                "onestudent_11_902_utils-2.py": "",
                "twostudent_LATE_12_903_lab_2_3_cg.py": SOLVER,
                "LATE_anon_13_904_cg.py": SOLVER,
                "fourstudent_14_999_cg.py": SOLVER,
                "fourstudent_14_1000_cg-1.py": SOLVER,
                "fivestudent_15_905_task-1.py": SOLVER,
                "fivestudent_15_906_task-2.py": "def other(): ...",
                "sixstudent_16_link.html": "",
                "sevenstudent_17_907_part-1.py": SOLVER,
                "sevenstudent_17_908_main.py": "runpy.run_path('part-1.py')",
            }
        )
    )
    assert files["onestudent (11)"] == ["cg.py", "utils.py"]
    assert files["twostudent (12)"] == ["lab_2_3_cg.py"]
    assert files["fourstudent (14)"] == ["cg.py", "old/cg.py"]
    assert "the newer cg-1.py leads" in found["fourstudent (14)"].remarks[0]
    assert files["fivestudent (15)"] == ["task-1.py", "task-2.py"]
    assert files["sevenstudent (17)"] == ["main.py", "part-1.py"]
    assert {name for name, s in found.items() if s.late} == {"twostudent (12)", "anon (13)"}
    assert len(found) == 7


@pytest.mark.parametrize(
    ("names", "enrolled", "expected"),
    [
        (["team_3_511_9001_cg.py"], [], {"team_3 (511)"}),
        (["team_3_LATE_511_9001_2_cg.py"], [], {"team_3 (511)"}),
        (["team_3_511_text.html", "team_4_512_9002_cg.py"], [], {"team_3 (511)", "team_4 (512)"}),
        (["g_101_7_91_cg.py", "g_102_8_92_cg.py"], [], {"g_101 (7)", "g_102 (8)"}),
        (["g_2030_511_9001_a.py", "b_512_9002_b.py"], [], {"g_2030 (511)", "b (512)"}),
        (["a_511_9001_1_cg.py", "b_512_9002_2_cg.py"], [], {"a (511)", "b (512)"}),
        (["a_511_9001_20301234_cg.py"], [], {"a (511)"}),
        (["a_11_901_2030_cg.py", "b_12_902_cg.py"], [], {"a (11)", "b (12)"}),
        (["a_11_901_2030_cg.py"], [("A", "11"), ("B", "901")], {"a (11)"}),
        (["g_300_11_12_cg.py"], [("A", "11")], {"g_300 (11)"}),
    ],
)
def test_canvas_tells_ids_from_the_numbers_in_names(tmp_path, names, enrolled, expected):
    lay_out(tmp_path, dict.fromkeys(names, SOLVER))
    with open_download(tmp_path, ["solve"], enrolled=[Student(*s) for s in enrolled]) as download:
        assert {str(s.student) for s in download.submissions} == expected


@pytest.mark.parametrize(
    ("page", "files"),
    [
        (
            "<p>Mine:</p><pre><code>def solve(x):\n    return x &lt; 1</code></pre><p>Thanks</p>",
            {"online_text.py": "def solve(x):\n    return x < 1"},
        ),
        (
            "<p>Hello,</p><p>import math<br>def solve(x):<br>&nbsp; &nbsp; return <b>x</b></p>",
            {"online_text.py": "import math\ndef solve(x):\n    return x"},
        ),
        (
            "<p>function [x, k] = solve(a)<br>x = a;<br>end</p>",
            {"solve.m": "function [x, k] = solve(a)\nx = a;\nend"},
        ),
        ("<p>def solve(x):</p><p>return x</p>", "not valid Python"),
        ("<p>I sent it by mail.</p><![oops", "no code was found"),
    ],
)
def test_online_text_is_run_or_left_to_the_teacher(tmp_path, page, files):
    lay_out(tmp_path, {"Student A_11_assignsubmission_onlinetext/onlinetext.html": page})
    (submission,) = read(tmp_path)[1].values()
    code = {n.name: n.read().decode().strip() for n in submission.nodes[1:]}
    assert files in submission.obstacle if isinstance(files, str) else code == files
    assert bool(code) != bool(submission.obstacle)


def test_the_results_of_an_earlier_run_are_no_student(deliver):
    earlier = {"old/.optcheck/lock": "", "old/feedback/a/cg.py": SOLVER, "feedback.zip": ""}
    path = deliver({"a.py": SOLVER, "b/cg.py": SOLVER} | earlier)
    with open_download(path, ["solve"]) as download:
        assert [s.student.name for s in download.submissions] == ["a", "b"]
        assert download.ignored == ["feedback.zip", "old"]


@pytest.mark.parametrize("stems", [["a_2024_1_cg", "b_2024_1_cg"], ["lab_01_1_a", "lab_02_1_b"]])
def test_numbers_in_plain_file_names_do_not_make_a_canvas_download(tmp_path, stems):
    assert list(read(lay_out(tmp_path, {f"{stem}.py": SOLVER for stem in stems}))[0]) == stems


def test_gradescope_teams_repeats_and_gaps(deliver):
    index = """
submission_1:
  :submitters:
  - {":name": Student One, ":sid": 007, ":email": one@example.com}
  - {":name": Student Two, ":sid": , ":email": two@example.com}
  :created_at: 2030-01-31 10:00:00.000000000 Z
submission_2:
  :submitters:
  - {":name": Student Three, ":sid": '3'}
  :created_at: 2030-01-31 12:00:00.5 -07:00
submission_3:
  :submitters:
  - {":name": Student Three, ":sid": '3'}
  :created_at: 2030-01-31 13:00:00 Z
submission_4:
  :submitters:
  - {":name": Student Four, ":sid": '4'}
"""
    work = {f"assignment_5_export/submission_{n}/cg{n}.py": SOLVER for n in (1, 2, 3, 9)}
    files, found = read(deliver(work | {"assignment_5_export/submission_metadata.yml": index}))
    assert files == {
        "Student One (007)": ["cg1.py"],
        "Student Two (two@example.com)": ["cg1.py"],
        "Student Three (3)": ["cg2.py"],
        "Student Four (4)": [],
        "submission_9": ["cg9.py"],
    }
    assert found["Student One (007)"].time == datetime(2030, 1, 31, 10, tzinfo=UTC)
    assert found["Student One (007)"].team == found["Student Two (two@example.com)"].team


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Студент Первый", "cp866"),
        ("Студент Первый", "cp1251"),
        ("Студент Первый", "utf-8"),
        ("Zażółć gęślą", "cp852"),
        ("Zażółć gęślą", "cp1250"),
        ("Übung Größe", "cp437"),
    ],
)
def test_zip_names_in_an_undeclared_encoding(tmp_path, name, encoding):
    raw = name.encode(encoding)
    stand_in = "x" * len(raw)
    data = zipped({f"{stand_in}/cg.py": SOLVER}).replace(stand_in.encode(), raw)
    assert read(lay_out(tmp_path, {"all.zip": data}) / "all.zip")[0] == {name: ["cg.py"]}


def test_keys_are_safe_and_differ_on_a_system_that_ignores_case():
    names = ["ab", "AB", "a b", "a/b", "../ab", "con", "", "я" * 300, "=ab"]
    keys = [Student(name).key for name in names]
    assert len({key.lower() for key in keys}) == len(names)
    assert all(key.replace("-", "_").isidentifier() and len(key.encode()) < 200 for key in keys)
    assert keys[0] == "ab"
    assert "con" not in keys


@pytest.mark.parametrize(
    ("files", "target", "cause"),
    [({"a/": ""}, "a", "holds no submissions"), ({"a.zip": "text"}, "a.zip", "readable archive")],
)
def test_an_unusable_download_is_refused(tmp_path, files, target, cause):
    with pytest.raises(InputError, match=cause):
        read(lay_out(tmp_path, files) / target)
