"""How long each call is waited for, on a clock that the test turns."""

import pytest

from optcheck.isolation import Limits
from optcheck.languages.allowance import Account, Allowance, OutOfTime, Overtime
from optcheck.languages.proxy import Proxy
from oracles.conventions.errors import SolverHang
from oracles.conventions.model import Call

TICK = 0.01


class Pretend:
    """A back end whose call takes so many seconds, and evaluates f so often in a tick."""

    seconds = 0.0

    def start(self, call):
        pass

    def call(self, call, values, allowance):
        account = Account(allowance)
        for _ in range(round(values["seconds"] / TICK)):
            self.seconds += TICK
            account.callbacks += values["evaluations"]
            try:
                account.charge(TICK)
            except OutOfTime as late:
                raise Overtime(f"{late.seconds:g}") from None


def waits(proxy, *calls, evaluations=0):
    """For each call, the limit at which it was stopped, if it was."""
    found = []
    for seconds in calls:
        try:
            found.append(proxy(Call("solve()"), {"seconds": seconds, "evaluations": evaluations}))
        except SolverHang as hang:
            found.append(
                float(hang.summary.split(",")[0]) if isinstance(hang, Overtime) else "not run"
            )
    return found


def test_an_endless_loop_is_waited_out_in_full_only_once():
    proxy = Proxy(Pretend(), Limits(case_seconds=3.2))
    assert waits(proxy, *[9] * 7) == [3.2, 0.4, 0.2, 0.1, 0.1, 0.1, "not run"]


def test_a_slow_solver_keeps_its_time_after_a_hang():
    proxy = Proxy(Pretend(), Limits(case_seconds=3.2))
    assert waits(proxy, 0.05, 9, 1.5, 3) == [None, 3.2, None, None]


def test_so_does_one_that_is_evaluating_f():
    proxy = Proxy(Pretend(), Limits(case_seconds=3.2))
    assert waits(proxy, 9) == [3.2]
    assert waits(proxy, 3, evaluations=1) == [None]


def test_a_shorter_first_wait_grows_with_the_calls_that_return():
    assert waits(Proxy(Pretend(), Limits(), silence=1 / 3), 2) == [1]
    assert waits(Proxy(Pretend(), Limits(), silence=1 / 3), 0.2, 2) == [None, None]


def test_evaluations_earn_at_most_as_much_time_again():
    account = Account(Allowance(1.0, per_callback=0.1))
    account.callbacks = 1000
    account.charge(1.9)
    with pytest.raises(OutOfTime):
        account.charge(0.2)


def test_a_short_wait_is_explained_and_the_longest_is_the_one_that_is_quoted():
    proxy, endless = Proxy(Pretend(), Limits()), {"seconds": 9, "evaluations": 0}
    waits(proxy, 9)
    with pytest.raises(SolverHang, match="having hung before"):
        proxy(Call("solve()"), endless)
    waits(proxy, *[9] * 4)
    with pytest.raises(SolverHang, match=r"On earlier problems it 3\.$"):
        proxy(Call("solve()"), endless)
