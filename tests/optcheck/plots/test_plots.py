import io
import math
import subprocess
import sys

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

import reference
from optcheck import plots

pytestmark = pytest.mark.filterwarnings("error")

P = np.vstack([np.zeros(3), np.eye(3)])


def bowl(x):
    return x[0] ** 2 + 10 * x[1] ** 2


def png(figure):
    plots.save(figure, file := io.BytesIO())
    return file.getvalue()


def lines(figure):
    return {line.get_label(): line for line in figure.axes[0].lines}


def test_a_result_and_a_plain_list_are_drawn_as_given():
    result = reference.bfgs(bowl, None, [3, 1], history=True)
    drawn = lines(plots.paths(bowl, {"reference": result, "mine": [(3, 1), (1, 0)]}))
    assert drawn["reference"].get_xydata() == pytest.approx(np.array([e.x for e in result.history]))
    assert drawn["mine"].get_xydata() == pytest.approx(np.array([(3, 1), (1, 0)]))
    drawn = lines(plots.convergence({"reference": result, "timed": ([0.5, 2], [1, 1e-3])}))
    assert drawn["timed"].get_xydata().tolist() == [[0.5, 1], [2, 1e-3]]
    assert next(iter(drawn.values())).get_ydata()[0] == result.history[0].error


def test_a_path_that_flies_off_does_not_take_the_view_with_it():
    wild = np.array([(3, (-10.0) ** k) for k in range(300)] + [(np.inf, np.nan)])
    before = wild.copy()
    figure = plots.paths(bowl, {"wild": wild}, minimum=(0, 0))
    assert "wild (leaves the view)" in lines(figure)
    left, right = figure.axes[0].get_xlim()
    assert -20 < left < 0 < 3 < right < 20
    assert png(figure)
    np.testing.assert_array_equal(wild, before)


@pytest.mark.parametrize(
    ("f", "path"),
    [
        (lambda x: x[0] - math.log(x[0]) + x[1] ** 2, [(0.01, 2), (1, 0)]),
        (lambda x: 7, [(0, 0)]),
        (bowl, [(1e-30, 1e-30), (0, 0)]),
        (bowl, [(1e9, 1e9), (1e9, 1e9 - 1e-7)]),
    ],
)
def test_awkward_functions_and_paths_stay_in_view(f, path):
    assert "path" in lines(plots.paths(f, {"path": path}))


def test_what_a_log_scale_cannot_show_is_named():
    runs = {"exact": [1, 0], "broken": [1, 2, np.nan], "huge": [1, 1e300], "late": [np.inf, 1]}
    figure = plots.convergence(runs, tol=1e-3)
    assert figure.axes[0].get_yscale() == "log"
    assert list(lines(figure)) == [
        "exact (is 0 at 1)",
        "broken (is nan at 2)",
        "huge (is 1e+300 at 1)",
        "late",
        "tolerance 0.001",
    ]
    assert png(figure)


def test_a_bound_takes_its_run_s_colour_and_none_of_its_room():
    figure = plots.convergence({"a": [1, 0.5], "b": [1, 0.1]}, bounds={"b": [2, 1e-50]})
    _, run, bound, _ = figure.axes[0].lines
    assert (bound.get_color(), bound.get_linestyle()) == (run.get_color(), "--")
    bottom, top = figure.axes[0].get_ylim()
    assert 0.01 < bottom < 0.1
    assert top >= 2


def test_any_label_reaches_the_legend():
    figure = plots.convergence({"_mine": [1, 0.1], r"$\nonsense$": [1, 0.2]})
    assert len(figure.legends[0].get_texts()) == 2
    assert png(figure)


def test_the_plane_drawn_is_the_plane_given():
    drawn = lines(plots.tetrahedra(P, P + 2, normal=[2, 2, 2], offset=7))
    assert 2 * np.sum(drawn["plane"].get_data_3d(), axis=0) == pytest.approx([7] * 5)


def test_collapsed_tetrahedra_are_drawn_with_their_point():
    figure = plots.tetrahedra(0 * P, 0 * P, point=[0, 0, 0])
    assert list(lines(figure)) == ["P", "Q", "point"]
    assert png(figure)


def test_files_are_small_and_depend_on_the_drawing_alone(tmp_path):
    figure = plots.convergence({"a": [1, 0.1, 0.001]})
    plots.save(figure, path := tmp_path / "new" / "a.png")
    with matplotlib.rc_context({"font.size": 30, "savefig.dpi": 20, "axes.facecolor": "red"}):
        before = _settings()
        assert png(plots.convergence({"a": [1, 0.1, 0.001]})) == path.read_bytes()
        assert _settings() == before
    assert png(figure) == path.read_bytes()
    assert path.stat().st_size < 20_000
    colours = {colour for _, colour in Image.open(path).convert("RGB").getcolors()}
    assert {(255, 255, 255), (0, 0x72, 0xB2)} <= colours


def _settings():
    return {key: matplotlib.rcParams[key] for key in matplotlib.rcParams if key != "backend"}


def test_pyplot_is_never_imported():
    script = (
        "import io, sys; from optcheck import plots;"
        "plots.save(plots.convergence({'a': [1, 2]}), io.BytesIO());"
        "sys.exit('matplotlib.pyplot' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], timeout=120).returncode == 0


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: plots.paths(bowl, [(0, 0)]), "must map at least one label"),
        (lambda: plots.paths(bowl, {"a": [(0, 0, 0)]}), r"shape \(points, 2\)"),
        (lambda: plots.paths(bowl, {"a": [(np.nan, 0)]}), "no finite point"),
        (lambda: plots.paths(lambda x: x, {"a": [(0, 0)]}), "one number"),
        (lambda: plots.paths(lambda x: x @ np.ones(3), {"a": [(0, 0)]}), "no finite value"),
        (lambda: plots.paths(bowl, {"a": reference.bfgs(bowl, None, [1, 1])}), "history=True"),
        (lambda: plots.convergence({"a": []}), "is empty"),
        (lambda: plots.convergence({"a": ["x"]}), "real numbers"),
        (lambda: plots.convergence({"a": np.ones((3, 2))}), "errors or a pair"),
        (lambda: plots.convergence({"a": [1]}, tol=0), "tol must be positive"),
        (lambda: plots.tetrahedra(P.T, P), r"P must have shape \(4, 3\)"),
        (lambda: plots.tetrahedra(P, P, normal=[1, 0, 0]), "both normal and offset"),
        (lambda: plots.tetrahedra(P, P, normal=[0, 0, 0], offset=1), "not be zero"),
        (lambda: plots.tetrahedra(P, P, ax=Figure().add_subplot()), "projection"),
        (lambda: plots.save(Figure(), "figure.pdf"), "must end in .png"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
