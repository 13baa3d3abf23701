"""Sharing the names `oracles` and `reference` with a user's own modules."""

import importlib
import importlib.util
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType

HOME = Path(__file__).resolve().parents[1]
SHARED_NAMES = ("oracles", "reference")
_ALIAS = "_optcheck_oracles"


class YoursFirst:
    """Finds a user's `oracles` or `reference` wherever it would be found without optcheck.

    Python would prefer ours to one in a folder appended to sys.path, and to a package that has no
    __init__.py.
    """

    def __init__(self, names: Sequence[str] = SHARED_NAMES) -> None:
        self._names = names

    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in self._names:
            return None
        spec = PathFinder.find_spec(name, [p for p in sys.path if Path(p).resolve() != HOME])
        if spec is None or spec.origin is not None:
            return spec
        # Python takes any folder for a package, also one of reference data.
        folders = list(spec.submodule_search_locations or ())
        spec.submodule_search_locations = folders
        return spec if any(any(Path(folder).glob("*.py")) for folder in folders) else None


def our_oracles(module: str) -> ModuleType:
    """A module of optcheck's `oracles`, without ever claiming the name `oracles` from its user."""
    ours = HOME / "oracles" / "__init__.py"
    imported = getattr(sys.modules.get("oracles"), "__file__", None)
    if imported and Path(imported).resolve() == ours:
        return importlib.import_module(f"oracles.{module}")
    if _ALIAS not in sys.modules:
        spec = importlib.util.spec_from_file_location(_ALIAS, ours)
        assert spec is not None
        assert spec.loader is not None
        sys.modules[_ALIAS] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules[_ALIAS])
    return importlib.import_module(f"{_ALIAS}.{module}")
