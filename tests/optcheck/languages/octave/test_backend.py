"""Octave's functions through `opened`."""

from contextlib import contextmanager
from types import SimpleNamespace

import numpy as np
import pytest

from optcheck.languages.functions import opened
from oracles.conventions.errors import SolverError
from oracles.conventions.model import Call

from ..builders import needs_octave, written

pytestmark = needs_octave


@contextmanager
def caller_of(folder, source, **others):
    files = {"lab.m": source} | {f"lib/{name}.m": text for name, text in others.items()}
    with opened(written(folder, files)) as submission, submission.loaded("lab.m") as loaded:
        yield loaded.caller()


def test_any_expression_is_evaluated_among_the_files_functions(tmp_path):
    source = """
        function [a, b] = main(g, x)
          a = g(x); b = size(x);
        function y = step(step)
          y = 2 * step;
        function quiet()
          disp(1)
    """
    with caller_of(tmp_path, source) as caller:
        a, b = caller(Call("lab(@(t) step(t) + n, x)", outputs=2), {"x": np.ones((1, 2)), "n": 1})
        assert (a.tolist(), b.tolist()) == ([3, 3], [1, 2])
        assert caller(Call("main(@step, 4)"), {}) == 8
        assert caller(Call("step(step)"), {"step": 0.25}) == 0.5
        assert caller(Call("quiet()", outputs=0), {}) is None
        values = {"o": SimpleNamespace(f=np.sum, word='a"b'), "v": [1, 2]}
        assert caller(Call("{o.f(v), o.word}"), values) == [3, 'a"b']
        with pytest.raises(SolverError, match="parse error"):
            caller(Call("lab("), {})


def test_callbacks_take_several_arguments_and_give_several_outputs(tmp_path):
    source = """
        function r = lab(fg, first)
          [r.f, g, H] = fg([1, 2]);
          r.shapes = [size(g), size(H), size(first([1, 2, 3])), size(first([1; 2; 3]))];
          r.joined = fg(1, [2, 3], []);
          [~, g] = fg([1, 2], []);
          r.kept = size(g);
          try, first(1, 2); catch failure, r.message = failure.message; end
    """

    def fg(x):
        return x @ x, 2 * x, np.ones((len(x), 1))

    with caller_of(tmp_path, source) as caller:
        r = caller(Call("lab(fg, first)"), {"fg": fg, "first": lambda x: x[[0, 2]]})
    assert (r["f"], r["joined"], r["kept"].tolist()) == (5, 14, [1, 2])
    assert r["shapes"].tolist() == [1, 2, 2, 1, 1, 2, 2, 1]
    assert "out of bounds" in r["message"]


def test_every_kind_of_global_is_replaced(tmp_path):
    source = """
        function r = lab()
          global A
          [f, g] = far(1);
          r = [sub(1), f, g, func(1), A];
        end
        function y = sub(x), y = -1; end
    """
    values = {"f": lambda x: 5.0, "fg": lambda x: (6.0, 7.0), "n": 8}
    everything = {"sub": "f", "far": "fg", "func": "f", "A": "n"}
    with caller_of(tmp_path, source, far="function [f, g] = far(x)\nf = -2; g = -3;") as caller:
        assert caller(Call("lab()", replaced=everything), values).tolist() == [5, 6, 7, 5, 8]
        assert caller(Call("lab()", replaced={"func": "f"}), values).tolist() == [-1, -2, -3, 5]
        with pytest.raises(SolverError, match="'func' undefined") as caught:
            caller(Call("lab()"), values)
        assert caught.value.lines == ("lab.m, line 4, in lab: r = [sub(1), f, g, func(1), A];",)


def test_results_arrive_in_full_but_for_very_long_histories(tmp_path):
    source = """
        function r = lab()
          r.cells = {1, 'two', {true}, [], [NaN, 1]};
          r.log = struct('k', {1, 2});
          r.path = repmat(1:5000, 2, 1);
          r.steps = num2cell(1:1200);
    """
    with caller_of(tmp_path, source) as caller:
        r = caller(Call("lab()"), {})
    assert repr(r["cells"]) == "[1.0, 'two', [True], None, array([nan,  1.])]"
    assert r["log"] == [{"k": 1}, {"k": 2}]
    assert r["path"].tolist() == [[*range(1, 201), 4999, 5000]] * 2
    assert r["steps"][-3:] == [200, 1199, 1200]


def test_a_syntax_error_is_found_at_the_first_call(tmp_path):
    with caller_of(tmp_path, "function x = lab()\nx = (1 +* 2;") as caller:
        with pytest.raises(SolverError, match=r"line 2 of file lab\.m"):
            caller(Call("lab()"), {})
        assert caller.problem.kind == "syntax-error"
