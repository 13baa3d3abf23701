"""The script that starts a fork server or, where there is none, a single worker.

Its arguments are the role, the guest (see worker.py), a socket, the scratch folder and the folders
of installed packages.
"""

import gc
import os
import signal
import socket
import sys
import threading
from pathlib import Path
from types import ModuleType


def main(role: str, guest: str, descriptor: str, scratch: str, *packages: str) -> None:
    # Imports leave nothing to collect. `warm_up` turns the collector on again.
    gc.disable()
    # An editable install puts a whole project on the path, and with it our own solvers.
    standard = Path(os.__file__).parent
    python = [p for p in sys.path if Path(p).is_relative_to(standard) or Path(p).name == "DLLs"]
    sys.path[:] = dict.fromkeys([*python, *packages])
    package = sys.modules["optcheck"] = ModuleType("optcheck")
    package.__path__ = [str(Path(__file__).parents[1])]

    if sys.platform == "win32":
        connection = socket.fromshare(bytes.fromhex(sys.stdin.readline()))
    else:
        connection = socket.socket(fileno=int(descriptor))
    if role == "server":
        from optcheck.isolation import server

        server.serve(connection, scratch, guest)
        os._exit(0)

    from optcheck.isolation import channel, worker

    worker.warm_up(guest)
    threading.Thread(target=_die_with_grader, args=[os.dup(0)], daemon=True).start()
    worker.serve(channel.Socket(connection), supervised=False, guest=guest)


def _die_with_grader(pipe: int) -> None:
    os.read(pipe, 1)
    if sys.platform != "win32":
        os.killpg(0, signal.SIGKILL)
    os._exit(1)


if __name__ == "__main__":
    main(*sys.argv[1:])
