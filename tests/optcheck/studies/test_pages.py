"""All five studies, run by the command at small sizes."""

import csv
import re
from dataclasses import replace

import pytest
from click.testing import CliRunner

import reference
from optcheck import plots
from optcheck.cli import group
from optcheck.studies import bfgs, conjugate_gradients, lasso, newton, tetrahedra
from optcheck.studies.catalogue import STUDIES
from optcheck.studies.page import Page

SMALL = {
    newton: newton.Sizes(()),
    conjugate_gradients: conjugate_gradients.Sizes((5, 20), (1, 30), ((10, 1), (10, 4)), (2,)),
    bfgs: bfgs.Sizes((3, 6), (5, 20), 1),
    tetrahedra: tetrahedra.Sizes(6, (1e-5, 1.0)),
    lasso: lasso.Sizes((5, 20), ((4, 10), (4, 100), (20, 100)), 1, budget=0.005),
}


def study(*arguments):
    with pytest.MonkeyPatch.context() as patch:
        for lab, sizes in SMALL.items():
            patch.setattr(lab, "DEFAULT", sizes)
        return CliRunner().invoke(group, ["study", *map(str, arguments)], catch_exceptions=False)


@pytest.fixture(scope="module")
def labs(tmp_path_factory):
    out = tmp_path_factory.mktemp("reports")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(plots, "save", lambda figure, target: None)  # Rendering is half of the time.
        result = study("--out", out)
    assert result.exit_code == 0, result.output
    assert "bfgs: clusters" in result.stderr
    return out / "labs"


def rows(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


def column(path, name):
    return [row[name] for row in rows(path)]


@pytest.mark.parametrize("name", STUDIES)
def test_a_page_names_its_command_and_links_to_all_its_files(labs, name):
    text = (labs / f"{name}.md").read_text("utf-8")
    assert f"`optcheck study {name} --seed 0`" in text
    assert f"({name}.md)" in (labs / "index.md").read_text("utf-8")
    assert {labs / link for link in re.findall(r"\]\((.*?)\)", text)} == {*(labs / name).iterdir()}
    assert not re.search(r"\b(nan|inf|None)\b|np\.", text)


def test_lab_1_reproduces_every_count_off_a_tie(labs):
    counts = rows(labs / "newton/passes.csv")
    ties = [row["published"] for row in counts if row["tie"] == "True"]
    assert ties == ["818", "728", "32", "9"]
    firm = [row for row in counts if row["tie"] == "False"]
    assert len(firm) == 38
    for row in firm:
        assert (row["passes"], row["outcome"]) == (row["published"], "passed")
        if row["method"] == newton.CONSTANT:
            largest = abs(newton.STARTS[int(row["n"])]).max()
            assert newton.predicted_passes(largest, float(row["step"])) == int(row["passes"])


def test_lab_1_counts_are_the_same_with_differences():
    runs = [newton.solve(Page("newton"), m, 10, 1, 1.7, h=1e-3) for m in newton.METHODS]
    assert [(result.nit, ok) for result, ok in runs] == [
        (50, "passed"),
        (40, "passed"),
        (7, "passed"),
    ]


def test_a_nudge_moves_the_counts_on_a_tie_and_no_other(labs):
    *ties, firm = rows(labs / "newton/ties.csv")
    assert len(ties) == 4
    assert all(row["Step a little shorter"] != row["Step a little longer"] for row in ties)
    assert set(list(firm.values())[4:]) == {"700"}


def test_no_run_exceeds_its_theoretical_bound(labs):
    runs = rows(labs / "conjugate-gradients/iterations.csv") + rows(labs / "bfgs/clusters.csv")
    bounded = [row for row in runs if row["bound"]]
    assert len(bounded) == 28
    assert all(float(row["iterations"]) <= float(row["bound"]) for row in bounded)
    for run in rows(labs / "lasso/tuning.csv"):
        setting = lasso.Setting(int(run["n"]), int(run["m"]), 5, int(run["gamma"]))
        bound = lasso.central_gaps(setting, int(run["outer"]))[1][-1]
        assert bound / 10 < float(run["gap"]) <= bound


def test_the_worked_examples(labs):
    minima = column(labs / "conjugate-gradients/examples.csv", "Minimum found")
    assert minima == ["−126.1215250"] * 5 + ["−18.9000000"] * 5
    text = (labs / "bfgs.md").read_text("utf-8") + (labs / "tetrahedra.md").read_text("utf-8")
    assert "(7, 13, −10, 14, −12) / 24" in text
    assert "32/2814 = 0.0113717" in text
    assert "(835, 663, 1248) / 147" in text


def test_the_pitfalls_show_what_their_text_says(labs):
    outlier, *others = map(int, column(labs / "conjugate-gradients/spectra.csv", "Steps"))
    assert 5 * outlier < min(others)
    assert float(column(labs / "conjugate-gradients/beyond-n.csv", "Steps / n")[-1]) > 2

    complete, early, *_, inexact = map(float, column(labs / "bfgs/inverse.csv", "‖HA − I‖₂"))
    assert complete < 1e-11 < 1e-4 < inexact < 1 < early
    assert set(column(labs / "bfgs/inverse.csv", "Verdict on H")) == {"passed"}

    shrunk, as_drawn = map(int, column(labs / "tetrahedra/units.csv", "called_separate"))
    assert shrunk > as_drawn == 0
    assert column(labs / "tetrahedra/units.csv", "reference_wrong") == ["0", "0"]
    multipliers = rows(labs / "tetrahedra/multipliers.csv")
    assert [row["Verdict"] for row in multipliers] == ["passed"] * 3 + ["failed"]
    assert float(multipliers[1]["Distance"]) > 0.1

    assert column(labs / "lasso/derivatives.csv", "Verdict") == ["passed", "failed"] * 2


def test_a_seed_fixes_every_byte(tmp_path):
    def files(out):
        assert study("tetrahedra", "--out", out).exit_code == 0
        return {path.name: path.read_bytes() for path in out.rglob("*.*")}

    first = files(tmp_path / "first")
    assert first == files(tmp_path / "second")
    assert 1000 < len(first["pairs.png"]) < 60_000
    assert b"bfgs" not in first["index.md"]
    assert Page("x", 1).rng("key").random() != Page("x", 0).rng("key").random()


def test_a_wrong_answer_is_shown_as_failed_whatever_its_status(tmp_path, monkeypatch):
    def wrong(*arguments, gamma, **options):
        result = right(*arguments, gamma=gamma, **options)
        return replace(result, x=result.x + 0.01) if gamma == 100 else result

    right, figures = reference.barrier_lasso, []
    monkeypatch.setattr(plots, "save", lambda figure, target: figures.append(figure))
    monkeypatch.setattr(reference, "barrier_lasso", wrong)
    assert study("lasso", "--out", tmp_path, "--seed", 3).exit_code == 1
    text = (tmp_path / "labs/lasso.md").read_text("utf-8")
    assert "--seed 3`. 8 of 10 answers are certified. Failed: 2." in text
    assert "γ = 100, ε = 1e−5 (failed)" in text
    assert "γ = 10, ε = 1e−5 (failed)" not in text
    assert "γ = 100, ε = 1e−5 (failed)" in [t.get_text() for t in figures[0].legends[0].texts]
    assert re.search("duality gap: .* exceeds", text)


def test_an_unknown_name_lists_the_names(tmp_path):
    result = study("lab6", "--out", tmp_path)
    assert result.exit_code == 2
    assert ", ".join(STUDIES) in result.stderr
    assert not any(tmp_path.iterdir())
    assert all(name in study("--help").output for name in STUDIES)


def test_a_folder_that_cannot_be_made_is_refused_before_the_run(tmp_path):
    (tmp_path / "labs").write_text("in the way")
    result = study("--out", tmp_path)
    assert result.exit_code == 2
    assert "labs" in result.stderr
    assert "newton: the counts" not in result.stderr
