"""A problem that is written into the submission, as a global f, and must make way for ours."""

import re
from dataclasses import replace

from . import expressions, proximal_parameters
from .methods import family_of
from .model import Call
from .names import meaning, plain
from .parameters import SURE, possibly
from .signature import Global, Signature


def with_globals(call: Call, signature: Signature, task: str) -> Call:
    """A call in which the submission's own f, gradient and Hessian make way for ours."""
    family, used = family_of(task), expressions.names(call)
    if family == "proximal":
        return replace(call, replaced=_regression_data(signature, used) | {**call.replaced})
    # A formula has no loop. One that uses f, or is given it, is the solver's own differencing.
    formulas = [g for g in signature.globals if g.kind != "data" and not _is_tool(g)]
    meant = {g.name: _global_meaning(g.name, family) for g in formulas}
    # Beside a parameter for f, a global f1 is one of the author's examples, used by mistake.
    meant |= {name: None for name in meant if meant[name] in used and name[-1].isdigit()}
    if "f" not in meant.values() and used.isdisjoint({"f", "fg", "fgh", "oracle", "A", "matvec"}):
        nameless = [g for g in formulas if not (meant[g.name] or g.loops) and g.parameters]
        meant |= {g.name: "f" for g in nameless if len(nameless) == 1}
    replaced = {
        g.name: ours
        for g in formulas
        if (ours := meant[g.name])
        and family in ("line", "bracket", "smooth")
        and (ours == "f" or not any(meant.get(name) == "f" for name in g.uses))
    }
    if used.isdisjoint(expressions.EVALUATED) and not replaced:
        data = (g.name for g in signature.globals if g.kind != "function")
        wanted = {"A", "b", "c"} & {*SURE[family]} - used
        replaced = {name: name for name in data if name in wanted}
    return replace(call, replaced=replaced | {**call.replaced})


def _regression_data(signature: Signature, used: set[str]) -> dict[str, str]:
    """Only if all are understood: a global that was computed from the data would be left behind."""
    meant = {
        g.name: proximal_parameters.of_global(g.name)
        or meaning(g.name, SURE["proximal"])
        or next(iter(possibly(g.name, "proximal")), None)
        for g in signature.globals
        if g.kind != "function"
    }
    if None in meant.values() or used >= {"A", "b", "lam"}:
        return {}
    return {n: ours for n, ours in meant.items() if ours and ours not in {*used, "tol", "max_iter"}}


def _is_tool(helper: Global) -> bool:
    """Whether it is a tool such as `gradient(func, h, x)`, and not a formula in x."""
    first = plain(helper.parameters[0]) if len(helper.parameters) > 1 else "x"
    named = any(meaning(name, ("f", "grad")) for name in helper.parameters)
    return named or not (re.fullmatch(r"[a-eh-z]\d?", first) or meaning(first, ("x0",)))


def _global_meaning(name: str, family: str) -> str | None:
    if family != "smooth":
        return meaning(re.sub(r"_?\d$", "", name), ("f", "grad"))
    if partial := {"dfdx", "dfdy"} & {*possibly(name, family)}:
        return partial.pop()
    if sure := meaning(name, ("f", "grad", "hess")):
        return sure
    spelt = plain(name)
    if re.search(r"descent|update|inv|step|search|norm|method|dir", spelt):
        return None
    if spelt == "h" or re.search(r"hes|^d2|^dd", spelt):
        return "hess"
    return "grad" if re.search(r"grad|deriv|^df", spelt) else meaning(spelt.rstrip("0123"), ("f",))
