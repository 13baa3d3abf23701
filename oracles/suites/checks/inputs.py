"""The caller's arrays are the caller's."""

from typing import Any

from ..model import Aspect, Evidence, Fault, Pool, Property, holds
from ..runner import Runner


def leaves_inputs_unchanged(pool: Pool) -> Property:
    statement = "The caller's arrays are left unchanged."
    return Property("inputs-unchanged", Aspect.CLAIM, statement, _check, pool)


def _check(run: Runner, case: Any) -> Evidence:
    for name in run(case).changed:
        yield Fault(
            f"{name} is the same after the call.",
            f"The call changed {name}.",
            f"before = {name}.copy()\n{run.call_source({})}\n"
            f"assert np.array_equal({name}, before), {name}",
            f"{name} may be updated in place, by += or *=. Assignment and np.asarray make no copy; "
            f"np.array({name}, dtype=float) does.",
        )
    yield holds("inputs unchanged")
