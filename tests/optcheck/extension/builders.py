import textwrap
from pathlib import Path

from click.testing import CliRunner

from optcheck.cli import group
from optcheck.extension import Extension

EXAMPLE = Path(__file__).parents[3] / "examples/trust-region"
HEAD = "import numpy as np; from optcheck.extend import Case, existing_task, expect, new_task"
ROOT = """
root = new_task("root", "root(a) -> t", promise="The t ≥ 0 with t² = a.")

def drawn(draw):
    return Case(a=draw.integer(0, 50))

@root.check([Case(a=4), drawn], title="The square is wrong")
def squares(solve, case):
    "t² = a."
    expect(np.isclose(solve(case) ** 2, case.a))
"""
ROSENBROCK = """
def f(x):
    return 100 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2
def grad(x):
    bend = x[1] - x[0] ** 2
    return [-400 * x[0] * bend - 2 * (1 - x[0]), 200 * bend]
"""


def source(text):
    """Its first line is line 2."""
    return HEAD + textwrap.dedent(text)


def extension(text):
    return Extension("mine.py", source(text))


def run(*arguments):
    return CliRunner().invoke(group, list(map(str, arguments)), catch_exceptions=False)
