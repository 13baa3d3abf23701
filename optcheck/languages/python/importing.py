"""Making `import` find the submission's own files first, and never our solvers."""

import builtins
import importlib
import importlib.util
import os
import re
import sys
from collections.abc import Callable, Sequence
from importlib.machinery import FileFinder, ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any

from . import displays
from .journal import Journal
from .request import Request
from .sources import Source, read_source
from .toplevel import run_source

_OUR_SOLVERS = ("reference", "oracles")
_PACKAGE = "__submission__"


class Importer:
    """The finder and the loader of the submission's modules."""

    def __init__(self, request: Request, journal: Journal) -> None:
        self._request, self._journal, self._root = request, journal, Path(request.root)
        self._sources: dict[Path, Source] = {}
        self._modules: dict[Path, ModuleType] = {}
        self._wanted: dict[Path, set[str]] = {}
        self._libraries = list(sys.path)
        self._own_path: list[str] = []
        self.namespaces: list[dict[str, Any]] = []
        """Those of the submission's modules that have been run."""

    def source(self, path: Path) -> Source:
        if path not in self._sources:
            name = Path(os.path.relpath(path, self._root)).as_posix()
            self._sources[path] = read_source(path, name)
        return self._sources[path]

    def install(self, folder: Path | None = None) -> None:
        """Search `folder` first, as for a script in it; then its parents; then the rest."""
        folder = folder or self._root
        near = [p for p in (folder, *folder.parents) if p.is_relative_to(self._root)]
        others = {p for name in self._request.files for p in (self._root / name).parents}
        far = sorted(
            (p for p in others if p.is_relative_to(self._root.parent)), key=_closeness(folder)
        )
        if not self._own_path:
            sys.meta_path.insert(0, self)
            sys.path_hooks.insert(0, self._folder_finder)
            builtins.__import__ = self._timed(builtins.__import__)
            displays.add_notebook_builtins()
        self._own_path = list(dict.fromkeys(map(str, (*near, *far))))
        sys.path[:] = [str(folder), *self._libraries, *self._own_path[1:]]
        os.chdir(folder)
        for file in folder.glob("*.py"):
            if _can_be_shadowed(file.stem) and file not in self._modules:
                del sys.modules[file.stem]

    def want(self, source: Source, name: str) -> None:
        """A file is run only once, so every name that will be sought in it is announced first."""
        self._wanted.setdefault(source.path, set()).add(name)

    def load(self, source: Source, *wanted: str) -> ModuleType:
        for each in wanted:
            self.want(source, each)
        name = re.sub(r"\W", "_", source.stem)
        if source.path not in self._modules and _imports_relatively(source):
            name = f"{self._package(source.path.parent)}.{name}"
        if source.path in self._modules:
            return self._modules[source.path]
        taken = name in sys.modules or name in sys.stdlib_module_names
        return self._execute(f"{name}_" if taken else name, source.path)

    def _package(self, folder: Path) -> str:
        """The name under which a folder and those above it are packages, however named."""
        name = _PACKAGE
        if folder != self._root.parent:
            name = self._package(folder.parent) + "." + folder.name.replace(".", "_")
        if name not in sys.modules:
            sys.modules[name] = package = ModuleType(name)
            package.__path__, package.__package__ = [str(folder)], name
            if (folder / "__init__.py").is_file():
                package.__file__ = str(folder / "__init__.py")
                self.exec_module(package)
        return name

    def _execute(self, name: str, path: Path) -> ModuleType:
        spec = importlib.util.spec_from_file_location(name, path, loader=self)  # type: ignore[arg-type]
        assert spec is not None
        sys.modules[name] = module = importlib.util.module_from_spec(spec)
        self.exec_module(module)
        return module

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        path = Path(module.__file__ or "").resolve()
        # A file may be imported under two names, and its tree is rewritten when it is run.
        source = (
            read_source(path, self.source(path).name)
            if path in self._modules
            else self.source(path)
        )
        self._modules.setdefault(path, module)
        self.namespaces.append(vars(module))
        wanted = self._wanted.get(path, set())
        run_source(source, vars(module), wanted, self._request, self._journal)

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: Any = None
    ) -> ModuleSpec | None:
        if name in _OUR_SOLVERS:
            added = [entry for entry in sys.path if self._is_own(entry)]
            if spec := PathFinder.find_spec(name, added):
                return spec
            raise ModuleNotFoundError(f"No module named {name!r}", name=name)
        if displays.stands_in_for(name) or (name == "google" and not PathFinder.find_spec(name)):
            return ModuleSpec(name, displays.Loader(), is_package=True)  # type: ignore[arg-type]
        if name == "tqdm.notebook":
            # Its own bar needs a browser.
            spec = PathFinder.find_spec("tqdm.std", path)
            return spec and importlib.util.spec_from_file_location(name, spec.origin)
        if path is None and name not in sys.stdlib_module_names and self._asked_by_submission():
            # An installed package that is also called `utils` must not win over the student's.
            spec = PathFinder.find_spec(name, self._own_path)
            if spec and spec.origin and (folder := Path(spec.origin).parent).name == name:
                # For utils/utils.py, `utils` may mean the file or the folder. It serves as both.
                spec.submodule_search_locations = [str(folder)]
            return spec if spec and spec.loader else None
        return None

    def _asked_by_submission(self) -> bool:
        frame: Any = sys._getframe(2)
        while frame.f_back and (
            "importlib" in frame.f_code.co_filename or frame.f_globals is globals()
        ):
            frame = frame.f_back
        return frame.f_code.co_filename in self._journal.cells

    def _is_own(self, entry: str) -> bool:
        return Path(entry).resolve().is_relative_to(self._root.parent)

    def _folder_finder(self, entry: str) -> FileFinder:
        if not self._is_own(entry):
            raise ImportError
        loader: Any = lambda *_: self  # noqa: E731
        return FileFinder(str(Path(entry).resolve()), (loader, [".py", ".ipynb"]))

    def _timed(self, plain: Callable[..., ModuleType]) -> Callable[..., ModuleType]:
        """Importing a large library is not the solver's work, even from within the solver."""
        done: set[Any] = set()

        def timed(
            name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0
        ) -> ModuleType:
            own = sys._getframe(1).f_code.co_filename in self._journal.cells
            if (
                not own
                or (key := (name, *(fromlist or ()))) in done
                or (name in sys.modules and not fromlist)
            ):
                return plain(name, globals, locals, fromlist, level)
            done.add(key)
            with self._journal.doing("import"):
                return plain(name, globals, locals, fromlist, level)

        return timed


def _closeness(folder: Path) -> Callable[[Path], tuple[int, int, str]]:
    return lambda other: (
        -len(Path(os.path.commonpath([folder, other])).parts),
        len(other.parts),
        str(other),
    )


def _can_be_shadowed(name: str) -> bool:
    """A module that is loaded here, but that a script's neighbour would replace on its own."""
    spec = getattr(sys.modules.get(name), "__spec__", None)
    return bool(
        spec and spec.has_location and name not in ("numpy", "scipy", "encodings", "importlib")
    )


def _imports_relatively(source: Source) -> bool:
    return any(re.search(r"(?m)^\s*from\s+\.", cell.text) for cell in source.cells)
