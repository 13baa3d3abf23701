"""Telling the user's own modules and files, which are copied, from installed libraries."""

import os
import re
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from importlib.machinery import PathFinder
from pathlib import Path
from types import ModuleType

from ..shared_names import SHARED_NAMES, YoursFirst

_STANDARD = Path(os.__file__).parent
# Larger files are data sets that a solver has no use for, since it is given its problems.
_MOST_BYTES = 32 * 2**20
_IMPORT = re.compile(r"(?m)^\s*(?:from\s+(\w+)|import\s+([\w., ]+))")


@cache
def is_library_path(path: str) -> bool:
    place = Path(path)
    installed = not {"site-packages", "dist-packages"}.isdisjoint(place.parts)
    return installed or place.is_relative_to(_STANDARD) or place == _STANDARD.with_name("DLLs")


def is_own(module: ModuleType) -> bool:
    """Our reference solvers count as own, because a worker cannot import them."""
    members = vars(module)
    top = str(members.get("__name__")).partition(".")[0]
    if top in ("__main__", *SHARED_NAMES):
        return True
    if top == "optcheck":
        return False
    if place := members.get("__file__") or next(iter(members.get("__path__", ())), None):
        return not is_library_path(str(place)) and not str(place).endswith((".so", ".pyd"))
    if top in sys.stdlib_module_names or top in sys.builtin_module_names:
        return False
    # A library may make modules without files. One that stands alone was made by the user.
    package = sys.modules.get(top, module)
    return package is module or is_own(package)


def copy_module(name: str, folder: Path) -> set[str]:
    """Copy the user's module or package of this name, if any. Returns the names that it imports."""
    own = [entry for entry in sys.path if not is_library_path(entry)]
    spec = YoursFirst().find_spec(name) if name in SHARED_NAMES else PathFinder.find_spec(name, own)
    imported: set[str] = set()
    if spec is None or name in sys.stdlib_module_names:
        return imported
    homes = [Path(place) for place in spec.submodule_search_locations or ()]
    files = [(file, home.parent) for home in homes for file in home.rglob("*.py")]
    if spec.origin and not homes:
        files = [(Path(spec.origin), Path(spec.origin).parent)]
    for file, root in files:
        if _copy(file, folder / file.relative_to(root)) and file.suffix == ".py":
            imported.update(_imports(file.read_text(encoding="utf-8", errors="replace")))
    return imported


def copy_files(texts: Iterable[str], folder: Path) -> None:
    """A text that is a path below the current folder brings along that file, and its folder."""
    for path in map(Path, texts):
        # Most texts are no paths at all.
        with suppress(OSError, ValueError):
            if path.anchor or ".." in path.parts:
                continue
            if (home := path if path.is_dir() else path.parent).is_dir():
                (folder / home).mkdir(parents=True, exist_ok=True)
            if path.is_file():
                _copy(path, folder / path)


def _copy(source: Path, target: Path) -> bool:
    with suppress(OSError):
        if source.stat().st_size <= _MOST_BYTES:
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, target)
            return True
    return False


def _imports(source: str) -> Iterator[str]:
    for single, several in _IMPORT.findall(source):
        yield from (re.split(r"[. ]", part.strip())[0] for part in (single or several).split(","))
