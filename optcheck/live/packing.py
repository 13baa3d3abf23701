"""Pickling a live solver with everything that it uses. `unpacking` is the other half.

cloudpickle copies a notebook's functions, with the globals that they name. Here the user's own
modules are copied too, as they now are in memory, so that their files are not run again. What
cannot be copied gets a stand-in, and matters only if the solver uses it.

The parcel is a row of pickles: the solvers and the other names of a call; a module and its
members, for each module; None; and the source of the functions.
"""

import dis
import io
import linecache
import marshal
import operator
import re
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import IO, Any, NewType, ParamSpec

import cloudpickle

from ..languages.python.displays import PACKAGES
from .check_request import PARCEL
from .ownership import copy_files, copy_module, is_own

_DISPLAYS = (*PACKAGES, "ipykernel", "matplotlib_inline")
_LOCKS = (type(threading.Lock()), type(threading.RLock()))
_OF_THE_IMPORT = ("__builtins__", "__cached__", "__loader__", "__path__", "__spec__")
_BASICS = ("__name__", "__package__", "__file__")
_BY_NAME = {"eval", "exec", "globals"}
# No file system allows a longer name.
_LONGEST_PATH = 255
# cloudpickle keeps one list, for the whole process, of the modules that it copies.
_registry = threading.Lock()


@dataclass(frozen=True)
class _StandIn:
    reference: tuple[Any, ...]


_NOTHING = _StandIn(("nothing",))


def pack(solvers: dict[str, Any], others: dict[str, Any], folder: Path) -> None:
    """Make the folder, with the parcel and the files that the solver needs. Raises TypeError."""
    folder.mkdir()
    with (folder / PARCEL).open("wb") as file, _registry, ExitStack() as undo:
        packer = _Packer(file, folder, undo)
        try:
            packer.dump((solvers, others))
            packer.dump_modules()
        except (cloudpickle.pickle.PicklingError, TypeError, RecursionError) as error:
            raise TypeError(f"The solver cannot be copied to be checked: {error}") from error
        packer.dump(None)
        packer.dump({name: _source(name) for name in packer.filenames})
    copy_files(packer.texts, folder)


class _Packer(cloudpickle.Pickler):  # type: ignore[misc]
    def __init__(self, file: IO[bytes], folder: Path, undo: ExitStack) -> None:
        super().__init__(file)
        self.filenames: set[str] = set()
        self.texts: set[str] = set()
        """Any of these may be a file's name."""
        self._folder, self._undo = folder, undo
        self._waiting: list[tuple[Any, dict[str, Any]]] = []
        self._namespaces: dict[int, dict[str, Any]] = {}
        self._keys: dict[int, int] = {}
        self._whole: set[int] = set()
        self._imported: set[str] = set()

    def dump_modules(self) -> None:
        """Packing one module may add others."""
        while self._waiting:
            self.dump(self._waiting.pop())

    def persistent_id(self, value: Any) -> tuple[Any, ...] | None:
        kind = type(value)
        if kind is str and len(value) <= _LONGEST_PATH:
            self.texts.add(value)
        elif kind is dict and id(value) in self._keys:
            return "namespace", self._keys[id(value)]
        elif kind is _StandIn:
            return value.reference
        elif issubclass(kind, ModuleType):
            return self._module(value)
        return None

    def reducer_override(self, value: Any) -> Any:
        kind = type(value)
        if kind is CodeType:
            # cloudpickle may drop the file's name, by which the source and its lines are found.
            return marshal.loads, (marshal.dumps(value),)
        if kind is FunctionType and _top(value.__globals__.get("__name__")) in _DISPLAYS:
            # IPython puts a wrapper of its own in the place of `open`.
            return _as(io.open if value.__name__ == "open" else _NOTHING)
        if kind is FunctionType:
            self._take_surroundings(value)
        if kind is FunctionType or issubclass(kind, type):
            self._copy_if_own(value)
            return super().reducer_override(value)
        # In a worker a figure, a progress bar or a log shows nothing, and a lock has no rival.
        if _top(kind.__module__) in (*_DISPLAYS, "tqdm") or _is_output(value) or kind in _LOCKS:
            return _as(_NOTHING)
        return NotImplemented if kind in self.dispatch_table else self._reduced(value)

    def _reduced(self, value: Any) -> Any:
        try:
            reduced = value.__reduce_ex__(self.proto)
        except Exception:
            return _as(_stand_in(value))
        if not isinstance(reduced, str):
            return reduced
        return _without_its_name(value) if _own_home(value) else NotImplemented

    def _module(self, module: ModuleType) -> tuple[Any, ...]:
        if not is_own(module):
            return "library", module.__name__
        members = vars(module)
        if id(members) not in self._whole:
            self._whole.add(id(members))
            kept = {k: v for k, v in members.items() if k not in _OF_THE_IMPORT}
            self._waiting.append((module, kept))
        return "module", self._key(members), module.__name__, "__path__" in members

    def _key(self, namespace: dict[str, Any]) -> int:
        """The worker has one namespace for each key, which a module and its functions share."""
        if id(namespace) not in self._namespaces:
            self._namespaces[id(namespace)] = namespace
            # cloudpickle gives a function this dict for its globals.
            self.globals_ref[id(namespace)] = marker = dict[str, Any]()
            self._keys[id(marker)] = id(namespace)
            basics = {k: v for k, v in namespace.items() if k in _BASICS}
            self._waiting.append((marker, basics))
        return id(namespace)

    def _copy_if_own(self, value: Any) -> None:
        home = _own_home(value)
        if home and home.__name__ not in cloudpickle.list_registry_pickle_by_value():
            cloudpickle.register_pickle_by_value(home)
            self._undo.callback(cloudpickle.unregister_pickle_by_value, home)

    def _take_surroundings(self, function: FunctionType) -> None:
        namespace = function.__globals__
        home = sys.modules.get(str(namespace.get("__name__")))
        # A library's decorator wears the names of the function that it wraps, so they do not tell.
        if not (home and vars(home) is namespace) or is_own(home):
            self._key(namespace)
            self.filenames.add(function.__code__.co_filename)
            for code in _codes(function.__code__):
                self._take_what_is_named(code, namespace)

    def _take_what_is_named(self, code: CodeType, namespace: dict[str, Any]) -> None:
        """cloudpickle sees neither an import within a function, nor `globals()["armijo"]`."""
        steps = [step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG"]
        for index, step in enumerate(steps):
            if step.opname == "LOAD_CONST" and isinstance(step.argval, str):
                self.texts.add(step.argval)
            elif step.opname == "IMPORT_NAME":
                dots = steps[index - 2].argval
                self._take_import(_top(namespace.get("__package__") if dots else step.argval))
        if not _BY_NAME.isdisjoint(code.co_names):
            # The name may be put together as the solver runs, so every function is taken.
            words = set(re.findall(r"\w+", repr(code.co_consts)))
            named = {k: v for k, v in namespace.items() if k in words or type(v) is FunctionType}
            self._waiting.append((self.globals_ref[id(namespace)], named))

    def _take_import(self, name: str) -> None:
        if not name or name in self._imported:
            return
        self._imported.add(name)
        if name in sys.modules and not is_own(sys.modules[name]):
            return
        for full, module in list(sys.modules.items()):
            if _top(full) == name != "__main__" and isinstance(module, ModuleType):
                self._module(module)
        for further in copy_module(name, self._folder):
            self._take_import(further)


def _as(value: Any) -> tuple[Any, ...]:
    """A reduction that puts this value in another's place."""
    return operator.getitem, ([value], 0)


def _without_its_name(value: Any) -> tuple[Any, ...]:
    """Some things are pickled by their name in the notebook, which means nothing to a worker."""
    if hasattr(value, "__wrapped__"):
        return _as(value.__wrapped__)
    if isinstance(value, NewType):
        return NewType, (value.__name__, value.__supertype__)
    if type(value).__module__ == "typing":
        return _as(... if isinstance(value, ParamSpec) else Any)
    return _as(_stand_in(value))


def _stand_in(value: Any) -> _StandIn:
    """A routine of LAPACK cannot be pickled, but the worker has it too."""
    for name, module in list(sys.modules.items()):
        if isinstance(module, ModuleType) and name != "builtins" and not is_own(module):
            for member, held in list(vars(module).items()):
                if held is value:
                    return _StandIn(("member", name, member))
    return _StandIn(("absent", f"a {type(value).__name__}, which cannot be copied"))


def _own_home(value: Any) -> ModuleType | None:
    home = sys.modules.get(str(getattr(value, "__module__", None)))
    return home if home and is_own(home) else None


def _top(module: Any) -> str:
    return str(module).partition(".")[0]


def _is_output(value: Any) -> bool:
    if not isinstance(value, io.IOBase) or isinstance(value, io.StringIO | io.BytesIO):
        return False
    return not value.closed and value.writable()


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes(constant)


def _source(filename: str) -> tuple[str, str]:
    """What a student would call the file or the cell, and its text, if Python has kept that."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    cell = shell.compile.format_code_name(filename) if shell else None
    return " ".join(cell) if cell else Path(filename).name, "".join(linecache.getlines(filename))
