import re

import pytest

from optcheck.errors import InputError
from optcheck.grading.assignment import load_assignment
from optcheck.grading.assignment.starter import ready_made
from oracles.suites import TASKS, get_task

from ..builders import CG, checks, lay_out

TASK = f'[[task]]\nname = "{CG}"\n'


def load(tmp_path, text):
    return load_assignment(str(lay_out(tmp_path, {"a.toml": text}) / "a.toml"))[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "task: is missing"),
        ("version = 2\n" + TASK, "version: this optcheck reads version 1, not 2"),
        ("sed = 1\n" + TASK, "sed: unknown key; did you mean 'seed'?"),
        ("seed = -1\n" + TASK, "seed: should be greater than or equal to 0"),
        (f'[task]\nname = "{CG}"', "task: write each one as a table headed [[task]]"),
        ('[[task]]\nname = "conjugate_gradient"', "task[1].name: there is no task"),
        (TASK + "point = 1", "task[1].point: unknown key; did you mean 'points'?"),
        (TASK + 'points = "ten"', "task[1].points: should be a valid number, not 'ten'"),
        (TASK + "points = nan", "task[1].points: should be a finite number"),
        (TASK + "points = true", "task[1].points: should be a valid number"),
        (TASK + "points = 0,5", "line 3, column 11): points = 0,5"),
        (TASK + "bonus = true", "points: every task is a bonus"),
        (TASK + 'hidden = ["anser"]', "task[1].hidden: there is no check or aspect 'anser'"),
        (TASK + "weights.metod = 1", "task[1].weights: there is no check or aspect 'metod'"),
        (TASK + "weights.method = -1", "task[1].weights.method: should be greater"),
        (TASK + "weights = {answer=0, method=0, claim=0, invariance=0}", "task[1]: the weights"),
        (TASK + 'partial_credit = "all"', "task[1].partial_credit: should be 'checks'"),
        (TASK + 'forbidden = ["scipy.*"]', "task[1].forbidden[1]: 'scipy.*' is not a Python name"),
        (
            TASK + 'forbidden = ["cvxpy", "scipy.optimise.minimize"]',
            "forbidden[2]: scipy has no 'optimise'; did you mean 'scipy.optimize.minimize'?",
        ),
        (TASK + 'forbidden = ["np.linalg.slove"]', "did you mean 'numpy.linalg.solve'?"),
        (TASK + 'forbidden = ["numpy.linalg.solve.x"]', "numpy.linalg.solve has no 'x'"),
        (TASK + 'adapter = "gone.py"', "task[1].adapter: "),
        (TASK + TASK, "task: the name 'conjugate-gradients' already heads a column"),
        (TASK + '[[manual]]\nname = "Score"\npoints = 1', "manual: the name 'Score'"),
        (TASK + '[[manual]]\nname = "code"', "manual[1].points: is missing"),
        (TASK + "[limits]\nmemory = 1", "limits: there is no limit 'memory'; did you mean"),
        (TASK + "[limits]\nmemory_mb = 0", "the limit memory_mb must be a positive number"),
        (TASK + '[limits]\nmemory_mb = "1G"', "limits.memory_mb: should be a valid number"),
        (TASK + "[late]\npenalty = 10", "late.penalty: should be less than or equal to 1"),
        (TASK + '[late]\ndue = "Friday"', "late.due: "),
        (TASK + '[students.x.bfgs]\nfunction = "f"', "students: there is no assigned task 'bfgs'"),
        (TASK + '[students.x]\nfunction = "f"', "students.x.function: should be a table"),
    ],
)
def test_a_mistake_is_named_with_its_key(tmp_path, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        load(tmp_path, text)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_windows_and_mac_files_read_alike(tmp_path, encoding, newline):
    text = 'title = "Вторая работа"\n' + TASK
    assert load(tmp_path, text.replace("\n", newline).encode(encoding)) == load(tmp_path, text)


def test_a_misspelt_task_is_not_taken_for_a_file():
    with pytest.raises(InputError, match=f"did you mean '{CG}'"):
        load_assignment("conjugate-gradient")


def test_a_due_date_lasts_to_the_end_of_its_day(tmp_path):
    due = load(tmp_path, TASK + "[late]\ndue = 2030-01-31").late.due
    assert (due.day, due.hour, due.minute) == (31, 23, 59)
    assert due.tzinfo


def test_hidden_takes_aspects_and_checks(tmp_path):
    one = checks("claim")[0]
    task = load(tmp_path, TASK + f'hidden = ["answer", "{one}"]').task[0]
    assert set(task.checks(hidden=True)) == {*checks("answer"), one}
    assert not set(task.checks(hidden=True)) & set(task.checks(hidden=False))


def test_forbidden_names_have_their_aliases_spelt_out(tmp_path):
    names = ["np.linalg.solve", "sp.sparse.linalg", "cp.Problem"]
    found = load(tmp_path, TASK + f"forbidden = {names}").task[0].forbidden
    assert found == ["numpy.linalg.solve", "scipy.sparse.linalg", "cvxpy.Problem"]


def test_octave_names_absent_packages_and_our_own_lists_may_be_forbidden(tmp_path):
    names = ["chol", "absent_from_this_machine.solve", "scipy.linalg.lapack.dposv"]
    names += sorted({name for task in TASKS for name in ready_made(get_task(task))})
    assert load(tmp_path, TASK + f"forbidden = {names}").task[0].forbidden == names


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("seed = " + "[" * 500 + "]" * 500, "nested more than 32 deep"),
        ("seed" + ".a" * 1500 + " = 1", "nested more than 32 deep"),
        ("seed = " + "9" * 5000, "more than 300 digits"),
        ("version = 0x" + "f" * 5000, "more than 300 digits"),
    ],
    ids=["lists", "dotted keys", "decimal", "hexadecimal"],
)
def test_an_absurd_size_is_one_line(tmp_path, text, message):
    (path := tmp_path / "a.toml").write_text(text)
    with pytest.raises(InputError, match=message):
        load_assignment(str(path))
