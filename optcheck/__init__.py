"""Tells whether an optimisation solver is right, and if not, why.

    optcheck.check(my_solver)

judges a function of the running notebook or script. The rest of this package is the command line,
the pytest plugin and the reports.
"""

import sys

__all__ = ["Finding", "Result", "check"]

# Editors and type checkers take this for true, and importing `typing` for it would take time.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from .live.checking import check
    from .live.result import Finding, Result
else:

    def __getattr__(name: str) -> object:
        """Every command and every pytest run imports this module, so it loads nothing itself."""
        if name not in __all__:
            raise AttributeError(f"module 'optcheck' has no attribute {name!r}")
        from .live import checking, result

        return getattr(checking if name == "check" else result, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


if "IPython" in sys.modules:
    # After sys.path.append(folder), Python would find our `oracles` before the student's.
    from .shared_names import YoursFirst

    sys.meta_path.insert(0, YoursFirst(["oracles"]))
