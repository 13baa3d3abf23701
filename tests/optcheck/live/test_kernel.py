"""In a real Jupyter kernel, beside a student's own oracles.py."""

import time
from pathlib import Path

import psutil
import pytest
from jupyter_client.manager import KernelManager

CG = Path(__file__).parents[3] / "examples/student/my_cg.py"
SETUP = """
import random, signal, sys, warnings
import optcheck
sys.path.append("lab")
import oracles
import numpy as np

def state():
    streams = sys.stdout, sys.stderr, sys.stdin, signal.getsignal(signal.SIGINT)
    drawn = random.getstate(), np.random.get_state()[1].tolist()
    loaded = {name: sys.modules.get(name) for name in ("oracles", "reference", "matplotlib")}
    return streams, drawn, loaded, np.geterr(), list(warnings.filters), list(oracles.calls)

def cg(A, b, x0, tol, max_iter):
    import matplotlib.pyplot as plt
    import oracles
    oracles.calls.append(oracles.OWNER)
    np.seterr(all="raise"), np.random.seed(1), random.seed(1), warnings.simplefilter("error")
    np.seterr(all="ignore"), print("loud"), plt.plot(x0), plt.show()
    with open("log.txt", "w"):
        return conjugate_gradients(A, b, x0, tol, max_iter)

def endless(grad, x0):
    while True:
        try:
            sum(range(100))
        except:
            pass
"""


@pytest.fixture(scope="module")
def kernel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("notebook")
    (folder / "lab").mkdir()
    (folder / "lab/oracles.py").write_text("OWNER = 'Student A'\ncalls = []\n")
    manager = KernelManager(connection_file=str(folder / "kernel.json"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("IPYTHONDIR", str(folder / "ipython"))
        manager.start_kernel(cwd=str(folder))
    client = manager.client()
    try:
        client.start_channels()
        client.wait_for_ready(timeout=120)
        assert run(client, CG.read_text(encoding="utf-8")) + run(client, SETUP) == []
        yield manager, client
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def run(client, cell):
    """What the cell shows."""
    shown = []

    def keep(message):
        if message["msg_type"] not in ("status", "execute_input"):
            shown.append(message["content"])

    client.execute_interactive(cell, output_hook=keep, timeout=300, stop_on_error=False)
    return shown


def test_a_cell_shows_the_finding_with_its_picture_and_nothing_changes(kernel):
    _, client = kernel
    cell = "before = state()\nr = optcheck.check(cg, 'conjugate-gradients', only='conjugate')\n"
    (shown,) = run(client, cell + "assert state() == before and not r.passed\nr")
    assert "alias" in shown["data"]["text/plain"]
    assert len(shown["data"]["text/plain"].splitlines()) <= 6
    assert 'src="data:image/png;base64,iVBOR' in shown["data"]["text/html"]


def test_an_interrupt_ends_the_solver_and_leaves_the_kernel_usable(kernel):
    manager, client = kernel
    request = client.execute("optcheck.check(endless, seconds=100)", stop_on_error=False)
    process, deadline = psutil.Process(manager.provisioner.pid), time.monotonic() + 120
    # The judge, and the worker with its server if it has one.
    while len(started := process.children(recursive=True)) < 2 + psutil.LINUX:
        assert time.monotonic() < deadline
        time.sleep(0.05)
    manager.interrupt_kernel()
    reply = client.get_shell_msg(timeout=60)
    assert reply["parent_header"]["msg_id"] == request
    assert reply["content"]["ename"] == "KeyboardInterrupt"
    while any(map(is_running, started)):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    assert run(client, "oracles.OWNER")[0]["data"]["text/plain"] == "'Student A'"


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
