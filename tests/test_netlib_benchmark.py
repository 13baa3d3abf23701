import gzip
from dataclasses import replace

import pytest

import reference
from benchmarks import netlib

MODEL = b"""NAME small
ROWS
 N cost
 G least
COLUMNS
 x cost 2 least 1
RHS
 rhs least 3
ENDATA
"""


def test_packed_files_are_read_and_broken_ones_are_named(tmp_path):
    (tmp_path / "plain.MPS").write_bytes(MODEL)
    (tmp_path / "packed.mps.gz").write_bytes(gzip.compress(MODEL))
    (tmp_path / "cut.mps.gz").write_bytes(gzip.compress(MODEL)[:30])
    assert netlib.main([str(tmp_path), "--out", str(tmp_path / "report.md")]) == 1
    page = (tmp_path / "report.md").read_text(encoding="utf-8")
    assert all(part in page for part in ("| plain", "| packed", "cut.mps.gz: cannot be unpacked"))
    assert str(tmp_path) not in page


def test_a_wrong_answer_is_not_counted_as_solved(tmp_path, monkeypatch):
    (file := tmp_path / "a.mps").write_bytes(MODEL)
    assert netlib.trial(file).fault is None
    wrong = replace(reference.linprog([2], [[-1]], [-3]), x=[4.0], fun=8.0)
    monkeypatch.setattr(reference, "linprog", lambda *_: wrong)
    assert "failed" in netlib.trial(file).fault


@pytest.mark.parametrize(
    ("change", "peak", "met"),
    [
        ({}, 1e8, True),
        ({"ours": 11}, 1e8, False),
        ({"fault": "stalled"}, 1e8, False),
        ({}, 2e9, False),
    ],
)
def test_the_larger_half_alone_can_miss_the_target(change, peak, met):
    small = netlib.Trial("small", (1, 1), 1, 5, 1, 1, None)
    large = replace(small, name="large", entries=9, **change)
    assert netlib.report([large, small], [], peak, "")[1] == met
