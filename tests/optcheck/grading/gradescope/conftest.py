import json
import shutil
import zipfile
from pathlib import Path

import pytest
from click.testing import CliRunner

from optcheck.cli import group

from ..builders import lay_out


@pytest.fixture
def unpacked(tmp_path):
    """Builds a bundle, and unpacks it as Gradescope does, with the modes that it declares."""

    def unpack(assignment, *options, files=None, metadata=None):
        lay_out(tmp_path, {"a.toml": assignment})
        arguments = ["gradescope", str(tmp_path / "a.toml"), "--out", str(tmp_path / "a.zip")]
        built = CliRunner().invoke(group, [*arguments, *options])
        assert built.exit_code == 0, built.output
        root = tmp_path / "auto grader"
        with zipfile.ZipFile(tmp_path / "a.zip") as archive:
            for info in archive.infolist():
                Path(archive.extract(info, root / "source")).chmod(info.external_attr >> 16 & 0o777)
        shutil.copy(root / "source" / "run_autograder", root)
        lay_out(root / "submission", files or {})
        lay_out(root, {"results/": "", "submission_metadata.json": json.dumps(metadata)})
        return root, built.output

    return unpack
