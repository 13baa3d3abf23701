import pytest

from optcheck.languages.octave.signatures import signatures
from optcheck.languages.octave.source import parse
from optcheck.languages.python.loaded_functions import read_signature
from optcheck.languages.python.signatures import describe
from oracles.conventions.binding import bind_contract

CG = ("A", "b", "x0", "tol", "max_iter")
PLAIN = ", ".join(CG)


def in_python(parameters):
    return read_signature(describe("cg", eval(f"lambda {parameters}: None")))


def in_octave(parameters, body=""):
    """The body uses every parameter, since one that is never used may be left out."""
    source = f"function x = cg({parameters})\n{body}\nx = {{{parameters.replace('~', '0')}}};\nend"
    return signatures("cg.m", {"cg.m": parse(source)})[0]


@pytest.mark.parametrize(
    ("parameters", "arguments"),
    [
        ("M, v, start, eps, n", None),
        ("A, b, x0, tol, max_iter, eps=1e-12", None),
        ("*arguments", None),
        ("b, A, x0, max_iter, tol", "b, A, x0, max_iter, tol"),
        ("Q, c, x_0, maxiter=9, tolerance=1", "A, b, x0, max_iter, tol"),
        ("A, b, x0, *, eps, n_iter", "A, b, x0, eps=tol, n_iter=max_iter"),
        ("A, b, x0, alpha=0.1, max_iter=9, eps=1", "A, b, x0, max_iter=max_iter, eps=tol"),
        ("A, b, x0, tol, verbose=False", "A, b, x0, tol"),
        ("A, b, tol=1e-8", "A, b, tol"),
        ("A, b, x0, **options", "A, b, x0, tol=tol, max_iter=max_iter"),
        ("A, b, x0, maxit, eps, ls_tol=0.1", "A, b, x0, max_iter, tol"),
        # Each of these would need a guess, so the contract's own call shows the error.
        ("A, b, x0, tol, max_iter, M", None),
        ("A, x0, tol", None),
        ("x0, u, v, w", None),
    ],
)
def test_arguments_are_fitted_by_name(parameters, arguments):
    binding = bind_contract(in_python(parameters), CG)
    assert binding.call.source == f"cg({arguments or PLAIN})"
    assert bool(binding.deviations) == bool(arguments)


@pytest.mark.parametrize(
    ("parameters", "body", "arguments"),
    [
        ("M, v, start, e, N", "", None),
        ("A, b, x0, tol, maxIter, verbose", "", None),
        ("A, b, varargin", "", None),
        ("A, b, ~, tol, maxit", "", None),
        ("A, b, tol, ...\n maxit, x0", "", "A, b, tol, max_iter, x0"),
        ("A, rhs, x0, eps", "", "A, b, x0, tol"),
        ("A, b, tol, maxit, verbose", "if nargin < 5, verbose = 0; end", "A, b, tol, max_iter"),
        # Octave cannot name an argument, and so cannot pass over one.
        ("A, b, x0, M, tol", "if nargin < 4, M = 1; end", None),
    ],
)
def test_in_octave_too(parameters, body, arguments):
    binding = bind_contract(in_octave(parameters, body), CG)
    assert binding.call.source == f"cg({arguments or PLAIN})"
    assert bool(binding.deviations) == bool(arguments)


@pytest.mark.parametrize("signature", [in_python, in_octave])
@pytest.mark.parametrize(
    ("parameters", "contract", "unfilled"),
    [
        ("A, b, c, rows, cols", "c A b tol max_iter", ("rows", "cols")),
        ("f, grad, x0, lr, max_iter, tol", "f grad x0 tol max_iter", ("lr",)),
        ("A, b, x0, tol, max_iter, M", "A b x0 tol max_iter", ("M",)),
        ("M, v, start, e, N", "A b x0 tol max_iter", ()),
    ],
)
def test_an_unknown_parameter_gets_no_leftovers(signature, parameters, contract, unfilled):
    binding = bind_contract(signature(parameters), tuple(contract.split()))
    assert (binding.unfilled, binding.deviations) == (unfilled, ())
    assert binding.call.source == f"cg({', '.join(contract.split())})"


@pytest.mark.parametrize(
    ("setup", "run", "source", "unfilled"),
    [
        ("tol=1, maxit=2", "A, b, x0", "CG(tol, max_iter).run(A, b, x0)", ()),
        ("M, v, x0, e, N", "", f"CG({PLAIN}).run()", ()),
        ("verbose=False", "M, v, x0, e, N", f"CG().run({PLAIN})", ()),
        ("size, tol", "A, b, x0", f"CG().run({PLAIN})", ("size",)),
    ],
)
def test_a_class_shares_the_arguments_with_its_method(setup, run, source, unfilled):
    methods = {"__init__": setup, "run": run}
    owner = type("CG", (), {n: eval(f"lambda self, {p}: None") for n, p in methods.items()})
    binding = bind_contract(read_signature(describe("CG", owner, "run")), CG)
    assert (binding.call.source, binding.unfilled) == (source, unfilled)
