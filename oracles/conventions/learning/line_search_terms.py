"""What a line search tries first, what it accepts, and where it gives up.

Its constants are measured. On a function made for the purpose, the first trial has any gain and
tilt that we like, and the search keeps that trial just when they meet its conditions. A parameter
whose value turns out to be one of the constants is then given c1 or c2.
"""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from .. import expressions, ray_calls
from ..methods import words
from ..model import Call, Convention
from ..proposing import Proposal, explicit, with_argument
from ..rays import LEAST_C1, Ray, parabola, step_in, with_first_step
from ..signature import Signature
from ..subject import Subject
from ..watching import Trace
from .easy_rays import DOWNHILL, easy_rays, run_along

# No search asks for more gain than this, or accepts a steeper tilt.
_AMPLE = 0.97
# A search that gives up after fewer trials than this has no loop worth the name.
_FEWEST_TRIALS = 5
# A constant is measured to this share of itself, and is then rounded by no more.
_GRAIN = 0.005

Reading = tuple[Convention, tuple[str, ...]]
"""With the parameters that got a guess which no experiment has confirmed."""


def with_terms(subject: Subject, signature: Signature, proposal: Proposal) -> Reading:
    subject, settled = _with_usual_values(subject, proposal.guessed)
    own = subject.convention.call.parameters
    subject = subject.with_(first_step=_backtracking(subject)[0])
    subject = _with_constant(subject, signature, "c1", _measured_c1)
    if _has_curvature(subject, signature):
        subject = _with_constant(subject, signature, "c2", _measured_c2)
        subject = subject.with_(curvature="strong" if _is_strong(subject, signature) else "weak")
    else:
        # Any fraction suits each role that there is, so a failure cannot be the guess's fault.
        settled |= {name for name in own if ray_calls.is_fraction(name)}
    settled |= own.keys() - subject.convention.call.parameters.keys()
    guessed = tuple(name for name in proposal.guessed if name not in settled)
    return _with_limits(subject, signature).convention, guessed


def _with_usual_values(subject: Subject, guessed: Sequence[str]) -> tuple[Subject, set[str]]:
    """Gives 1, ½ or 2 to each first step, factor or divisor, and returns their names too."""
    first, factor = _backtracking(subject)
    roles = ((first, 1.0), (factor, 0.5), (factor and 1 / factor, 2.0))
    own = subject.convention.call.parameters
    found = {
        name: usual
        for name in own.keys() & guessed
        for seen, usual in roles
        if seen and math.isclose(own[name], seen, rel_tol=1e-6)
    }
    return subject.with_(parameters={**own, **found}), set(found)


def _backtracking(subject: Subject) -> tuple[float | None, float | None]:
    """Its first trial along −∇f, if that is fixed, and the ratio of the second to the first."""
    both = [run_along(subject, ray)[1] for ray in DOWNHILL]
    # Much shorter steps than the others, before them, are finite differences.
    floor = 1e-3 * min(1, max(both[0], default=0))
    steep, easy = ([t for t in tried if t > floor] for tried in both)
    if not (steep and easy and math.isclose(steep[0], easy[0], rel_tol=1e-6)):
        return None, None
    return float(f"{steep[0]:.9g}"), steep[1] / steep[0] if len(steep) > 1 else None


def _placed(subject: Subject, ray: Ray) -> Ray:
    return ray.stretched(subject.convention.variant.first_step or 1)


def _step(subject: Subject, ray: Ray) -> float | None:
    trace = run_along(subject, ray)[0]
    return (
        step_in(trace.raw, subject.convention.result, ray, trace.visited)
        if trace.returned
        else None
    )


def _accepts(subject: Subject, gain: float, tilt: float = 0, **constants: float) -> bool:
    """A search that gives up may return its first trial too, but it has tried others by then."""
    if (first := subject.convention.variant.first_step) is None:
        return False
    ray = _placed(subject, with_first_step(gain, tilt, **constants))
    others = [t for t in run_along(subject, ray)[1] if 0.01 < t / first < 0.99]
    return not others and math.isclose(_step(subject, ray) or 0, first, rel_tol=1e-6)


def _threshold(holds: Callable[[float], bool], good: float, bad: float) -> float:
    """Where `holds` changes between two positive numbers."""
    while abs(math.log(good / bad)) > _GRAIN:
        middle = math.sqrt(good * bad)
        good, bad = (middle, bad) if holds(middle) else (good, middle)
    return math.sqrt(good * bad)


def _measured_c1(subject: Subject) -> float | None:
    """With the wrong sign in its test, a search accepts gains down to −c1."""
    least = 100 * LEAST_C1
    enough = next((gain for gain in (0.52, _AMPLE) if _accepts(subject, gain)), None)
    if enough is None:
        return None
    if not _accepts(subject, least):
        return _threshold(lambda gain: _accepts(subject, gain), enough, least)
    if not _accepts(subject, -least):
        return 0.0
    if _accepts(subject, -_AMPLE):
        return None
    return _threshold(lambda loss: _accepts(subject, -loss), least, _AMPLE)


def _measured_c2(subject: Subject) -> float | None:
    if not _accepts(subject, _AMPLE, -1e-4) or _accepts(subject, _AMPLE, -0.998):
        return None
    return _threshold(lambda steepness: _accepts(subject, _AMPLE, -steepness), 1e-4, 0.998)


def _with_constant(
    subject: Subject, signature: Signature, name: str, measure: Callable[[Subject], float | None]
) -> Subject:
    if name in expressions.given(subject.convention.call) or (value := measure(subject)) is None:
        return subject
    for call in _passing(subject.convention.call, signature, name, value) if value else ():
        other = subject.with_(source=call.source, parameters=call.parameters)
        if _follows(other, name):
            return other
    rounded = (float(f"{value:.{digits}g}") for digits in (1, 2, 3))
    return subject.with_(**{name: next(r for r in rounded if abs(r - value) <= _GRAIN * value)})


def _passing(call: Call, signature: Signature, name: str, value: float) -> Iterator[Call]:
    """The calls in which `name` goes to a parameter that has had this value."""
    for own, given in call.parameters.items():
        if math.isclose(given, value, rel_tol=0.02):
            kept = {n: v for n, v in call.parameters.items() if n != own}
            yield replace(
                call, source=expressions.substituted(call.source, {own: name}), parameters=kept
            )
    for parameter in explicit(signature) if signature.language == "python" else ():
        is_number = re.fullmatch(r"[\d.]+(e-?\d+)?", parameter.default or "")
        if is_number and math.isclose(float(is_number[0]), value, rel_tol=0.02):
            yield with_argument(call, signature, parameter, name)


def _follows(subject: Subject, name: str) -> bool:
    """Whether the same first trial is kept with one value of the constant, and not with another."""
    if name == "c2":
        return _accepts(subject, _AMPLE, -0.75, c2=0.8) > _accepts(subject, _AMPLE, -0.75, c2=0.7)
    return any(
        _accepts(subject, gain, c1=0.01) != _accepts(subject, gain, c1=0.03)
        for gain in (0.02, -0.02)
    )


def _has_curvature(subject: Subject, signature: Signature) -> bool:
    """Whether it is meant to refuse a step for being too short."""
    if ray_calls.named(signature) == "wolfe" or "c2" in expressions.given(subject.convention.call):
        return True
    ray = easy_rays(subject)[0]
    looks = bool(ray.steps_to(run_along(subject, ray)[0].points("grad")))
    return looks and _accepts(subject, _AMPLE) and not _accepts(subject, _AMPLE, -0.998)


def _is_strong(subject: Subject, signature: Signature) -> bool:
    """It says so, or refuses a step only because f rises steeply there."""
    said = f"{words(signature.title)} {signature.remarks.lower()}"
    if "strong" in words(signature.title) or (
        re.search(r"strong\W+wolf", said) and "weak" not in said
    ):
        return True
    return _accepts(subject, _AMPLE) and not _accepts(subject, _AMPLE, 2)


def _with_limits(subject: Subject, signature: Signature) -> Subject:
    """How far it gets where the right step is out of all reach."""
    first = subject.convention.variant.first_step or 1
    tried = _unless_solved(subject, parabola(1e-9, (1e-9, 2e-9)))
    falling = bool(tried) and 0 < min(tried) < tried[0]
    if falling and (len(tried) >= _FEWEST_TRIALS or min(tried) < first / 50):
        subject = subject.with_(shortest_step=float(f"{min(tried):.3g}"))
    tried = _unless_solved(subject, parabola(1e9)) if subject.convention.variant.curvature else []
    if tried and (max(tried) > 1.5 * first or ray_calls.longest_step(signature)):
        subject = subject.with_(longest_step=float(f"{max(tried):.3g}"))
    return subject


def _unless_solved(subject: Subject, ray: Ray) -> list[float]:
    """The steps that it tried, unless it neared the best one, or hung elsewhere than at a limit."""
    ray = _placed(subject, ray)
    trace, tried = run_along(subject, ray)
    arrived = any(ray.best / 20 < t < 2 * ray.best for t in tried)
    return [] if arrived or (trace.cut and not _waits_at_limit(ray, trace, tried)) else tried


def _waits_at_limit(ray: Ray, trace: Trace, tried: list[float]) -> bool:
    """Whether it climbed to one step and then stayed, as t = (t + t_max) / 2 does."""
    top = max(tried, default=0)
    climb = [t for t in tried if not math.isclose(t, top, rel_tol=1e-6)]
    late = ray.steps_to(trace.visited[len(trace.visited) // 2 :])
    stays = bool(late) and all(math.isclose(t, top, rel_tol=1e-6) for t in late)
    return stays and len(climb) + 1 >= _FEWEST_TRIALS and climb == sorted(climb)
