"""Every experiment passes the reference, refuses a wrong answer, and can be replayed."""

import numpy as np
import pytest

from optcheck.reference_solvers import subjects
from optcheck.verify import replay
from optcheck.verify.catalogue import FAMILIES
from optcheck.verify.model import Example
from optcheck.verify.replaying import program
from optcheck.verify.trials import attempt
from oracles.generators.draw import as_draw
from oracles.suites import TASKS

EXPERIMENTS = {e.name: e for family in FAMILIES for e in family.experiments}


def nudged(result):
    return {"x": result.x * 1.01 + 0.01}


def overshooting(result):
    start = result.history[0]
    return {"history": (start, type(start)(x=start.x - 9 * result.gradient - 99, fun=0, error=0))}


def flipped(result):
    return {"intersect": np.logical_not(result.intersect)}


# The experiment, which of its parts, the solver, its fault, and words of the property that sees it.
FAULTS = [
    ("unimodal", 0, "golden_section", nudged, "planted minimiser"),
    ("convex", 4, "newton", nudged, "‖∇f‖ ≤ tol"),
    ("rosenbrock", 0, "nonlinear_cg", nudged, "local minimiser"),
    ("known-functions", 3, "bfgs", nudged, "some local minimiser"),
    ("step-rules", 1, "gradient_descent", overshooting, "lowers f"),
    ("searches", 1, "wolfe", lambda t: 1e-9 * t, "slope is left"),
    ("searches", 0, "armijo", lambda t: 1e9 * t, "scipy"),
    ("limited-memory", 0, "lbfgs", lambda r: {"history": r.history[::2]}, "−H∇f"),
    ("quotients", 1, "central_gradient", lambda g: 1.001 * g, "Taylor"),
    ("lab-1", 3, "newton", lambda r: {"nit": r.nit + 1}, "number of passes"),
    ("lab-2", 1, "steepest_descent", nudged, "minimiser"),
    ("dense-systems", 0, "conjugate_gradients", nudged, "scipy agrees"),
    ("large-systems", 2, "conjugate_gradients", nudged, "Chebyshev"),
    ("large-systems", 3, "conjugate_gradients", lambda r: {"status": "converged"}, "cut short"),
    ("quadratics", -1, "bfgs", lambda r: {"hess_inv": 1.01 * r.hess_inv}, "HAs = s"),
    ("lab-3", 0, "bfgs", lambda r: {"hess_inv": 1.01 * r.hess_inv}, "H = A⁻¹"),
    ("standard-form", 0, "interior_point", lambda r: {"y": r.y + 1}, "KKT"),
    ("standard-form", 0, "linprog", nudged, "own solution of the dual"),
    ("standard-form", 2, "interior_point", lambda r: {"farkas": -r.farkas}, "Farkas"),
    ("standard-form", 3, "interior_point", lambda r: {"ray": -r.ray}, "a ray"),
    ("standard-form", 4, "interior_point", lambda r: {"status": "unbounded"}, "planted one"),
    ("general-form", 1, "linprog", lambda r: {"fun": r.fun + 0.01}, "planted optimum"),
    ("general-form", 3, "linprog", lambda r: {"ray": -r.ray}, "a ray"),
    ("pairs", 3, "intersect_tetrahedra", flipped, "Exact arithmetic"),
    ("pairs", 8, "intersect_tetrahedra", lambda r: {"normal": -r.normal}, "plane"),
    ("batches", 0, "intersect_tetrahedra", flipped, "Each pair"),
    ("lab-4", 0, "primal_dual", nudged, "lab's fractions"),
    ("lasso-kinds", 1, "barrier_lasso", nudged, "duality gap"),
    ("lasso-conditioning", 1, "barrier_lasso", nudged, "planted minimum"),
    ("proximal-kinds", 0, "fista", nudged, "duality gap"),
    ("proximal-rates", 0, "proximal_gradient", lambda r: {"history": r.history[:1] * 99}, "bound"),
    ("lasso-kinds", 0, "barrier_lasso", lambda r: 1 / 0, "exception"),
]


@pytest.mark.parametrize(("name", "index", "solver", "fault", "words"), FAULTS)
def test_a_wrong_answer_is_refused(name, index, solver, fault, words, sabotage):
    part = EXPERIMENTS[name].parts[index]
    instance = part.instance if isinstance(part, Example) else part.make(as_draw(1))
    exec(program(name, instance), spelt := {})
    for key, value in instance.items():
        np.testing.assert_array_equal(spelt[key], value, strict=isinstance(value, np.ndarray))

    sabotage(solver, fault)
    assert any(words in broken for broken in attempt(EXPERIMENTS[name], instance).faults)


def test_every_experiment_is_shown_a_wrong_answer():
    assert {name for name, *_ in FAULTS} == set(EXPERIMENTS)


def test_every_task_with_a_reference_solver_is_on_one_page():
    tasks = [task for family in FAMILIES for task in family.tasks]
    assert sorted(tasks) == sorted(name for name in TASKS if not name.startswith("course-"))
    for task in tasks:
        assert all(callable(subject.solver()) for subject in subjects(TASKS[task]))


def test_replaying_an_unknown_experiment_lists_the_others():
    with pytest.raises(ValueError, match="There are unimodal, "):
        replay("simplex")
