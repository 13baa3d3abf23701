"""What programs can rely on, as lines of text. Run at a release, it prints that release's list."""

import inspect
import sys
from importlib import import_module
from types import ModuleType

import click

from optcheck.cli import group
from oracles.suites import TASKS

_POSITIONAL = (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)


def parameters(value):
    """Positional ones in order, then `*` and the keywords. `=` marks one with a default."""
    try:
        found = inspect.signature(value).parameters.values()
    except (TypeError, ValueError):
        return []
    named = [p for p in found if p.kind in (*_POSITIONAL, p.KEYWORD_ONLY)]
    words = [p.name + "=" * (p.default is not p.empty) for p in named]
    words.insert(sum(p.kind in _POSITIONAL for p in named), "*")
    return words


def _of_name(path, value):
    if isinstance(value, ModuleType):
        for name in value.__all__:
            yield from _of_name(f"{path}.{name}", getattr(value, name))
        return
    is_enum = hasattr(value, "__members__")
    yield path, [] if is_enum else parameters(value)
    if isinstance(value, type):
        ours = (
            c for c in value.__mro__ if c.__module__.split(".")[0] == value.__module__.split(".")[0]
        )
        for name in sorted({n for c in ours for n in vars(c) if not n.startswith("_")}):
            member = getattr(value, name, None)
            yield f"{path}.{name}", parameters(member) if inspect.isfunction(member) else []


def surface(paths):
    """Each name, command or task with its parameters, options or checks."""
    found = {}
    for path in paths:
        try:
            value = import_module(path)
        except ImportError:
            module, _, name = path.rpartition(".")
            value = getattr(import_module(module), name)
        found |= dict(_of_name(path, value))
    for name in group.list_commands(context := click.Context(group)):
        options = (
            p for p in group.get_command(context, name).params if isinstance(p, click.Option)
        )
        found[f"command {name}"] = [flag for p in options for flag in (*p.opts, *p.secondary_opts)]
    return found | {f"task {n}": [p.name for p in t.properties] for n, t in TASKS.items()}


if __name__ == "__main__":
    for name, words in surface(sys.argv[1:]).items():
        click.echo(f"{name}: {' '.join(words)}".rstrip())
