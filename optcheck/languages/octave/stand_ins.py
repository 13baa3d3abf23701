"""Functions that take the place of Octave's own: to draw nothing, or to notice a call."""

from collections.abc import Collection, Iterable
from pathlib import Path

_DISPLAYS = """
    figure clf cla close clc hold grid box axis axes gca gcf subplot tiledlayout nexttile drawnow
    plot plot3 fplot ezplot semilogx semilogy loglog scatter scatter3 stem stairs bar histogram
    contour contourf contour3 fcontour surf surfc fsurf mesh meshc quiver quiver3 patch fill fill3
    trisurf trimesh tetramesh line xline yline text title sgtitle legend xlabel ylabel zlabel
    xlim ylim zlim xticks yticks view colorbar colormap shading set saveas savefig print
    exportgraphics waitbar pause waitforbuttonpress keyboard animatedline addpoints clearpoints
    yyaxis subtitle fimplicit fmesh fplot3 polarplot clim colororder
"""
_BODIES = {
    **dict.fromkeys(_DISPLAYS.split(), "varargout = cell (1, nargout);"),
    # In MATLAB it sets a plot's transparency. Where a value is wanted, a variable was meant.
    "alpha": "if (nargout) error (\"'alpha' undefined\"); end",
    # It would read the grader's messages.
    "input": 'error ("input: there is no keyboard to read from");',
    # MATLAB has this, and Octave does not.
    "string": "varargout = {num2str(varargin{1})};",
    # It fetches an array from the GPU, and leaves any other as it is.
    "gather": "varargout = varargin;",
    "pcg": "[varargout{1:max(1, nargout)}] = optcheck_pcg (varargin{:});",
}
_ANY_MINIMUM = ("fminunc", "fminsearch", "fmincon", "sqp")
_PROGRAMS = ("linprog", "glpk", "quadprog", "qp")
_COUNTERPARTS = {
    "scipy.optimize.minimize": _ANY_MINIMUM,
    "scipy.optimize.minimize_scalar": ("fminbnd",),
    "scipy.optimize.linprog": _PROGRAMS,
    "scipy.sparse.linalg.cg": ("pcg", "cgs", "bicg", "bicgstab"),
    "scipy.sparse.linalg.minres": ("minres", "pcr", "gmres"),
    "sklearn": ("lasso",),
    "numpy.linalg.solve": ("linsolve",),
    "numpy.linalg.inv": ("inv",),
    "numpy.linalg.pinv": ("pinv",),
}


def octave_names(forbidden: Iterable[str]) -> list[str]:
    """What an assignment's list forbids in Octave: plain names, and the counterparts of others."""
    names = []
    for name in forbidden:
        names += [name] * ("." not in name)
        for python, counterparts in _COUNTERPARTS.items():
            names += counterparts * f"{python}.".startswith(f"{name}.")
    return sorted(set(names))


def write(folder: Path, forbidden: Iterable[str], own: Collection[str]) -> list[Path]:
    """The folders to put on Octave's path. A name in `own` is the student's, and is left alone."""
    files = {folder / "quiet" / f"{name}.m": body for name, body in _BODIES.items()}
    for name in octave_names(forbidden):
        files.pop(folder / "quiet" / f"{name}.m", None)
        # Each has a folder to itself, which leaves the path while the real function runs.
        call = 'optcheck_watched (mfilename ("fullpath"), varargin{:})'
        files[folder / f"watch-{name}" / f"{name}.m"] = (
            f"[varargout{{1:max(1, nargout)}}] = {call};"
        )
    files = {path: body for path, body in files.items() if path.stem not in own}
    for path, body in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        text = f"function varargout = {path.stem} (varargin)\n  {body}\nend\n"
        path.write_text(text, encoding="utf-8")
    return sorted({path.parent for path in files})
