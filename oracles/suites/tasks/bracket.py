"""Enclosing the minimiser of a unimodal f over t ≥ 0, from a first step."""

from dataclasses import replace
from functools import partial

from ...conventions.errors import SolverError
from ...conventions.problems import Line
from ...generators.draw import Draw
from ...generators.formula import literal
from ...generators.unimodal import UnimodalProblem
from ...verdict import Measure
from ..families.hints import ASSUMES_SCALE
from ..model import Aspect, Evidence, Fault, Pool, Property, contract_task, holds
from ..runner import Runner
from ..snippet import show

_REPLAY = "r = solve()\na, b = r.a, r.b\n"


def _case(centre: float, step: float, kind: str = "parabola", **more: float) -> Line:
    return Line(UnimodalProblem(kind, 0, float("inf"), centre, **more), step=float(step))


def _drawn(draw: Draw, *, steps_away: tuple[float, ...]) -> Line:
    step = draw.choice((1, 0.05, 0.5, 0.01, 2))
    centre = round(step * draw.integer(1, 9) * draw.choice(steps_away), 6)
    return _case(centre, step, draw.choice(("parabola", "hyperbola", "kink", "well", "lopsided")))


_far = partial(_drawn, steps_away=(1, 1.1, 11, 130))


def _changed(draw: Draw, **options: tuple[float, ...]) -> Line:
    case = _far(draw)
    changes = {name: draw.choice(values) for name, values in options.items()}
    return replace(case, problem=replace(case.problem, **changes))  # type: ignore[arg-type]


def _interval(run: Runner, case: Line) -> tuple[float, float]:
    answer = run(case)
    return float(answer.array("a")), float(answer.array("b"))


def _encloses(hint: str | None, run: Runner, case: Line) -> Evidence:
    (a, b), x = _interval(run, case), case.problem.x
    slack = 1e-12 * x  # a sum of steps that should land on x may miss it by rounding
    if a - slack <= x <= b + slack:
        yield holds("encloses the minimiser")
        return
    yield Fault(
        f"a ≤ {show(x)} ≤ b.",
        f"It returned (a, b) = {show((a, b))}.",
        f"{_REPLAY}assert a <= {literal(x)} <= b, (a, b)",
        hint or _hint(run, case, a, b),
    )


def _hint(run: Runner, case: Line, a: float, b: float) -> str | None:
    points = run(case).points
    try:
        other = _interval(run, _SIMPLE[1]), _interval(run, _SIMPLE[2])
    except SolverError:
        return None
    if other[0] == other[1] or not points:
        return "The interval may not depend on f."
    if a > b:
        return "The ends may be returned in the wrong order."
    if min(points, key=case.f) in (a, b) and min(points) < case.problem.x < max(points):
        return (
            "The lowest point seen may be used as an end. The minimiser can lie on either side "
            "of it, so the ends are its two neighbours."
        )
    return "It may give up before f has risen." if max(points) < case.problem.x else None


def _is_tight(run: Runner, case: Line) -> Evidence:
    # Extrapolating by a parabola is commonly allowed to go a hundred steps further at once.
    (a, b), most = _interval(run, case), 1000 * max(case.problem.x, case.step)
    width = Measure("width of the interval", b - a, most)
    if not width.failed:
        yield width
        return
    yield Fault(
        f"An interval shorter than {show(most)}.",
        f"It returned (a, b) = {show((a, b))}.",
        f"{_REPLAY}assert b - a <= {literal(most)}, (a, b)",
        "The search may go on after f has risen, or not look at f at all.",
    )


_SIMPLE = (_case(3, 1), _case(5, 1), _case(40, 1), _case(2.5, 1), _case(200, 0.05))
_AHEAD = Pool("ahead", _SIMPLE, _far, 30)
_NEAR = Pool(
    "near",
    (_case(0.3, 1), _case(0.7, 1), _case(0.5, 1), _case(0, 1), _case(-3, 1)),
    partial(_drawn, steps_away=(0.1, 0.001, -1)),
    10,
)

TASK = contract_task(
    "bracket",
    "An interval (a, b) that encloses the minimiser of a unimodal f over t ≥ 0.",
    (
        Property(
            "encloses",
            Aspect.ANSWER,
            "The interval encloses a minimiser that lies one or many steps away.",
            partial(_encloses, None),
            _AHEAD,
        ),
        Property(
            "first-step",
            Aspect.ANSWER,
            "The interval encloses a minimiser at 0, or within the first step.",
            partial(_encloses, None),
            _NEAR,
        ),
        Property("tight", Aspect.METHOD, "It stops once f has risen.", _is_tight, _AHEAD),
        Property(
            "shift-f",
            Aspect.INVARIANCE,
            "It works as well when a constant is added to f.",
            partial(_encloses, "The code may assume that f is positive, or that f(0) is 0."),
            Pool("raised", (_case(5, 1, offset=-100),), partial(_changed, offset=(-100, 100)), 8),
        ),
        Property(
            "scale",
            Aspect.INVARIANCE,
            "It works as well when f is multiplied by a constant.",
            partial(_encloses, ASSUMES_SCALE),
            Pool(
                "scaled",
                (_case(0.02, 0.001, scale=0.01),),
                partial(_changed, scale=(1000, 0.001)),
                8,
            ),
        ),
        Property(
            "extreme-scales",
            Aspect.ADVICE,
            "It copes with very long and very short steps, and a minimiser a million steps away.",
            partial(_encloses, ASSUMES_SCALE),
            Pool("extreme", (_case(3e12, 1e11), _case(3e-12, 1e-13), _case(3e6, 1))),
        ),
    ),
)
