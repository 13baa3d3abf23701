from dataclasses import replace

from optcheck.grading.intake import Student, Submission
from optcheck.grading.running.checks_version import digest_of
from optcheck.grading.running.job import make_job, run_job

from ..builders import CG, assignment


def seed(name, team="", **keys):
    return make_job(assignment(**keys), Submission(Student(name), team=team), ()).orders[0].seed


def test_seeds_differ_by_student_only_when_asked_and_never_within_a_team():
    assert seed("a") == seed("b") != seed("a", seed=1)
    assert seed("a", per_student_seeds=True) != seed("b", per_student_seeds=True)
    assert seed("a", "t", per_student_seeds=True) == seed("b", "t", per_student_seeds=True)


def test_one_students_adapter_regrades_that_student_alone():
    special = assignment(students={"7": {CG: {"function": "cg"}}})
    for student, changed in ((Student("a", "7"), True), (Student("b", "8"), False)):
        before, after = (make_job(a, Submission(student), ()) for a in (assignment(), special))
        assert (before.fingerprint != after.fingerprint) == changed


def test_a_worker_with_another_optcheck_gives_no_marks():
    job = replace(make_job(assignment(), Submission(Student("a")), ()), version="0.0")
    assert "another optcheck" in run_job(job).tasks[CG].obstacle.message


def test_the_version_of_the_checks_follows_their_code_and_nothing_else(tmp_path):
    def version(source):
        (tmp_path / "check.py").write_bytes(source)
        return digest_of([tmp_path])

    first = version(b"limit = 1\n")
    (tmp_path / "check.pyc").write_bytes(b"compiled")
    assert version(b"limit = 1\r\n") == first != version(b"limit = 2\n")
