"""Files as Octave itself writes them."""

import subprocess

import numpy as np
import pytest
from click.testing import CliRunner
from scipy import sparse

from optcheck.cli import group
from optcheck.readers.detect import read_file

from ..languages.builders import needs_octave

pytestmark = needs_octave
SCRIPT = r"""
A = [4 1 0; 1 3 1; 0 1 2]; b = 1:3; x = A \ b';
save all.mat; save -v7 v7.mat; save x.txt x; save -ascii A.txt A; save -ascii -double xd.txt x
csvwrite('b.csv', b); csvwrite('x.csv', x);
I = 2 * eye(2, 3); S = sparse([0 1; 2 0; 0 0]); K = int32([1 2; 3 4]); P = eye(3)(:, [2 3 1]);
t = 0:0.1:0.3; c = {1, struct('x', 9)}; f = @(y) A * y; r.x = [7 8]; r.in.b = true;
save work.txt
"""


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("saved")
    subprocess.run(
        ["octave-cli", "--norc", "--no-history", "--eval", SCRIPT], cwd=folder, check=True
    )
    return folder


@pytest.mark.parametrize(
    "files",
    ["all.mat", "v7.mat", *(f"A=A.txt b=b.csv x={x}" for x in ("x.txt", "xd.txt", "x.csv"))],
)
def test_a_saved_answer_is_certified(saved, monkeypatch, files):
    monkeypatch.chdir(saved)
    result = CliRunner().invoke(group, ["certify", "quadratic", *files.split()])
    assert result.exit_code == 0, result.output


def test_a_workspace_with_packed_types_and_variables_within_variables(saved):
    values = read_file(str(saved / "work.txt"))
    expected = {
        "A": [[4, 1, 0], [1, 3, 1], [0, 1, 2]],
        "b": [[1], [2], [3]],
        "I": [[2, 0, 0], [0, 2, 0]],
        "S": [[0, 1], [2, 0], [0, 0]],
        "K": [[1, 2], [3, 4]],
        "P": [[0, 0, 1], [1, 0, 0], [0, 1, 0]],
        "t": [[0], [0.1], [0.2], [0.3]],
        "r.x": [[7, 8]],
        "r.in.b": [[1]],
    }
    assert set(values) == {*expected, "x", "c", "f"}
    for name, array in expected.items():
        found = sparse.csr_array(values[name].readings[0].array).toarray()
        np.testing.assert_allclose(found, array, rtol=1e-15)
