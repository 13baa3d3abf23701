"""Reading a parcel in the worker. `packing` is the other half, and describes it."""

import importlib
import pickle
import sys
from pathlib import Path
from types import ModuleType
from typing import IO, Any, NoReturn

from ..languages.problem import Problem
from ..languages.python.displays import Nothing
from ..languages.python.importing import Importer
from ..languages.python.journal import Journal
from ..languages.python.sources import Cell
from .check_request import PARCEL


def unpack(
    folder: Path, importer: Importer, journal: Journal
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The solvers, and the other names of a call."""
    with (folder / PARCEL).open("rb") as file:
        unpacker = _Unpacker(file, folder, journal)
        solvers, others = unpacker.load()
        while entry := unpacker.load():
            target, members = entry
            (target if isinstance(target, dict) else vars(target)).update(members)
        for filename, (place, text) in unpacker.load().items():
            journal.register(Cell(filename, place, text))
    importer.namespaces += map(vars, unpacker.modules.values())
    return solvers, others


class _Unpacker(pickle.Unpickler):
    def __init__(self, file: IO[bytes], folder: Path, journal: Journal) -> None:
        super().__init__(file)
        self.modules: dict[int, ModuleType] = {}
        self._folder, self._journal = folder, journal

    def persistent_load(self, reference: Any) -> Any:
        match reference:
            case "namespace", key:
                return vars(self.modules.setdefault(key, ModuleType("__main__")))
            case "module", key, name, is_package:
                module = self.modules.setdefault(key, ModuleType(name))
                if is_package:
                    module.__path__ = [str(self._folder.joinpath(*name.split(".")))]
                if name != "__main__":
                    sys.modules[name] = module
                return module
            case "library", name:
                try:
                    return importlib.import_module(name)
                except Exception as error:
                    return self._unloadable(name, error)
            case "member", home, name:
                return self.find_class(home, name)
            case "absent", what:
                return _absent(what, self._journal)
        return Nothing()

    def find_class(self, module: str, name: str) -> Any:
        if module.startswith(("tqdm.notebook", "tqdm.auto")):
            # A notebook's progress bar needs a browser.
            module, name = "tqdm.std", "trange" if "range" in name else "tqdm"
        try:
            return super().find_class(module, name)
        except Exception as error:
            return self._unloadable(f"{module}.{name}", error)

    def _unloadable(self, name: str, error: Exception) -> Any:
        return _absent(f"{name}, which cannot be imported apart from it ({error})", self._journal)


def _absent(what: str, journal: Journal) -> Any:
    """Any use of it ends the check with the reason, and is no finding against the solver."""
    message = f"optcheck runs a copy of the solver, outside the notebook, and it uses {what}."
    journal.undefined[what] = Problem("missing-package", message)

    def refuse(*_: Any, **__: Any) -> NoReturn:
        raise NameError(what, name=what)

    def member(_: Any, name: str) -> NoReturn:
        if name.startswith("_"):
            raise AttributeError(name)
        refuse()

    uses = ("call", "iter", "next", "len", "getitem", "setitem", "contains", "enter", "exit")
    methods = {f"__{use}__": refuse for use in uses}
    return type("Absent", (), methods | {"__getattr__": member})()
