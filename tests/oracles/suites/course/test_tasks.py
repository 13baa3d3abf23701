import sys
from dataclasses import replace
from types import ModuleType

import numpy as np
import pytest

from oracles.suites import Aspect, get_task, run_suite
from oracles.suites.course.gap import PROPERTIES as GAP_PROPERTIES
from tests import specimens

RIGHT = {(s.task, s.name): s for s in specimens.right() if s.task.startswith("course-")}
WRONG = {(s.task, s.name): s for s in specimens.wrong() if s.task.startswith("course-")}
BASES = {
    **dict.fromkeys(("descent", "gradient-descent"), "search_tool"),
    "cg": "two_loops",
    "lasso": "full_system",
    **dict.fromkeys(("logreg", "logreg-optimized", "logreg-hess-vec"), "last_point"),
    **dict.fromkeys(("differences", "hess-vec-differences"), "forward"),
    "hessian-free": "from_gradient",
    **dict.fromkeys(("prox-oracle", "nonsmooth-oracle"), "composed"),
    **dict.fromkeys(("proximal", "proximal-fast", "subgradient"), "dual_averaging"),
}


def findings(specimen, only=None):
    task = get_task(specimen.task)
    solver = specimen.load(task.function)
    return run_suite(task, solver, only=only, shrink=False, setup=solver.setup, seconds=5)


@pytest.mark.parametrize("task", BASES)
def test_every_check_comes_to_a_verdict_on_a_right_solver(task):
    results = findings(RIGHT[f"course-{task}", BASES[task]]).results
    assert [r.name for r in results if r.outcome != "passed"] == []


@pytest.mark.parametrize(
    ("task", "fault", "check", "hint"),
    [
        ("descent", "absolute-rule", "gradient_descent.last-step", "with ‖∇f‖², not"),
        ("descent", "nan-passes", "gradient_descent.divergence", "NaN"),
        ("descent", "c2-ignored", "gradient_descent.wolfe", "c2"),
        ("descent", "armijo-c1-ignored", "gradient_descent.armijo", "c1"),
        ("descent", "alpha-0-ignored", "gradient_descent.alpha-0", "alpha_0"),
        ("descent", "constant-ignored", "newton.constant", "line_search_options"),
        ("descent", "history-aliased", "gradient_descent.history", "Append a copy"),
        ("descent", "changes-start", "gradient_descent.inputs-unchanged", "x_0"),
        ("descent", "newton-first-hessian", "newton.direction", "only at x_0"),
        ("cg", "aliased-residual", "conjugate_gradients.conjugate", "alias"),
        ("cg", "none-is-1000", "conjugate_gradients.default-steps", "dimension"),
        ("cg", "memory-one-more", "lbfgs.memory", "memory_size"),
        ("cg", "options-ignored", "lbfgs.constant", "line_search_options"),
        ("lasso", "previous-iterate", "barrier_method_lasso.solves", "previous iterate"),
        ("lasso", "gamma-ignored", "barrier_method_lasso.central-path", "gamma"),
        ("lasso", "history-without-start", "barrier_method_lasso.history", "start"),
        ("lasso", "gap-without-abs", "lasso_duality_gap.formula", "absolute values"),
        ("lasso", "c1-ignored", "barrier_method_lasso.c1", "c1"),
        ("lasso", "inner-limit-ignored", "barrier_method_lasso.inner-steps", "inner loop"),
        ("lasso", "no-step-limit", "barrier_method_lasso.feasible", "boundary"),
        ("cg", "zero-memory", "lbfgs.no-memory", "deque"),
        ("descent", "newton-to-saddle", "newton.indefinite", "Cholesky"),
        ("gradient-descent", "absolute-start", "gradient_descent.small-gradient", "relative"),
        ("gradient-descent", "short-fallback", "gradient_descent.fallback", "backtracking"),
        ("logreg", "sum-not-mean", "func.value", "divided by their number"),
        ("logreg", "penalty-everywhere", "hess.value", "every entry"),
        ("logreg", "hess-unwritten", "hess.value", "Write hess"),
        ("logreg", "sparse-hessian", "hess.types", "sparse"),
        ("logreg", "two-products", "hess.products", "once"),
        ("logreg", "changes-x", "grad.inputs-unchanged", "in place"),
        ("logreg", "overflows", "func.overflow", "logaddexp"),
        ("logreg-optimized", "not-optimized", "oracle.optimized", "Store x"),
        ("logreg-optimized", "first-direction", "oracle.any-order", "both x and d"),
        ("logreg-optimized", "aliased-point", "oracle.in-place", "copy"),
        ("logreg-optimized", "close-enough", "oracle.nearby", "allclose"),
        ("logreg-optimized", "forgets-trial", "oracle.trial-point", "the last"),
        ("logreg-hess-vec", "forms-hessian", "hess_vec.no-hessian", "n×n"),
        ("differences", "half", "grad_finite_diff.value", "divisor"),
        ("differences", "eps-ignored", "grad_finite_diff.eps", "ignored"),
        ("hess-vec-differences", "not-scaled-back", "hess_vec_finite_diff.value", "scaled back"),
        ("hessian-free", "result-unused", "hessian_free_newton.direction", "−∇f"),
        ("hessian-free", "first-hessian", "hessian_free_newton.constant", "earlier point"),
        ("hessian-free", "constant-eta", "hessian_free_newton.forcing", "fall with"),
        ("prox-oracle", "threshold-without-alpha", "prox.value", "lack alpha"),
        ("nonsmooth-oracle", "too-large-at-zero", "subgrad.value", "sign(0)"),
        ("proximal", "l-0-ignored", "proximal_gradient_method.l-0", "L_0"),
        ("proximal-fast", "no-momentum", "proximal_fast_gradient_method.momentum", "momentum"),
        ("proximal-fast", "loose-stop", "proximal_fast_gradient_method.solves", "stop rule"),
        ("proximal-fast", "loose-stop", "proximal_fast_gradient_method.stop-rule", "stop rule"),
        ("subgradient", "not-normalised", "subgradient_method.step-rule", "norm"),
        ("subgradient", "constant-length", "subgradient_method.shrinks", "√k"),
    ],
)
def test_a_fault_is_named_and_its_snippet_fails_on_it_alone(task, fault, check, hint, monkeypatch):
    specimen = WRONG[f"course-{task}", fault]
    failure = findings(specimen, [check])[check].failure
    assert hint in failure.hint

    def replay(source):
        monkeypatch.setitem(sys.modules, "specimen", module := ModuleType("specimen"))
        exec(source, vars(module))
        with np.errstate(all="ignore"):
            exec(failure.snippet, {})

    with pytest.raises(AssertionError):
        replay(specimen.source)
    replay(RIGHT[specimen.task, BASES[task]].source)


@pytest.mark.parametrize(
    "key",
    [
        ("course-descent", "one-step-too-many"),
        ("course-descent", "default-options-crash"),
        ("course-cg", "needs-trace"),
        ("course-lasso", "one-step-too-many"),
    ],
    ids="/".join,
)
def test_a_slip_in_the_calling_contract_leaves_the_mathematics_standing(key):
    assert {r.aspect for r in findings(WRONG[key]).failed} == {Aspect.INTERFACE}


@pytest.mark.parametrize(
    ("key", "function"),
    [
        (("course-descent", "newton-missing"), "newton"),
        (("course-cg", "lbfgs-stub"), "lbfgs"),
        (("course-lasso", "gap-stub"), "lasso_duality_gap"),
    ],
)
def test_an_unwritten_function_fails_only_its_own_properties(key, function):
    assert {r.name.partition(".")[0] for r in findings(WRONG[key]).failed} == {function}


def test_a_wasted_product_does_not_hide_a_wrong_value():
    stale = WRONG["course-logreg-optimized", "first-direction"]
    both = replace(stale, source=stale.source.replace("if np.array_equal(x, self.x)", "if False"))
    leaders = {group[0].name for group in findings(both).groups}
    assert {"oracle.any-order", "oracle.same-point"} <= leaders


def test_a_gap_that_stalls_under_the_default_inner_tolerance_is_no_fault():
    """With gamma = 10, a step 0.9 of the way to the boundary meets the inner rule at once."""
    base = RIGHT["course-lasso", "full_system"]
    assert findings(replace(base, source=base.source.replace("0.99 /", "0.9 /"))).failed == ()


def test_the_gaps_of_the_worked_example_are_accepted():
    known = {(0, 0, 0): 7 / 9, (1, 1, 1): 3}
    result = run_suite(
        "course-lasso",
        lambda name, x, *_: known.get(tuple(x), -1),
        only=[GAP_PROPERTIES[0].name],
        every_case=True,
        shrink=False,
    )
    assert result.results[0].passed == len(known)
