import io
import re
import sys

import pytest

from optcheck.reporting.progress import waiting
from oracles.suites import run_suite


class Terminal(io.StringIO):
    def isatty(self):
        return True

    def screen(self):
        """What is left on it, by the few codes that the display uses."""
        lines = [""]
        for piece in re.findall(r"\x1b\[[\d?;]*\w|\n|[^\x1b\n]+", self.getvalue()):
            if piece == "\x1b[A":
                lines.pop()
            elif piece == "\x1b[J":
                lines[-1] = ""
            elif piece == "\n":
                lines.append("")
            elif not piece.startswith("\x1b"):
                lines[-1] += piece
        return "\n".join(lines)


def check(onlooker):
    def wrong(f, a, b, tol):
        raise ValueError("\x1b[2J gone")

    run_suite("golden-section", wrong, shrink=False, onlooker=onlooker)


@pytest.fixture(autouse=True)
def _capable(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")


def test_a_terminal_shows_the_first_failure_and_is_wiped_afterwards(monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with waiting(9) as onlooker:
        check(onlooker)
        assert re.fullmatch(r"(?s)First failure .*ValueError.*\n\nChecking .* …", terminal.screen())
    assert terminal.screen() == ""
    assert "\x1b[2J" not in terminal.getvalue()


def test_ctrl_c_leaves_the_failure_on_the_screen(monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with pytest.raises(KeyboardInterrupt), waiting(9) as onlooker:  # noqa: PT012
        check(onlooker)
        raise KeyboardInterrupt
    assert "ValueError" in terminal.screen()
    assert "Checking" not in terminal.screen()


def test_a_file_gets_no_progress(capsys):
    with waiting(9) as onlooker:
        check(onlooker)
    assert capsys.readouterr() == ("", "")
