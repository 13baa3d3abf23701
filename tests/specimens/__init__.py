"""Right and wrong solvers for every task, against which the suites are proved.

Each folder is a task. Its Python files are right solvers, and its faults.toml holds wrong ones:
a fault names a right solver (`base`) and the `edits` that spoil it, or gives a whole `source`.
"""

import ast
import linecache
import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from optcheck.testing._template import from_namespaces
from oracles.suites import TASKS

__all__ = ["Specimen", "right", "wrong"]

ROOT = Path(__file__).parent


@dataclass(frozen=True)
class Specimen:
    """A solver's source text. `origin` and `breaks` are empty for a right solver."""

    task: str
    name: str
    source: str
    what: str
    origin: str  # "submissions" (seen in real work), "labs" (in a write-up) or "formula"
    breaks: str  # "contract", or "advice" when it fails only beyond the contract

    def load(self, function_name: str) -> Callable[..., Any]:
        """Run the source in a fresh namespace and return the function of that name.

        For a task of several functions, that is the solver which leads to them all.
        """
        filename = f"specimens/{self.task}/{self.name}.py"
        # A modification time of None stops linecache from dropping the entry as stale.
        lines = self.source.splitlines(keepends=True)
        linecache.cache[filename] = (len(self.source), None, lines, filename)
        namespace: dict[str, Any] = {"__name__": "specimen"}
        exec(compile(self.source, filename, "exec"), namespace)
        task = TASKS[self.task]
        if task.functions and function_name == task.function:
            return from_namespaces([f.signature for f in task.functions], [namespace])
        if function_name not in namespace:
            raise LookupError(f"{self.task}/{self.name} does not define {function_name}")
        return namespace[function_name]


def right() -> list[Specimen]:
    """The solvers that meet their contract, by task and name."""
    specimens = []
    for path in sorted(ROOT.glob("*/*.py")):
        source = path.read_text(encoding="utf-8")
        what = ast.get_docstring(ast.parse(source)) or ""
        specimens.append(Specimen(path.parent.name, path.stem, source, what, "", ""))
    return specimens


def wrong() -> list[Specimen]:
    """The solvers with one fault each, by task."""
    return [
        _spoiled(path.parent, fault)
        for path in sorted(ROOT.glob("*/faults.toml"))
        for fault in tomllib.loads(path.read_text(encoding="utf-8"))["fault"]
    ]


def _spoiled(folder: Path, fault: dict[str, Any]) -> Specimen:
    task, name = folder.name, fault["name"]
    if "source" in fault:
        source = fault["source"]
    else:
        source = (folder / f"{fault['base']}.py").read_text(encoding="utf-8")
        for old, new in fault["edits"]:
            if (count := source.count(old)) != 1:
                raise ValueError(
                    f"fault {task}/{name}: {old!r} occurs {count} times in {fault['base']}.py, "
                    "but must occur exactly once"
                )
            source = source.replace(old, new)
    return Specimen(task, name, source, fault["what"], fault["origin"], fault["breaks"])
