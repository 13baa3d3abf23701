import pytest

from oracles.conventions import expressions, methods
from oracles.conventions.model import Call


def test_a_call_reads_back_as_it_was_written():
    call = Call("Run(f, tol=tol).go(x0, step, 'a;b')", {"step": 0.5}, {"func": "f"})
    text = "func = f; Run(f, tol=tol).go(x0, 0.5, 'a;b')"
    assert expressions.written(call) == text
    assert expressions.written(expressions.parsed(text)) == text
    assert expressions.title(call) == "Run.go"
    assert expressions.names(call) == {"Run", "f", "tol", "x0", "step"}


def test_octaves_outputs_and_transposes_are_understood():
    call = expressions.parsed("[x, k] = cg(A', [1; 2], b', 1e-8);")
    assert expressions.stages(call.source) == [("cg", ["A'", "[1; 2]", "b'", "1e-8"])]


@pytest.mark.parametrize("text", ["gd", "gd(f", "func = ; gd(x0)", ""])
def test_what_is_no_call_is_refused(text):
    with pytest.raises(ValueError, match=r"should|brackets"):
        expressions.parsed(text)


@pytest.mark.parametrize(
    ("name", "task"),
    [
        ("GS_BFGS", "bfgs-general"),
        ("conjugateGradientMethod", "nonlinear-cg"),
        ("steepest_descent_golden", "steepest-descent"),
        ("goldstein_rule", None),
        ("quasi_newton", None),
        ("l_bfgs", "lbfgs"),
        ("LBFGSB", methods.OTHER),
        ("limitedMemoryBFGS", "lbfgs"),
        ("gradient_descent_momentum", methods.OTHER),
        ("gauss_newton", methods.OTHER),
    ],
)
def test_a_name_states_a_method_or_leaves_it_open(name, task):
    assert methods.named(name) == task
