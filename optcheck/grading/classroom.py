"""A grading run: judge what is new, then write every output afresh from the records."""

import os
import re
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path

from tqdm import tqdm

from ..errors import MAKE_ROOM, SHORTAGES, InputError
from .assignment import Assignment
from .assignment.forbidden import likely_meant
from .assignment.model import kind_of
from .changes import Marks, last_marks, list_changes, remember
from .gradebook import Gradebook, enrol, manual_of
from .gradebook.staleness import dropped, refuse_stale
from .intake import Student, Submission, open_download
from .likeness import find_similar
from .marks.grade import grade_student
from .marks.manual import Manual, sync_manual
from .outputs.summary import Summary
from .outputs.writing import write_grades, write_reports
from .results_folder import MANUAL, PRIVATE, kept_warnings, open_results, require_own_place
from .running.job import Job, make_job
from .running.stored_findings import Record, Store, TaskRecord
from .teacher_files.sheet import folded
from .uploads import ARCHIVES, write_uploads

Runner = Callable[[Iterable[Job]], Generator[tuple[str, Record], None, None]]

_NOTHING = TaskRecord.failing("no-code", "Nothing was handed in.")
_STALE = "The submission or the assignment has changed since this was graded."


def grade_class(
    assignment: Assignment,
    download_path: Path,
    out: Path,
    run: Runner,
    *,
    teachers_files: Sequence[Path] = (),
    book: Gradebook | None = None,
    only: Sequence[str] = (),
) -> Summary:
    """Grade a download into `out`. With `only`, those students are run again and no others."""
    given = [*teachers_files, *([book.path] if book else [])]
    warnings = require_own_place(out, download_path, given)
    if not book:
        refuse_stale(out)
    own = [out, *given]
    secrets = tuple(path.resolve() for path in (download_path, *own))
    functions = [name for task in assignment.task for name in task.function_names]
    with open_download(download_path, functions, own, book.students if book else ()) as download:
        roster = enrol(download, book)
        roster.submissions.sort(key=_by_name)
        submissions, works = roster.submissions, roster.works
        students = [submission.student for submission in submissions]
        listed = [*roster.others, *students]
        chosen = _chosen(download_path, submissions, only)
        others = [*ARCHIVES, "similar.csv", *["gradebook.csv"] * bool(book)]
        with open_results(out, [download_path, *given], students, others) as folder:
            summary = Summary(assignment.heading, assignment.max_score, warnings)
            summary.warnings += _oversights(assignment, works, download.ignored)
            summary.warnings += roster.warnings
            summary.warnings += [] if book else dropped(out)
            store = Store(out / PRIVATE)
            # Read before the long part, to find mistakes, and after it, to find new marks.
            sync_manual(out / MANUAL, assignment, listed)
            summary.judged, stale, lacks = _judge(assignment, works, chosen, secrets, store, run)
            marks, warnings = sync_manual(out / MANUAL, assignment, listed)
            summary.warnings += warnings
            old, new = last_marks(out), Marks.begin(assignment)
            summary.warnings += _other_title(old, new, marks.values())
            grades = (
                grade_student(
                    assignment,
                    replace(s, remarks=(*s.remarks, _STALE)) if s.author in stale else s,
                    _record(assignment, s, store),
                    manual_of(s, marks),
                )
                for s in submissions
            )
            folder.keep_edited()
            write_grades(folder, assignment, new.noting(grades), summary)
            folder.retire("feedback/")
            record_of = partial(_record, assignment, store=store)
            write_uploads(folder, assignment, roster, marks, record_of, summary)
            summary.changes = list_changes(out, old, new) if old else None
            summary.warnings[:0] = [*summary.mistake_warnings, *kept_warnings(out, folder.copies)]
            summary.likeness = find_similar(assignment, submissions, store.load, teachers_files)
            write_reports(folder, summary)
            # Only now, so that a submission which needs too much does not hold up others' marks.
            if lacks:
                cause = f"some work is left ungraded, since {lacks[0]} where it was run"
                raise InputError(out / "grades.csv", f"{cause}. {MAKE_ROOM}")
            remember(out, new)
            folder.finish()
    return summary


def _judge(
    assignment: Assignment,
    submissions: Sequence[Submission],
    chosen: set[Student],
    secrets: tuple[Path, ...],
    store: Store,
    run: Runner,
) -> tuple[int, set[Student], list[str]]:
    """How many were run, who is out of date because others were chosen, and what ran short."""
    stale, judged = set(), 0
    lacks: list[str] = []
    handed_in = [s for s in submissions if s.nodes and not s.obstacle]

    def jobs() -> Iterator[Job]:
        for submission in handed_in:
            job = make_job(assignment, submission, secrets)
            record = store.load(job.key)
            current = record is not None and record.fingerprint == job.fingerprint
            due = record is None or not (current and record.settled)
            if submission.student in chosen or (due and not chosen):
                yield job
                continue
            if record and not current:
                stale.add(submission.student)
            progress.update()

    # Off a terminal the bar would fill a log, so there it is drawn seldom.
    pause = 0.1 if os.isatty(2) else 10
    progress = tqdm(
        total=len(handed_in), unit=" students", leave=False, mininterval=pause, delay=pause
    )
    with progress, closing(run(jobs())) as results:
        for key, record in results:
            store.save(key, record)
            obstacles = (task.obstacle for task in record.tasks.values())
            lacks += [found.message for found in obstacles if found and found.message in SHORTAGES]
            judged += 1
            progress.update()
    return judged, stale, lacks


def _record(assignment: Assignment, submission: Submission, store: Store) -> Record:
    if submission.obstacle:
        unread = TaskRecord.failing("grader-error", submission.obstacle)
        return Record(tasks={task.name: unread for task in assignment.task})
    if submission.nodes:
        return store.load(submission.author.key) or Record()
    return Record(tasks={task.name: _NOTHING for task in assignment.task})


def _chosen(
    download: Path, submissions: Sequence[Submission], names: Sequence[str]
) -> set[Student]:
    authors = {who: s.author for s in submissions for who in (s.student, s.author)}
    for name in names:
        if not any(who.is_called(name) for who in authors):
            raise InputError(download, f"has no student with the name or id {name!r}")
    return {author for who, author in authors.items() if any(map(who.is_called, names))}


def _oversights(
    assignment: Assignment, submissions: Sequence[Submission], ignored: Sequence[str]
) -> Iterator[str]:
    if shown := [name for name in ignored if not name.startswith(".")]:
        yield f"Not taken for submissions: {', '.join(shown[:10])}{', …' * (len(shown) > 10)}."
    for name in dict.fromkeys(name for task in assignment.task for name in task.forbidden):
        if meant := likely_meant(name):
            yield f"The forbidden {name!r} is of no installed package. Did you mean {meant!r}?"
    for extension in dict.fromkeys(task.extension for task in assignment.task if task.extension):
        for task in assignment.task:
            if task.extension is None and kind_of(task.name) in extension.names:
                yield (
                    f"{extension.name} adds to {task.name}, but that [[task]] does not name it as "
                    "its extension, so the additions were not used."
                )
    for name in assignment.students:
        if not any(submission.student.is_called(name) for submission in submissions):
            yield f"The assignment has [students.{name}], but nobody has that name or id."
    if assignment.late.due and not any(s.time or s.late for s in submissions):
        yield "The download does not say who was late. Enter days_late in manual.csv."


def _other_title(old: Marks | None, new: Marks, entries: Iterable[Manual]) -> Iterator[str]:
    if old and old.title != new.title:
        yield f"This folder held the results of {old.title!r}, and now holds {new.title!r}." + (
            f" The marks, lateness and comments in {MANUAL} still count: clear them if this is"
            " another assignment."
        ) * any(entry != Manual() for entry in entries)


def _by_name(submission: Submission) -> tuple[str, str]:
    """With numbers in order: student-2 before student-10."""
    name = re.sub(r"\d+", lambda digits: digits[0].zfill(20), folded(submission.student.name))
    return name, submission.student.key
