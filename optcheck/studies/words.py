"""Numbers and lists as they read in a sentence."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from oracles import Outcome


def number(value: object) -> str:
    """Three digits of a measurement and all of a count. Whatever is no number is left as it is."""
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if not isinstance(value, float):
        return "" if value is None else str(value)
    if 100 <= abs(value) < (1e6 if value.is_integer() else 1e4):
        text = f"{value:.0f}"
    else:
        text = f"{value:.2e}" if 0 < abs(value) < 1e-3 else f"{value + 0:.3g}"
    return re.sub(r"\.?0*e\+?(-?)0*", r"e\1", text).replace("-", "−")


def decimals(value: float, places: int) -> str:
    return f"{value:.{places}f}".replace("-", "−")


def listing(items: Iterable[object], conjunction: str = "and") -> str:
    *first, last = map(number, items)
    return f"{', '.join(first)} {conjunction} {last}" if first else last


def span(values: Iterable[float]) -> str:
    ordered = sorted(values)
    low, high = number(ordered[0]), number(ordered[-1])
    return low if low == high else f"{low} to {high}"


def tally(outcomes: Iterable[Outcome]) -> str:
    return ", ".join(f"{count} {outcome}" for outcome, count in sorted(Counter(outcomes).items()))


def marked(label: object, outcomes: Outcome | Sequence[Outcome]) -> str:
    """A cell or a legend entry, with a remark if any run behind it has no certificate."""
    runs = [outcomes] if isinstance(outcomes, Outcome) else outcomes
    unmet = [outcome for outcome in runs if outcome is not Outcome.PASSED]
    if not unmet:
        return number(label)
    return f"{number(label)} ({unmet[0] if len(runs) == 1 else f'{tally(unmet)} of {len(runs)}'})"


def fractions(values: Iterable[float]) -> str:
    """Whole numbers over one denominator, as in (1, 3) / 4, if a small one fits to 7 decimals."""
    vector = np.array(list(values))
    for denominator in range(1, 1000):
        whole = np.round(vector * denominator).astype(int)
        if abs(whole / denominator - vector).max() < 1e-7:
            numerators = ", ".join(map(str, whole)).replace("-", "−")
            return f"({numerators})" + f" / {denominator}" * (denominator > 1)
    return f"({', '.join(f'{value:.7g}' for value in vector)})"
