import re
import sys
import types

import numpy as np
import pytest

from optcheck.verify.model import Group
from optcheck.verify.trials import run_part


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def test_a_seed_gives_one_report_whatever_the_number_of_processes(verify, tmp_path):
    assert verify("--out", tmp_path / "one", "--seed", 5).exit_code == 0
    assert verify("--out", tmp_path / "two", "--seed", 5, processes=2).exit_code == 0
    verify("--out", tmp_path / "other", "--seed", 6)
    one, two, other = (contents(tmp_path / name) for name in ("one", "two", "other"))
    assert one == two
    assert len(one) == 3
    assert all(one[name] != other[name] for name in one)

    page = (tmp_path / "one/verify/linear-systems.md").read_text(encoding="utf-8")
    assert page.splitlines()[2].startswith("**Passed")
    for part in ("Hypothesis drew 24", "optcheck verify --seed 5", "| cvxpy", "`conjugate`"):
        assert part in page
    assert str(tmp_path) not in page


def test_imported_constants_do_not_change_the_draws(small_family, tmp_path, monkeypatch):
    def drawn():
        seen = []
        group = Group("wide", lambda draw: seen.append(draw.integer(-(2**20), 2**32)) or {}, 150)
        quiet = type(small_family.experiments[0])("quiet", "", "", lambda: iter(()))
        run_part(quiet, group, 0)
        return seen

    before = drawn()
    module = types.ModuleType("literals")
    module.__file__ = str(tmp_path / "literals.py")
    (tmp_path / "literals.py").write_text(f"numbers = {list(range(7000, 7500))}")
    monkeypatch.setitem(sys.modules, "literals", module)
    assert drawn() == before
    assert min(before) < -100 < 2**24 < max(before) <= 2**32


def test_a_sabotaged_solver_fails_with_a_shrunk_input_and_replays(
    verify, sabotage, monkeypatch, tmp_path
):
    sabotage("conjugate_gradients", lambda r: {"x": r.x + 0.01 * (len(r.x) >= 3)})
    monkeypatch.setattr("optcheck.verify.trials._SHRINK_TRIALS", 60)
    result = verify("--out", tmp_path)
    assert result.exit_code == 1
    assert "Failed: conjugate_gradients, dense-systems (geometric)" in result.output
    assert "**Failed" in (tmp_path / "README.md").read_text(encoding="utf-8")

    page = (tmp_path / "verify/linear-systems.md").read_text(encoding="utf-8")
    programs = [p for p in re.findall(r"```python\n(.*?)```", page, re.S) if "import" in p]
    replays = [p for p in programs if "replay(" in p]
    assert 0 < len(replays) < len(programs)
    for program in programs:
        with pytest.raises(AssertionError):
            exec(program, {})
    monkeypatch.undo()
    for program in programs:
        exec(program, {})
    exec(replays[0], names := {})
    assert np.shape(names["A"]) == (3, 3)


def test_the_index_links_to_the_reports_that_exist_and_drops_old_data(verify, tmp_path):
    (tmp_path / "verify").mkdir()
    for name in ("peers.md", "verify/data.md", "verify/notes.md"):
        (tmp_path / name).write_text("earlier")
    (tmp_path / "README.md").write_text("# Verification of the reference solvers")
    for _ in range(2):
        assert verify("--out", tmp_path, families=()).exit_code == 0
    index = (tmp_path / "README.md").read_text(encoding="utf-8")
    assert "(peers.md)" in index
    assert "detection.md" not in index
    assert [path.name for path in (tmp_path / "verify").iterdir()] == ["notes.md"]


def test_another_readme_is_not_written_over(verify, tmp_path):
    (tmp_path / "README.md").write_text("# My project")
    result = verify("--out", tmp_path)
    assert result.exit_code == 2
    assert "choose another --out" in result.output
    assert (tmp_path / "README.md").read_text() == "# My project"
