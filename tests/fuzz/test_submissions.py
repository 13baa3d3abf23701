"""Whatever a student's source or a solver's message holds, reading it raises nothing unforeseen."""

import json
from contextlib import suppress
from pathlib import Path
from types import SimpleNamespace

import numpy as np

from optcheck.grading.likeness.tokens import pieces
from optcheck.isolation import wire
from optcheck.languages.octave import signatures, values
from optcheck.languages.octave.source import read_sources
from optcheck.languages.protocol import messages
from optcheck.languages.python.loaded_functions import read_found
from optcheck.languages.python.needed_statements import needed
from optcheck.languages.python.sources import read_source
from oracles.conventions import expressions

from ..optcheck.languages.python.builders import cg, notebook
from .mutations import fuzz, mutants, texts

EXAMPLES = Path(__file__).parents[2] / "examples"
NOTEBOOKS = [
    notebook("%pylab inline\n!pip install x \\\n y", "%%writefile a.py\nx = 1", f"%%time\n{cg()}"),
    json.dumps({"worksheets": [{"cells": [{"cell_type": "code", "input": ["%run a.py"]}]}]}),
    '{"cells": [], "metadata": {"kernelspec": {"language": "python"}}, "nbformat": 4}',
]
SCRIPTS = [f"# -*- coding: cp1251 -*-\n{cg()}", "if x:\n\tprint 'a'\n"]
MATLAB = [
    (EXAMPLES / "octave/gradient_descent.m").read_bytes(),
    """%{
a block
%}
function [x, ~] = f(A, b, varargin) % 'quoted'
  arguments
    A (:,:) double
    b = "text" + 1
  end
  global g; x = A' * b(end) ...
    + inner(@(t) t.');
  if nargin < 3, tol = 1e-6; end
  function y = inner(h), y = h(1); end
end
""",
]
LINES = [
    'noise {"optcheck": "result", "x": [1, "NaN", [2]], "status": {"a": null}}\n',
    '{"optcheck": "result", "value": {"size": [2, 1], "data": [1, 2]}, "x": [[1], [2]]}\n',
]
PACKED = [
    wire.pack("result", {"x": np.eye(2), "k": [1, (2.5, None)], "s": "a", "n": np.float32(1)}),
    wire.pack_value(np.ones((2, 2))),
    wire.pack_evaluate(1, (0.5,)),
    wire.repeated(wire.pack_evaluate(1, ([0.5, 2.0],))),
]
SIGNATURE = SimpleNamespace(
    name="cg",
    parameters=[SimpleNamespace(name="tol", kind="either", default="1e-6", required=False)],
    globals=[SimpleNamespace(name="f", kind="function", parameters=["x"], uses=["np"])],
)
FUNCTION = SimpleNamespace(role="solver", file="cg.py", signature=SIGNATURE)
OFFER = wire.pack("offer", {"functions": [FUNCTION], "preamble": "", "missing": {"g": "absent"}})
CALLS = ["func = f; [x, k] = gd(grad, x0, 0.1, tol='a,b')", "Descent(f, np.eye(n)).run(x0[0])"]


def read_python(folder, name, content):
    (folder / name).write_bytes(content)
    source = read_source(folder / name, name)
    statements = [statement for _, statement in source.statements]
    assert needed(statements, {"conjugate_gradients"}) <= set(statements)
    pieces(name, content)


@fuzz(40, content=mutants(*NOTEBOOKS))
def test_a_notebook(tmp_path, content):
    read_python(tmp_path, "lab.ipynb", content)


@fuzz(30, content=mutants(*SCRIPTS))
def test_a_script(tmp_path, content):
    read_python(tmp_path, "lab.py", content)


@fuzz(40, content=mutants(*MATLAB))
def test_matlab_source(tmp_path, content):
    (tmp_path / "f.m").write_bytes(content)
    sources = read_sources(tmp_path, ["f.m"])
    assert len(signatures.signatures("f.m", sources)) <= len(sources["f.m"].functions)
    pieces("f.m", content)


@fuzz(15, content=mutants((EXAMPLES / "java/Solver.java").read_bytes()))
def test_other_source(content):
    assert isinstance(pieces("Solver.java", content), list)


@fuzz(40, line=mutants(*LINES))
def test_a_line_of_the_protocol(line):
    try:
        message = messages.decode(line)[1]
    except ValueError:
        return
    assert messages.KEY in messages.restored(message)
    values.received(messages.restored(message))


@fuzz(40, data=mutants(*PACKED))
def test_a_workers_message(data):
    with suppress(ValueError):
        assert isinstance(wire.unpack(data)[0], str)


@fuzz(40, head=mutants(OFFER[wire._JSON_SIZE.size :]))
def test_a_workers_account_of_its_functions(head):
    with suppress(ValueError):
        found = read_found(wire.unpack(wire._JSON_SIZE.pack(b"J", len(head)) + head)[-1])
        assert all(function.signature.name.isidentifier() for function in found.functions)


@fuzz(40, text=texts(*CALLS))
def test_a_call(text):
    try:
        call = expressions.parsed(text)
    except ValueError:
        return
    assert isinstance(expressions.title(call) + expressions.written(call), str)
    expressions.names(call)


def test_a_sum_of_many_terms_is_read(tmp_path):
    read_python(tmp_path, "lab.py", cg(first="b = b" + " + 0" * 900).encode())
