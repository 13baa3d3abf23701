"""Judging the derivatives in a submission: those written by hand, and finite differences."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import PurePosixPath
from typing import TYPE_CHECKING, Any

from oracles.conventions import methods
from oracles.conventions.derivative_pairs import TOGETHER, Pairing, clips, pairings
from oracles.conventions.errors import Misfit, SolverHang
from oracles.conventions.model import Call, Caller
from oracles.conventions.names import meaning
from oracles.conventions.signature import Signature
from oracles.suites import SuiteResult, Task, get_task, run_suite

from ..languages.file_names import is_octave
from ..languages.functions import Loaded, Submission
from ..languages.problem import Problem, Unusable
from .candidates import Examined, Wish, unjudged
from .differences import differences
from .judgement import Judgement
from .own_suite import extended, judgement_of, require_properties

if TYPE_CHECKING:
    from oracles.conventions.objective import Objective

WRITTEN = "derivatives"
TASKS = (WRITTEN, "forward-gradient", "central-gradient", "forward-hessian", "central-hessian")
# A library of test functions beside a solver should not hold up the solver's verdict.
_MOST_BESIDE_A_SOLVER, _SECONDS_BESIDE_A_SOLVER = 4, 2.0
_NO_PAIR = (
    "No function with its gradient was found. Write f(x), grad(x) and perhaps hess(x) in one file, "
    "or one function derivatives(x) that returns them. In MATLAB each may be a file of its own, if "
    "you name their folder."
)
_NO_DIFFERENCES = (
    "No function was found that takes f and x, and is named like a derivative. Name it with "
    '--function, or give its call, as in --call "slopes(f, x, h)".'
)
_CALL_UNUSED = "Of --call, only the function's name was used: optcheck chooses the arguments."
Suite = Callable[..., SuiteResult]


@dataclass
class Search:
    """Goes through a submission's files while they are loaded for their solvers."""

    submission: Submission | None
    """None for functions that live in a notebook, and have no file."""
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
        if self.wish.task == WRITTEN or not (self.wish.task or self.wish.call):
            chosen = [p for p in self._pairings(loaded, file) if p.parts["grad"] not in taken]
            has_solver = not self._is_stated and any(map(seems_a_solver, loaded.signatures))
            for pairing in chosen[: _MOST_BESIDE_A_SOLVER if has_solver else None]:
                self.found.append(examined := self._written(loaded, pairing, file, has_solver))
                taken |= set(pairing.signatures) if examined.task else set()
        return taken

    def beside(self, solvers: list[Examined]) -> list[Examined]:
        """What is to be shown, once the solvers have been judged.

        Beside a solver, right derivatives get a note. Wrong ones are findings like any others.
        """
        judged = [e for e in self.found if e.judgement.suite is not None]
        real = [e for e in solvers if e.task or (e.signature and seems_a_solver(e.signature))]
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
        if self.submission and is_octave(file):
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

    def _written(self, loaded: Loaded, pairing: Pairing, file: str, hasty: bool) -> Examined:
        from oracles.suites.own import derivatives as own

        caller, signature = loaded.caller(), pairing.parts["grad"]
        is_sure = self._is_stated or (pairing.is_sure and not self._is_redefined(pairing, file))
        pairing = replace(pairing, is_sure=is_sure, clips=clips(self._text(file, pairing)))
        setup = "\n".join(dict.fromkeys(loaded.import_line(s.name) for s in pairing.signatures))
        setup = f"% Run this in Octave, beside {file}." if is_octave(file) else setup
        try:
            objective = own.objective_of(_in_time(caller, loaded) if hasty else caller, pairing)
            if self.suite:
                task, suite = get_task(WRITTEN), self.suite(objective, setup=setup)
            else:
                task, suite = self._on_own_terms(objective, pairing, file, setup)
        except Misfit as misfit:
            reason = f"{misfit.reason} A function derivatives(x) can make the calls for optcheck."
            problem = caller.problem or loaded.blocked_by or Problem("misfit", reason)
            judgement = judgement_of(loaded, file, None, problem)
            return Examined(judgement, signature, is_solver=is_sure, name=pairing.title)
        if not suite.passed and (lacking := loaded.blocked_by):
            return Examined(
                judgement_of(loaded, file, None, lacking), signature, name=pairing.title
            )
        return Examined(
            judgement_of(loaded, file, suite, caller.problem),
            signature,
            task,
            by="stated" if self.wish.task else "name",
            is_solver=own.has_f(objective),
            name=pairing.title,
            reading=() if self.suite else tuple(own.described(objective)),
        )

    def _on_own_terms(
        self, objective: "Objective", pairing: Pairing, file: str, setup: str
    ) -> tuple[Task, SuiteResult]:
        """Raises Misfit where the result might say more about our guesses than about the code."""
        from oracles.suites.own import derivatives as own

        own.require_judgeable(objective, pairing)
        task, wish = extended(own.own_task(objective), self.wish), self.wish
        require_properties(task, wish)
        suite = run_suite(task, objective, seed=wish.seed, only=wish.only or None, setup=setup)
        own.require_finished(objective)
        if suite.passed:
            if not (wish.only or suite["gradient"].passed):
                raise Misfit("f is too rough or too level for differences to show its slope.")
        elif not self._is_stated and own.is_of_smooth_part(suite):
            raise Misfit("The gradient is that of f without its term λ‖x‖₁.")
        elif not pairing.is_sure and (
            self._is_redefined(pairing, file) or not own.resembles_gradient(objective)
        ):
            raise Misfit(f"{pairing.parts['grad'].title} does not seem to be f's gradient.")
        return task, suite

    def _text(self, file: str, pairing: Pairing) -> str:
        """With that of a MATLAB file that holds f alone."""
        if not self.submission:
            return ""
        beside = str(PurePosixPath(file).with_name(f"{pairing.parts['f'].name}.m"))
        files = [name for name in self.submission.files if name in (file, beside)]
        return "\n".join(map(self.submission.text, files))

    def _is_redefined(self, pairing: Pairing, file: str) -> bool:
        """A notebook's last f and its last gradient may belong to different exercises."""
        text = self._text(file, pairing)
        patterns = (rf"(?m)^(?:def {s.name}\b|{s.name}\s*=)" for s in pairing.signatures)
        return len({len(re.findall(pattern, text)) for pattern in patterns}) > 1


def _in_time(caller: Caller, loaded: Loaded) -> Caller:
    end = loaded.clock() + _SECONDS_BESIDE_A_SOLVER

    def call(call: Call, values: Mapping[str, Any]) -> Any:
        if loaded.clock() > end:
            raise SolverHang("was too slow")
        return caller(call, values)

    return call


def _noted(examined: Examined, note: str) -> Examined:
    judgement = replace(examined.judgement, notes=(*examined.judgement.notes, note))
    return replace(examined, judgement=judgement)


def seems_a_solver(signature: Signature) -> bool:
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


def alone(submission: Submission, wish: Wish, suite: Suite | None = None) -> list[Examined]:
    """For a task that was stated. If nothing is found, one entry says why."""
    search, unloaded = Search(submission, wish, suite), []
    for file in submission.files:
        if not re.search(r"\b(def|function|lambda)\b", submission.text(file)):
            continue
        try:
            with submission.loaded(file) as loaded:
                search.in_file(loaded, file)
                notes = () if loaded.signatures else loaded.notes[:1]
                unloaded += [unjudged(file, Problem("import-error", note)) for note in notes]
        except Unusable as unusable:
            unloaded.append(unjudged(file, unusable.problem))
    judged = [examined for examined in search.found if examined.task]
    if wish.call and wish.task == WRITTEN:
        judged = [_noted(examined, _CALL_UNUSED) for examined in judged]
    return judged or search.found or [Examined(unloaded[0]) if unloaded else _nothing(wish)]


def in_notebook(loaded: Loaded, file: str, wish: Wish) -> Examined | None:
    """None if the functions are no derivatives, and nobody has said that they are."""
    is_stated = wish.task in TASKS
    if is_stated and wish.task != WRITTEN and not wish.title:
        wish = replace(wish, function=loaded.signatures[0].title)
    search = Search(None, wish)
    search.in_file(loaded, file)
    found = [e for e in search.found if e.task or is_stated] or [_nothing(wish)] * is_stated
    return min(found, key=lambda examined: bool(examined.judgement), default=None)


def _nothing(wish: Wish) -> Examined:
    advice = _NO_PAIR if wish.task == WRITTEN else _NO_DIFFERENCES
    return Examined(unjudged(None, Problem("no-function", advice)))


def by_contract(submission: Submission, function: str | None, suite: Suite) -> Judgement:
    """Of several pairs, the first that is wrong decides. A starter's stub beside one does not."""
    found = alone(submission, Wish(WRITTEN, function), suite)
    found = [e for e in found if e.is_solver] or found
    worst = min(found, key=lambda examined: bool(examined.judgement))
    notes = [f"It is about {worst.name}, of {'; '.join(e.name for e in found)}."] * (len(found) > 1)
    return replace(worst.judgement, notes=(*submission.notes, *worst.judgement.notes, *notes))
