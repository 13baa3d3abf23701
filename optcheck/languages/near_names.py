"""Other spellings of the name of a task's function."""

import re
from difflib import SequenceMatcher

_FILLERS = {"my", "method", "solver", "solve", "search", "algorithm", "algo", "run", "the"}
# Only names that can mean nothing but this task. Each is in the form that `_essence` gives it.
_FUNCTIONS = {
    "conjugate_gradients": (
        "cg",
        "conjgrad",
        "conjgradient",
        "linearcg",
        "linearconjugategradient",
    ),
    "nonlinear_cg": ("ncg", "nonlinearconjugategradient", "fletcherreeve", "polakribiere"),
    "gradient_descent": ("gd", "graddescent"),
    "golden_section": ("golden", "goldenratio", "gss"),
    "dichotomy": ("dichotomou", "dichotomic"),
    "parabolic": ("parabola", "parabolicinterpolation"),
    "newton": ("dampednewton", "newtonraphson"),
    "bfgs_general": ("bfgs", "generalbfg"),
    "lbfgs": ("limitedmemorybfg",),
    "armijo": ("backtracking", "backtrackingline", "armijoline", "armijobacktracking"),
    "wolfe": ("strongwolfe", "wolfeline", "strongwolfeline"),
    "interior_point": ("ipm", "primaldualinteriorpoint"),
    "intersect_tetrahedra": (
        "tetrahedraintersect",
        "tetrahedraintersection",
        "intersecttetrahedron",
    ),
    "barrier_lasso": ("lassobarrier",),
    "proximal_gradient": ("ista", "proxgrad", "proximalgradientdescent"),
    "fista": ("acceleratedproximalgradient", "fastproximalgradient"),
}


def is_near(name: str, wanted: str) -> bool:
    """Whether a name is the wanted one but for case, plurals, filler words or a slip of a key."""
    ours, theirs = _essence(wanted), _essence(name)
    if theirs == ours or theirs in _FUNCTIONS.get(wanted, ()):
        return True
    return abs(len(ours) - len(theirs)) <= 1 and SequenceMatcher(None, ours, theirs).ratio() >= 0.9


def _essence(name: str) -> str:
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_", name).lower().split("_")
    kept = "".join(word for word in words if word not in _FILLERS)
    return kept if kept in ("bfgs", "gss") else kept.removesuffix("s")
