import contextlib
import json
import pickle
import struct
from collections import namedtuple
from dataclasses import dataclass
from enum import Enum, IntEnum, StrEnum
from fractions import Fraction
from types import MappingProxyType, SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import OptimizeResult

from optcheck.isolation import wire
from optcheck.languages.python.flatten import flatten_result
from oracles.conventions.errors import BadReturn
from oracles.conventions.reading import read_answer

X = np.array([1.5, -2.0])
Word = StrEnum("Word", {"DONE": "converged"})
Code = IntEnum("Code", {"MAX_ITER": 1})
Plain = Enum("Plain", {"converged": object()})


@dataclass
class Result:
    x: object
    status: object


def crossed(value):
    return wire.unpack(wire.pack("returned", value))[1]


def reading(raw):
    try:
        answer = read_answer(raw, ("x", "status"))
    except BadReturn as error:
        return str(error)
    x = answer.values["x"]
    return repr(x if x is None else x.tolist()), answer.status, answer.access, answer.notes


@pytest.mark.parametrize(
    "raw",
    [
        X,
        [1, 2.5],
        None,
        np.float32(2),
        np.asmatrix(X).T,
        np.array([np.nan, np.inf]),
        X.astype(np.longdouble),
        X.astype(">f8"),
        X[::-1],
        [Fraction(1, 2), Fraction(3)],
        range(3),
        (X, "success"),
        (X, True),
        [X, Word.DONE],
        (X, "converged", 3),
        {"x": X, "status": Code.MAX_ITER, "history": [object()]},
        {"point": X, 3: 4},
        {"x": "text"},
        {"x": X * 1j},
        MappingProxyType({"x": X, "converged": np.False_}),
        OptimizeResult(x=X, status=0, success=True),
        Result(X, Plain.converged),
        Result(X, np.str_("converged")),
        Result(None, 7),
        SimpleNamespace(x=X),
        namedtuple("Pair", "x status")(X, "max_iterations"),
        namedtuple("Pair", "point message")(X, "max_iterations"),
    ],
    ids=lambda raw: type(raw).__name__,
)
def test_a_result_reads_as_it_would_in_process(raw):
    assert reading(crossed(flatten_result(raw, ("x", "status")))) == reading(raw)


def test_a_float_that_equals_everything_arrives_as_a_float():
    class Agreeable(float):
        def __eq__(self, other):
            return True

    value = crossed(flatten_result(Agreeable(3.0), ("x",)))
    assert type(value) is float
    assert value == 3.0


def test_an_object_that_is_no_data_is_described_without_its_address():
    assert "<object object>" in reading(crossed(flatten_result(object(), ("x",))))


def test_a_list_that_holds_itself_is_cut_short():
    loop = []
    loop.append(loop)
    assert "not made of real numbers" in reading(crossed(flatten_result(loop, ("x",))))


@pytest.mark.parametrize("value", [np.float64(0.1), X, np.outer(X, [1.0, 2, 3]).T, np.arange(3)])
def test_a_callbacks_value_keeps_its_type_and_is_writable(value):
    copy = wire.unpack(wire.pack_value(value))[1]
    assert (type(copy), copy.dtype) == (type(value), value.dtype)
    assert np.array_equal(copy, value)
    assert np.isscalar(copy) or copy.flags.writeable


def framed(tree, tail=b""):
    head = json.dumps(["tuple", "returned", tree]).encode()
    return b"J" + struct.pack("<I", len(head)) + head + tail


@pytest.mark.parametrize(
    "data",
    [
        pickle.dumps(("returned", 1)),
        framed(["array", "|O", 1], bytes(8)),
        framed(["array", "<f8", 10**6, 10**6]),
        framed(["array", "<f8", -1], bytes(8)),
        framed(["callback", 0, "f", 0]),
        framed(["dict", ["list"], 1]),
        framed(["enum", "__class__", 1]),
        b"J" + struct.pack("<I", 200_000) + b"[" * 200_000,
    ],
    ids=range(8),
)
def test_a_forged_message_is_refused(data):
    with pytest.raises(ValueError):  # noqa: PT011
        wire.unpack(data)


TAGS = st.sampled_from(["array", "scalar", "<f8", "list", "tuple", "dict", "object", "enum", "x"])


@given(st.recursive(TAGS | st.integers(-1, 3) | st.none(), lambda part: st.lists(part, max_size=4)))
def test_any_tree_is_read_or_refused_with_a_value_error(tree):
    with contextlib.suppress(ValueError):
        assert wire.unpack(framed(tree, bytes(64)))[0] == "returned"
