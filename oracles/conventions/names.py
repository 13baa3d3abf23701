"""What the names of parameters and results usually mean."""

import re
from collections.abc import Iterable

# Spellings that can mean one thing only, without case or underscores.
_PARAMETERS = {
    "f": r"f|fn|fx|fun[ck]?|fcn|fct|function|functie|funkcja|funcao|funcion|fonction|funktion|fobj"
    r"|(obj|objective|cost|loss|target|test)(f|fn|fun|func|function)?|f(name|handle|un?ction)|(f|fun|func|function)(to|2)(min|opt)\w*",
    "grad": r"g|g[fx]|df(x|dx|un|unc)?|fd|d1f|fp|fprime?|nabla\w*|g(fun|func|fn)|jac|jacobian"
    r"|(f|fun|func|obj|cost|loss|get|calc|compute)?(grad|gradi[ea]nte?|der|deriv|derivative)"
    r"(f|fx|fn|fun|func|function|off|obj)?",
    "hess": r"hf|hx|d2f(x|un|unc)?|ddf|dff|fdd|fpp|fprime2|fdoubleprime|h(fun|func|fn)|grad2f?"
    r"|(f|fun|func|obj|cost|get|calc|compute)?(hes|hesse?|hessiana?|hessien(ne)?|hesjan)"
    r"(f|fx|fn|fun|func|function|matrix)?",
    "x0": r"x|x0+|xo|xk|w0|theta0?|pt|p0|point0?|punkt|guess|init|initial|start|inicial"
    r"|(x|w|theta|point)(init|ini|initial|inicial|start|guess|begin)"
    r"|(init|initial|start|starting|first)(x|w|theta|point|pt|pos|position|guess|vector|vec|sol"
    r"|solution|value|values|params)",
    "tol": r"tol\w*|\w*tol|\w*tolerance|toler\w*|eps\d?|eps[il]|epsil|(var)?eps[iy]?li?on\d?|ε"
    r"|accuracy|precision|precisao|prec|threshold|thresh",
    "max_iter": r"(max|maximum|num|number|n|no|nb)(num|number)?(of)?"
    r"(it|its|itr|itrs|ite|iter|iters|in?terations?|iteracoes|iteracji|steps?|epochs?|passes|rounds|loops?|outer)"
    r"|(it|itr|iter|iters|iterations?|k|n|i|step)(max|limit|lim|num)|max[nki]|maxcount"
    r"|(nb|n|num)(it|iter|iters|iterations)max"
    r"|iter|iters|iterations|epochs",
    "lam": r"lam|lambda|lmbda|lmbd|lmb|lamb|lambd|lamda|lbd|lbda|λ|reg|regcoeff?|regparam|penalty",
    "d": r"[dp]k?|(search|descent)?(dir|direction)",
    "x": r"x[k0]|point",
    "memory": r"mem|(memory|mem|history|hist|buffer|storage)(size|len|length|limit|m)|m(mem|max)"
    r"|(max|n|num)(mem|memory|cor|corr|corrections|pairs|history|hist)|corrections",
    "step": r"step|stepsize|steplength|initialstep|initstep|step0",
    "A": r"(a|spd|coefficient)mat(rix)?|mat|matrix|matrixa|aeq|astd",
    "b": r"rhs|bvec|bvector|vectorb|beq|bstd|loadvector",
    "c": r"cvec|cvector|cstd",
}
# Parameters that are plainly a solver's own, and none of any contract's.
_SETTINGS = """
    verbose display disp trace debug plot callback history returnhistory log
    lr learningrate alpha beta step stepsize c1 c2 rho gamma mu restart
"""
_RESULTS = {
    "x": r"x|x(min|opt|star|k|best|sol|new|final)|sol|solution",
    "y": r"y|y(opt|star|k)|dual|lam|lambda",
    "yes": r"converged|isconverged|success|ok|found|hit|intersects?|collision|collide",
    "status": r"status|flag|exitflag|exitcode|msg|message|state|info|ierr|ier|reason",
    "hess_inv": r"h|hk|hinv|invh|invhess|hessinv",
    "point": r"p|x|pt|point",
    "count": r"k|i|n|it|its|itr|iters?|iterations?|nit|(n|num)(it|iters?|iterations)|count|counter"
    r"|steps|passes|rounds|iter(count|num)",
    "extra": r"evals|nfev|calls|f|fx|fval|fmin|fopt|fun|value|obj|gap|res|resid|residual|relres"
    r"|err|g|gnorm|history|hist|trace|path|trajectory|xs|output|time",
}


def plain(name: str) -> str:
    return name.lower().replace("_", "")


def meaning(parameter: str, among: Iterable[str]) -> str | None:
    """Which of our names this parameter surely stands for."""
    among = tuple(among)
    if parameter in among:
        return parameter
    spelt = plain(parameter)
    for name in among:
        if spelt == plain(name) or re.fullmatch(_PARAMETERS.get(name, "(?!)"), spelt):
            return name
    return None


def is_loose(parameter: str) -> bool:
    """Whether this is a name like `ls_tol`, which means tol only if no plainer name does."""
    spelt = plain(parameter)
    return "tol" in spelt and not re.fullmatch(r"[agx]?tol|tolerance", spelt)


def is_setting(parameter: str) -> bool:
    return plain(parameter) in _SETTINGS.split()


def is_result(name: str, *kinds: str) -> bool:
    """Whether an output of this name usually holds one of these kinds of thing."""
    return any(re.fullmatch(_RESULTS.get(kind, plain(kind)), plain(name)) for kind in kinds)
