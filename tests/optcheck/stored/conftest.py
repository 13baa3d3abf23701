import shlex
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from optcheck.cli import group

EXAMPLES = Path(__file__).parents[3] / "examples" / "stored"


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run a command beside a copy of the examples, and assert its exit code and its words."""
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def invoke(command, code, *phrases):
        result = CliRunner().invoke(group, shlex.split(command), catch_exceptions=False)
        assert result.exit_code == code, result.output
        for phrase in phrases:
            assert phrase in result.output
        return result.output

    return invoke
