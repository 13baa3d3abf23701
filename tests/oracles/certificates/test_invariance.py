"""No change that keeps an answer right, or wrong, may change its verdict."""

import pytest
from hypothesis import given, settings

from benchmarks.invariance import programs, public
from benchmarks.invariance.subjects import SUBJECTS
from oracles.generators.draw import as_draw
from oracles.strategies import from_generator

# A margin of 1e-8 on a shifted volume, or a difference of values that another block makes 1e9
# times larger, can be lost in rounding.
ILL_CONDITIONED = ("`check_linprog`, a margin", "Derivatives and inverse Hessians")


@pytest.mark.parametrize("name", SUBJECTS)
def test_the_right_answer_passes_and_the_wrong_one_fails(name):
    subject = SUBJECTS[name]

    @settings(max_examples=10)
    @given(from_generator(lambda draw: subject.changed(draw, subject.any_changes(draw))))
    def judged(case):
        for right, verdict in subject.judge(case):
            assert not (verdict.failed if right else verdict.passed), verdict
            assert verdict.outcome != "inconclusive" or name in ILL_CONDITIONED, verdict

    judged()


@pytest.mark.parametrize("name", ["afiro", "sc50b", "scorpion"])
def test_a_netlib_program_under_every_change_at_once(data_dir, name):
    case, draw = public.solvable(data_dir, name), as_draw(0)
    for change in programs.CHANGES.values():
        case = change(draw, case)
    outcomes = [verdict.outcome for _, verdict in programs.by_general_form(case)]
    assert outcomes == ["passed"] * 2 + ["failed"] * 4
