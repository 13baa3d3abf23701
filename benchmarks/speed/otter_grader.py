"""otter-grader, in an environment of its own, with a conjugate-gradient assignment."""

import inspect
import json
import os
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import numpy as np

import oracles
from tests.specimens import Specimen

from . import otter_cases
from .commands import Cost, run

VERSION = "7.0.0"
_TEST = """
@test_case(points=1)
def test_{0}(conjugate_gradients):
    check(conjugate_gradients, {0})
"""


class Unavailable(Exception):
    """otter-grader could not be installed."""


def install() -> Path:
    """The environment's bin folder. It is made once, in the user's cache."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    home = cache / "optcheck" / f"otter-{VERSION}-{sys.implementation.cache_tag}"
    scripts, ready = home / "bin", home / "installed"
    if not (ready.exists() and (scripts / "python").exists()):
        print(f"Installing otter-grader {VERSION} in {home}", file=sys.stderr)
        packages = f"otter-grader[grading]=={VERSION}", f"numpy=={metadata.version('numpy')}"
        try:
            run(sys.executable, "-m", "venv", home)
            run(scripts / "python", "-m", "pip", "install", "--quiet", *packages)
        except (OSError, subprocess.CalledProcessError) as error:
            print(getattr(error, "output", error), file=sys.stderr)
            raise Unavailable(f"otter-grader {VERSION} could not be installed") from error
        ready.touch()
    return scripts


class Otter:
    """The assignment, built in `folder`."""

    def __init__(self, folder: Path) -> None:
        self._scripts, self._folder = install(), folder
        (folder / "tests").mkdir(parents=True)
        parts = [
            inspect.getsource(otter_cases),
            'from otter.test_files import test_case\nOK_FORMAT = False\nname = "cg"',
            *map(_TEST.format, range(otter_cases.CASES)),
        ]
        (folder / "tests" / "cg.py").write_text("\n".join(parts), encoding="utf-8")
        self._run("generate")

    def grade(self, specimen: Specimen) -> tuple[Cost, bool]:
        """What it cost, and whether the mark is the number of answers that the oracles pass."""
        (self._folder / "submission.py").write_text(specimen.source, encoding="utf-8")
        cost = self._run("run", "--no-logo", "submission.py")
        results = json.loads((self._folder / "results.json").read_text(encoding="utf-8"))
        mark = sum(test.get("score", 0) for test in results["tests"])
        return cost, mark == _deserved(specimen)

    def _run(self, *arguments: str) -> Cost:
        # Its kernel must be this environment's Python, and leave nothing in the user's home.
        env = os.environ | {
            "PATH": f"{self._scripts}{os.pathsep}{os.environ.get('PATH', '')}",
            "IPYTHONDIR": str(self._folder / "ipython"),
            "JUPYTER_DATA_DIR": str(self._folder / "jupyter"),
        }
        return run(self._scripts / "otter", *arguments, cwd=self._folder, env=env)


@np.errstate(all="ignore")
def _deserved(specimen: Specimen) -> int:
    solver, mark = specimen.load("conjugate_gradients"), 0
    for number in range(otter_cases.CASES):
        A, b, _ = otter_cases.system(number)
        try:
            x = otter_cases.answer(solver, number)
        except Exception:  # A solver that raises earns nothing.
            continue
        mark += oracles.check_linear_system(A, b, x, tol=otter_cases.TOL).passed
    return mark
