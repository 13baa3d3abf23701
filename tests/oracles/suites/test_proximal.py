"""The free choices of the proximal methods pass, and each slip is named and can be replayed."""

import numpy as np
import pytest

import reference
from benchmarks.detection.trials import findings
from oracles.suites import TASKS, run_suite
from oracles.suites.checks.proximal_fit import soft
from tests import specimens
from tests.specimens.fista.classic import gap


def solver(weight=lambda k, H: 0, share=1.0, start=np.zeros, period=10**9, search=False, ahead=0):
    """`share` is the step in units of 1/L, and with `ahead` it returns y in place of x."""

    def solve(A, b, lam, tol, max_iter):
        H, c = A.T @ A, A.T @ b
        x = y = start(len(c))
        t = (share() if callable(share) else share) / np.linalg.eigvalsh(H)[-1]
        for k in range(max_iter + 1):
            answer = y if ahead else x
            if (done := gap(A, b, lam, answer) <= tol) or k == max_iter:
                break
            for length in 0.5 ** np.arange(60) if search else [t]:
                new = soft(y - length * (H @ y - c), length * lam)
                if length * (new - y) @ H @ (new - y) <= (new - y) @ (new - y):
                    break
            x, y = new, new + weight(k % period, H) * (new - x)
        return answer, "converged" if done else "max_iterations"

    return solve


def usual(k, H):
    return k / (k + 3)


def from_condition(k, H):
    root = np.sqrt(np.linalg.cond(H))
    return (root - 1) / (root + 1)


RANDOM = np.random.default_rng(0)
CHOICES = {
    "a tenth of 1/L": ("proximal-gradient", solver(share=0.1)),
    "nearly 2/L": ("proximal-gradient", solver(share=1.9)),
    "a search from 1 at each step": ("proximal-gradient", solver(search=True)),
    "a random start": ("proximal-gradient", solver(start=RANDOM.standard_normal)),
    "a random estimate of L": ("fista", solver(usual, share=lambda: RANDOM.uniform(0.8, 1))),
    "short steps": ("fista", solver(usual, share=0.1)),
    "a search anew": ("fista", solver(usual, search=True)),
    "a restart every 10 steps": ("fista", solver(usual, period=10)),
    "a restart every 100 short steps": ("fista", solver(usual, share=0.1, period=100)),
    "a lazy start": ("fista", solver(lambda k, H: k / (k + 20))),
    "a late start": ("fista", solver(lambda k, H: max(k - 1, 0) / (k + 2))),
    "an early start": ("fista", solver(lambda k, H: (k + 1) / (k + 4))),
    "the weight for strong convexity": ("fista", solver(from_condition)),
    "the extrapolated point as the answer": ("fista", solver(usual, ahead=True)),
}


def of_method(task, solve):
    names = [p.name for p in TASKS[task].properties if p.aspect == "method"]
    return run_suite(task, solve, only=names, shrink=False)


@pytest.mark.parametrize(("task", "solve"), CHOICES.values(), ids=CHOICES)
def test_a_free_choice_passes(task, solve):
    result = of_method(task, solve)
    assert [(r.name, r.failure.actual) for r in result.failed] == []
    assert result["rate"].passed


@pytest.mark.parametrize("task", ["proximal-gradient", "fista"])
def test_a_barrier_method_is_neither(task):
    def barrier(*problem):
        return reference.barrier_lasso(*problem, polish=False)

    assert of_method(task, barrier)["proximal-steps"].failed


SLIPS = [
    ("proximal-gradient", "threshold-without-step", "proximal-steps", "threshold is λ"),
    ("proximal-gradient", "gradient-doubled", "proximal-steps", "does not match the step"),
    ("proximal-gradient", "hard-threshold", "proximal-steps", "not shrunk"),
    ("proximal-gradient", "momentum", "proximal-steps", "adds momentum"),
    ("proximal-gradient", "norm-not-squared", "proximal-steps", "too long"),
    ("proximal-gradient", "shrinking-steps", "rate", "more slowly"),
    ("fista", "gradient-at-x", "proximal-steps", "gradient is taken at x"),
    ("fista", "step-from-x", "proximal-steps", "starts from x"),
    ("fista", "ista", "momentum", "no momentum"),
    ("fista", "momentum-backwards", "momentum", "backwards"),
    ("fista", "constant-weight", "momentum", "does not grow"),
    ("fista", "weight-updated-early", "momentum", "too fast"),
    ("fista", "square-missing", "rate", "accelerated rate"),
]


@pytest.mark.parametrize(("task", "name", "check", "words"), SLIPS)
def test_a_slip_is_named_and_its_snippet_tells_it_from_the_reference(task, name, check, words):
    [specimen] = (s for s in specimens.wrong() if (s.task, s.name) == (task, name))
    result, function = findings(specimen, 0, [check])[check], TASKS[task].function
    assert words in result.title
    snippet = result.failure.snippet.replace("from specimen import", "#")
    with pytest.raises(AssertionError):
        exec(snippet, {function: specimen.load(function)})

    def right(*problem):
        """In the form of the wrong one, since the snippet reads its result."""
        answer = getattr(reference, function)(*problem)
        return vars(answer) if "r['x']" in snippet else answer

    exec(snippet, {function: right})


def test_raising_when_the_steps_run_out_is_no_wrong_answer():
    def raising(*problem):
        if not (result := reference.proximal_gradient(*problem)):
            raise RuntimeError("out of steps")
        return result

    result = run_suite("proximal-gradient", raising, only=["correlated", "out-of-steps"])
    assert [r.name for r in result.failed] == ["out-of-steps"]
    assert result["correlated"].inconclusive
