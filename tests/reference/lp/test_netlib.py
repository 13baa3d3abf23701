import json

import numpy as np
import pytest
from scipy import sparse

from optcheck.readers.mps import read_mps
from reference import linprog

from .proofs import assert_general_form_proved

FEASIBLE = """adlittle afiro blend boeing2 bore3d brandy capri e226 israel kb2 lotfi recipe sc105
    sc205 sc50a sc50b scagr7 scorpion share1b share2b stocfor1 vtpbase"""
INFEASIBLE = "bgdbg1 bgprtr box1 cplex2 ex72a ex73a forest6 galenet itest2 itest6 klein1 woodinfe"


def disguised(c, A_ub, b_ub, A_eq, b_eq, bounds):
    """The same program, with rows and columns shuffled and rescaled by up to 1e±3."""
    rng = np.random.default_rng(0)

    def mixer(size):
        return sparse.diags_array(10 ** rng.uniform(-3, 3, size)).tocsr()[rng.permutation(size)]

    S, U, E = mixer(c.size), mixer(b_ub.size), mixer(b_eq.size)
    bounds = bounds[S.indices] / S.data[:, None]
    return S @ c, U @ A_ub @ S.T, U @ b_ub, E @ A_eq @ S.T, E @ b_eq, bounds


@pytest.mark.parametrize("name", FEASIBLE.split())
def test_the_published_optimum_is_reached_and_proved(data_dir, name):
    expected = json.loads((data_dir / "expected.json").read_text())["netlib"][name]["objective"]
    model = read_mps(data_dir / "netlib" / f"{name}.mps")
    for arguments in model.arguments, disguised(*model.arguments):
        result = linprog(*arguments)
        assert model.objective(result.fun) == pytest.approx(expected, rel=1e-9)
        assert_general_form_proved(result, *arguments)


@pytest.mark.parametrize("name", INFEASIBLE.split())
def test_infeasibility_is_proved(data_dir, name):
    model = read_mps(data_dir / "netlib_infeasible" / f"{name}.mps")
    for arguments in model.arguments, disguised(*model.arguments):
        result = linprog(*arguments)
        assert result.status == "infeasible"
        assert_general_form_proved(result, *arguments)
