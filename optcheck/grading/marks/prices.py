"""What one failed check costs, as shares of the rubric's parts.

The shares follow what teachers take off for each kind of fault. docs/marks.md lists them.
"""

from oracles.suites import Aspect, Harm, PropertyResult
from oracles.suites.checks.path import NEVER_MOVES
from oracles.suites.checks.stop_rule import LAST_STEP_UNTESTED, OTHER_QUANTITY, STALE_TEST
from oracles.suites.model import PLAINEST

from ..assignment.model import INTERFACE

Price = dict[str, float]

WHOLE, SERIOUS, SLIP, SMALL = 1.0, 0.8, 0.45, 0.2
_OPTION = 0.35
"""The method is the named one, but one of its options is mishandled."""
_UNLESS_LISTED = {
    Aspect.ANSWER: WHOLE,
    Aspect.METHOD: WHOLE,
    Aspect.CLAIM: SLIP,
    Aspect.INVARIANCE: SERIOUS,
    Aspect.INTERFACE: SMALL,
}
_PLAINEST = (*PLAINEST, "value", "optimized")
"""With the first checks of the course template's oracles."""
_SHARES = {
    **dict.fromkeys(("wolfe", "memory", "one-step"), _OPTION),
    **dict.fromkeys(("forcing", "same-point", "trial-point"), _OPTION),
    **dict.fromkeys(("products", "slope"), SMALL),
    "alpha-0": SMALL,
    "last-step": SMALL,
    "out-of-steps": SMALL,
    "inputs-unchanged": SMALL,
    "defaults": SERIOUS,
}
# Whether such a bug shows as a false success or as a late one is a matter of the cases drawn.
_BY_BUG = {
    (Aspect.CLAIM, STALE_TEST.title): SERIOUS,
    (Aspect.CLAIM, OTHER_QUANTITY): SLIP,
    (Aspect.CLAIM, LAST_STEP_UNTESTED.title): SMALL,
}
# It is near the answer, and would get there if asked for more. But it says that it has arrived.
_STOPS_SHORT: Price = {Aspect.CLAIM: WHOLE, Aspect.ANSWER: 0.5}
# The answer is right on plain problems, and wrong on one kind of problem or with one option.
_WRONG_AT_TIMES: Price = {Aspect.ANSWER: WHOLE, Aspect.METHOD: SLIP}
# It takes no step at all, or crashes on the simplest problem, so nothing has been shown to work.
_NOTHING_WORKS: Price = dict.fromkeys((Aspect.ANSWER, Aspect.METHOD, Aspect.INVARIANCE), WHOLE)
FALSE_SUCCESS: Price = {Aspect.CLAIM: WHOLE}


def price(result: PropertyResult, *, in_template: bool) -> Price:
    assert result.failure is not None
    harm, check = result.failure.harm, result.name.rpartition(".")[2]
    if harm is Harm.OUT_OF_STEPS:
        return {Aspect.CLAIM: SERIOUS}
    if harm is Harm.STOPS_SHORT and result.aspect is Aspect.ANSWER:
        return _STOPS_SHORT
    if harm in (Harm.LOOSE_STOP, Harm.STOPS_SHORT):
        return FALSE_SUCCESS
    if result.aspect is Aspect.ANSWER and not is_wrong_answer(result, in_template=in_template):
        return _WRONG_AT_TIMES
    crashes = result.aspect is Aspect.ANSWER and harm is Harm.NO_RESULT and not result.passed
    if (crashes and check in _PLAINEST) or result.title == NEVER_MOVES.title:
        return _NOTHING_WORKS
    if harm is Harm.MISCOUNT:
        return {result.aspect: SLIP if result.aspect is Aspect.INTERFACE else SMALL}
    usual = _SHARES.get(check, _UNLESS_LISTED[result.aspect])
    usual = min(usual, _OPTION) if harm is Harm.OPTION else usual
    share = _BY_BUG.get((result.aspect, result.title), usual)
    return {result.aspect: max(share, SLIP) if harm is Harm.NO_RESULT else share}


def is_wrong_answer(result: PropertyResult, *, in_template: bool) -> bool:
    """Whether this failure makes its function a wrong solver.

    A function of the course template has many options. It is wrong if it fails with the defaults.
    """
    assert result.failure is not None
    stop_test = result.failure.harm in (Harm.OUT_OF_STEPS, Harm.LOOSE_STOP, Harm.STOPS_SHORT)
    plain = not in_template or result.name.rpartition(".")[2] in _PLAINEST
    return result.aspect is Aspect.ANSWER and plain and not stop_test


def of_departure(*, in_template: bool) -> Price:
    """For a call or a result that had to be adapted. A template's interface has much more to it."""
    return {INTERFACE: SLIP if in_template else WHOLE}
