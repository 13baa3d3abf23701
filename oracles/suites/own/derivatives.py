"""Finding the way in which a student's f and its derivatives are to be called."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...conventions.derivative_calls import writings
from ...conventions.derivative_pairs import TOGETHER, Pairing
from ...conventions.errors import Misfit, SolverError, SolverHang
from ...conventions.model import Call, Caller
from ...conventions.objective import POSITIVE, Objective, Together, Writing, point
from ..checks.derivative_slips import SMOOTH_PART
from ..engine import run_suite
from ..families.objective import ObjectiveRunner
from ..model import Aspect, Task
from ..results import SuiteResult
from ..tasks.derivatives import TASK

# Enough for features of up to some tens, and of up to a thousand.
_NEARER = (0.02, 0.001)
_FORMS = {"column": "x is a column", "row": "x is a row", "number": "x is a plain number"}


def objective_of(caller: Caller, pairing: Pairing) -> Objective:
    """The first way of calling in which the derivatives are right, or else the first that works.

    If the gradient works in none, it is one in which f does. Raises Misfit.
    """
    signature = pairing.parts["f"]
    if signature.title == TOGETHER and signature.language == "python":
        return Together(lambda x: caller(Call(f"{TOGETHER}(x)"), {"x": x}), TOGETHER)
    tried, fitting = [], list[Objective]()
    try:
        for objective in (Objective(caller, each) for each in _with_scales(pairing, fitting)):
            if fitting and not _is_alternative(objective, fitting[0]):
                continue
            tried.append(objective)
            if objective.fits and (not fitting or objective.sizes[0] == fitting[0].sizes[0]):
                if run_suite(TASK, objective, only=("gradient", "hessian"), shrink=False).passed:
                    return objective
                fitting.append(objective)
            if objective.hang:
                return objective
        return next(iter(fitting or [o for o in tried if o.sizes] or tried))
    except SolverHang:
        return tried[-1]


def _with_scales(pairing: Pairing, fitting: list[Objective]) -> Iterator[Writing]:
    """Where a sigmoid saturates, a clipped loss is level and its usual gradient is not.

    Nearer to 0 nothing is clipped, so a gradient that is right there is the one that was meant.
    """
    yield from writings(pairing)
    if pairing.clips and fitting:
        yield from (replace(fitting[0].writing, scale=scale) for scale in _NEARER)


def _is_alternative(other: Objective, first: Objective) -> bool:
    """A square, symmetric matrix would hide a missing transpose, and one row a wrong loop."""
    shapes = ([np.shape(value) for value in o.writing.data.values()] for o in (other, first))
    by_rows = other.writing.vectors == "row" and other.writing.language == "python"
    return next(shapes) == next(shapes) and not by_rows


def has_f(objective: Objective) -> bool:
    """Whether f is a number that depends on x. One that hangs is written, and at fault."""
    try:
        return bool(objective.sizes)
    except SolverHang:
        return True


def own_task(objective: Objective) -> Task:
    """Without a contract, no Hessian is asked for, and x may be changed."""
    left_out = {"has-hessian", *(() if _has_hessian(objective) else ["hessian"])}
    if objective.writing.language == "octave":
        left_out |= {"inputs-unchanged", "integers"}
    kept = (prop for prop in TASK.properties if prop.name not in left_out)
    rows = (replace(p, aspect=Aspect.ADVICE) if p.aspect is Aspect.CLAIM else p for p in kept)
    return replace(TASK, properties=tuple(rows))


def _has_hessian(objective: Objective) -> bool:
    if not isinstance(objective, Together):
        return "hess" in objective.writing.sources
    try:
        return objective.value("hess", objective.inside(objective.sizes[0])) is not None  # type: ignore[arg-type]
    except (SolverError, IndexError):
        return False


def require_finished(objective: Objective) -> None:
    """An f with much data may be right, and yet too slow for so many points. Raises Misfit."""
    if objective.hang:
        raise Misfit("It is too slow to be evaluated at the thousand points that a check needs.")


def require_judgeable(objective: Objective, pairing: Pairing) -> None:
    """Raises Misfit where a failure might come from our guesses, and not from the code."""
    with suppress(SolverHang):
        sizes, fits = objective.sizes, objective.fits
    require_finished(objective)
    if not sizes or not (fits or (pairing.is_sure and not objective.writing.data)):
        part = "grad" if sizes else "f"
        try:
            objective.value(part, point(POSITIVE, sizes[0] if sizes else 2))
            outcome = "gave no gradient" if sizes else "gave no number that depends on x"
        except SolverError as error:
            outcome = str(error).rstrip(".")
        raise Misfit(f"No x was found at which it works: {objective.source(part)} {outcome}.")
    x = objective.inside(sizes[0])
    assert x is not None
    # A gradient that surely is one and changes between calls is at fault, and gets a finding.
    for part in ("f", *["grad"] * (fits and not pairing.is_sure)):
        try:
            first, second = objective.value(part, x), objective.value(part, x, again=True)
        except SolverError as error:
            raise Misfit(f"Called a second time, {objective.source(part)} {error}") from None
        if not np.array_equal(first, second, equal_nan=True):  # type: ignore[arg-type]
            raise Misfit(f"{objective.source(part)} gives another value each time.")


def is_of_smooth_part(suite: SuiteResult) -> bool:
    return suite.failed[0].title == SMOOTH_PART


def resembles_gradient(objective: Objective) -> bool:
    """Whether some entry is a constant multiple of the right one, wherever it is tried."""
    with np.errstate(all="ignore"):
        found = ObjectiveRunner(TASK, objective).comparisons("grad", larger=False)
        ratios = np.array([c.claimed / c.true for c in found])
        steady = np.abs(ratios - ratios[:1]) < 1e-3 * np.abs(ratios[:1])
    return len(found) > 2 and bool(steady.all(axis=0).any())


def described(objective: Objective) -> Iterator[tuple[str, str]]:
    writing, sizes = objective.writing, objective.sizes
    parts = [part for part in writing.sources if part != "hess" or _has_hessian(objective)]
    calls = [f"{part} is {objective.source(part)}" for part in parts]
    is_plain = writing.language == "octave" and writing.vectors == "column"
    yield "Call", "; ".join(calls + [_FORMS.get(writing.vectors, "")] * (not is_plain)).rstrip("; ")
    if sizes:
        tried = f"x has {' and then '.join(map(str, sizes))} entr{'y' if sizes == (1,) else 'ies'}"
        made_up = f"; optcheck chose {', '.join(writing.data)}" * bool(writing.data)
        near = "; x is kept near 0, where f clips nothing" * (writing.scale < 1)
        yield "Problem", tried + made_up + near
