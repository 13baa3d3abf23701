"""Valid files with a few edits, which reach further into a parser than random bytes do."""

import json
import re
from contextlib import suppress

from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from ..conftest import AT_LENGTH

NUMBERS = ["0", "1", "-1", "2", "1.5", "1,5", "1e400", "1e-400", "nan", "inf", "-inf", "9" * 10]
NUMBERS += ["9" * 20, "9" * 400, "9" * 5000, "²", "٣", "0x10", "1/0", "1000001", "1e100"]
MARKS = [*"\"'`\\/,;:|#%=<>*.-+_!?$@&()[]{} \t\n\r\0\x0c\x1c\x85\u2028\ufeff", "", "..", '""']
WORDS = ["null", "true", "[]", "{}", "end", "x", "é", "İ", "\\ud800", "\\u0000", "a" * 300]
WORDS += ["0001-01-01T00:00:00+23:00", "9999-12-31T23:59:59-23:00"]
PIECES = [piece.encode() for piece in (*NUMBERS, *MARKS, *WORDS)]
PIECES += [b"\xff", b"\xff\xff\xff\x7f", b"\xff" * 4, b"\0" * 4]
VALUES = [None, True, 0, -1, 1.5, 10**400, float("nan"), "", "x", "\ud800", "\0", [], {}]
VALUES += [[None], [[]], [{}], {"": None}, ["x"], [1, [2]], {"x": {}}]
ENCODINGS = ["utf-16", "utf-16-be", "utf-32", "utf-8-sig", "cp1251"]
_TOKEN = re.compile(rb"[\w.+-]+|\S")


def _splice(data, spans, place, change):
    start, end = spans[place % len(spans)] if spans else (0, 0)
    return data[:start] + change(data[start:end]) + data[end:]


def _tokens(data):
    return [found.span() for found in _TOKEN.finditer(data)]


def _lines(data):
    return [found.span() for found in re.finditer(rb".*\n?", data)]


def _bytes(data, width):
    return [(k, k + width) for k in range(len(data))]


def _pick(items, choice):
    return items[choice % len(items)]


def _own(data, spans, choice):
    return data[slice(*_pick(spans, choice))] if spans else b""


def _in_json(data, place, choice):
    """Another value at one place, or none, so that it stays JSON."""
    with suppress(ValueError, RecursionError):
        slots = [(root := [json.loads(data)], 0)]
        for holder, key in slots:
            if isinstance(inner := holder[key], dict | list):
                slots += [(inner, k) for k in (inner if type(inner) is dict else range(len(inner)))]
        holder, key = _pick(slots, place)
        holder[key] = _pick(VALUES, choice)
        if choice % 7 == 0 and holder is not root:
            del holder[key]
        return json.dumps(root[0]).encode()
    return _splice(data, _tokens(data), place, lambda _: _pick(PIECES, choice))


def _overwrite(data, place, choice):
    piece = _pick(PIECES, choice)[:4]
    return _splice(data, _bytes(data, len(piece)), place, lambda _: piece)


EDITS = [
    _in_json,
    _in_json,
    _overwrite,
    lambda d, p, c: _splice(d, _tokens(d), p, lambda _: _pick(PIECES, c)),
    lambda d, p, c: _splice(d, _tokens(d), p, lambda _: _own(d, _tokens(d), c)),
    lambda d, p, c: _splice(d, _tokens(d), p, lambda token: token[:9] * _pick([0, 2, 1500], c)),
    lambda d, p, c: _splice(d, _lines(d), p, lambda line: line * _pick([0, 0, 2], c)),
    lambda d, p, c: _splice(d, _lines(d), p, lambda line: _own(d, _lines(d), c) + line),
    lambda d, p, c: _splice(d, _bytes(d, 0), p, lambda _: _pick(PIECES, c)),
    lambda d, p, c: _splice(d, _bytes(d, 1), p, lambda _: bytes([c % 256])),
    lambda d, p, c: d[: p % (len(d) + 1)] if c % 3 else d[p % (len(d) + 1) :],
    lambda d, p, c: d.decode(errors="replace").encode(_pick(ENCODINGS, c), "replace"),
]


def _edited(sample, source):
    data = sample if isinstance(sample, bytes) else sample.encode()
    for _ in range(source.choice([1, 1, 1, 2, 2, 3, 6])):
        data = source.choice(EDITS)(data, source.randrange(2**16), source.randrange(2**16))
    return data


def mutants(*samples):
    """Bytes: mostly one of the samples with up to six edits, and now and then anything."""
    # Drawn by hypothesis one by one, most places would be small numbers: the file's first bytes.
    edited = st.builds(_edited, st.sampled_from(samples), st.randoms(use_true_random=True))
    return st.integers(0, 19).flatmap(lambda k: st.binary(max_size=60) if k == 19 else edited)


def texts(*samples):
    return mutants(*samples).map(lambda data: data.decode(errors="replace"))


def fuzz(examples, **strategies):
    """`examples` is for a quick run. A test may write the same files again for each."""
    chosen = settings(
        max_examples=examples * (AT_LENGTH or 1),
        phases=[Phase.explicit, Phase.generate],  # A seed cannot be shrunk.
        suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
    )
    return lambda test: chosen(given(**strategies)(test))
