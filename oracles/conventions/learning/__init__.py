"""Learning a solver's convention from a few easy problems.

It happens once, before the suite, and nothing is revised case by case. Each thing that can be
learnt comes from a short list of what right solvers do, so that no bug becomes a convention.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import methods
from ..model import Caller
from ..proposing import Proposal
from ..signature import Signature
from ..subject import Subject
from . import claims, easy, fixed_tol, results, steps, stopping
from .fitting import fitted


@dataclass(frozen=True)
class Learnt:
    subject: Subject
    guessed: tuple[str, ...]
    """The parameters that got a guess which no experiment has confirmed."""


def learn(caller: Caller, signature: Signature, task: str, proposals: Sequence[Proposal]) -> Learnt:
    """Raises Misfit if it accepts none of the calls."""
    family = methods.family_of(task)
    with np.errstate(all="ignore"):
        subject, proposal = fitted(caller, signature, task, proposals)
        subject = _with_places(subject, family, signature)
        if family == "smooth":
            subject = steps.with_iterates(subject)
            subject = steps.with_step_rule(subject, searches=methods.states_search(signature))
            # With steps of the right size, it may return where it was too slow before.
            subject = steps.with_iterates(_with_places(subject, family, signature))
        if family == "pair":
            subject = _with_decision(subject, signature)
        elif family != "bracket":
            subject = stopping.with_accuracy(subject, family)
            subject = stopping.with_stop_rule(subject, family, task)
            if family == "smooth" and fixed_tol.applies(subject):
                subject = fixed_tol.with_rule(subject, task)
            subject = _with_claims(subject, family, task, signature)
    variant, own = subject.convention.variant, subject.convention.call.parameters
    confirmed = [name for name, value in own.items() if value == variant.longest_step]
    if subject.convention.reach.accuracy < 1e-3:
        # A function that was given in the wrong role would not have led to the answer.
        confirmed += [name for name in proposal.guessed if not {name, f"{name}_"} & {*own}]
    return Learnt(subject, tuple(n for n in proposal.guessed if not {n, f"{n}_"} & {*confirmed}))


def _returned(subject: Subject, problems: Sequence[Any], **changes: float) -> results.Runs:
    runs = [(problem, subject.trace(problem, **changes)) for problem in problems]
    return [run for run in runs if run[1].returned]


def _with_places(subject: Subject, family: str, signature: Signature) -> Subject:
    problems = easy.both(subject, family)
    runs = _returned(subject, problems)
    for changes in ({"tol": 0.05}, {"max_iter": 3}):
        if len(runs) < 2 and subject.takes(*changes):
            runs = [*runs, *_returned(subject, problems, **changes)]
    if not runs:
        return subject.with_(x=())
    runs = [*runs, *runs][:2]
    if family == "bracket":
        return results.with_bracket(subject, runs)
    # A history has another length in these.
    others = [*_returned(subject, problems[:1], tol=0.3)]
    if family == "smooth":
        others += _returned(subject, [easy.bowl(subject, 4)])
    subject = results.with_x(subject, [*runs, *others], signature.outputs)
    if family == "program":
        return results.with_y(subject, runs, signature.outputs)
    if family == "smooth":
        return results.with_matrix(results.with_path(subject, runs), [*runs, *others])
    return subject


def _with_claims(subject: Subject, family: str, task: str, signature: Signature) -> Subject:
    solved = _returned(subject, easy.both(subject, family))
    if not solved:
        return subject
    hard = stopping.long_runs(subject, family)[0]
    limits = (2, 3) if hard.n > 2 or family != "smooth" else (1, 1)
    short = [subject.trace(hard, max_iter=k) for k in limits if subject.takes("max_iter")]
    # Some solvers are done so soon, and some take no notice of the limit.
    if subject.takes("max_iter") and subject.error(hard, max_iter=limits[1]) < 1e-6:
        short = []
    coarse = (
        _returned(subject, easy.both(subject, family), tol=0.05)
        if short and subject.takes("tol")
        else []
    )
    subject = claims.with_status(subject, solved, short, signature.outputs, [t for _, t in coarse])
    if family == "program":
        subject = claims.with_endings(subject)
    runs = [(subject.trace(p, **c), k) for p, c, k in claims.counted(subject, hard, task)]
    return claims.with_count(subject, runs or [(solved[0][1], None)], signature.outputs)


def _with_decision(subject: Subject, signature: Signature) -> Subject:
    """Tetrahedra that do not meet play the part of runs that do not arrive."""
    meeting = _returned(subject, easy.PAIRS)
    apart = [subject.trace(pair) for pair in easy.APART]
    if not meeting:
        return subject
    subject = claims.with_status(subject, meeting, apart, signature.outputs)
    if subject.convention.result.gives_up != "raises":
        subject = subject.with_(gives_up=None)
    return subject if results.candidates(meeting[0][1].raw, easy.PAIRS[0]) else subject.with_(x=())
