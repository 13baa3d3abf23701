"""`certify` and `solve`, from the arguments to the text and files that they leave."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from oracles import Outcome

from ..atomic import require_apart
from ..errors import InputError
from . import report, saving
from .header_and_index import Edges
from .judging import explained, judge
from .kind import WrongValue
from .kinds import KINDS
from .loading import Stored, load


@dataclass(frozen=True)
class Call:
    kind: str
    arguments: Sequence[str]
    tol: float | None
    maximize: bool
    json_path: Path | None
    header: bool | None = None
    index: bool | None = None

    def load(self, *, answer: bool) -> Stored:
        kind, edges = KINDS[self.kind], Edges(self.header, self.index)
        return load(kind, self.arguments, answer=answer, maximize=self.maximize, edges=edges)


def certify(call: Call) -> tuple[str, bool]:
    """The text to show, and whether the answer passed."""
    stored = call.load(answer=True)
    require_apart({"--json": call.json_path}, stored.files)
    judgement = explained(stored, call.tol)
    if call.json_path:
        saving.write_json(call.json_path, report.as_json(stored, judgement, call.tol))
    return report.terminal_text(stored, judgement), judgement.outcome is Outcome.PASSED


def solve(call: Call, save: Path | None) -> tuple[str, bool]:
    """The text to show, and whether the reference's answer passed."""
    if save:
        saving.require_format(save)
    stored = call.load(answer=False)
    require_apart({"--save": save, "--json": call.json_path}, stored.files)
    try:
        solution = stored.kind.solve(stored.values, call.tol)
    except WrongValue as error:
        raise InputError(stored.sources[error.name], f"{error.name} {error.cause}") from None
    stored = replace(stored, values={**stored.values, **solution.answer})
    judgement = judge(stored, call.tol)
    passed = judgement.outcome is Outcome.PASSED
    text = report.terminal_text(stored, judgement, solution)
    if call.json_path:
        saving.write_json(call.json_path, report.as_json(stored, judgement, call.tol, solution))
    if save:
        names = ", ".join(saving.save(save, solution.answer))
        text += f"\nSaved in {save}{'' if passed else ', though not certified'}: {names}."
    return text, passed
