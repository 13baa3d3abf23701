"""Judging the derivatives in a submission: those written by hand, and finite differences."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import PurePosixPath

from oracles.conventions import differencing, methods
from oracles.conventions.errors import Misfit
from oracles.conventions.names import meaning
from oracles.conventions.pairing import TOGETHER, Pairing, pairings
from oracles.conventions.signature import Signature
from oracles.suites import SuiteResult, Task, get_task, run_suite

from ..languages.file_names import is_octave
from ..languages.functions import Loaded, Submission
from ..languages.octave.snippet import own_in_octave
from ..languages.problem import Problem, Unusable
from ..phrases import listed
from .finding import Examined, Wish, unjudged
from .judgement import Judgement

WRITTEN = "derivatives"
TASKS = (WRITTEN, "forward-gradient", "central-gradient", "forward-hessian", "central-hessian")
# A library of test functions beside a solver should not hold up the solver's verdict.
_MOST_BESIDE_A_SOLVER = 4
_NO_PAIR = (
    "No function with its gradient was found. Write f(x), grad(x) and perhaps hess(x) in one file, "
    "or one function derivatives(x) that returns them. In MATLAB each may be a file of its own, if "
    "you name their folder."
)
_NO_DIFFERENCES = (
    "No function was found that takes f and x, and is named like a derivative. Name it with "
    '--function, or give its call, as in --call "slopes(f, x, h)".'
)
Suite = Callable[..., SuiteResult]


@dataclass
class Search:
    """Goes through a submission's files while they are loaded for their solvers."""

    submission: Submission
    wish: Wish
    suite: Suite | None = None
    """Runs a contract's suite on a solver. Without it they are judged on their own terms."""
    found: list[Examined] = field(default_factory=list)
    _taken: dict[str, set[Signature]] = field(default_factory=dict)

    def in_file(self, loaded: Loaded, file: str) -> set[Signature]:
        """Returns the functions that have turned out to be derivatives, and so are no solvers."""
        if self.wish.task not in (None, *TASKS) or file in self._taken:
            return self._taken.get(file, set())
        taken = self._taken[file] = set()
        if self.wish.task != WRITTEN:
            for signature in loaded.signatures:
                if examined := differences(loaded, signature, file, self.wish):
                    taken |= {signature} if examined.task else set()
                    self.found.append(examined)
        if self.wish.task in (None, WRITTEN) and not self.wish.call:
            chosen = [p for p in self._pairings(loaded, file) if p.parts["grad"] not in taken]
            has_solver = not self._is_stated and any(map(_seems_a_solver, loaded.signatures))
            for pairing in chosen[: _MOST_BESIDE_A_SOLVER if has_solver else None]:
                self.found.append(examined := self._written(loaded, pairing, file))
                taken |= set(pairing.signatures) if examined.task else set()
        return taken

    def alone(self) -> list[Examined]:
        """For a task that was stated. If nothing is found, one entry says why."""
        unloaded = []
        for file in self.submission.files:
            if re.search(r"\b(def|function|lambda)\b", self.submission.text(file)):
                try:
                    with self.submission.loaded(file) as loaded:
                        self.in_file(loaded, file)
                        notes = [] if loaded.signatures else loaded.notes[:1]
                        unloaded += [unjudged(file, Problem("import-error", n)) for n in notes]
                except Unusable as unusable:
                    unloaded.append(unjudged(file, unusable.problem))
        advice = _NO_PAIR if self.wish.task == WRITTEN else _NO_DIFFERENCES
        nothing = unjudged(None, Problem("no-function", advice))
        judged = [e for e in self.found if e.task]
        return judged or self.found or [Examined(next(iter(unloaded), nothing))]

    def beside(self, solvers: list[Examined]) -> list[Examined]:
        """What is to be shown, once the solvers have been judged.

        Beside a solver, right derivatives get a note. Wrong ones are findings like any others.
        """
        judged = [e for e in self.found if e.judgement.suite is not None]
        real = [e for e in solvers if e.task or (e.signature and _seems_a_solver(e.signature))]
        if not real:
            reasons = [e for e in self.found if e.is_solver]
            note = "No solver was found here, so only derivatives were checked."
            if judged and not self.wish.title:
                judged[-1] = _noted(judged[-1], note)
            return judged or reasons or solvers
        wrong = [e for e in judged if not e.judgement]
        if right := [e.name for e in judged if e.judgement]:
            note = f"The derivatives beside it are right too: {'; '.join(right)}."
            solvers = [_noted(solvers[0], note), *solvers[1:]]
        return [*solvers, *wrong]

    @property
    def _is_stated(self) -> bool:
        return bool(self.wish.task or self.wish.title)

    def _pairings(self, loaded: Loaded, file: str) -> list[Pairing]:
        """A pair belongs to the file of its gradient. In MATLAB, f may have a file of its own."""
        known = list(loaded.signatures)
        if is_octave(file):
            folder, names = PurePosixPath(file).parent, {s.name for s in known}
            near = (n for n in self.submission.files if PurePosixPath(n).parent == folder)
            others = (self.submission.public_function(name) for name in near if name != file)
            known += [other for other in others if other and other.name not in names]
        found = pairings(known, stated=self._is_stated)
        title = self.wish.title
        if self.suite and not title:
            # A mark must not hang on a g that may be a constraint, if the gradient is plain to see.
            has_plain = any(p.is_sure and p.title != TOGETHER for p in found)
            found = [pairing for pairing in found if pairing.is_sure or not has_plain]
        return [
            pairing
            for pairing in found
            if pairing.parts["grad"] in loaded.signatures
            and (not title or any(title in (s.title, s.name) for s in pairing.signatures))
        ]

    def _written(self, loaded: Loaded, pairing: Pairing, file: str) -> Examined:
        from oracles.suites.own import derivatives as own

        caller, signature, wish = loaded.caller(), pairing.parts["grad"], self.wish
        is_sure = self._is_stated or (pairing.is_sure and not self._is_redefined(pairing, file))
        lines = dict.fromkeys(loaded.import_line(s.name) for s in pairing.signatures)
        setup = (
            "\n".join(lines)
            if signature.language == "python"
            else f"% Run this in Octave, beside {file}."
        )
        try:
            objective = own.objective_of(caller, pairing)
            if self.suite:
                task, suite = get_task(WRITTEN), self.suite(objective, setup=setup)
            else:
                own.require_judgeable(objective, replace(pairing, is_sure=is_sure))
                task = _extended(own.own_task(objective), wish)
                suite = run_suite(
                    task, objective, seed=wish.seed, only=_only(task, wish), setup=setup
                )
                is_lone = not self._is_redefined(pairing, file)
                if not (suite.passed or is_sure or (is_lone and own.resembles_gradient(objective))):
                    raise Misfit(f"{signature.title} does not seem to be meant as f's gradient.")
                if not wish.only and suite.passed and not suite["gradient"].passed:
                    raise Misfit("f is too rough or too level for differences to show its slope.")
        except Misfit as misfit:
            reason = f"{misfit.reason} A function derivatives(x) can make the calls for optcheck."
            problem = caller.problem or loaded.blocked_by or Problem("misfit", reason)
            judgement = _judgement(loaded, file, None, problem)
            return Examined(judgement, signature, is_solver=is_sure, name=pairing.title)
        if not suite.passed and (lacking := loaded.blocked_by):
            return Examined(_judgement(loaded, file, None, lacking), signature, name=pairing.title)
        judgement = _judgement(loaded, file, suite, caller.problem)
        reading = () if self.suite else tuple(own.described(objective))
        by, is_written = "stated" if wish.task else "name", own.has_f(objective)
        return Examined(judgement, signature, task, by, is_written, pairing.title, reading)

    def _is_redefined(self, pairing: Pairing, file: str) -> bool:
        """A notebook's last f and its last gradient may belong to different exercises."""
        text = self.submission.text(file)
        patterns = (rf"(?m)^(?:def {s.name}\b|{s.name}\s*=)" for s in pairing.signatures)
        return len({len(re.findall(pattern, text)) for pattern in patterns}) > 1


def differences(loaded: Loaded, signature: Signature, file: str, wish: Wish) -> Examined | None:
    """None if the function is not worth a try as a finite difference."""
    stated = wish.task
    if wish.title and wish.title not in (signature.title, signature.name):
        return None
    if not (stated and wish.title) and not _may_be_differences(signature, stated):
        return None
    from oracles.suites.own import differences as own

    caller = loaded.caller()
    try:
        task = _extended(own.recognised(caller, signature, stated=stated, call=wish.call), wish)
        only = _only(task, wish)
    except Misfit as misfit:
        problem = caller.problem or loaded.blocked_by or Problem("misfit", misfit.reason)
        judgement = _judgement(loaded, file, None, problem)
        return Examined(judgement, signature, is_solver=bool(stated), name=signature.title)
    setup, in_octave = loaded.import_line(signature.name), signature.language == "octave"
    suite = run_suite(
        task,
        caller,
        seed=wish.seed,
        only=only,
        setup=None if in_octave else setup,
        onlooker=replace(wish.onlooker, clock=loaded.clock),
    )
    if in_octave:
        reword = partial(own_in_octave, task=task, outputs=signature.outputs, setup=setup)
        results = (replace(r, failure=r.failure and reword(r.failure)) for r in suite.results)
        suite = replace(suite, results=tuple(results))
    told = task.name.partition("-")[0] in signature.title.lower()
    return Examined(
        _judgement(loaded, file, suite, caller.problem),
        signature,
        task,
        "stated" if stated else "name" if told else "behaviour",
        name=signature.title,
        reading=tuple(own.described(task)),
    )


def _may_be_differences(signature: Signature, stated: str | None) -> bool:
    wanted = stated is None or stated.endswith("hessian") == differencing.states_hessian(signature)
    return wanted and differencing.may_be_differences(signature)


def _extended(task: Task, wish: Wish) -> Task:
    return wish.extend(task) if wish.extend else task


def _only(task: Task, wish: Wish) -> Sequence[str] | None:
    known = [prop.name for prop in task.properties]
    if unknown := set(wish.only) - set(known):
        raise Misfit(f"It has no property {min(unknown)!r}. It has {listed(known)}.")
    return wish.only or None


def _judgement(
    loaded: Loaded, file: str, suite: SuiteResult | None, problem: Problem | None
) -> Judgement:
    return Judgement(
        suite,
        file,
        problem,
        loaded.notes,
        (),
        loaded.forbidden_calls,
        loaded.protections,
        loaded.output,
    )


def _noted(examined: Examined, note: str) -> Examined:
    judgement = replace(examined.judgement, notes=(*examined.judgement.notes, note))
    return replace(examined, judgement=judgement)


def _seems_a_solver(signature: Signature) -> bool:
    """Whether a verdict on the derivatives alone could be mistaken for one on this function."""
    name = signature.method or signature.name
    if not methods.may_be_solver(signature) or re.search("check|verif|diff|numer", name.lower()):
        return False
    parameters = [p.name for p in (*signature.parameters, *(signature.constructor or ()))]
    limited = any(meaning(p, ["tol", "max_iter", "step"]) for p in parameters)
    uses_gradient = any(
        meaning(n, ["grad"]) for n in (*parameters, *(g.name for g in signature.globals))
    )
    return bool(methods.named(name)) or limited or uses_gradient


def by_contract(submission: Submission, function: str | None, suite: Suite) -> Judgement:
    """Of several pairs, the first that is wrong decides. A starter's stub beside one does not."""
    found = Search(submission, Wish(WRITTEN, function), suite).alone()
    found = [e for e in found if e.is_solver] or found
    worst = min(found, key=lambda examined: bool(examined.judgement))
    notes = [f"It is about {worst.name}, of {'; '.join(e.name for e in found)}."] * (len(found) > 1)
    return replace(worst.judgement, notes=(*submission.notes, *worst.judgement.notes, *notes))
