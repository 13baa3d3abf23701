import inspect
import re
import runpy

import pytest
from click.testing import CliRunner

from optcheck.cli import group
from optcheck.grading.assignment import load_assignment
from oracles.suites import TASKS


def init(folder, *names):
    return CliRunner().invoke(group, ["init", *names, "--out", str(folder)])


@pytest.mark.parametrize("task", TASKS.values(), ids=TASKS)
def test_the_assignment_loads_and_the_starter_has_the_signature(tmp_path, task):
    assert init(tmp_path, task.name).exit_code == 0
    assignment, _ = load_assignment(str(tmp_path / "assignment.toml"))
    assert assignment.max_score == 100
    assert assignment.task[0].parts() == load_assignment(task.name)[0].task[0].parts()
    starter = runpy.run_path(str(tmp_path / "starter.py"))
    wanted = {f.name: tuple(re.findall(r"(?:^|, )(\w+)", f.parameters)) for f in task.functions}
    for name, parameters in (wanted or {task.function: task.parameters}).items():
        assert tuple(inspect.signature(starter[name]).parameters) == parameters
    assert str(assignment.seed) not in (tmp_path / "starter.py").read_text(encoding="utf-8")


def test_the_options_in_comments_work_once_they_are_uncommented(tmp_path):
    init(tmp_path, "bfgs", "lasso")
    path = tmp_path / "assignment.toml"
    text = re.sub(r"(?m)^# (?=\[|\w+ = )", "", path.read_text(encoding="utf-8"))
    path.write_text(text, encoding="utf-8")
    assignment, _ = load_assignment(str(path))
    assert (assignment.max_score, assignment.late.penalty_per_day) == (220, 0.1)
    assert assignment.limits


def test_nothing_is_overwritten(tmp_path):
    (tmp_path / "starter.py").write_text("mine")
    result = init(tmp_path, "bfgs")
    assert (result.exit_code, "exists already" in result.output) == (2, True)
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("starter.py", "mine")]


def test_an_unknown_task_gets_a_suggestion(tmp_path):
    result = init(tmp_path, "laso")
    assert (result.exit_code, "did you mean 'lasso'" in result.output) == (2, True)
