import subprocess

import numpy as np

from optcheck.languages.octave.snippet import assignments
from oracles.generators.formula import Formula
from oracles.suites import TASKS, get_task
from oracles.suites.engine import cases
from oracles.suites.snippet import input_source

from ..builders import needs_octave


@needs_octave
def test_every_tasks_inputs_mean_the_same_in_octave(tmp_path):
    script, expected = [], []
    for task in (task for task in map(get_task, TASKS) if not task.runner):
        for pool in dict.fromkeys(prop.pool for prop in task.properties):
            for case in cases(pool, 0)[::3]:
                script.append(assignments(input_source(task, case)))
                for name in task.parameters:
                    value = getattr(case, name)
                    if isinstance(value, Formula):
                        scalar = value.variable == "t"
                        start = "x0" if "x0" in task.parameters else "x"
                        name += "(0.7)" if scalar else f"({start} + 0.25)"
                        with np.errstate(all="ignore"):
                            value = value(0.7 if scalar else getattr(case, start) + 0.25)
                    script.append(f"v = {name}; printf('%.17g ', rows(v), v.'); disp('')")
                    expected.append((len(np.atleast_1d(value)), np.ravel(value)))
    (tmp_path / "inputs.m").write_text("\n".join(script), encoding="utf-8")
    call = ["octave-cli", "--norc", "--no-history", tmp_path / "inputs.m"]
    lines = subprocess.run(call, capture_output=True, text=True, check=True).stdout.splitlines()
    for line, (rows, value) in zip(lines, expected, strict=True):
        height, *found = map(float, line.split())
        assert height == rows
        np.testing.assert_allclose(found, value, rtol=0, atol=1e-10 * np.abs(value).max())
