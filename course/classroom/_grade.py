"""`course grade`: collect, run, mark, attribute, adjust, and write the results."""

import contextlib
import os
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, replace
from datetime import datetime
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

from course._errors import CourseError
from course.classroom import _manifest
from course.classroom._assess import Assessment, Assessor, OtherIds
from course.classroom._attribute import Claim, Witnesses
from course.classroom._collect import Submission, collect
from course.classroom._manifest import Manifest
from course.classroom._outputs import check_lesson_url, check_out, own_files, write_outputs
from course.classroom._results import ClassResults, Flag, StudentResult
from course.classroom._runner import _folder
from course.classroom._runner._confine import Confinement
from course.classroom._runner._limits import DEFAULT_MEMORY, DEFAULT_TIMEOUT, Limits
from course.classroom._runner._preload import libraries
from course.classroom._runner._supervise import open_runner
from course.classroom._scoring import Marker, describe_questions, total, with_lateness, with_marks
from course.classroom._sheets import (
    Adjustments,
    Overrides,
    Student,
    encoding_doubt,
    find_overrides,
    fold,
    read_overrides,
    read_roster,
)
from course.classroom._store import Store

MAX_JOBS = 64
_MOST_JOBS_UNASKED = 8


def grade(
    assignment: Path,
    submissions: Path,
    *,
    roster: Path | None = None,
    out: Path | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    jobs: int | None = None,
    memory: int = DEFAULT_MEMORY,
    solutions: bool | None = None,
    lesson_url: str = "",
    rerun: bool = False,
    console: Console | None = None,
) -> ClassResults:
    """Grade a class, and write grades.csv, the feedback pages and the report into `out`.

    Parameters
    ----------
    assignment : the folder that `course release` made.
    submissions : a folder, a zip or one notebook.
    timeout : seconds for each cell.
    jobs : how many notebooks run at once; by default, one for each core up to eight.
    memory : MB that a notebook may take, on top of the loaded libraries.
    solutions : whether feedback pages show worked solutions; by default, as the TOML file says.
    lesson_url : the web book's address, or a pattern with `{lesson}` in it, for links to lessons.
    rerun : run even the notebooks that have not changed.
    """
    console = console or Console()
    limits, jobs, confinement = Limits(timeout, memory), _jobs(jobs), Confinement.available()
    manifest = _manifest.load(assignment)
    release = assignment if assignment.is_dir() else assignment.parent
    out = out or release / "graded"
    check_out(out)
    check_lesson_url(lesson_url)
    questions = describe_questions(manifest)
    sheet = find_overrides(out)
    witnesses = Witnesses(
        read_roster(roster) if roster else None, read_overrides(sheet, questions), manifest.name
    )
    notes = tuple(filter(None, map(encoding_doubt, filter(None, [roster, sheet]))))
    ours = [out, *own_files(out), release / "handout", release / "keys"]
    skip = [path for path in ours if not submissions.resolve().is_relative_to(path.resolve())]
    private = [release, submissions, out, *filter(None, [roster])]
    marker = Marker(manifest, solutions=manifest.solutions if solutions is None else solutions)

    with collect(submissions, skip) as files, _resumable(console), _progress(console) as progress:
        store = _store(out, manifest, limits, confinement, rerun)
        _say(console, confinement.describe(), "" if confinement.complete else "bold red")
        with open_runner(limits, confinement, _libraries(files), private) as runner:
            assessor = Assessor(manifest, runner, marker, store, witnesses.other_ids)
            with contextlib.closing(assessor.assess(files, jobs)) as assessed:
                assessments = list(progress.track(assessed, len(files), description="Grading"))
        students = _rows(manifest, witnesses, assessments)
        results = ClassResults(
            manifest.title,
            questions,
            students,
            confinement.describe(),
            confinement.complete,
            notes,
            lesson_url,
        )
        writing = progress.add_task("Writing", total=len(students))
        notices = write_outputs(results, out, lambda: progress.advance(writing))
    reused = sum(not file.problem and file.digest not in assessor.ran for file in files)
    for line in (*notes, *notices, *_summary(students, reused, out)):
        _say(console, line)
    return results


def grade_one(
    manifest: Manifest,
    folder: Path,
    *,
    ids: Sequence[str] = (),
    name: str = "",
    submitted: datetime | None = None,
    due: datetime | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    memory: int = 300,
    hidden: Iterable[Path] = (),
) -> StudentResult:
    """Grade what one known student sent, and write nothing. `ids` are all that student's ids."""
    student = Student(next(filter(None, ids), ""), name, tuple(ids))

    def is_foreign(typed_id: str) -> bool:
        return bool(student.ids) and fold(typed_id) not in map(fold, student.ids)

    def other_ids(_: Submission, typed_id: str) -> Sequence[str]:
        return student.ids if is_foreign(typed_id) else ()

    assessments = _assess_alone(manifest, folder, Limits(timeout, memory), other_ids, hidden)
    best = max(
        assessments, key=lambda a: (not a.submission.problem, not a.foreign, total(a.questions))
    )
    if not student.ids:
        student = Student(best.typed_id, name or best.typed_name)
    claim = Claim(best, student)
    if not best.submission.problem and not best.typed_id:
        claim = claim.flagged("id-blank", "No id was typed.")
    elif best.typed_id and is_foreign(best.typed_id):
        claim = claim.flagged("id-mistyped", f"The id typed, {best.typed_id}, is not the sender's.")
    if len(assessments) > 1:
        detail = f"Of the {len(assessments)} files sent, {best.submission.file} counts."
        claim = claim.flagged("several-files", detail)
    return _row(manifest, claim, Adjustments(submitted=submitted), due)


def _assess_alone(
    manifest: Manifest, folder: Path, limits: Limits, other_ids: OtherIds, hidden: Iterable[Path]
) -> list[Assessment]:
    confinement, marker = Confinement.available(), Marker(manifest, solutions=manifest.solutions)
    with (
        collect(folder) as files,
        _folder.temporary() as out,
        open_runner(limits, confinement, _libraries(files), [folder, *hidden]) as runner,
    ):
        store = _store(out, manifest, limits, confinement, rerun=False)
        assessments = Assessor(manifest, runner, marker, store, other_ids).assess(files, jobs=1)
        return sorted(assessments, key=lambda assessment: assessment.submission.file)


def _store(
    out: Path, manifest: Manifest, limits: Limits, confinement: Confinement, rerun: bool
) -> Store:
    conditions = [manifest.digest, float(limits.timeout), limits.memory, asdict(confinement)]
    return Store(out, conditions, forget=rerun)


def _libraries(files: Iterable[Submission]) -> set[str]:
    return set().union(*(libraries(file.read().code) for file in files if not file.problem))


def _jobs(jobs: int | None) -> int:
    if jobs is None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        return min(cores or 1, _MOST_JOBS_UNASKED)
    if not 1 <= jobs <= MAX_JOBS:
        raise CourseError(
            f"--jobs is {jobs}. Give the number of notebooks to run at once, from 1 to {MAX_JOBS}."
        )
    return jobs


def _rows(
    manifest: Manifest, witnesses: Witnesses, assessments: list[Assessment]
) -> tuple[StudentResult, ...]:
    """Return a row for every file, and for every student on the roster who sent none."""
    roster, overrides = witnesses.roster, witnesses.overrides
    roster = roster and roster.preferring(assessment.typed_id for assessment in assessments)
    assessments = sorted(assessments, key=lambda assessment: assessment.submission.file)
    claims = replace(witnesses, roster=roster).attribute(assessments)
    present = {fold(claim.student.student_id) for claim in claims}
    missing = [s for s in (roster.students if roster else ()) if fold(s.student_id) not in present]
    everyone = [*missing, *(claim.student for claim in claims)]
    overrides.check([i for s in everyone for i in s.ids], [a.submission.file for a in assessments])
    rows = [_missing(manifest, student, overrides) for student in missing]
    for claim in claims:
        changes = overrides.of(*claim.student.ids, claim.submission.file)
        rows.append(_row(manifest, claim, changes, changes.due(manifest.due)))
    return tuple(sorted(rows, key=_place))


def _place(row: StudentResult) -> tuple[object, ...]:
    return not row.student_id, fold(row.student_id), row.status == "superseded", row.file


def _missing(manifest: Manifest, student: Student, overrides: Overrides) -> StudentResult:
    row = StudentResult(
        student.student_id,
        student.name,
        "missing",
        cause="Nothing was handed in.",
        aliases=student.ids[1:],
    )
    return with_marks(row, overrides.of(*student.ids), manifest)


def _row(
    manifest: Manifest, claim: Claim, changes: Adjustments, due: datetime | None
) -> StudentResult:
    student, work, submission = claim.student, claim.assessment, claim.submission
    unreadable = (Flag("unreadable", submission.problem),) if submission.problem else ()
    row = StudentResult(
        student.student_id,
        student.name,
        "unreadable" if unreadable else "graded",
        flags=(*unreadable, *claim.flags, *work.flags),
        file=submission.file,
        cause=submission.problem,
        submitted=submission.submitted or student.submitted,
        aliases=student.ids[1:],
    )
    if claim.superseded:
        return replace(row, status="superseded", cause="Another of your files counts instead.")
    row = replace(
        row,
        questions=work.questions,
        failed_cells=work.failed_cells,
        submitted=changes.submitted or row.submitted,
    )
    row = with_marks(row, changes, manifest)
    due = due or manifest.due
    return with_lateness(row, manifest, due, waived=changes.waived, marked=submission.late)


@contextlib.contextmanager
def _resumable(console: Console) -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        _say(console, "Interrupted. Nothing is lost: run the same command again to carry on.")
        raise


def _progress(console: Console) -> Progress:
    columns = "{task.description}", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn()
    return Progress(*columns, console=console, refresh_per_second=4, disable=console.quiet)


def _say(console: Console, text: str, style: str = "") -> None:
    console.print(text, style=style, markup=False, highlight=False, emoji=False, soft_wrap=True)


def _summary(students: Sequence[StudentResult], reused: int, out: Path) -> Iterator[str]:
    statuses = Counter(student.status for student in students)
    yield ", ".join(f"{count} {status}" for status, count in sorted(statuses.items())) + "."
    if reused:
        yield f"Unchanged, and so not run again: {reused}."
    if flags := Counter(code for s in students for code in {flag.code for flag in s.flags}):
        yield "Flags: " + ", ".join(f"{n} {code}" for code, n in sorted(flags.items())) + "."
    if waiting := sum(q.awaiting_mark for student in students for q in student.questions):
        sheet = find_overrides(out)
        yield f"Answers that await your mark: {waiting}. Fill in {sheet}, and grade again."
    yield f"Open {out / 'report.html'}. The grades are in {out / 'grades.csv'}."
