import re

import pytest

from oracles.conventions.outputs import bind_outputs

XS = ("x", "status")


def fitted(outputs, fields=XS):
    return bind_outputs(tuple(re.findall(r"\w+", outputs)), fields)


@pytest.mark.parametrize(
    ("outputs", "fields", "values", "result", "deviates"),
    [
        ("x", XS, [[1.0, 2.0]], [1.0, 2.0], False),
        ("[x, iter]", XS, [[1.0, 2.0]], [1.0, 2.0], False),
        ("[u s history]", XS, [1.0, "stalled"], {"x": 1, "status": "stalled"}, False),
        ("[x, fval, exitflag]", XS, [1.0, 2.0, -2.0], {"x": 1, "status": "infeasible"}, True),
        ("[x, H]", (*XS, "hess_inv"), [1.0, 2.0], {"x": 1, "hess_inv": 2}, True),
        ("r", (*XS, "hess_inv"), [{"x": 1.0, "H": 2.0}], {"x": 1, "hess_inv": 2}, False),
        ("[x, s]", XS, [1.0, ["stalled"]], {"x": 1, "status": "stalled"}, False),
        ("r", XS, [{"x": 1.0, "info": 3.0}], {"x": 1}, False),
        ("[lo, hi]", ("a", "b"), [1.0, 2.0], {"a": 1, "b": 2}, False),
        ("[hit, p]", ("point",), [False, [0.0] * 3], None, True),
        ("[hit, p]", ("point",), [True, [0.0] * 3], {"point": [0.0] * 3}, True),
    ],
)
def test_outputs_are_read_as_the_contracts_fields(outputs, fields, values, result, deviates):
    found = fitted(outputs, fields)
    assert found.read(values if found.count > 1 else values[0]) == result
    assert bool(found.deviations) == deviates


def test_a_number_is_a_flag_only_if_its_name_says_how_to_read_it():
    assert fitted("[x, converged]").read([1.0, 0.0])["status"] is False
    assert type(fitted("[x, flag]").read([1.0, 0.0])["status"]) is float
