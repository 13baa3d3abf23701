"""Judging one function as a finite difference, on its own terms."""

from oracles.conventions.difference_calls import may_be_differences, states_hessian
from oracles.conventions.errors import Misfit
from oracles.conventions.signature import Signature

from ..languages.functions import Loaded
from ..languages.problem import Problem
from .candidates import Examined, Wish
from .own_suite import extended, in_its_language, judgement_of, require_properties, run_on


def differences(loaded: Loaded, signature: Signature, file: str, wish: Wish) -> Examined | None:
    """None if the function is not worth a try as a finite difference."""
    stated = wish.task
    if wish.title and wish.title not in (signature.title, signature.name):
        return None
    if not (stated and wish.title) and not _is_worth_trying(signature, stated):
        return None
    from oracles.suites.own import differences as own

    caller = loaded.caller()
    try:
        task = extended(own.recognised(caller, signature, stated=stated, call=wish.call), wish)
        require_properties(task, wish)
    except Misfit as misfit:
        problem = caller.problem or loaded.blocked_by or Problem("misfit", misfit.reason)
        judgement = judgement_of(loaded, file, None, problem)
        return Examined(judgement, signature, is_solver=bool(stated), name=signature.title)
    suite = run_on(loaded, caller, signature, task, wish)
    suite = in_its_language(suite, loaded, signature, task)
    told = task.name.partition("-")[0] in signature.title.lower()
    return Examined(
        judgement_of(loaded, file, suite, caller.problem),
        signature,
        task,
        "stated" if stated else "name" if told else "behaviour",
        name=signature.title,
        reading=tuple(own.described(task)),
    )


def _is_worth_trying(signature: Signature, stated: str | None) -> bool:
    wanted = stated is None or stated.endswith("hessian") == states_hessian(signature)
    return wanted and may_be_differences(signature)
