"""Writing a failed instance as a program, and judging it again."""

from typing import Any

import numpy as np

from oracles.suites.snippet import source

from .catalogue import experiment_named
from .model import Instance
from .trials import attempt


def replay(experiment: str, /, **instance: Any) -> None:
    """Solve and judge one instance of a report again. Raise an AssertionError if it still fails."""
    faults = attempt(experiment_named(experiment), instance).faults
    if faults:
        raise AssertionError("\n".join(f"{broken}\n{why}" for broken, why in faults.items()))


def program(experiment: str, instance: Instance) -> str:
    """The input, to the last digit, and the call that judges it."""
    inputs = [f"{name} = {_source(value, len(name) + 3)}" for name, value in instance.items()]
    call = f"replay({experiment!r}, {', '.join(f'{name}={name}' for name in instance)})"
    imports = ["import numpy as np", "from optcheck.verify import replay"]
    return "\n".join([*imports, "", *inputs, "", call, ""])


def _source(value: Any, indent: int) -> str:
    if isinstance(value, np.ndarray) and not value.size:
        return f"np.zeros({value.shape})"
    if isinstance(value, np.ndarray) and value.ndim > 2:
        return f"np.array({value.tolist()})"
    return source(value, indent)
