"""Downloads, submissions and findings for the tests of grading."""

import csv
import io
import zipfile
from pathlib import Path

from optcheck.grading.assignment import Assignment
from optcheck.grading.running.job import run_job
from optcheck.grading.running.stored_findings import Run, TaskRecord
from optcheck.reporting.suite_json import to_json
from oracles.suites import Failure, PropertyResult, SuiteResult, get_task

SPECIMENS = Path(__file__).parents[2] / "specimens"
CG = "conjugate-gradients"
RIGHT = (SPECIMENS / CG / "recursive.py").read_text(encoding="utf-8")
ZEROS = """
def conjugate_gradients(A, b, x0, tol, max_iter):
    return 0 * b
"""


def lay_out(root, files):
    """Write files, given by relative path. A path that ends in a slash is an empty folder."""
    for name, content in files.items():
        path = root / name
        (path if name.endswith("/") else path.parent).mkdir(parents=True, exist_ok=True)
        if not name.endswith("/"):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
    return root


def zipped(files, method=zipfile.ZIP_DEFLATED):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def read_grades(out):
    with (out / "grades.csv").open(encoding="utf-8", newline="") as file:
        return {row["student"]: row for row in csv.DictReader(file)}


def assignment(**keys):
    return Assignment.model_validate({"task": [{"name": CG}]} | keys)


def checks(aspect):
    return [prop.name for prop in get_task(CG).properties if prop.aspect == aspect]


def findings(failed=(), inconclusive=(), hint=None, passed=3, task=CG, **run):
    """A record in which these checks failed one case of four, and the others passed."""
    failure = Failure("A = 1", "expected", "actual", hint, (), "pass", hint)
    results = tuple(
        PropertyResult(
            prop.name,
            prop.aspect,
            prop.statement,
            passed=0 if prop.name in inconclusive else passed + (prop.name not in failed),
            failed=int(prop.name in failed),
            inconclusive=4 * (prop.name in inconclusive),
            worst=None,
            failure=failure if prop.name in failed else None,
        )
        for prop in get_task(task).properties
    )
    return TaskRecord(visible=Run(suite=to_json(SuiteResult(task, 0, results)), **run))


def run_here(jobs):
    """Jobs in this process, whose fork server stays warm from one test to the next."""
    return ((job.key, run_job(job)) for job in jobs)
