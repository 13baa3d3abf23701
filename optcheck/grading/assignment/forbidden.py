"""The names under `forbidden`. One that names nothing would let every call through."""

import difflib
import importlib
import importlib.util
import warnings
from typing import Any

_ALIASES = {"np": "numpy", "sp": "scipy", "cp": "cvxpy"}
_CHECKED = ("numpy", "scipy")
_USUAL = (*_CHECKED, "cvxpy", "sklearn", "highspy")
_INNER = {
    "linalg": "numpy.linalg",
    "la": "numpy.linalg",
    "optimize": "scipy.optimize",
    "opt": "scipy.optimize",
    "sparse": "scipy.sparse",
    "sla": "scipy.linalg",
    "spla": "scipy.sparse.linalg",
}


def full_name(name: str) -> str:
    """With an alias spelt out. Below numpy and scipy, the name must exist."""
    root, *parts = name.split(".")
    path = _ALIASES.get(root, root)
    if path not in _CHECKED:
        return ".".join([path, *parts])
    owner = importlib.import_module(path)
    for index, part in enumerate(parts):
        if (member := _member(owner, path, part)) is None:
            public = [key for key in dir(owner) if not key.startswith("_")]
            near = difflib.get_close_matches(part, public, n=1)
            meant = ".".join([path, *near, *parts[index + 1 :]])
            raise ValueError(f"{path} has no {part!r}" + f"; did you mean {meant!r}?" * bool(near))
        owner, path = member, f"{path}.{part}"
    return path


def likely_meant(name: str) -> str | None:
    """For a package that is not installed and resembles a usual one. It may yet be real."""
    root, dot, rest = name.partition(".")
    near = difflib.get_close_matches(root.lower(), _USUAL, n=1, cutoff=0.8)
    meant = near[0] if near else _INNER.get(root) if dot else None
    if meant in (None, root) or importlib.util.find_spec(root):
        return None
    return f"{meant}{dot}{rest}"


def _member(owner: Any, path: str, name: str) -> Any:
    with warnings.catch_warnings(action="ignore"):
        try:
            if hasattr(owner, name):
                return getattr(owner, name)
            return importlib.import_module(f"{path}.{name}")
        except ImportError:
            return None
