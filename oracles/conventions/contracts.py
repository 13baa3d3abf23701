"""The conventions that are given and not learnt: the tasks' contracts, and the course template."""

from collections.abc import Iterator
from dataclasses import replace

from . import expressions, stop_rules
from .model import Call, Convention, Result, Stop, Variant

_BARE = Result(x=("r",))
_NAMED = Result(x=("r['x']",), status="r['status']", converged="converged")
_NAMED = replace(_NAMED, max_iterations="max_iterations")
_STEP = Result(x=(), step="r")
_GRADIENT = (Stop("gradient"),)


def _search(function: str) -> Convention:
    return Convention(Call(f"{function}(f, a, b, tol)"), _BARE, (Stop("width"),))


def _descent(function: str, given: str = "f, grad", **choices: object) -> Convention:
    call = Call(f"{function}({given}, x0, tol, max_iter)")
    return Convention(call, _NAMED, _GRADIENT, Variant(**choices))  # type: ignore[arg-type]


def _lasso(function: str) -> Convention:
    return Convention(Call(f"{function}(A, b, lam, tol, max_iter)"), _NAMED, (Stop("gap"),))


CONTRACTS = {
    "bracket": Convention(Call("bracket(f, step)"), Result(x=("r[0]", "r[1]"), interval=True)),
    "dichotomy": _search("dichotomy"),
    "golden-section": _search("golden_section"),
    "fibonacci": _search("fibonacci"),
    "parabolic": _search("parabolic"),
    "brent": _search("brent"),
    "gradient-descent": _descent("gradient_descent", steps="backtracking"),
    "steepest-descent": _descent("steepest_descent", steps="exact"),
    "newton": _descent("newton", "f, grad, hess", newton=True, steps="backtracking"),
    "conjugate-gradients": _descent("conjugate_gradients", "A, b", steps="exact"),
    "nonlinear-cg": _descent("nonlinear_cg", steps="searched"),
    "bfgs": replace(
        _descent("bfgs", "A, b", steps="exact"), result=replace(_NAMED, hess_inv="r['hess_inv']")
    ),
    "bfgs-general": _descent("bfgs_general", steps="searched"),
    "lbfgs": replace(
        _descent("lbfgs", steps="backtracking"),
        call=Call("lbfgs(f, grad, x0, tol, max_iter, memory)"),
    ),
    "armijo": Convention(Call("armijo(f, grad, x, d, c1)"), _STEP, variant=Variant(first_step=1)),
    "wolfe": Convention(
        Call("wolfe(f, grad, x, d, c1, c2)"),
        _STEP,
        variant=Variant(first_step=1, curvature="strong"),
    ),
    "interior-point": Convention(
        Call("interior_point(c, A, b, tol, max_iter)"),
        replace(_NAMED, y="r['y']", infeasible="infeasible", unbounded="unbounded"),
        variant=Variant(maximises=True),
    ),
    **{
        f"{side}-{what}": Convention(Call(f"{side}_{what}(f, x, h)"), _BARE)
        for what in ("gradient", "hessian")
        for side in ("forward", "central")
    },
    "tetrahedra": Convention(Call("intersect_tetrahedra(P, Q)"), _BARE),
    "lasso": _lasso("barrier_lasso"),
    "proximal-gradient": _lasso("proximal_gradient"),
    "fista": _lasso("fista"),
}

TEMPLATE_RESULT = Result(
    x=("r[0]",), status="r[1]", converged="success", max_iterations="iterations_exceeded"
)
TEMPLATE_NAMES = {"tol": "tolerance", "x0": "x_0", "lam": "reg_coef", "status": "message"}
"""What the template calls the things that the contracts name otherwise."""


def _template(source: str, stop: Stop) -> Convention:
    call = Call(f"{source[:-1]}, tolerance=tol, max_iter=max_iter)")
    return Convention(call, TEMPLATE_RESULT, (stop,))


_SQUARED = Stop("gradient", relative_to="start", squared=True)
TEMPLATE = {
    expressions.title(convention.call): convention
    for convention in (
        _template("gradient_descent(oracle, x0)", _SQUARED),
        _template("newton(oracle, x0)", _SQUARED),
        _template("lbfgs(oracle, x0)", _SQUARED),
        _template("hessian_free_newton(oracle, x0)", _SQUARED),
        _template("proximal_gradient_method(oracle, x0)", Stop("gap")),
        _template("proximal_fast_gradient_method(oracle, x0)", Stop("gap")),
        _template("subgradient_method(oracle, x0)", Stop("gap")),
        _template("conjugate_gradients(matvec, b, x0)", Stop("gradient", relative_to="b")),
        _template("barrier_method_lasso(A, b, lam, x0, u0)", Stop("gap")),
    )
}


def differences(own: Convention, contract: Convention) -> Iterator[str]:
    """How a learnt convention departs from a contract, in a sentence for each way."""
    given, asked = (expressions.given(c.call) for c in (own, contract))
    if given != asked or own.call.parameters or own.call.replaced:
        yield f"It is called as {expressions.written(own.call)}, not {contract.call.source}."
    if missing := [n for n in ("status", "y", "hess_inv") if _lacks(own, contract, n)]:
        yield f"It returns no {' and no '.join(missing)}."
    if contract.result.step:
        if own.result.step not in ("r", "r.t", "r['t']"):
            yield "It does not return t alone."
    elif own.result.interval > contract.result.interval:
        yield "It returns an interval, not a point."
    elif not _holds_x_plainly(own.result, contract.result):
        yield f"Its x is {', '.join(own.result.x) or 'not returned'}, where r is what it returns."
    if own.result.status and own.result.converged not in (True, contract.result.converged):
        yield f"Its status for success is {own.result.converged!r}."
    if "tol" in given and contract.stop and own.stop and own.stop[0] != contract.stop[0]:
        linear = "b" in asked
        theirs, ours = (stop_rules.sentence(c.stop[0], linear=linear) for c in (own, contract))
        yield f"It stops when {theirs}, not when {ours}."
    yield from _other_choices(own.variant, contract.variant)


def _lacks(own: Convention, contract: Convention, name: str) -> bool:
    return bool(getattr(contract.result, name) and not getattr(own.result, name))


def _holds_x_plainly(own: Result, contract: Result) -> bool:
    """A contract also takes a dict, an object, or a tuple of just its fields."""
    in_order = own.x == ("r[0]",) and own.status and own.count is None and contract.status
    return own.x in (contract.x, ("r",), ("r.x",), _NAMED.x) or bool(in_order)


def _other_choices(own: Variant, contract: Variant) -> Iterator[str]:
    if own.maximises != contract.maximises:
        yield f"It {'maximises' if own.maximises else 'minimises'}."
    if own.constraints != contract.constraints:
        yield f"Its constraints are {own.constraints}."
    if own.negated_y:
        yield "Its multipliers have the opposite sign."
    if own.b_factor != 1:
        yield f"It solves {own.b_factor}·Ax = b."
    if own.loss != contract.loss:
        yield f"Its squared error has the factor {own.loss}, not 1/2."
    if own.intercept:
        yield "It fits an intercept."
    order = ("constant", "backtracking", "searched", "exact")
    if own.steps and contract.steps and order.index(own.steps) < order.index(contract.steps):
        yield f"Its steps are {'' if own.steps == 'constant' else 'found by '}{own.steps}."
