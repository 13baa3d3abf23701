"""Making sure, before any work, that the results can go where they are meant to."""

import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from .. import atomic
from ..errors import InputError
from ..phrases import listed
from .intake import Student

PRIVATE = ".optcheck"
MANUAL = "manual.csv"
_OF_THE_CLASS = ("grades.csv", "results.json", "report.md", "report.html")
_CLOCK_SLACK = 5
"""Seconds. Some disks round a file's time, and copying a folder dates its files one by one."""


def require_own_place(out: Path, download: Path, teachers_files: Sequence[Path]) -> list[str]:
    """The results may lie among the submissions, but not in a student's place. Returns warnings."""
    if out.resolve() == download.resolve():
        raise InputError(out, "holds the submissions; choose another folder for the results")
    among = download.resolve() in out.resolve().parents and out.is_dir()
    if not among or (out / PRIVATE).is_dir() or earlier_results(out):
        return []
    teachers = {path.resolve() for path in (out / MANUAL, *teachers_files)}
    if any(p.resolve() not in teachers and not p.name.startswith(".") for p in out.iterdir()):
        cause = "is among the submissions, and may be a student's"
        raise InputError(out, f"{cause}; choose a new folder for the results")
    return [f"{out} was among the submissions. It now holds the results, so it is no student's."]


@contextmanager
def open_results(
    out: Path, inputs: Sequence[Path], students: Sequence[Student], others: Sequence[str]
) -> Iterator[atomic.Folder]:
    """For this run alone. `others` are outputs that it will write, besides those of every run."""

    def checked() -> atomic.Folder:
        ledger = out / PRIVATE / "ledger"
        atomic.Folder(out, inputs=inputs, ledger=ledger).require_no_input(MANUAL)
        folder = atomic.Folder(out, inputs=[*inputs, out / MANUAL], ledger=ledger)
        if folder.is_new:
            folder.adopt(_written_without_ledger(out, others))
        folder.require_free([*_OF_THE_CLASS, *others, *(f"feedback/{s.key}.md" for s in students)])
        return folder

    # Somebody else's folder is refused before the lock leaves a trace in it.
    if not (out / PRIVATE).exists():
        checked()
    with atomic.sole_writer(out / PRIVATE):
        yield checked()


def earlier_results(out: Path) -> dict[str, Any]:
    """What results.json holds, if optcheck wrote it."""
    with suppress(OSError, ValueError, RecursionError):
        match found := json.loads((out / "results.json").read_bytes()):
            case {"version": int(), "optcheck": str(), "students": list()}:
                return found
    return {}


def kept_warnings(out: Path, copies: Sequence[atomic.Copy]) -> Iterator[str]:
    advice = f"Marks and comments count only in {MANUAL}."
    if edited := [copy for copy in copies if copy.edited]:
        names = listed(sorted({copy.file for copy in edited}), 3)
        yield (
            f"You had edited {names}. Grading writes every file afresh, so what you typed is now "
            f"in {_places(edited)}. {advice}"
        )
    if unsure := [copy for copy in copies if not copy.edited]:
        yield (
            "This folder is from 0.1.0, or has lost its ledger, so your edits cannot be told from "
            f"what optcheck wrote. {_places(unsure)} has a copy of each earlier file. {advice}"
        )
        if younger := _younger_than_their_run(out, unsure):
            yield f"By their dates, these had been edited: {listed(younger, 5)}."


def _written_without_ledger(out: Path, others: Sequence[str]) -> Iterator[str]:
    """By 0.1.0, or before someone deleted the private folder."""
    keys = [record.stem for record in (out / PRIVATE).glob("*.json")]
    results = earlier_results(out)
    if not (keys or results):
        return
    yield from _OF_THE_CLASS
    if (out / PRIVATE / "had-gradebook").exists() or not keys:
        yield "gradebook.csv"
    pages = [f"feedback/{key}.md" for key in keys]
    for student in results.get("students", ()):
        match student:
            case {"feedback": str(page)}:
                pages.append(page)
    # Whoever handed in nothing has no record, and after leaving the class is in no results.
    for path in (out / "feedback").glob("*.md"):
        if path.is_file() and b" points: nothing was handed in.**" in path.read_bytes():
            pages.append(f"feedback/{path.name}")
    yield from pages
    if results.get("optcheck", "0.1.0") != "0.1.0":
        yield from others
        for extras in {page.removesuffix(".md") for page in pages}:
            yield from (f"{extras}/{path.name}" for path in (out / extras).glob("*"))


def _places(copies: Sequence[atomic.Copy]) -> str:
    places = (copy.copy.removesuffix(copy.file) for copy in copies)
    return listed(list(dict.fromkeys(places)))


def _younger_than_their_run(out: Path, copies: Sequence[atomic.Copy]) -> list[str]:
    """Every run of 0.1.0 ended with report.html, and a copy has the date of its original."""
    present = (copy for copy in copies if (out / copy.copy).exists())
    times = {copy.file: (out / copy.copy).stat().st_mtime for copy in present}
    end = times.get("report.html", float("inf"))
    return [name for name, time in times.items() if time > end + _CLOCK_SLACK]
