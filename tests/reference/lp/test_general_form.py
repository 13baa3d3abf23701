import numpy as np
import pytest
from scipy import optimize

from reference import linprog

from .proofs import assert_general_form_proved


def solved(c, **constraints):
    result = linprog(c, **constraints)
    assert_general_form_proved(result, c, **constraints)
    return result


def test_a_multiplier_is_the_shadow_price():
    """cvxpy gives the other sign."""
    result = solved([1, 2], A_eq=[[1, 1]], b_eq=[1])
    assert [result.fun, *result.x, *result.multipliers.eq] == pytest.approx([1, 1, 0, 1])


def test_a_point_3e_minus_7_outside_a_hull():
    """Reported against scipy."""
    A_eq = [
        [0.656013, 0.799693, 1.54842, 1.12977, 1.05679, 1, 0, 0, 0],
        [-0.365063, 0.50039, -0.321544, -0.271752, 0.506714, 0, 1, 0, 0],
        [-0.983576, -1.32221, -1.81128, -1.74754, -0.583986, 0, 0, 0, 0],
        [1.11294, 0.327986, 0.949596, 1.24775, -0.627243, 0, 0, 1, 0],
        [0.579682, 0.694136, 0.634807, 0.641763, 0.647723, 0, 0, 0, 1],
        [1] * 9,
    ]
    b_eq = [0.917113, 0.270876, -0.395955, -0.196867, 0.404834, 1]
    assert solved([0] * 9, A_eq=A_eq, b_eq=b_eq, bounds=(0, 1)).status == "infeasible"


def test_large_rows_that_all_pass_through_the_origin():
    """scipy returned a point that broke two of them."""
    A_ub = [
        [22714, 1008, 13380, -2713.5, -1116],
        [-4986, -1092, -31220, 17386.5, 684],
        [-4986, 0, 0, -2713.5, 0],
        [22714, 0, 0, 17386.5, 0],
    ]
    result = solved([-1] * 5, A_ub=A_ub, b_ub=[0] * 4, bounds=(0, 1))
    assert result.fun == pytest.approx(-2239 / 1115, rel=1e-10)


def test_balanced_transport_has_a_dependent_row():
    """scipy called it infeasible."""
    A_eq = np.vstack([np.kron(np.ones(3), np.eye(3)), np.kron(np.eye(3), np.ones(3))])
    b_eq = [7000, 12400, 7100, 13700, 5800, 7000]
    result = solved([20, 14, 17, 15, 12, 12, 12, 10, 11], A_eq=A_eq, b_eq=b_eq)
    assert result.fun == pytest.approx(349300, rel=1e-10)


def test_unbounded_is_not_taken_for_infeasible():
    """Reported against scipy."""
    assert solved([1, 0, -1], A_eq=[[1, 1, -1]], b_eq=[-1]).status == "unbounded"


@pytest.mark.parametrize("big", [np.inf, 1e9])
def test_random_programs_with_every_kind_of_bound_are_proved(big):
    rng, seen = np.random.default_rng(0), set()

    def draw(*shape):
        return rng.integers(-3, 4, shape) * (rng.random(shape) < 0.7)

    for _ in range(120):
        n, inequalities, equations = rng.integers([1, 0, 0], [8, 6, 3])
        x = draw(n)
        bounds = x[:, None] + np.where(rng.random((n, 2)) < 0.4, big, abs(draw(n, 2))) * [-1, 1]
        A_ub, A_eq = draw(inequalities, n), draw(equations, n)
        b_ub = A_ub @ x + draw(inequalities) + 1
        result = solved(draw(n), A_ub=A_ub, b_ub=b_ub, A_eq=A_eq, b_eq=A_eq @ x, bounds=bounds)
        seen.add(result.status)
    assert seen == {"converged", "infeasible"} | ({"unbounded"} if big == np.inf else set())


def test_noise_in_a_multiplier_is_not_magnified_by_a_distant_bound():
    A_ub = [[2, 0, -1, 0, 0, -2], [-3, 0, -3, 0, -2, 0], [2, -3, 1, 1, 0, 0], [3, 2, 3, 0, -2, 2]]
    A_eq = [[0, 0, 3, 3, -3, 2], [0, 2, 1, 1, -3, 2]]
    bounds = [(0, 1e15), (-3, 1e15), (-1e15, 1e15), (-1e15, -2), (-3, 1), (3, 4)]
    rows = {"A_ub": A_ub, "b_ub": [-1, 3, 0, 1], "A_eq": A_eq, "b_eq": [0, 0]}
    assert solved([3, 0, 0, 3, 0, -2], **rows, bounds=bounds).status == "infeasible"


def test_multipliers_have_the_signs_of_scipy():
    data = [-1, 4, -2, 0.5], [[1, 1, 1, 0]], [4], [[1, 0, 0, -1]], [1]
    bounds = [(None, None), (-3, None), (0, 2), (None, None)]
    ours, theirs = linprog(*data, bounds).multipliers, optimize.linprog(*data, bounds)
    assert ours.ub == pytest.approx(theirs.ineqlin.marginals)
    assert ours.eq == pytest.approx(theirs.eqlin.marginals)
    assert ours.lower == pytest.approx(theirs.lower.marginals)
    assert ours.upper == pytest.approx(theirs.upper.marginals)


@pytest.mark.parametrize("sides", [4, 8, 12, 100])
@pytest.mark.parametrize("bounds", [(0, None), (None, None)])
def test_polygons_in_which_a_right_angle_has_cosine_6e_minus_17(sides, bounds):
    angles = 2 * np.pi * np.arange(sides) / sides
    normals = np.column_stack([np.cos(angles), np.sin(angles)])
    for normal in normals[:: sides // 4]:
        result = linprog(-normal, normals, np.ones(sides), bounds=bounds)
        assert result.converged
        blocked = bounds[0] == 0 and normal.min() < -0.5
        assert result.fun == pytest.approx(0 if blocked else -1, abs=1e-8)


def test_the_klee_minty_cube():
    i = np.arange(20)
    A_ub = np.tril(2.0 ** (i[:, None] - i + 1), -1) + np.eye(20)
    result = solved(-(2.0 ** i[::-1]), A_ub=A_ub, b_ub=5.0 ** (i + 1))
    assert result.fun == pytest.approx(-(5.0**20), rel=1e-9)


@pytest.mark.parametrize(
    ("bounds", "fun"),
    [
        (None, -np.inf),
        ((-1, 2), -3),
        ([(-1, 2)], -3),
        (optimize.Bounds(-1, [5, 2]), -3),
        ([(3, 3), (None, -1)], 4),
        ([(-np.inf, 0), (0, 0)], -np.inf),
        ((0, 1e30), -np.inf),
        ((0, 1e19), -1e19),
        ((2, 1), np.inf),
        ((0, -1), np.inf),
    ],
)
def test_spellings_of_bounds(bounds, fun):
    assert linprog([1, -1], bounds=bounds).fun == fun


def test_crossed_bounds_have_a_farkas_vector():
    assert solved([1, 1], bounds=[(0, 1), (2, -1)]).status == "infeasible"


def test_a_number_or_a_column_serves_as_a_vector_and_history_is_in_the_callers_variables():
    result = linprog([[1], [2]], [[-1, -1]], 3, bounds=(None, 0), history=True)
    assert result.x == pytest.approx([0, -3])
    assert np.array_equal(result.history[-1].x, result.x)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"A_ub": [[1, 1]]}, "A_ub and b_ub must be given together"),
        ({"A_eq": [[1]], "b_eq": [1]}, "A_eq must have 2 columns"),
        ({"A_eq": [[1, 1]], "b_eq": [1, 2]}, "b_eq must have 1 entries"),
        ({"A_ub": [[1, 1]], "b_ub": [np.nan]}, "b_ub contains NaN"),
        ({"bounds": [(0, 1)] * 3}, "bounds must be one"),
        ({"bounds": [(0, 1), (0,)]}, "bounds must"),
        ({"bounds": (0, np.nan)}, "bounds contains NaN"),
        ({"bounds": (np.inf, None)}, "bounds has a lower bound of"),
    ],
)
def test_a_bad_argument_is_named(arguments, message):
    with pytest.raises(ValueError, match=f"^{message}"):
        linprog([1, 2], **arguments)
