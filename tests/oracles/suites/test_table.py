import subprocess
import sys

from oracles.suites import TASKS


def test_each_task_is_listed_under_its_own_name():
    assert [task.name for task in TASKS.values()] == list(TASKS)


def test_asking_for_one_task_imports_no_unrelated_one():
    program = (
        "import sys; from oracles.suites import TASKS\n"
        "assert 'lasso' in TASKS and TASKS['brent'].name == 'brent'\n"
        "print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert "oracles.suites.tasks.brent" in loaded
    assert not {"oracles.suites.tasks.lasso", "oracles.suites.course"} & set(loaded)
