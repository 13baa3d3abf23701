import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from click.testing import CliRunner

from optcheck.cli import group
from optcheck.grading.gradescope import autograder

from ..builders import CG, RIGHT, ZEROS, lay_out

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


@pytest.fixture
def root(tmp_path):
    """The zip unpacked as Gradescope does it, with the modes that it declares."""
    lay_out(tmp_path, {"a.toml": ASSIGNMENT})
    arguments = ["gradescope", str(tmp_path / "a.toml"), "--out", str(tmp_path / "a.zip")]
    assert "points to 15." in CliRunner().invoke(group, arguments).output
    root = tmp_path / "auto grader"
    with zipfile.ZipFile(tmp_path / "a.zip") as archive:
        for info in archive.infolist():
            Path(archive.extract(info, root / "source")).chmod(info.external_attr >> 16 & 0o777)
    shutil.copy(root / "source" / "run_autograder", root)
    return lay_out(root, {"results/": "", "submission_metadata.json": json.dumps(METADATA)})


def results(root):
    return json.loads((root / "results" / "results.json").read_bytes())


@pytest.mark.skipif(not shutil.which("bash"), reason="the scripts need bash")
def test_the_scripts_grade_a_submission_in_gradescopes_layout(root):
    lay_out(root, {"submission/lab/cg.py": RIGHT})
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"AUTOGRADER_ROOT": str(root), "PATH": path}
    for script in ("source/setup.sh", "run_autograder"):
        subprocess.run([root / script], env=environment, cwd=root, check=True, timeout=240)
    found = results(root)
    assert found["score"] == 9
    assert [(test["name"], test["score"], test["status"]) for test in found["tests"]] == [
        (CG, 10, "passed"),
        ("golden-section", 0, "failed"),
        ("late penalty", -1, "failed"),
    ]
    assert "987654321" not in json.dumps(found)


def test_a_run_that_is_cut_short_keeps_the_tasks_that_were_done(root, monkeypatch):
    lay_out(root, {"submission/cg.py": ZEROS})
    run_job = autograder.run_job

    def first_task_only(job):
        if job.orders[0].task != CG:
            raise TimeoutError
        return run_job(job)

    monkeypatch.setattr(autograder, "run_job", first_task_only)
    with pytest.raises(TimeoutError):
        autograder.autograde(root)
    first, second, *_ = results(root)["tests"]
    assert "Finding 1" in first["output"]
    assert "stopped before" in second["output"]
