import pytest

from optcheck.grading.outputs import writing
from optcheck.grading.running import local
from optcheck.grading.running.stored_findings import Record

from ..builders import CG, checks, findings
from .teacher import Teacher


@pytest.fixture
def teach(tmp_path, monkeypatch):
    """A teacher whose students' code is not run: it is wrong if it says `bad`."""

    def run(jobs, workers):
        for job in jobs:
            bad = any(b"# bad" in content for content in job.bundle.files.values())
            tasks = {CG: findings(failed=checks("answer") * bad)}
            yield job.key, Record(fingerprint=job.fingerprint, tasks=tasks)

    monkeypatch.setattr(local, "run_locally", run)
    # Compiling its templates would take half the time of these tests, which read report.md.
    monkeypatch.setattr(writing, "report_html", lambda summary: ())
    return lambda site, settings="": Teacher(site, tmp_path, settings)
