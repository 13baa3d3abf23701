"""What a peer makes of an answer."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, TypeVar

import numpy as np

from .._arrays import MalformedAnswer
from ..verdict import Verdict

T = TypeVar("T")


class Agreement(StrEnum):
    AGREES = "agrees"
    DISAGREES = "disagrees"
    PEER_FAILED = "peer failed"
    """It raised, gave up, or gave an answer that the certificate does not pass."""

    def __bool__(self) -> bool:
        return self is Agreement.AGREES


@dataclass(frozen=True)
class Opinion:
    """True only if the peer agrees."""

    peer: str
    outcome: Agreement
    detail: str

    def __bool__(self) -> bool:
        return bool(self.outcome)

    def __str__(self) -> str:
        return f"{self.peer}: {self.outcome} ({self.detail})"


class Opinions(tuple[Opinion, ...]):
    """A tuple that is true only if a peer agrees and none disagrees, so that `assert` works."""

    def __bool__(self) -> bool:
        return any(self) and all(o.outcome is not Agreement.DISAGREES for o in self)


class PeerFailure(Exception):
    """The peer has no answer that can be trusted."""


def consult(
    peers: Mapping[str, Callable[[], T]], compare: Callable[[T], tuple[bool, str]]
) -> Opinions:
    """Each peer returns a certified answer or raises. `compare` says if ours agrees, and how."""
    opinions = []
    for name, solve in peers.items():
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            try:
                theirs = solve()
            except Exception as error:  # other people's solvers fail in their own ways
                kind = "" if isinstance(error, PeerFailure) else f"{type(error).__name__}: "
                opinions.append(Opinion(name, Agreement.PEER_FAILED, f"{kind}{error}"))
                continue
            try:
                same, detail = compare(theirs)
            except MalformedAnswer as error:
                same, detail = False, str(error)
        opinions.append(Opinion(name, Agreement.AGREES if same else Agreement.DISAGREES, detail))
    return Opinions(opinions)


def certify(verdict: Verdict) -> None:
    if not verdict.passed:
        raise PeerFailure(f"its own answer is {verdict!r}")


def same_value(ours: float, theirs: float, limit: float) -> tuple[bool, str]:
    return bool(abs(ours - theirs) <= limit), f"objective {ours:.10g}, the peer's {theirs:.10g}"


def clarabel(objective: Any, constraints: list[Any]) -> str:
    """Minimise, and return cvxpy's status. Naming the solver keeps it apart from scipy's HiGHS."""
    import cvxpy as cp

    problem = cp.Problem(cp.Minimize(objective), constraints)
    problem.solve(solver=cp.CLARABEL, tol_gap_abs=1e-10, tol_gap_rel=1e-10, tol_feas=1e-10)
    return str(problem.status).removesuffix("_inaccurate")
