"""Other spellings of the contracts' names, of functions and of parameters."""

import re
from difflib import SequenceMatcher

_FILLERS = {"my", "method", "solver", "solve", "search", "algorithm", "algo", "run", "the"}
# Only names that can mean nothing but this task. Each is in the form that `_essence` gives it.
_FUNCTIONS = {
    "conjugate_gradients": ("cg", "conjgrad", "conjgradient", "linearcg"),
    "nonlinear_cg": ("ncg", "nonlinearconjugategradient", "fletcherreeve", "polakribiere"),
    "gradient_descent": ("gd", "graddescent"),
    "golden_section": ("golden", "goldenratio", "gss"),
    "dichotomy": ("dichotomou", "dichotomic"),
    "parabolic": ("parabola", "parabolicinterpolation"),
    "newton": ("dampednewton", "newtonraphson"),
    "interior_point": ("ipm", "primaldualinteriorpoint"),
    "intersect_tetrahedra": (
        "tetrahedraintersect",
        "tetrahedraintersection",
        "intersecttetrahedron",
    ),
    "barrier_lasso": ("lassobarrier",),
}
_PARAMETERS = {
    "tol": "tolerance eps epsilon accuracy precision atol gtol xtol",
    "max_iter": "maxiters maxit maxiterations maxsteps niter niters numiter numiters iters "
    "iterations itmax kmax nmax",
    "x0": "x xinit xstart start init initial initialx initialpoint startpoint startingpoint "
    "initialguess",
    "f": "func fun function objective fn",
    "grad": "g df gradient gradf fgrad jac fprime",
    "hess": "hessian hessf d2f ddf",
    "lam": "lambda lmbda lmbd lamb lamda regcoef",
    "step": "stepsize initialstep",
}
_SETTINGS = """
    verbose display disp trace debug plot callback history returnhistory log
    lr learningrate alpha beta step stepsize c1 c2 rho gamma mu restart
"""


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


def meaning(parameter: str, contract: tuple[str, ...]) -> str | None:
    """The contract's parameter that this one stands for."""
    if parameter in contract:
        return parameter
    plain = _plain(parameter)
    for name in contract:
        if plain == _plain(name) or plain in _PARAMETERS.get(name, "").split():
            return name
    return None


def is_setting(parameter: str) -> bool:
    """Whether a parameter is plainly the student's own, and none of any contract's."""
    return _plain(parameter) in _SETTINGS.split()


def _plain(name: str) -> str:
    return name.lower().replace("_", "")
