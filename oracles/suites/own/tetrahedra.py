"""The suite for tetrahedra on a solver's own terms: it may say only whether they meet."""

from dataclasses import replace

import numpy as np

from ...certificates.tetrahedra import check_intersection
from ...conventions import places
from ...conventions.problems import Pair
from ..model import Aspect, Evidence, Fault, Property, holds
from ..snippet import show
from ..tasks import tetrahedra
from .runner import OwnRunner, ending

# Whether solids that only touch count as meeting is a choice.
_FREE = ("touching",)
# As a share of the pair's size. A solver's own tolerance may be coarse.
_ACCURACY = 1e-3


def properties() -> list[Property]:
    shared = (prop for prop in tetrahedra.TASK.properties if prop.aspect is not Aspect.CLAIM)
    return [
        replace(p, check=_decides, aspect=Aspect.ADVICE if p.name in _FREE else p.aspect)
        for p in shared
    ]


def _decides(run: OwnRunner, case: Pair) -> Evidence:
    trace, result = run.trace(case), run.convention.result
    if not trace.returned and not (result.gives_up == "raises" and case.point is None):
        raise ending(trace)
    point = places.vector(trace.raw, result.x)
    point = point if point is not None and len(point) == 3 and np.isfinite(point).all() else None
    meet = run.subject.status(trace) == "converged" if result.status else point is not None
    if meet != (case.point is not None):
        yield Fault(
            "They do not meet." if meet else f"They meet, as at {show(case.point)}.",
            f"It says that they do{'' if meet else ' not'}.",
            "print(solve().r)",
        )
    if meet and point is not None:
        size = float(np.ptp(np.vstack([case.P, case.Q]), axis=0).max())
        if check_intersection(case.P, case.Q, point, tol=_ACCURACY * size).failed:
            yield Fault(
                f"A point in both, such as {show(case.point)}.",
                f"It returned {show(point)}.",
                "print(solve().x)",
                "It sees that they meet, but may build the point from the wrong weights.",
            )
    yield holds("decides rightly")
