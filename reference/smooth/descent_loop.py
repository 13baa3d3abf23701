"""The loop that descent methods share: taking a step, keeping count, and deciding when to end."""

import math
import sys
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg.blas import dnrm2

from .. import _inputs, steps
from ..result import Array, Iterate, Result, Status
from ..steps import Line, StepRule
from ..stops import State, StopRule
from .objective import Objective

TOL = 1e-6
MAX_ITER = 10_000

_HUGE = 1e150  # Beyond this a square overflows.
_ROUNDING = 16 * sys.float_info.epsilon  # f's relative error, until it has been measured.
_MANY_TRIALS = 8  # A step rule that needs more may be fighting noise.


@dataclass(frozen=True, kw_only=True, eq=False)
class DescentResult(Result[Array]):
    gradient: Array
    """∇f at x."""
    inner_nit: int
    """Iterations of all the 1-D searches together. For other step rules, the steps they tried."""


class Descent:
    """One run. A method calls `move` with its direction for as long as the run is `unfinished`."""

    def __init__(
        self,
        objective: Objective,
        x0: ArrayLike,
        tol: float,
        max_iter: int,
        step: StepRule,
        stop: StopRule,
        history: bool,
    ):
        self.tol, self.max_iter = _inputs.limits(tol, max_iter)
        self._step, self._stop = _inputs.function("step", step), _inputs.function("stop", stop)
        if any(step is getattr(steps, name) for name in steps.__all__):
            raise ValueError("step must be a rule such as steps.armijo(), with the parentheses")
        self.objective = objective
        self.x = _inputs.vector("x0", x0)
        self.fun = objective.value(self.x)
        if self.fun == math.inf:
            raise ValueError("f must be finite at x0")
        self.gradient = objective.gradient(self.x)
        if not np.isfinite(self.gradient).all():
            raise ValueError("grad must be finite at x0")

        self.nit = self._inner_nit = self._last_progress = 0
        self.failure: Status | None = None
        self._first = self._state = State(
            x=self.x,
            fun=self.fun,
            gradient=self.gradient,
            first_gradient=self.gradient,
            direction=None,
        )
        self._error = self._measure(self._state)
        self._history = [Iterate(x=self.x, fun=self.fun, error=self._error)] if history else []
        self._lowest, self._flattest = self.fun, dnrm2(self.gradient)
        self._noise = 0.0
        self._last_step: float | None = None
        self._last_fall = 0.0

    @property
    def status(self) -> Status:
        """How the run would be reported if it ended now."""
        if self._error <= self.tol:
            return Status.CONVERGED
        return self.failure or Status.MAX_ITERATIONS

    def unfinished(self) -> bool:
        return self.status is Status.MAX_ITERATIONS and self.nit < self.max_iter

    def move(self, direction: Array, guess: float | None = None) -> bool:
        """Step along the direction, and say whether that succeeded. If not, try another or end."""
        if not np.isfinite(direction).all():
            self.failure = Status.DIVERGED
            return False
        line = self.line(direction, guess)
        t = self._choose(line)
        stuck = t < math.inf and not line.moves(t)
        if (stuck or line.trials > _MANY_TRIALS) and self.measure_noise() > 2 * line.noise:
            line = self.line(direction, guess)
            t = self._choose(line)
        return self.take(line, t)

    def line(self, direction: Array, guess: float | None = None) -> Line:
        if guess is None:
            # Expect the fall of the last step again (Nocedal and Wright, section 3.5).
            guess = float(self._last_fall / (self.gradient @ direction))
            if not 0 < guess < math.inf:
                guess = 1 / max(dnrm2(direction), 1 / _HUGE)
        noise = max(self._noise, _ROUNDING * abs(self.fun))
        values, gradients = {0.0: self.fun}, {0.0: self.gradient}
        ceiling = self._lowest + 2 * noise
        return Line(
            self.x,
            direction,
            guess,
            self._last_step,
            noise,
            ceiling,
            self.objective,
            values,
            gradients,
        )

    def measure_noise(self) -> float:
        self._noise = self.objective.noise(self.x)
        return self._noise

    def take(self, line: Line, t: float) -> bool:
        """Accept the step t, unless it leads nowhere or out of the finite numbers."""
        if t == math.inf:
            self.failure = Status.UNBOUNDED
        elif line.value(t) == math.inf or not np.isfinite(line.gradient(t)).all():
            self.failure = Status.DIVERGED
        else:
            x, fun, gradient = line.point(t), line.value(t), line.gradient(t)
            state = replace(self._state, x=x, fun=fun, gradient=gradient, direction=line.direction)
            error = self._measure(state)
            # A pass that stays put still counts if it is what the stop rule was waiting for.
            if line.moves(t) or error <= self.tol:
                self.x, self.fun, self.gradient = x, fun, gradient
                self._state, self._error = state, error
                self._last_step, self._last_fall = t, t * line.slope(0)
                self.nit += 1
                if self._history:
                    self._history.append(Iterate(x=x, fun=fun, error=error))
                self.failure = self._watch(line.noise)
                return True
            self.failure = Status.STALLED
        return False

    def fields(self) -> dict[str, Any]:
        return {
            "x": self.x.copy(),
            "fun": self.fun,
            "gradient": self.gradient,
            "status": self.status,
            "nit": self.nit,
            "inner_nit": self._inner_nit,
            "nfev": self.objective.nfev,
            "ngev": self.objective.ngev,
            "nhev": self.objective.nhev,
            "history": tuple(self._history),
        }

    def result(self) -> DescentResult:
        return DescentResult(**self.fields())

    def _choose(self, line: Line) -> float:
        t = _inputs.returned_number("step", self._step(line))
        if not t >= 0:
            raise ValueError(f"step must return a number that is not negative, not {t}")
        self._inner_nit += line.inner_nit or line.trials
        return t

    def _measure(self, state: State) -> float:
        gradient = self.objective.steepest(state.x, state.fun, state.gradient)
        error = self._stop(
            state if gradient is state.gradient else replace(state, gradient=gradient)
        )
        if isinstance(error, bool | np.bool_):
            raise ValueError("stop must return a number to compare with tol, not True or False")
        return _inputs.returned_number("stop", error)

    def _watch(self, noise: float) -> Status | None:
        """Notice a run that has gone off the scale, or that lowers neither f nor ‖∇f‖ any more."""
        if self.fun < min(-_HUGE, -_HUGE * abs(self._first.fun)):
            return Status.UNBOUNDED
        norm = dnrm2(self.gradient)
        if self.fun < self._lowest or norm < self._flattest:
            self._last_progress = self.nit
        self._lowest, self._flattest = min(self._lowest, self.fun), min(self._flattest, norm)
        # ‖∇f‖ is not monotone, and the slower the run, the longer it can go between records.
        if self.nit > 1.5 * self._last_progress + 2 * self.x.size + 30:
            risen = self.fun > self._first.fun + 2 * max(noise, self.measure_noise())
            return Status.DIVERGED if risen else Status.STALLED
        return None
