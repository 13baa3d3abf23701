"""A trust-region task. Each step p should make m(p) = gᵀp + ½pᵀBp small within ‖p‖ ≤ radius."""

import numpy as np
from numpy.linalg import norm

from optcheck.extend import Case, expect, new_task

task = new_task(
    "trust-region",
    "cauchy_point(g, B, radius) -> p[n]",
    "dogleg(g, B, radius) -> p[n]",
    promise="A step for the model m(p) = gᵀp + ½pᵀBp within ‖p‖ ≤ radius, where g ≠ 0. "
    "B is symmetric, and for the dogleg it is also positive definite.",
)


def convex(draw):
    n = draw.integer(2, 4)
    M, g = draw.integers(-3, 3, n, n), draw.integers(-5, 5, n)
    g[0] = draw.choice([1, -2, 5])
    return Case(g=g, B=M @ M.T + np.eye(n), radius=draw.choice([1, 0.5, 2, 0.1, 10]))


def indefinite(draw):
    case = convex(draw)
    return Case(g=case.g, B=case.B - draw.integer(1, 20) * np.eye(case.n), radius=case.radius)


def model(case, p):
    return case.g @ p + p @ case.B @ p / 2


plain = [Case(g=[1, 1], B=[[1, 0], [0, 10]], radius=radius) for radius in (0.1, 0.5, 2)]
flat = Case(g=[1, 1], B=[[1, 0], [0, -1]], radius=2)


@task.check([*plain, flat, convex, indefinite], of="cauchy_point", title="The step is wrong")
def lowest(solve, case):
    """p is the lowest point of the model along −g, within the radius."""
    p, down = solve(case), -case.g / norm(case.g)
    expect(norm(p - norm(p) * down) <= 1e-6 * norm(p), "p points along −g.")
    expect(norm(p) <= case.radius * (1 + 1e-6), f"‖p‖ ≤ {case.radius}.")
    for t in np.minimum([0.99 * norm(p), 1.01 * norm(p), 0.001], case.radius):
        gain = model(case, p) - model(case, t * down)
        expect(gain <= 1e-5 * abs(model(case, p)), f"A lower point, as at the length {t:.4g}.")


@task.check([*plain, convex], of="dogleg", title="The step has the wrong length")
def length(solve, case):
    """p is as long as the Newton step or the radius, whichever is shorter."""
    wanted = min(norm(np.linalg.solve(case.B, case.g)), case.radius)
    found = norm(solve(case))
    expect(np.isclose(found, wanted), f"‖p‖ = {wanted:.6g}.", f"‖p‖ = {found:.6g}.")


@task.check([*plain, convex], of="dogleg", title="The step leaves the dogleg path")
def on_path(solve, case):
    """p lies on the path from 0 to the model's minimiser along −g, and on to the Newton step."""
    p, g, B = solve(case), case.g, case.B
    corner, newton = -(g @ g) / (g @ B @ g) * g, -np.linalg.solve(B, g)
    a, b = (0 * g, corner) if norm(p) <= norm(corner) else (corner, newton)
    detour = norm(p - a) + norm(b - p) - norm(b - a)
    expect(detour <= 1e-9 * norm(newton), hint="The second leg starts where the first one ends.")
