"""The protocol and its limits, with shell scripts for programs."""

import math
import re

import numpy as np
import pytest

from optcheck.languages.problem import Unusable
from optcheck.languages.protocol import messages
from optcheck.languages.protocol.commands import Commands
from oracles.conventions.errors import SolverError, SolverHang

from ..builders import running

READY = """echo '{"optcheck":"ready","version":1}'\n"""


def script(tmp_path, body, start=READY, build=None, **limits):
    files = {"main.sh": f"{start}while read call; do\n{body}\ndone\n"}
    return running(tmp_path, files, commands=Commands("sh main.sh; true", build), **limits)


def test_numbers_survive_strict_json():
    values = [0.1 + 0.2, -0.0, 5e-324, 1.7976931348623157e308, math.inf, -math.inf, math.nan]
    line = messages.encode("value", value=values)
    assert line.endswith(b',"Infinity","-Infinity","NaN"]}\n')
    assert repr(messages.restored(messages.decode(line)[1]["value"])) == repr(values)


def test_a_message_is_found_among_prints_whatever_its_order_of_keys(tmp_path):
    body = """
        echo '{"x": 1}'; echo warning >&2; printf 'step {1} '
        echo '{"result": {"x": [-0, NaN, "-Infinity"]}, "optcheck" : "return"}'
    """
    with script(tmp_path, body) as solve:
        assert repr(solve(1.0)) == "{'x': [-0.0, nan, -inf]}"
        assert solve.transcript.output == '{"x": 1}\nwarning\nstep {1} '


def test_changed_inputs_are_written_back(tmp_path):
    x = np.array([[1.0, 2.0]])
    with script(
        tmp_path, """echo '{"optcheck":"return","result":0,"arguments":{"x":[[1,5]]}}'"""
    ) as f:
        f(x)
    assert x.tolist() == [[1, 5]]


@pytest.mark.parametrize(
    ("body", "error", "words"),
    [
        ("""echo '{"optcheck":"return","result":1,5}'""", SolverError, "not valid JSON"),
        ("""echo '{"optcheck":"answer"}'""", SolverError, "the protocol does not have"),
        ("""printf '{"optcheck":'; cat /dev/zero""", SolverError, "far more data"),
        ("exit", SolverError, "ended"),
        ("sleep 60", SolverHang, "stopped after 0.3 s"),
        ("while :; do echo step; done", SolverHang, "stopped after 0.3 s"),
        ("(while :; do :; done)", SolverHang, "stopped after 0.3 s"),
    ],
)
def test_a_call_that_goes_wrong_costs_only_itself(tmp_path, body, error, words):
    answer = """echo '{"optcheck":"return","result":7}'"""
    once = f"if [ -e tried ]; then {answer}; else : >tried; {body}; fi"
    with script(tmp_path, once, case_seconds=0.3) as solve:
        with pytest.raises(error, match=words):
            solve(1.0)
        assert solve(1.0) == 7


@pytest.mark.parametrize(
    ("start", "build", "kind", "words"),
    [
        (READY.replace("1", "2"), None, "import-error", "did not begin with"),
        ("echo no main class; exit\n", None, "import-error", "no main class"),
        (READY, "echo line 3: oops; exit 4", "build-error", "exit code 4.*line 3: oops"),
        (READY, "sleep 60", "build-error", "stopped after 0.3 s"),
        (READY, "cd . && X=1 no-such-cc a.c", "missing-package", "has no no-such-cc"),
    ],
)
def test_a_program_that_cannot_start(tmp_path, start, build, kind, words):
    program = script(tmp_path, ":", start, build, submission_seconds=0.3)
    with pytest.raises(Unusable) as caught, program:
        pass
    problem = caught.value.problem
    assert problem.kind == kind
    assert re.search(words, " ".join([problem.message, *problem.lines]))


def test_what_the_build_made_can_be_run(tmp_path):
    files = {"a.sh": f"#!/bin/sh\n{READY}read call; echo '" + '{"optcheck":"return","result":7}\''}
    with running(tmp_path, files, commands=Commands("./solver", "cat a.sh > solver")) as solve:
        assert solve(1.0) == 7
