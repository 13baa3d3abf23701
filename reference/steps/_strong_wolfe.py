"""Finding a strong Wolfe step (after Nocedal and Wright, algorithms 3.5 and 3.6).

The interval here is never reversed. At `low`, f has fallen enough and is still falling. At `high`
it has not fallen enough, or is rising. Between two such steps lies one that meets both conditions.
"""

import math

from ._line import Line

_MAX_TRIALS = 200


def wolfe_step(line: Line, c1: float, c2: float) -> float:
    """A t with φ(t) ≤ φ(0) + c1·t·φ′(0) and |φ′(t)| ≤ c2·|φ′(0)|, or the best rounding allows."""
    descent = line.slope(0)
    if not descent < 0:
        return 0.0
    t, low, high = line.guess, 0.0, math.inf
    best, flattest = 0.0, -descent
    for _ in range(_MAX_TRIALS):
        slope, width, before = line.slope(t), high - low, low
        fell = line.change(t) <= c1 * t * descent and math.isfinite(slope)
        if fell and abs(slope) <= -c2 * descent:
            return t
        if (fell and slope < 0) or not line.moves(t):
            low = t
        else:
            high = t
        progress = high - low <= width / 2 or (fell and abs(slope) <= flattest / 2)
        if fell and abs(slope) < flattest:
            best, flattest = t, abs(slope)

        if high == math.inf:
            t = _extrapolate(line, before, low)
            continue
        middle = (low + high) / 2
        if high - low <= 1e-12 * high or not (line.moves(middle, low) and line.moves(middle, high)):
            break
        t = _interpolate(line, low, high) if progress else middle
    return math.inf if high == math.inf and line.change(low) < 0 else best or low


def _extrapolate(line: Line, before: float, t: float) -> float:
    """Where the slope would reach zero on a quadratic, within 2t to 10t after the first try."""
    rise = line.slope(t) - line.slope(before)
    root = t - line.slope(t) * (t - before) / rise if rise > 0 else math.inf
    return min(max(root, 2 * t if before else t), 10 * t)


def _interpolate(line: Line, low: float, high: float) -> float:
    """The minimiser of the cubic that matches φ and φ′ at both ends (equation 3.59)."""
    width, left, right = high - low, line.slope(low), line.slope(high)
    d1 = left + right - 3 * line.change(high, since=low) / width
    square = d1 * d1 - left * right
    if not math.isfinite(square):
        return low + width / 10
    d2 = math.sqrt(max(square, 0))
    # The textbook's quotient, rearranged so that a step far shorter than `high` keeps its digits.
    divisor = (d2 - d1 if d1 < 0 else -left * right / (d2 + d1 or math.nan)) - left
    t = low - width * left / divisor if divisor else math.nan
    return t if low < t < high else low + width / 2
