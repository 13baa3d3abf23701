"""The one table of tasks, from which every command and the pytest plugin take their suites."""

import difflib
from collections.abc import Mapping
from types import MappingProxyType

from .course import cg as course_cg
from .course import descent as course_descent
from .course import lasso as course_lasso
from .model import Task
from .tasks import (
    bfgs,
    bfgs_general,
    bracket,
    brent,
    conjugate_gradients,
    dichotomy,
    fibonacci,
    golden_section,
    gradient_descent,
    interior_point,
    lasso,
    newton,
    nonlinear_cg,
    parabolic,
    steepest_descent,
    tetrahedra,
)

_ROWS = (
    bracket.TASK,
    dichotomy.TASK,
    golden_section.TASK,
    fibonacci.TASK,
    parabolic.TASK,
    brent.TASK,
    gradient_descent.TASK,
    steepest_descent.TASK,
    newton.TASK,
    conjugate_gradients.TASK,
    nonlinear_cg.TASK,
    bfgs.TASK,
    bfgs_general.TASK,
    interior_point.TASK,
    tetrahedra.TASK,
    lasso.TASK,
    course_descent.TASK,
    course_cg.TASK,
    course_lasso.TASK,
)
TASKS: Mapping[str, Task] = MappingProxyType({task.name: task for task in _ROWS})


def get_task(name: str) -> Task:
    """The task of this name, or a ValueError that lists the tasks."""
    if name in TASKS:
        return TASKS[name]
    spellings = {task.function: task.name for task in _ROWS} | {known: known for known in TASKS}
    close = difflib.get_close_matches(name.lower(), spellings, n=1)
    guess = f" Did you mean {spellings[close[0]]}?" if close else ""
    raise ValueError(f"There is no task {name!r}.{guess} The tasks are {', '.join(TASKS)}.")
