import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from optcheck.cli import group

from ..builders import CG, RIGHT, lay_out

ASSIGNMENT = f"""
seed = 987654321
[[task]]
name = "{CG}"
points = 10
hidden = ["method"]
[[task]]
name = "golden-section"
points = 5
[[manual]]
name = "write-up"
points = 5
[late]
penalty_per_day = 0.1
"""
METADATA = {
    "created_at": "2030-02-01T10:00:00.5-07:00",
    "assignment": {"due_date": "2030-01-31T23:00:00.000000-07:00"},
    "users": [{"name": "Student One", "email": "one@example.com", "id": 1}],
}
# In place of the system's own: root's id, and an installer that only keeps a log.
TOOLS = {"id": "#!/bin/sh\necho 0\n", "apt-get": '#!/bin/sh\necho "$@" >>"$0.log"\n'}


@pytest.mark.skipif(not shutil.which("bash"), reason="the scripts need bash")
def test_the_scripts_install_what_is_missing_and_grade_a_submission(unpacked, tmp_path):
    files = {"lab/cg.py": RIGHT}
    root, said = unpacked(ASSIGNMENT, "--apt", "libfoo1", files=files, metadata=METADATA)
    assert "points to 15." in said
    with (root / "source/packages.txt").open("a") as packages:
        packages.write("present sh\nabsent no-such-program\n")
    tools = lay_out(tmp_path / "tools", TOOLS)
    for name in TOOLS:
        (tools / name).chmod(0o755)
    path = os.pathsep.join([str(tools), str(Path(sys.executable).parent), os.environ["PATH"]])
    environment = os.environ | {"AUTOGRADER_ROOT": str(root), "PATH": path}
    for script in ("source/setup.sh", "run_autograder"):
        subprocess.run([root / script], env=environment, cwd=root, check=True, timeout=240)
    octave = "" if shutil.which("octave-cli") else " octave"
    assert (tools / "apt-get.log").read_text().endswith(f"recommends{octave} libfoo1 absent\n")
    found = json.loads((root / "results/results.json").read_bytes())
    assert found["score"] == 9
    assert [(test["name"], test["score"], test["status"]) for test in found["tests"]] == [
        (CG, 10, "passed"),
        ("golden-section", 0, "failed"),
        ("late penalty", -1, "failed"),
    ]
    assert "987654321" not in json.dumps(found)


@pytest.mark.parametrize(
    ("task", "options", "packages"),
    [
        ('name = "newton"', [], ["octave"]),
        ('name = "course-cg"', [], []),
        (
            'name = "newton"\nrun = "mkdir -p a && java Main"',
            ["--no-octave"],
            ["default-jdk-headless"],
        ),
    ],
)
def test_a_bundle_installs_the_languages_that_its_tasks_allow(unpacked, task, options, packages):
    root, said = unpacked(f"[[task]]\n{task}", *options)
    assert (root / "source/packages.txt").read_text().split()[::2] == packages
    assert "--apt" not in said


def test_the_teacher_is_told_what_the_bundle_cannot_provide(unpacked):
    assignment = '[limits]\nmemory_mb = 2000\n[[task]]\nname = "newton"\nrun = "julia main.jl"'
    root, said = unpacked(assignment, "--minutes", "20", "--memory-mb", "1536")
    assert "also need julia" in said
    assert "gets 1152 MB" in said
    assert "For the 2000 MB" in said
    assert json.loads((root / "source/container.json").read_bytes())["minutes"] == 20


@pytest.mark.parametrize(
    "options", [("--require", "optcheck[dask]"), ("--apt", "a b"), ("--minutes", "41")]
)
def test_a_bad_option_is_refused(tmp_path, options):
    arguments = ["gradescope", CG, "--out", str(tmp_path / "a.zip"), *options]
    result = CliRunner().invoke(group, arguments)
    assert (result.exit_code, options[0] in result.output) == (2, True)
    assert not (tmp_path / "a.zip").exists()


def test_a_key_left_to_its_default_stays_unset(unpacked):
    root, _ = unpacked(ASSIGNMENT, files={"cg.py": RIGHT}, metadata=METADATA)
    tasks = json.loads((root / "source/private/assignment.json").read_bytes())["task"]
    assert [set(task) for task in tasks] == [{"name", "points", "hidden"}, {"name", "points"}]
