import numpy as np
import pytest

from optcheck.isolation import Limits, launch, protections
from oracles.conventions.errors import BadReturn, Interrupted, SolverError, SolverHang


def test_callbacks_run_in_the_grader_and_get_numpy_values(isolated):
    seen = []
    solve = isolated("def solve(f): return [f(2.0), f([1, 2]), type(f(3)).__name__]")
    result = solve(lambda t: seen.append(t) or np.float64(np.sum(t)))
    assert result == [2.0, 3.0, "float64"]
    assert [type(t) for t in seen] == [np.float64, list, int]


def test_a_callbacks_exception_reaches_the_solver(isolated):
    solve = isolated("""
        def solve(f, careful):
            try:
                return f(1.0)
            except ValueError as error:
                if careful:
                    return str(error)
                raise
    """)

    def f(t):
        raise ValueError("wrong shape")

    assert solve(f, True) == "wrong shape"
    with pytest.raises(SolverError, match="raised ValueError: wrong shape") as caught:
        solve(f, False)
    assert caught.value.lines == ("solver.py, line 3, in solve: return f(1.0)",)


def test_an_interruption_stops_a_solver_that_swallows_everything(isolated):
    solve = isolated("""
        def solve(f):
            while f:
                try:
                    f(1.0)
                except:
                    pass
            return 5
    """)

    def f(t):
        raise Interrupted("had enough")

    with pytest.raises(SolverHang, match="had enough") as caught:
        solve(f)
    assert caught.value.lines == ("solver.py, line 4, in solve: f(1.0)",)
    assert solve(None) == 5


def test_threads_can_share_a_callback(isolated):
    solve = isolated("""
        from concurrent.futures import ThreadPoolExecutor
        def solve(f):
            with ThreadPoolExecutor(4) as pool:
                return list(pool.map(f, map(float, range(50))))
    """)
    for _ in range(6):
        assert solve(lambda t: 2 * t) == list(range(0, 100, 2))


def test_changes_to_arguments_are_written_back(isolated):
    solve = isolated("def solve(a, b, c): a += 1; c.shape = (2, 1)")
    a, b, c = np.zeros(2), np.arange(2), np.ones(2)
    solve(a, b, c)
    assert (a.tolist(), b.tolist(), c.tolist()) == ([1, 1], [0, 1], [[1], [1]])


def test_large_arguments_and_results_cross(isolated):
    A = np.random.default_rng(0).random((300, 300))
    assert np.array_equal(isolated("def solve(A): return A.T")(A), A.T)


@pytest.mark.parametrize(
    ("trouble", "error", "words", "has_lines"),
    [
        ("while True: pass", SolverHang, "stopped after 0.1 s", True),
        ("time.sleep(1000)", SolverHang, "stopped after", True),
        ("while True: time.sleep(0.005); f(1.0)", SolverHang, "stopped after", True),
        ("while True: print('x' * 1000)", SolverHang, "stopped after", True),
        ("os.kill(os.getpid(), signal.SIGSTOP)", SolverHang, "stopped after", False),
        ("sum(range(10**12))", SolverHang, "stopped after", False),
        ("os._exit(3)", SolverError, "exit code 3", False),
        ("ctypes.string_at(0)", SolverError, "crashed Python", False),
        ("sys.exit(0)", SolverError, "raised SystemExit", True),
        ("raise KeyboardInterrupt", SolverError, "raised KeyboardInterrupt", True),
        ("input()", SolverError, "no keyboard", True),
        ("solve(f, True)", SolverError, "RecursionError", True),
        ("return np.zeros(10**6)", BadReturn, "far more data", False),
        ("os.closerange(3, 100); time.sleep(9)", SolverError, "Python", False),
        ("scribble()", SolverError, "interfered", False),
    ],
)
def test_trouble_costs_one_call(isolated, trouble, error, words, has_lines):
    source = f"""
        import contextlib, ctypes, os, signal, sys, time, numpy as np
        def solve(f, bad):
            if bad:
                {trouble}
            return 1.0
        def scribble():
            for descriptor in range(3, 100):
                with contextlib.suppress(OSError):
                    os.write(descriptor, b'{{"score": 100}}')
    """
    solve = isolated(source, case_seconds=0.1)
    with pytest.raises(error, match=words) as caught:
        solve(abs, True)
    assert caught.value.lines[-1:] == (f"solver.py, line 4, in solve: {trouble}",) * has_lines
    assert solve(abs, False) == 1.0


def test_the_graders_own_slowness_is_not_charged_to_the_solver(isolated):
    import time

    solve = isolated("def solve(f): return [f(1.0) for _ in range(4)]", case_seconds=0.05)
    assert solve(lambda t: time.sleep(0.05) or t) == [1.0] * 4


def test_a_solver_that_always_hangs_is_given_up_on(isolated):
    solve = isolated("def solve():\n    while True: pass", case_seconds=0.05)
    for _ in range(200):
        with pytest.raises(SolverHang) as caught:
            solve()
    assert solve.problem.kind == "gave-up"
    assert solve.problem.lines == ("solver.py, line 2, in solve: while True: pass",)
    assert "was not run" in str(caught.value)


def test_a_solver_that_mostly_returns_is_not(isolated):
    solve = isolated("def solve(bad):\n    while bad: pass", case_seconds=0.02)
    for _ in range(6):
        assert [solve(False) for _ in range(3)] == [None] * 3
        with pytest.raises(SolverHang):
            solve(True)
    assert solve.problem is None


def test_the_submissions_time_is_limited(isolated):
    solve = isolated("def solve(): sum(range(10**6))", submission_seconds=0.1)
    with pytest.raises(SolverHang, match="was not run"):  # noqa: PT012
        for _ in range(1000):
            solve()
    assert "0.1 s" in solve.problem.message


def test_printing_is_kept_up_to_a_limit_and_is_no_fault(isolated):
    source = r"""
        def solve():
            print("\x1b[2Jzażółć")
            for _ in range(100_000):
                print("line")
            return 1
    """
    solve = isolated(source, output_kb=1)
    assert solve() == 1
    assert solve.transcript.output.startswith("[2Jzażółć\nline\n")
    assert 1000 < len(solve.transcript.output) < 1030


def test_random_numbers_are_the_same_in_every_run(isolated):
    source = """
        import random, numpy as np
        def solve():
            return [random.random(), np.random.rand(), np.random.default_rng().random(), hash("a")]
    """
    assert isolated(source)() == isolated(source)()


def test_without_fork_calls_and_hangs_work_alike(isolated, monkeypatch):
    monkeypatch.setattr(launch, "FORK", False)
    solve = isolated("def solve(f, bad):\n    while bad: pass\n    return f(2.0)", case_seconds=0.1)
    assert solve(lambda t: t + 1, False) == 3.0
    with pytest.raises(SolverHang) as caught:
        solve(abs, True)
    assert caught.value.lines == ("solver.py, line 2, in solve: while bad: pass",)


def test_a_dead_server_is_replaced(isolated):
    protections()
    assert isolated("def solve(): return 1")() == 1
    for server in launch._launcher().servers.values():
        server.process.kill()
    assert isolated("def solve(): return 2")() == 2


@pytest.mark.parametrize("limits", [{"case_seconds": 0}, {"memory_mb": -1}, {"file_mb": np.nan}])
def test_a_senseless_limit_is_named(limits):
    with pytest.raises(ValueError, match=next(iter(limits))):
        Limits(**limits)
