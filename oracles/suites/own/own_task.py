"""The task that judges a method's mathematics through a given convention."""

from dataclasses import replace

from ...conventions import expressions, methods
from ...conventions.model import Convention
from ...conventions.subject import unloaded
from ..families.rays import Terms
from ..model import Task, by_aspect
from ..table import get_task
from ..tasks import armijo, wolfe
from . import lasso, linear_programs, one_variable, smooth, tetrahedra
from .runner import OwnRunner


def own_task(name: str, convention: Convention, *, stated: bool = True) -> Task:
    """Its solver is a Caller. `stated` says that someone named the method."""
    subject = unloaded(convention)
    match methods.family_of(name):
        case "smooth":
            found = smooth.properties(subject, name)
        case "line":
            found = one_variable.properties(subject, name)
        case "ray":
            found = (armijo if name == "armijo" else wolfe).draft(Terms(convention)).rows
        case "bracket":
            found = one_variable.bracket_properties()
        case "program":
            found = linear_programs.program_properties(subject)
        case "lasso":
            found = lasso.barrier_properties(subject, stated=stated)
        case "proximal":
            found = lasso.proximal_properties(subject, accelerated=name == "fista")
        case _:
            found = tetrahedra.properties()
    return replace(
        get_task(name),
        function=expressions.title(convention.call),
        parameters=tuple(sorted(expressions.given(convention.call))),
        fields=("x",),
        properties=by_aspect(found),
        convention=convention,
        runner=OwnRunner,
    )
