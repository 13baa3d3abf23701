"""Stand-ins for plotting and notebook packages, which accept everything and draw nothing.

Nobody sees a worker's figures, and drawing them could use up a right solver's time.
"""

import builtins
import dis
import sys
from collections.abc import Iterator
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

import numpy as np

PACKAGES = ("matplotlib", "mpl_toolkits", "pylab", "seaborn", "plotly", "IPython", "ipywidgets")
_PYPLOT = """
    annotate axhline axis axvline bar clabel clf close cm colorbar contour contourf draw figure gca
    gcf grid hist imshow ion legend loglog pause plot plt quiver rc rcParams savefig scatter
    semilogx semilogy show subplot subplots text tight_layout title xlabel xlim xscale xticks ylabel
    ylim yscale yticks
"""


def _same(self: "Nothing", *_: Any, **__: Any) -> "Nothing":
    return self


class Nothing:
    __call__ = __getitem__ = __enter__ = __add__ = __radd__ = __mul__ = __rmul__ = _same
    __sub__ = __rsub__ = __truediv__ = __rtruediv__ = __neg__ = _same

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return self

    def __setitem__(self, *_: Any) -> None:
        pass

    def __exit__(self, *_: Any) -> None:
        pass

    def __mro_entries__(self, _: Any) -> tuple[type, ...]:
        return (Nothing,)

    def __iter__(self) -> Iterator["Nothing"]:
        """As many as are being unpacked, as in `fig, (left, right) = plt.subplots(1, 2)`."""
        caller = sys._getframe(1)
        operation, count = caller.f_code.co_code[caller.f_lasti : caller.f_lasti + 2]
        return iter([self] * (count if dis.opname[operation] == "UNPACK_SEQUENCE" else 2))


class _Package(ModuleType):
    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return Nothing()


class Loader:
    def create_module(self, spec: ModuleSpec) -> ModuleType:
        return _Package(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        names = {name: Nothing() for name in _PYPLOT.split()}
        if module.__name__.endswith("pylab"):
            # pylab is also a way of importing numpy.
            for package in (np, np.random, np.linalg):
                names |= {
                    n: getattr(package, n) for n in package.__all__ if not hasattr(builtins, n)
                }
        vars(module).update(names, np=np, numpy=np)


def stands_in_for(module: str) -> bool:
    return module.partition(".")[0] in PACKAGES or f"{module}.".startswith(("google.colab.",))


def add_notebook_builtins() -> None:
    vars(builtins).update(display=Nothing(), get_ipython=Nothing())
