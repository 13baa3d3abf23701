"""The guards hold for Octave and Java as for Python."""

import re
import select
import socket

import numpy as np
import pytest

from optcheck.languages.protocol.commands import Commands
from oracles.conventions.errors import Interrupted, SolverError, SolverHang

from ..builders import example, needs_java, needs_octave, require_guards, running

OCTAVE = """
function x = solve(deed)
  switch deed
    case 0, fclose(fopen('own.txt', 'w')); x = 7;
    case 1, x = fileread('SECRET');
    case 2, fclose(fopen('SECRET', 'w')); x = 1;
    case 3, x = urlread('http://127.0.0.1:PORT/', 'Timeout', 1);
    case 4, x = sum(ones(1e8, 1));
    case 5, while true, end
  end
end
"""
JAVA = """
import java.nio.file.*;
class Main {
    public static void main(String[] unused) {
        Protocol.serve(given -> {
            try {
                if (given.get("x") instanceof double[]) return ++((double[]) given.get("x"))[0];
                if (given.get("x") instanceof java.util.Map) return Protocol.evaluate("x", 1 / 0.0);
                switch (((Double) given.get("x")).intValue()) {
                    case 0: Files.writeString(Path.of("own.txt"), "mine"); return 7;
                    case 1: return Files.readString(Path.of("SECRET"));
                    case 2: return Files.writeString(Path.of("SECRET"), "changed");
                    case 3: return new java.net.Socket("127.0.0.1", PORT);
                    case 4: return new double[100_000_000].length;
                    default: while (true) {}
                }
            } catch (java.io.IOException error) {
                throw new RuntimeException(error);
            }
        });
    }
}
"""
REFUSALS = (
    "cannot open|AccessDenied",
    "invalid stream|AccessDenied",
    "urlread|Socket",
    "[Mm]emory",
)
# The shell stays, so that the JVM is a child of the process that is watched.
COMMANDS = Commands(
    "java Main; true", "javac *.java", (("Protocol.java", example("java/Protocol.java")),)
)


@pytest.mark.parametrize(
    ("name", "source", "commands"),
    [
        pytest.param("solve.m", OCTAVE, None, marks=needs_octave, id="octave"),
        pytest.param("Main.java", JAVA, COMMANDS, marks=needs_java, id="java"),
    ],
)
def test_files_the_network_memory_and_time_are_guarded(tmp_path, name, source, commands):
    require_guards()
    secret = tmp_path / "marks.csv"
    secret.write_text("private")
    with socket.create_server(("127.0.0.1", 0)) as listener:
        source = source.replace("SECRET", str(secret))
        files = {name: source.replace("PORT", str(listener.getsockname()[1]))}
        with running(tmp_path, files, commands=commands, memory_mb=128, case_seconds=0.25) as solve:
            assert solve(0) == 7
            for deed, refusal in enumerate(REFUSALS, 1):
                with pytest.raises(SolverError, match="raised") as caught:
                    solve(deed)
                assert caught.value.lines[-1].startswith(f"{name}, line ")
                assert re.search(refusal, caught.value.summary), caught.value.summary
            with pytest.raises(SolverHang):
                solve(5)
            assert solve(0) == 7
        assert not select.select([listener], [], [], 0)[0]
    assert secret.read_text() == "private"


@needs_java
def test_the_java_client_tells_changed_inputs_infinities_and_where_it_was_stopped(tmp_path):
    def endless(_):
        raise Interrupted("went on")

    files = {"Main.java": JAVA.replace("PORT", "0")}
    with running(tmp_path, files, commands=COMMANDS) as solve:
        x = np.array([1 / 3, np.nan])
        assert solve(x) == x[0] == 1 / 3 + 1
        assert solve(lambda t: -t) == -np.inf
        with pytest.raises(SolverHang, match="went on") as caught:
            solve(endless)
        assert "Protocol.evaluate" in caught.value.lines[-1]
