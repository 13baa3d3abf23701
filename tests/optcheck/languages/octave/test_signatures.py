import textwrap

import pytest

from optcheck.languages.octave.signatures import signatures
from optcheck.languages.octave.source import parse
from oracles.conventions.signature import Global


def described(text, **others):
    files = {"lab": text, **others}
    return signatures("lab.m", {f"{n}.m": parse(textwrap.dedent(t)) for n, t in files.items()})


def test_functions_are_described_through_their_helpers():
    text = """
        function [x, k] = descent(fun, A, x, v)
        % Steepest descent.
        global RATE
        k = 1; g = A(k, :) * slope(x) + v(k) + hessian(x) + norm(x);
        x = x - RATE * search(x, fun) * g;
        function g = slope(x)
        g = feval('func', x);
    """
    search = "function t = search(x, phi)\nwhile phi(x + 1) > 0, end"
    first, second = described(text, search=search, g="function g\n")
    assert (first.name, second.name, first.language) == ("lab", "slope", "octave")
    assert (first.outputs, first.remarks) == (("x", "k"), "Steepest descent.")
    assert (first.loops, second.loops) == (True, False)
    assert [p.name for p in first.parameters if p.called] == ["fun"]
    assert set(first.globals) == {
        Global("RATE", "data"),
        Global("slope", "function", ("x",), ("func",)),
        Global("search", "function", ("x", "phi"), loops=True),
        Global("hessian", "undefined"),
        Global("func", "undefined"),
    }


@pytest.mark.parametrize(
    ("test", "required"),
    [
        ("", 4),
        ("if nargin < 4, d = 1e-6; end", 3),
        ("if nargin<2,error('two'),end\nif nargin<4||isempty(d), d=1;end", 3),
        ("if nargin ~= 4\n error('four'); end", 4),
        ("if nargin == 2, c = 1; d = 2; end", 2),
        ("if nargin > 2, end", 2),
        ("switch nargin\n case 1\n case 3\n end", 1),
        ("if ~exist('c', 'var'), c = 1; end", 2),
    ],
)
def test_a_parameter_that_is_tested_for_is_not_required(test, required):
    (found,) = described(f"function x = lab(a, b, c, d, unused)\n{test}\nx = a + b + c + d;\nend")
    assert [p.required for p in found.parameters] == [i < required for i in range(5)]
    assert (found.parameters[3].default == "1e-6") == ("1e-6" in test)
