"""Each guard is tried on files, listeners and processes that the test itself creates."""

import os
import socket
import subprocess
import sys
import sysconfig
import time
from pathlib import Path

import psutil
import pytest

import reference
from optcheck.isolation import Protections, readable
from oracles.conventions.errors import SolverError

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the guards are Linux's")

ATTEMPT = """
    import os, resource, shutil, socket, subprocess, sys, tempfile, threading, time
    from pathlib import Path
    def solve(code, target=None):
        try:
            return repr(eval(code))
        except Exception as error:
            return type(error).__name__
"""


@pytest.fixture
def attempt(isolated):
    return isolated(ATTEMPT)


def test_files_outside_can_be_neither_read_nor_changed(attempt, guard, tmp_path):
    guard("files")
    secret = tmp_path / "classmate.py"
    secret.write_text("answer = 42")
    before = secret.stat()
    for code in [
        "open(target).read()",
        "os.listdir(Path(target).parent)",
        "open(target, 'a')",
        "open(target + '.new', 'w')",
        "os.truncate(target, 0)",
        "os.remove(target)",
        "os.symlink(target, 'link') or open('link').read()",
        "open('/proc/self/root' + target).read()",
    ]:
        assert attempt(code, str(secret)) == "PermissionError", code
    assert attempt("os.link(target, 'hard')", str(secret)) in ("OSError", "PermissionError")
    assert attempt("subprocess.run(['cat', target]).returncode", str(secret)) == "1"
    attempt("os.chmod(target, 0), os.utime(target, (0, 0))", str(secret))
    assert secret.stat() == before
    assert list(tmp_path.iterdir()) == [secret]


def test_the_scratch_copy_is_the_submissions_to_use(attempt):
    assert attempt("Path('log.txt').write_text('abc')") == "3"
    assert attempt("Path(shutil.copy2('log.txt', tempfile.mkdtemp())).read_text()") == "'abc'"


def test_another_submissions_scratch_copy_is_not(isolated, guard):
    guard("files")
    theirs = isolated(ATTEMPT)("os.path.abspath('solver.py')").strip("'")
    assert isolated(ATTEMPT)("open(target)", theirs) == "PermissionError"


def test_our_solvers_are_out_of_reach(attempt, guard):
    assert attempt("__import__('reference')") == "ModuleNotFoundError"
    assert attempt("__import__('oracles')") == "ModuleNotFoundError"
    guard("files")
    assert attempt("open(target)", reference.__file__) == "PermissionError"


def test_a_hidden_path_among_the_libraries_is_cut_out(isolated, guard):
    guard("files")
    library = Path(sysconfig.get_path("stdlib")).resolve()
    attempt = isolated(ATTEMPT, hidden=[library / "this.py"])
    assert attempt("open(target)", str(library / "this.py")) == "PermissionError"
    assert attempt("__import__('colorsys').ONE_THIRD > 0") == "True"


def test_an_installed_copy_of_our_solvers_is_cut_out(tmp_path, monkeypatch):
    for package in ("reference", "oracles", "other"):
        (tmp_path / package).mkdir()
    monkeypatch.setattr(sys, "path", [str(tmp_path)])
    read, listed = readable._without_our_solvers.__wrapped__()
    assert [path for path in read if path.startswith(str(tmp_path))] == [str(tmp_path / "other")]
    assert listed == [str(tmp_path)]


def test_the_graders_environment_is_not_passed_on(attempt, guard):
    assert "PYTEST_CURRENT_TEST" in os.environ
    assert attempt("'PYTEST_CURRENT_TEST' in os.environ") == "False"
    guard("files")
    assert attempt("b'PYTEST' in open('/proc/self/environ', 'rb').read()") == "False"
    assert attempt("open(f'/proc/{target}/environ')", os.getpid()) == "PermissionError"


@pytest.mark.parametrize("family", ["AF_INET", "AF_UNIX"])
@pytest.mark.parametrize("kind", ["SOCK_STREAM", "SOCK_DGRAM"])
def test_no_listener_can_be_reached(attempt, guard, tmp_path, family, kind):
    guard("network")
    with socket.socket(getattr(socket, family), getattr(socket, kind)) as listener:
        listener.bind(("127.0.0.1", 0) if family == "AF_INET" else str(tmp_path / "s"))
        if kind == "SOCK_STREAM":
            listener.listen()
        address = listener.getsockname()
        code = f"socket.socket(socket.{family}, socket.{kind}).connect(target)"
        assert attempt(code, address) == "PermissionError"
        if (family, kind) == ("AF_UNIX", "SOCK_DGRAM"):
            code = "socket.socketpair(type=socket.SOCK_DGRAM)[0].sendto(b'x', target)"
            assert attempt(code, address) == "PermissionError"


def test_another_process_cannot_be_signalled_or_limited(attempt, guard):
    guard("signals")
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE) as bystander:
        for code in [
            "os.kill(target, 9)",
            "resource.prlimit(target, resource.RLIMIT_CPU, (0, 0))",
            "os.setpriority(os.PRIO_PROCESS, target, 19)",
        ]:
            assert attempt(code, bystander.pid) == "PermissionError", code
        assert bystander.poll() is None


def test_seccomp_alone_keeps_signals_in_and_refuses_processes(guard):
    """This is what a kernel with an older Landlock, or none, gets."""
    guard("network")
    program = """if True:
        import os, sys, threading
        from optcheck.isolation import kernel, seccomp
        kernel.drop_privileges()
        seccomp.restrict(signals_scoped=False)
        seccomp.refuse_processes()
        os.kill(os.getpid(), 0)
        threading.Thread(target=int).start()
        for act in (lambda: os.kill(int(sys.argv[1]), 9), os.fork):
            try:
                act()
            except OSError as error:
                print(type(error).__name__)
    """
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE) as bystander:
        command = [sys.executable, "-c", program, str(bystander.pid)]
        printed = subprocess.check_output(command, text=True, timeout=60)
    assert printed.split() == ["PermissionError", "BlockingIOError"]


def test_memory_is_limited(isolated, guard):
    guard("memory")
    solve = isolated("def solve(mb): return len(bytearray(mb << 20)) >> 20", memory_mb=64)
    with pytest.raises(SolverError, match=r"out of memory \(the limit is 64 MB\)"):
        solve(80)
    assert solve(30) == 30


def test_limits_cannot_be_raised_even_by_root(attempt, guard):
    guard("processes")
    assert attempt("resource.setrlimit(resource.RLIMIT_AS, (-1, -1))") == "ValueError"


def test_a_file_and_all_files_together_are_limited(isolated):
    source = """
        import time
        def solve(count, size):
            for i in range(count):
                with open(str(i), "wb") as file:
                    file.write(bytes(size))
            time.sleep(count > 1)
    """
    solve = isolated(source, file_mb=1)
    with pytest.raises(SolverError, match="File too large"):
        solve(1, 2 * 2**20)
    with pytest.raises(SolverError, match="more than 8 MB of files"):
        solve(12, 2**20)


def test_processes_are_counted_and_none_outlives_its_worker(isolated, guard):
    guard("processes")
    source = """
        import contextlib, os, time
        def solve(leave):
            if leave:
                os._exit(0)
            children = []
            with contextlib.suppress(BlockingIOError):
                for _ in range(10):
                    if not (child := os.fork()):
                        with contextlib.suppress(OSError):
                            os.setsid()
                        time.sleep(30)
                        os._exit(0)
                    children.append(child)
            return children
    """
    solve = isolated(source, processes=3)
    children = solve(False)
    assert len(children) == 3
    with pytest.raises(SolverError, match="exit code 0"):
        solve(True)
    assert not any(map(psutil.pid_exists, children))


GRADER = """if True:
    import sys
    from optcheck.isolation import Limits
    from optcheck.isolation.launch import scratch_space
    from optcheck.languages.allowance import Allowance
    from optcheck.languages.copying import Copy
    from optcheck.languages.python.backend import Call, PythonBackend, Request
    with scratch_space() as scratch:
        copy = Copy(scratch / "work", ("solver.py",), ("solver.py",), ())
        copy.folder.mkdir()
        (copy.folder / "solver.py").write_text(sys.argv[1])
        request = Request(str(copy.folder), copy.files, wanted=("solve()",))
        backend = PythonBackend(request, copy, Limits())
        backend.start()
        values = {"say": lambda *words: print(*words, flush=True), "rest": sys.argv[2:]}
        backend.call(Call("solve(say, *rest)"), values, Allowance(30))
        backend.close()
"""


def test_nothing_is_left_when_the_grader_is_killed(guard):
    guard("processes")
    solver = """import os, time
def solve(say):
    if child := os.fork():
        say(os.getcwd(), os.getppid(), os.getpid(), child)
    time.sleep(30)
"""
    with subprocess.Popen([sys.executable, "-c", GRADER, solver], stdout=subprocess.PIPE) as grader:
        folder, *pids = grader.stdout.readline().decode().split()
        server = psutil.Process(int(pids[0]))
        grader.kill()
    deadline = time.monotonic() + 20
    while time.monotonic() < deadline and _runs(server):
        time.sleep(0.01)
    assert not _runs(server)
    assert not any(psutil.pid_exists(int(pid)) for pid in pids[1:])
    assert not Path(folder).parents[1].exists()


def _runs(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_the_guards_hold_without_root(guard):
    """The secret is the user's own file, so that nothing but the guard protects it."""
    guard("files")
    if os.getuid() != 0:
        pytest.skip("the other tests already run without root")
    solver = """import os
def solve(say, secret):
    try:
        open(secret)
    except PermissionError:
        say("denied", os.getuid(), os.system("true"))
"""
    prelude = """import tempfile, sys
from optcheck.isolation import protections
secret = tempfile.NamedTemporaryFile()
sys.argv.append(secret.name)
print(protections().missing)
"""
    path = os.pathsep.join(
        [str(Path(reference.__file__).parents[1]), sysconfig.get_path("purelib")]
    )
    nobody = {
        "user": 65534,
        "group": 65534,
        "extra_groups": [],
        "cwd": "/",
        "env": {"PYTHONPATH": path},
    }
    for python in (sys.executable, "/usr/bin/python{}.{}".format(*sys.version_info)):
        try:
            subprocess.run([python, "-c", "import optcheck, psutil"], check=True, **nobody)
        except (OSError, subprocess.CalledProcessError):
            continue
        command = [python, "-c", prelude + GRADER, solver]
        printed = subprocess.check_output(command, text=True, timeout=120, **nobody)
        assert printed.splitlines() == ["()", "denied 65534 0"]
        return
    pytest.skip("no other user can run this installation")


def test_the_warning_says_what_is_at_risk():
    assert Protections(("time",), ()).warning is None
    assert "use the network" in Protections(("time",), ("network",)).warning
