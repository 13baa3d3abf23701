"""What must not pass unnoticed when a class graded with a gradebook is graded without it."""

from pathlib import Path

from ...errors import InputError

_MARKER = Path(".optcheck", "had-gradebook")


def refuse_stale(out: Path) -> None:
    """A filled gradebook is never left beside newer grades."""
    if (filled := out / "gradebook.csv").exists():
        cause = "would keep its old marks; give --gradebook again, or move this file away"
        raise InputError(filled, cause)


def note_use(out: Path) -> None:
    (out / _MARKER).touch()


def dropped(out: Path) -> list[str]:
    """The warning, if an earlier run had a gradebook."""
    warning = (
        "An earlier run had --gradebook, and this one has not. Students and lateness known only "
        "from the gradebook are left out, and the copy filled then may be out of date."
    )
    return [warning] if (out / _MARKER).exists() else []
