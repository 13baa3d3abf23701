from functools import partial

import numpy as np
import pytest

from optcheck.judging import judge
from optcheck.languages.problem import Unusable
from optcheck.languages.proxy import Proxy
from oracles.conventions.errors import Interrupted, SolverError, SolverHang
from oracles.conventions.model import Call
from oracles.conventions.watching import watch
from oracles.generators.formula import Formula
from oracles.suites import get_task

from ...grading.builders import lay_out
from ..builders import needs_octave, running

pytestmark = needs_octave
AWKWARD = np.array([0.1 + 0.2, -0.0, 5e-324, 1.7976931348623157e308, np.inf, -np.inf, np.nan])


def test_numbers_and_shapes_arrive_and_return_exactly(tmp_path):
    source = "function r = solve(x, f)\nr.x = x; r.size = size(x); r.value = f(x(:));\n"
    rng = np.random.default_rng(0)
    spread = rng.normal(size=500) * 10.0 ** rng.integers(-300, 300, 500)
    with running(tmp_path, {"solve.m": source}) as solve:
        for x in (AWKWARD, spread):
            result = solve(x, lambda at: -at)
            assert repr(result["x"].tolist()) == repr(x.tolist())
            assert repr(result["value"].tolist()) == repr((-x).tolist())
            assert result["size"].tolist() == [len(x), 1]
        for shape in ((1, 1), (1, 3), (3, 1), (2, 3)):
            A = rng.normal(size=shape)
            result = solve(A, lambda _, A=A: A)
            assert result["size"].tolist() == list(shape)
            assert np.array_equal(result["x"], A.squeeze())
            assert np.array_equal(result["value"], A.squeeze())
        assert solve(2.0, lambda _: -np.inf)["value"] == -np.inf


def test_a_messy_folder(tmp_path):
    script = """\
        %{
        Метод наискорейшего спуска: function end
        %}
        clear all; close all; n = input('n = ');
        for i = 1:3, solve(i), end
        function [x, status, k] = Solve(x0)  % it's the end
            s = 'end'; x = x0(end)' * ...  if
                twice(1)
            fprintf('no line end'); figure; h = plot(x); pause; fclose('all');
            x = x + far(0) + own(0); status = {"converged"};
        end
        function y = own(x)
            y = x + norm(100);
        end
    """
    files = {
        "my lab/lab-1.M": script.replace("\n", "\r\n").encode("cp1251"),
        "my lab/twice.m": "\ufefffunction y = other(x)\n% żółć\ny = 2 * x;",
        "my lab/norm.m": "error('a script')",
        "lib/far.m": "function y = far(x)\ny = x + 10;\nend",
        "old/solve.m": "function x = solve(x)\nx = 0;\nend",
        "plots.py": "import matplotlib",
    }
    with running(tmp_path, files, outputs=2) as solve:
        assert solve(np.array([1.0, 3.0])) == [116, ["converged"]]
        assert solve.transcript.file == "my lab/lab-1.M"
        assert "x = 6\nno line end" in solve.transcript.output


def test_errors_and_stops_show_the_students_own_lines(tmp_path):
    source = """
        % A comment.
        function x = solve(f)
          x = inner(f);
        function x = inner(f)
          x = f(1);
          x = x(3);
    """

    def endless(_):
        raise Interrupted("went on")

    def refusing(_):
        raise ValueError('takes "two" numbers')

    outer = "a.m, line 3, in solve: x = inner(f);"
    with running(tmp_path, {"a.m": source}) as solve:
        for f, error, words, line in (
            (abs, SolverError, "out of bound", "6, in inner: x = x(3);"),
            (refusing, SolverError, 'takes "two" numbers', "5, in inner: x = f(1);"),
            (endless, SolverHang, "went on", "5, in inner: x = f(1);"),
        ):
            with pytest.raises(error, match=words) as caught:
                solve(f)
            assert caught.value.lines == (outer, f"a.m, line {line}")


def test_a_syntax_error_names_the_students_file_and_line(tmp_path):
    files = {"lab.m": "function x = solve(x)\n\nx = (1 +* 2;\nend"}
    with (
        pytest.raises(Unusable, match=r"line 3 of file lab\.m") as caught,
        running(tmp_path, files),
    ):
        pass
    assert caught.value.problem.kind == "syntax-error"


def test_only_the_students_own_call_is_forbidden(tmp_path):
    source = """
        function x = solve(x)
          if x == 1, x = qp(0, 2, -2, [], [], 0.5, 5);
          elseif x == 2, x = fzero(@(t) t - 4, [0, 9]) + lasso();
          else, g = @(varargin) feval('fminbnd', varargin{:}); x = g(@(t) (t - 3)^2, 0, 9);
          end
    """
    files = {"solve.m": source, "lib/lasso.m": "function x = lasso\nx = 1;"}
    watch = ("glpk", "optimget", "sklearn", "scipy.optimize.minimize_scalar")
    with running(tmp_path, files, watch=watch) as solve:
        assert (solve(1), solve(2)) == pytest.approx((1, 5))
        assert not solve.transcript.remarks["forbidden"]
        assert solve(3) == pytest.approx(3)
        assert list(solve.transcript.remarks["forbidden"]) == ["fminbnd"]


def test_a_lone_file_brings_its_helpers_and_an_empty_matrix_is_no_point(tmp_path):
    files = {
        "tetra.m": "function p = intersectTetrahedra(P, Q)\np = nothing();",
        "nothing.m": "function p = nothing\np = [];",
        "intersect_tetrahedra.m": "function p = intersect_tetrahedra(P, Q)\nerror('no');",
    }
    task, path = get_task("tetrahedra"), lay_out(tmp_path, files) / "tetra.m"
    suite = judge(task, path, root=tmp_path, shrink=False).suite
    assert not suite["apart"].failed
    assert not any(result.failure.lines for result in suite.failed)
    assert not suite.passed


def test_remembered_values_keep_their_shapes_and_the_grader_hears_of_each(tmp_path):
    source = """
        function r = solve(f, fg, x0)
          r = 0;
          for k = 1:120
            x = x0 + mod(k, 3);
            [~, column] = fg(x); [value, row] = fg(x');
            r = r + f(x) + value + row * column;
            clear functions
          end
    """
    f, grad = Formula("x", "x @ x"), Formula("x", "2 * x")
    x0, call = np.array([1.0, 2.0]), Call("solve(f, fg, x0)")
    points = [x0 + k % 3 for k in range(1, 121)]
    expected = [(kind, x.tolist()) for x in points for kind in ("f", "grad", "f", "grad", "f")]
    with running(tmp_path, {"solve.m": source}) as solve:
        whole, cut = (
            watch(partial(Proxy.__call__, solve), call, {"f": f, "grad": grad, "x0": x0}, 2, budget)
            for budget in (1000, 50)
        )
    assert whole.raw == sum(6 * x @ x for x in points)
    assert [(kind, x.tolist()) for kind, x in whole.log] == expected
    assert (cut.cut, len(cut.log)) == (True, 50)
    assert "still running" in str(cut.error)
