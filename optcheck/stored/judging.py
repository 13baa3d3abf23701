"""Judge a stored answer, and look for an innocent reason when it does not pass.

A reason is given only once it is proved: an answer that differs in just that way must pass.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from oracles import Outcome, Verdict
from oracles.certificates.advice import passing_tol, without_advice

from .digits import COARSEST, Digits, digits_of
from .kind import Array, Values
from .loading import Stored

# An answer's last digit may be off by a little more than rounding: its solver was not exact.
_SLACK = 1.05
# Six significant digits are what the default limits ask for, but rounding to them moves an entry
# by up to 5e-6 of itself, where the strictest limit is 1e-6.
_ENOUGH_DIGITS, _COST_OF_ROUNDING = 6, 10
_ROUNDED = ("x", "y", "H", "point")


@dataclass(frozen=True)
class Judgement:
    outcome: Outcome
    verdicts: tuple[Verdict, ...]
    reasons: tuple[str, ...] = ()
    passing_tol: float | None = None
    """For an answer that is close, or limited by its digits, a `--tol` that it meets."""

    def __bool__(self) -> bool:
        return self.outcome is Outcome.PASSED


def judge(stored: Stored, tol: float | None) -> Judgement:
    found = stored.kind.judge(stored.values, tol)
    verdicts = tuple(map(without_advice, found))  # it names Python's tol=, and is given anew
    outcomes = {verdict.outcome for verdict in verdicts}
    if outcomes == {Outcome.PASSED}:
        return Judgement(Outcome.PASSED, verdicts)
    if Outcome.FAILED in outcomes:
        return Judgement(Outcome.FAILED, verdicts)
    reason = "Nothing refutes the answer, but nothing proves it either."
    if any(0 < m.noise < math.inf and not m.passed for v in verdicts for m in v.measures):
        reason = "Floating-point rounding is large enough to decide each measure marked ≈."
    return Judgement(Outcome.INCONCLUSIVE, verdicts, (reason,))


@np.errstate(all="ignore")
def explained(stored: Stored, tol: float | None) -> Judgement:
    """As `judge`, for an answer that was written down by someone else."""
    judgement = judge(stored, tol)
    answer = [stored.values[name] for name in _ROUNDED if name in stored.readings]
    if judgement.outcome is Outcome.PASSED or not all(np.isfinite(a).all() for a in answer):
        return judgement
    shown = dict(_digits(stored))
    digits = {name: found for name, found in shown.items() if found.suffice(stored.values[name])}
    radii = {name: _SLACK * found.radius(stored.values[name]) for name, found in digits.items()}
    best = _best_within(stored, stored.values, radii, tol)
    if _excused(judgement.verdicts, best):
        if tol is None and all(best) and _enough(judgement, digits):
            reason = f"{_shown(digits)}. The measures are those of a right answer that rounds to"
            return Judgement(Outcome.PASSED, tuple(best), (f"{reason} just these digits.",))
        return _limited(stored, judgement, digits)
    if judgement.outcome is Outcome.INCONCLUSIVE:
        return judgement
    reasons = list(_mix_ups(stored, radii, tol)) or list(_rounded_data(stored, radii))
    if not reasons and (close := _tol_if_close(stored, judgement)):
        reason = "The answer is close, as when a solver stops early. Ask the solver for more "
        reason += f"accuracy, or accept it with --tol {close:g}."
        return replace(judgement, reasons=(reason,), passing_tol=close)
    if not reasons and (coarse := [name for name in shown if name not in digits]):
        reasons.append(f"{coarse[0]} has too few digits to count as rounded; it is taken as exact.")
    elif not reasons and digits:
        reasons.append(f"{_shown(digits)}, but that does not explain the failure.")
    return replace(judgement, reasons=tuple(reasons))


def _tol_if_close(stored: Stored, judgement: Judgement) -> float | None:
    """If every claim that fails is close, a tol with which all pass."""
    tols = [verdict.passing_tol or math.inf for verdict in judgement.verdicts if not verdict]
    return tol if (tol := max(tols)) < math.inf and _passes(stored, stored.values, tol) else None


def _digits(stored: Stored) -> Iterator[tuple[str, Digits]]:
    for name in _ROUNDED:
        reading = stored.readings.get(name)
        if reading and (found := digits_of(stored.values[name], reading.written)):
            yield name, found


def _shown(digits: dict[str, Digits]) -> str:
    return " and ".join(f"{name} is given to {found}" for name, found in digits.items())


def _passes(stored: Stored, values: Values, tol: float | None) -> bool:
    return all(stored.kind.judge(values, tol))


def _best_within(
    stored: Stored, values: Values, radii: dict[str, Array], tol: float | None
) -> list[Verdict]:
    """For each claim, the verdict on the best answer found within the radii of this one."""
    box = {
        name: (values[name] - r, values[name] + r) for name, r in radii.items() if name in values
    }
    proposed = stored.kind.right_within(values, box) if box else {}
    inside = {name: np.clip(proposed[name], *box[name]) for name in box if name in proposed}
    if not inside:
        return []
    # No answer meets a tol below rounding, and a right one is right all the same.
    by_limit = [stored.kind.judge({**values, **inside}, limit) for limit in {tol, None}]
    return [max(verdicts, key=bool) for verdicts in zip(*by_limit, strict=True)]


def _right_within(
    stored: Stored, values: Values, radii: dict[str, Array], tol: float | None
) -> bool:
    return set(map(bool, _best_within(stored, values, radii, tol))) == {True}


def _excused(verdicts: tuple[Verdict, ...], right: list[Verdict]) -> bool:
    """Whether rounding explains every failure, or else something that was left open."""
    unmet = [(v, found) for v, found in zip(verdicts, right, strict=False) if not v.passed]
    return any(found for _, found in unmet) and all(found for v, found in unmet if v.failed)


def _enough(judgement: Judgement, digits: dict[str, Digits]) -> bool:
    """Whether the digits show what is claimed. They do not if it rests on small differences."""
    measures = (measure for verdict in judgement.verdicts for measure in verdict.measures)
    return all(found.significant >= _ENOUGH_DIGITS for found in digits.values()) and all(
        measure.ratio <= _COST_OF_ROUNDING for measure in measures
    )


def _limited(stored: Stored, judgement: Judgement, digits: dict[str, Digits]) -> Judgement:
    reason = f"The digits given limit the verdict: {_shown(digits)}, and a right answer rounds to"
    reason += " just these digits. Give more of them"

    def all_claims(tol: float) -> Verdict:
        return Verdict(
            "", tuple(m for v in stored.kind.judge(stored.values, tol) for m in v.measures)
        )

    if (tol := passing_tol(all_claims)) is None:
        return Judgement(Outcome.INCONCLUSIVE, judgement.verdicts, (f"{reason}.",))
    reason += f", or accept these with --tol {tol:g}."
    return Judgement(Outcome.INCONCLUSIVE, judgement.verdicts, (reason,), tol)


def _mix_ups(stored: Stored, radii: dict[str, Array], tol: float | None) -> Iterator[str]:
    for advice, changes in stored.kind.mix_ups(stored.values):
        values = {
            k: v for k, v in {**stored.values, **changes}.items() if changes.get(k, 0) is not None
        }
        if _passes(stored, values, tol):
            yield f"It would pass {advice}"
            return
        if _right_within(stored, values, radii, tol):
            yield f"To the digits given, it would be right {advice}"
            return


def _rounded_data(stored: Stored, radii: dict[str, Array]) -> Iterator[str]:
    """MATLAB's `csvwrite` keeps five digits and `save -ascii` eight, of the problem too."""
    rounded = {}
    for name in stored.kind.names:
        reading = stored.readings.get(name.name)
        if reading and name.shape and not name.answer and not sparse.issparse(reading.array):
            found = digits_of(reading.array, reading.written)
            if found and found.significant >= 4 and (reading.array % 1).any():
                rounded[name.name] = found
    if not rounded:
        return
    # One digit for the rounding itself, and two for a moderate condition number.
    share = min(COARSEST, 10.0 ** (3 - min(found.significant for found in rounded.values())))
    wider = {
        name: radii.get(name, 0) + share * np.abs(stored.values[name]).max()
        for name in _ROUNDED
        if name in stored.readings
    }
    if _right_within(stored, stored.values, wider, None):
        yield (
            f"The answer is close, and {_shown(rounded)}. If the problem was rounded when it was "
            "saved, the answer belongs to a slightly different one: save it in full precision."
        )
