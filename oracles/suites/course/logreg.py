"""`course-logreg` and `course-logreg-hess-vec`: the oracle of logistic regression."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from ...conventions.errors import SolverError
from ..checks.claims import Check
from ..model import Aspect, Bug, Evidence, Harm, Property
from ..runner import Runner
from .logreg_checks import (
    CALLS,
    FACTORY,
    FAR,
    FORMULAS,
    NEEDLESS,
    NOT_FOR_SPARSE,
    ONE,
    ORDINARY,
    OVERFLOWS,
    SPARSE,
    USUAL,
    Most,
    exact,
    is_right,
    within,
)
from .scripts import Given, is_plain, is_true, leaves_unchanged, named, script_task

_FORMS_HESSIAN = Bug(
    "hess_vec forms the Hessian",
    "The n×n matrix is what hess_vec is there to avoid. Multiply from the right: Aᵀ(s·(Av)).",
    Harm.WASTE,
)
_STALE = Bug(
    "A second call gives a wrong value",
    "The first call may change the oracle's data in place, or a stored result may be used again.",
)


def _leaves_alone(method: str, run: Runner, case: Given) -> Evidence:
    yield from leaves_unchanged(run, case, (USUAL, CALLS[method]), "x", "d", "A", "b")
    before = f"{USUAL}\n{CALLS[method].replace('(x', '(x + d')}"
    yield from is_right(before, method, hint=_STALE)(run, case)


def _types(method: str, run: Runner, case: Given) -> Evidence:
    shape = np.shape(exact(method, case.values))
    yield from is_plain(run, case, (USUAL, CALLS[method]), shape)
    # If it does not work at all with a sparse A, that is another check's finding.
    lines = (f"{SPARSE}\n{USUAL}", CALLS[method])
    with suppress(SolverError):
        yield from is_plain(run, case, lines, shape)


def _properties(method: str, cost: Property, *others: Property) -> tuple[Property, ...]:
    return named(
        method,
        Property(
            "value", Aspect.ANSWER, f"It is {FORMULAS[method]}.", is_right(USUAL, method), ORDINARY
        ),
        cost,
        Property(
            "inputs-unchanged",
            Aspect.CLAIM,
            "It leaves the caller's arrays unchanged, and a second call is right too.",
            partial(_leaves_alone, method),
            ONE,
        ),
        Property(
            "sparse",
            Aspect.INVARIANCE,
            "It is right also when A is a scipy.sparse.csr_matrix.",
            is_right(f"{SPARSE}\n{USUAL}", method, hint=NOT_FOR_SPARSE),
            replace(ORDINARY, count=0),
        ),
        Property(
            "types",
            Aspect.INTERFACE,
            "It returns a number." if method == "func" else "It returns a dense numpy array.",
            partial(_types, method),
            ONE,
        ),
        *others,
        Property(
            "overflow",
            Aspect.ADVICE,
            "It is right also where exp(−b·Ax) would overflow.",
            is_right(USUAL, method, hint=OVERFLOWS),
            FAR,
        ),
    )


def _cost(method: str, most: Most, statement: str) -> Property:
    return _counted("products", statement, within(USUAL, (CALLS[method],), most, NEEDLESS))


def _counted(name: str, statement: str, counts: Check) -> Property:
    """A class that agrees with its factory on other products than the template's is not counted."""

    def check(run: Runner, case: Given) -> Evidence:
        with suppress(SolverError):
            yield from counts(run, case)

    return Property(name, Aspect.METHOD, statement, check, ONE)


def _directional(method: str) -> Property:
    """Most versions of the template give these methods complete, and some lack them."""
    name = f"{method}_directional"

    def check(run: Runner, case: Given) -> Evidence:
        if is_true(run, case, USUAL, f"hasattr(oracle, {name!r})"):
            yield from is_right(USUAL, name)(run, case)

    statement = f"If the oracle has {name}(x, d, alpha), that is {FORMULAS[name]}."
    return Property("directional", Aspect.INTERFACE, statement, check, ONE)


TASK = script_task(
    "course-logreg",
    "The course template's oracle of logistic regression, with func, grad and hess.",
    (replace(FACTORY, methods=("func", "grad", "hess")),),
    (
        *_properties(
            "func", _cost("func", (1, 0, 0), "It multiplies by A once."), _directional("func")
        ),
        *_properties(
            "grad",
            _cost("grad", (1, 1, 0), "It multiplies once by A and once by Aᵀ."),
            _directional("grad"),
        ),
        *_properties(
            "hess", _cost("hess", (1, 0, 1), "It calls matvec_Ax once and matmat_ATsA once.")
        ),
    ),
)


HESS_VEC = script_task(
    "course-logreg-hess-vec",
    "The method hess_vec of the course template's oracle of logistic regression.",
    (replace(FACTORY, methods=("hess_vec",)),),
    _properties(
        "hess_vec",
        _counted(
            "no-hessian",
            "It does not form the Hessian.",
            within(USUAL, (CALLS["hess_vec"],), (None, None, 0), _FORMS_HESSIAN),
        ),
        _cost("hess_vec", (2, 1, None), "It multiplies twice by A and once by Aᵀ."),
    ),
)
