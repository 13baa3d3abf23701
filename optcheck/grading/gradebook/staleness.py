"""What must not pass unnoticed when a class graded with a gradebook is graded without it."""

from pathlib import Path

from ... import atomic
from ...errors import InputError

_MARKER = Path(".optcheck", "had-gradebook")
_GROUPS_MARKER = Path(".optcheck", "had-groups")


def refuse_stale(out: Path) -> None:
    """A filled gradebook is never left beside newer grades."""
    if (out / _GROUPS_MARKER).exists():
        # Without it, a member's row in manual.csv could be taken for a group with the same id.
        cause = "holds group work, whose members only the gradebook names; give --gradebook again"
        raise InputError(out, cause)
    if (filled := out / "gradebook.csv").exists():
        cause = "would keep its old marks; give --gradebook again, or move this file away"
        raise InputError(filled, cause)


def note_use(out: Path, in_groups: bool) -> None:
    for marker in (_MARKER, *[_GROUPS_MARKER] * in_groups):
        atomic.write(out / marker, b"")


def dropped(out: Path) -> list[str]:
    """The warning, if an earlier run had a gradebook."""
    warning = (
        "An earlier run had --gradebook, and this one has not. Students and lateness known only "
        "from the gradebook are left out, and the copy filled then may be out of date."
    )
    return [warning] if (out / _MARKER).exists() else []
