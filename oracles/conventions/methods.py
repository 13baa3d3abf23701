"""The method that a function's name states, if it states one."""

import re

from .signature import Signature

OTHER = "other"
"""A method for which there is no task."""
FAMILIES = {
    "line": ("golden-section", "fibonacci", "dichotomy", "brent", "parabolic"),
    "smooth": (
        "newton",
        "steepest-descent",
        "gradient-descent",
        "conjugate-gradients",
        "bfgs",
        "bfgs-general",
        "nonlinear-cg",
        "lbfgs",
    ),
    "ray": ("armijo", "wolfe"),
    "lasso": ("lasso",),
    "proximal": ("proximal-gradient", "fista"),
    "program": ("interior-point",),
    "pair": ("tetrahedra",),
    "bracket": ("bracket",),
}
"""The tasks by their kind of problem. Of two that fit a behaviour, the earlier is the narrower."""
ON_MATRICES = {"nonlinear-cg": "conjugate-gradients", "bfgs-general": "bfgs"}
"""The same methods, given A and b in place of f."""

_PROXIMAL = (
    r"\b(my|m)?f?ista(\b|lasso)|(?<!ap)prox(imal)? ?(grad|gd\b|desc)|forward backward"
    r"|iterative (soft|shrink|thresh)"
)
_NO_LASSO = (
    r"logist|\blog ?reg|\btv\b|total variation|nuclear|group|fused|elastic|ridge|non ?neg|\bsvm"
    r"|deblur|wavelet|standardi[sz]"
)
# The first that matches decides. Words are parted by spaces, and None leaves it to the behaviour.
_NAMES = (
    # These are proximal methods of another kind, or for another problem than the LASSO.
    (
        rf"(?=.*({_PROXIMAL}))"
        rf"(?=.*(stochastic|newton|bfgs|\bpoint|coordinate|block|admm|\bsvrg|\bsaga|\bnet\b|learned"
        rf"|matrix|rank|\bnn|denois|{_NO_LASSO}))",
        OTHER,
    ),
    (rf"fista|\bapgd?\b|(?=.*({_PROXIMAL}))(?=.*(\bacc|fast|nesterov|momentum))", "fista"),
    (_PROXIMAL, "proximal-gradient"),
    (r"^(lasso (acc|nesterov)\w*|(acc|nesterov)\w* lasso)$", "lasso"),
    (r"\b(l|lm) ?bfgs ?b\b|\b[os] ?l ?bfgs|(stochastic|online|project\w*) l ?bfgs|\bowl", OTHER),
    (r"\b(my)?(l|lm) ?bfgs|limited.* bfgs|bfgs.* limited", "lbfgs"),
    (
        r"limited|\bdfp\b|davidon|\bsr ?1\b|\badam|adagrad|adadelta|rms ?prop"
        r"|momentum|nesterov|\bnag\b|accelerat|heavy|stochastic|\bsgd\b|mini ?batch|nelder|simplex"
        r"|levenberg|marquardt|gauss|trust|dogleg|hooke|(?<!wolfe )powell(?! wolfe)"
        r"|coordinate|project|proximal"
        r"|admm|subgrad|penalty|lagrang|\bbi ?cg|biconj|\bcg(s|ls|nr|ne)\b|gmres|minres"
        r"|ternary|secant|anneal|genetic|frank|hessian free",
        OTHER,
    ),
    (r"lasso|\bl1 ?ls\b", "lasso"),
    (r"tetra", "tetrahedra"),
    (r"bfgs|goldfarb", "bfgs-general"),
    (
        r"qua[sz][ie]|kvazi|modified newton|inexact|truncated|newton cg|newton conj|precond"
        r"|lazy|slack|frozen|chord|shamanskii|simplified|diagonal|regulari|hybrid|scaled",
        None,
    ),
    (r"interior|\bipm\b|mehrotra|primal dual|path follow|affine scal|karmarkar", "interior-point"),
    (
        r"conj|coniug|\b[np]?cg[dm]?\b|cgsolve|fletcher|reeves|polak|ribiere|hestenes",
        "nonlinear-cg",
    ),
    (r"newton", "newton"),
    (r"steepest|\bsd\b", "steepest-descent"),
    (r"grad\w* ?(desc|asc|method)|\bgd\b|descen\w* (de |du )?grad", "gradient-descent"),
    (r"gold(?!stein)|\bgss\b| d?or$", "golden-section"),
    (r"\bfib", "fibonacci"),
    (r"di[ck]?h?otom", "dichotomy"),
    (r"brent", "brent"),
    (r"parabol|quadratic interp", "parabolic"),
    (r"bracket|\bswann?\b|\bsven", "bracket"),
)
_NO_SOLVER = re.compile(
    r"\b(plot\w*|draw|show|print|test\w*|demo|example|visuali[sz]\w*|animate|compare|experiment\w*"
    r"|benchmark|update|dir|direction|(two|2) ?loops?|recursion"
    r"|line ?search|zoom|timed?|timeit)\b|^(get |find )?step\b"
)


def words(name: str) -> str:
    """`runBFGS_2` as `run bfgs 2`."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|(?<=[^\W\d])(?=\d+$)", " ", name)
    return re.sub(r"[\W_]+", " ", parted).lower().strip()


def named(*names: str | None) -> str | None:
    """The task that the first telling name states, or OTHER."""
    for name in filter(None, names):
        for pattern, task in _NAMES:
            if re.search(pattern, words(name)):
                return task
    return None


def family_of(task: str) -> str:
    return next(family for family, tasks in FAMILIES.items() if task in tasks)


def on_functions(task: str) -> str:
    """The task of the same method, when it is given f and not A and b."""
    return next((on_f for on_f, on_matrix in ON_MATRICES.items() if on_matrix == task), task)


def may_be_solver(signature: Signature) -> bool:
    """Whether it is worth a try when nobody has named it."""
    name = signature.method or signature.name
    # A method is often named after its line search too, as in `descent_exact_line_search`.
    aside = re.sub(r"line ?search", "", words(name)) if named(name) else words(name)
    return signature.loops and not _NO_SOLVER.search(aside)


def states_maximum(signature: Signature) -> bool:
    """A search that keeps the wrong side finds a maximum, so only words can tell the two apart."""
    name, remarks = words(signature.title), signature.remarks.lower()
    if re.search(r"\bmax(imi[sz]\w*|imum)?\b(?! it)|max$|\bascent", name):
        return True
    maximum = r"maximi[sz]|\bascent|(find\w*|locat\w*) (\w+ ){0,3}maximum"
    return bool(re.search(maximum, remarks)) and "minim" not in remarks


def states_other_problem(signature: Signature) -> bool:
    """Whether the remarks of a proximal method speak of something other than the plain LASSO."""
    return bool(re.search(_NO_LASSO, words(signature.remarks)))


def states_search(signature: Signature) -> bool:
    """Whether the name promises that the step is fitted to f."""
    pattern = r"armijo|back ?track|wolfe|goldstein|line ?search"
    denied = r"\b(no|without|fixed|constant)\b"
    return bool(re.search(pattern, words(signature.title))) and not re.search(
        denied, words(signature.title)
    )
