"""Right and wrong solvers for every task, against which the suites are proved.

Each folder is a task. Its Python files are right solvers, and its faults.toml holds wrong ones:
a fault names a right solver (`base`) and the `edits` that spoil it, or gives a whole `source`.
Where one file answers several tasks, `solvers` in faults.toml names the folder that holds it.
"""

import ast
import linecache
import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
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
    for task, (folder, _) in _tables().items():
        for path in sorted(folder.glob("*.py")):
            source = path.read_text(encoding="utf-8")
            what = ast.get_docstring(ast.parse(source)) or ""
            specimens.append(Specimen(task, path.stem, source, what, "", ""))
    return specimens


def wrong() -> list[Specimen]:
    """The solvers with one fault each, by task."""
    return [
        _spoiled(task, folder, fault)
        for task, (folder, faults) in _tables().items()
        for fault in faults
    ]


@cache
def _tables() -> dict[str, tuple[Path, list[dict[str, Any]]]]:
    """For each task, the folder of its right solvers, and its faults."""
    tables = {}
    for path in sorted(ROOT.glob("*/faults.toml")):
        task, table = path.parent.name, tomllib.loads(path.read_text(encoding="utf-8"))
        tables[task] = ROOT / table.get("solvers", task), table["fault"]
    return tables


def _spoiled(task: str, folder: Path, fault: dict[str, Any]) -> Specimen:
    name = fault["name"]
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
