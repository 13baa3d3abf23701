"""Telling a solver that an adapter could help from one that is wrong, endless or unwritten."""

import re

from oracles.suites import Failure

# The suites' hints for a call that was refused, and for a result that could not be read.
_CONTRACT = ("The function is called with", "Every path through")
_ARGUMENTS = re.compile(
    r"raised TypeError: .*(not callable|not subscriptable|not iterable|argument|has no len)"
    r"|raised TypeError: .*(cannot be interpreted as an integer|scalar)"
    r"|raised AttributeError: '(numpy\.\w+|function|Formula|float|int)' object"
    r"|raised (Value|Index)Error: .*(shape|dimension|broadcast|unpack|too many indices)"
    r"|called with too many|nonconformant"
)


def of_call_or_shape(failure: Failure) -> bool:
    """Whether the solver expected other arguments, or returned something in a form of its own."""
    if (failure.hint or "").startswith(_CONTRACT):
        # A body of `pass` has no result to translate.
        return not re.search(r"returned (None|nothing)\b", failure.actual)
    return bool(_ARGUMENTS.search(failure.actual))
