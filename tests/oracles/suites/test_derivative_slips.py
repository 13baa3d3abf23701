from dataclasses import replace

import numpy as np
import pytest

from oracles.generators.classic import classic
from oracles.suites.checks.derivative_slips import Comparison, matlab_entry, slip
from oracles.suites.checks.differences import Estimate, has_its_order
from oracles.suites.families.differences import THREE
from oracles.verdict import Measure

WOOD = classic(0, kind="wood")
POINTS = np.random.default_rng(0).uniform(-2, 2, (6, 4))
E = np.eye(4)


def named(true, spoil, **options):
    found = [Comparison(x, spoil(true(x), x), true(x), 1e-7 * abs(true(x)).max()) for x in POINTS]
    bug = slip(found, "D", **options)
    return f"{bug.title}. {bug.hint}"


@pytest.mark.parametrize(
    ("spoil", "says"),
    [
        (lambda g, x: -g, "D has the wrong sign"),
        (lambda g, x: g / 2, "D is 1/2 times"),
        (lambda g, x: g * [1, -1, 1, 1], "D[1] has the wrong sign"),
        (lambda g, x: g * [1, 1, 2, 0], "D[2] is 2 times what it should be"),
        (lambda g, x: g * [1, 1, 2, 0], "Also wrong: D[3]."),
        (lambda g, x: g * [1, 1, 1, 0], "D[3] is always 0"),
        (lambda g, x: g[[1, 0, 2, 3]], "D[0] and D[1] are swapped"),
        (lambda g, x: g + 2 * E[0], "Adding -2 would"),
        (lambda g, x: g - 3 * x[1] ** 2 * E[0], "Adding 3·x[1]² would"),
        (lambda g, x: g / (1 + (2 * x[0] - 1) * E[2]), "Multiplying it by 2·x[0]"),
        (lambda g, x: g - x / 4, "Adding 1/4·x would"),
        (lambda g, x: g - np.sign(x) / 2, "Adding 1/2·sign(x)"),
        (lambda g, x: np.trunc(g), "cut to whole numbers"),
        (lambda g, x: g / np.linalg.norm(g), "normalised"),
        (lambda g, x: g + E[0] * (x[1] < 0), "just where x[1] < 0"),
        (lambda g, x: g + np.sin(x[1]) * E[0], "D[0] is wrong. A term"),
    ],
)
def test_a_slip_in_a_gradient_is_named(spoil, says):
    assert says in named(WOOD.grad, spoil)


@pytest.mark.parametrize(
    ("spoil", "says"),
    [
        (lambda H, x: H * E, "mixed derivatives are missing"),
        (lambda H, x: np.triu(H), "One triangle is right"),
        (lambda H, x: H + np.triu(H, 1) - np.tril(H, -1), "A + Aᵀ"),
        (lambda H, x: H - E, "Adding 1·I"),
        (lambda H, x: H - E + 1, "added to every entry"),
        (lambda H, x: 2 * H - H * E, "off its diagonal is 2 times"),
        (lambda H, x: H * (1 - 2 * np.outer(E[1], E[0])), "D[0, 1] is right"),
    ],
)
def test_a_slip_in_a_hessian_is_named(spoil, says):
    assert says in named(WOOD.hess, spoil)


def test_entries_are_counted_from_one_in_matlab():
    assert "D(2) has" in named(WOOD.grad, lambda g, x: g * [1, -1, 1, 1], entry=matlab_entry)


@pytest.mark.parametrize("h", [1e-2, 1e-4, 1e-6])
def test_a_forward_difference_has_the_first_order_and_not_the_second(h):
    visited = THREE.x + h * np.eye(3)
    value = np.array([THREE.f(x) - THREE.f(THREE.x) for x in visited]) / h
    first = Estimate(THREE, value, visited, 1)
    [measure] = has_its_order(first, "")
    assert isinstance(measure, Measure)
    assert measure.passed
    [fault] = has_its_order(replace(first, order=2), "")
    assert fault.bug.title == "Its error is of first order in the step"
