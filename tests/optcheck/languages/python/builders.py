"""Small submissions for the conjugate-gradients task."""

import json
import textwrap

from optcheck.judging import judge
from oracles.suites import get_task

CONTRACT = "A, b, x0, tol, max_iter"
_BODY = """
x = np.array(x0, dtype=float)
r = b - A @ x
p = r.copy()
for _ in range(max_iter):
    if np.linalg.norm(r) <= tol:
        break
    alpha = (r @ r) / (p @ A @ p)
    x, r, old = x + alpha * p, r - alpha * (A @ p), r
    p = r + (r @ r) / (old @ old) * p
done = np.linalg.norm(A @ x - b) <= tol
return {"x": x, "status": "converged" if done else "max_iterations"}
"""


def cg(name="conjugate_gradients", parameters=CONTRACT, first="pass"):
    """A right solver, whose first statement is on its third line."""
    body = textwrap.indent(first + _BODY, "    ")
    return f"import numpy as np\ndef {name}({parameters}):\n{body}"


WRONG = cg(first="return x0")


def notebook(*cells):
    code = [{"cell_type": "code", "source": cell.splitlines(keepends=True)} for cell in cells]
    return json.dumps({"cells": [{"cell_type": "markdown", "source": ["# Lab"]}, *code]})


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


def judged(folder, files, **options):
    """The judgement of some files, or of one source, on a single quick property."""
    write(folder, {"solver.py": files} if isinstance(files, str | bytes) else files)
    options = {"only": ["solves"], "shrink": False} | options
    return judge(get_task("conjugate-gradients"), folder, **options)


def passes(judgement):
    assert judgement.problem is None
    assert not judgement.suite.failed, judgement.suite.failed[0].failure
    return all(result.passed for result in judgement.suite.results)


def error_of(judgement):
    return judgement.suite.failed[0].failure.actual
