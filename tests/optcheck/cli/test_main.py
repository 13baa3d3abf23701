import os
import subprocess
import sys

import pytest
from click.testing import CliRunner

from optcheck.cli import group, main, tasks


def failing_with(monkeypatch, error):
    def fail(**_):
        raise error

    monkeypatch.setattr(tasks.command, "callback", fail)


@pytest.mark.parametrize(
    "error", [MemoryError(), ImportError("a.so: failed to map segment from shared object")]
)
def test_a_lack_of_memory_is_one_line(monkeypatch, error):
    failing_with(monkeypatch, error)
    result = CliRunner().invoke(group, ["tasks"])
    assert (result.exit_code, result.stderr.count("\n")) == (2, 1)
    assert "not enough memory" in result.stderr


def test_a_crash_is_not_taken_for_a_failed_check(monkeypatch, capsys):
    failing_with(monkeypatch, KeyError("a bug"))
    monkeypatch.setattr(sys, "argv", ["optcheck", "tasks"])
    monkeypatch.setattr(os, "environ", dict(os.environ))
    with pytest.raises(SystemExit, match="2"):
        main()
    assert "KeyError: 'a bug'" in capsys.readouterr().err


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and a limit on memory")
@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ('"$0" -m optcheck --help > /dev/full', "the disk is full"),
        ('ulimit -v 140000; "$0" -m optcheck tasks', "there is not enough memory"),
        ('ulimit -f 0; "$0" -m optcheck tasks', "no temporary file can be written"),
    ],
)
def test_a_real_shortage_is_one_line(script, cause):
    done = subprocess.run(["sh", "-c", script, sys.executable], capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n"), cause in done.stderr) == (2, 1, True)
