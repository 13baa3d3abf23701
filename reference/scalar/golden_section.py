"""Golden-section search (Kiefer, "Sequential minimax search for a maximum", 1953)."""

from ..result import Result
from .search import GOLDEN, MAX_ITER, TOL, Function, Search


def golden_section(
    f: Function,
    a: float,
    b: float,
    tol: float = TOL,
    max_iter: int = MAX_ITER,
    *,
    history: bool = False,
) -> Result[float]:
    """Find the minimiser of a unimodal f on [a, b] to within tol.

    Two probes stand at 0.382 and 0.618 of the interval. The better one is again at such a place
    in the part that remains, so one evaluation shrinks the interval to 0.618 of its width.
    """
    search = Search(f, a, b, tol, max_iter, history)
    search.start(GOLDEN)
    while search.unfinished():
        # This is a + b − x, in a form whose rounding errors fade instead of growing.
        search.probe(search.x + GOLDEN * search.far_side)
    return search.result()
