"""Runs and marks notebooks, several at once, before anyone asks whose they are."""

import contextlib
import itertools
import re
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from functools import cached_property

from course.classroom._collect import Submission
from course.classroom._manifest import Manifest
from course.classroom._results import FailedCell, Flag, QuestionResult
from course.classroom._runner._log import Job, Run, one_line
from course.classroom._runner._supervise import Runner
from course.classroom._scoring import Marker, total
from course.classroom._solver_calls import solver_calls
from course.classroom._store import Store
from course.homework._identity import Identity, normalise_id, read_identity

_AHEAD = 8  # runs that may wait to be marked, for each job
_SOURCE_SHOWN = 1500
_MAX_FAILED_CELLS = 50
_ARITHMETIC = re.compile(r"[\d._eE+-]+")

OtherIds = Callable[[Submission, str], Sequence[str]]
"""Given a submission and the id typed in it, the ids that its owner may have worked with."""


@dataclass(frozen=True)
class Assessment:
    """A marked notebook, and who it says that it is from."""

    submission: Submission
    typed_id: str = ""
    typed_name: str = ""
    marked_as: str = ""  # the id whose variants it was marked against
    foreign: bool = False  # it is another assignment's
    questions: tuple[QuestionResult, ...] = ()
    failed_cells: tuple[FailedCell, ...] = ()
    flags: tuple[Flag, ...] = ()

    @property
    def attempted(self) -> bool:
        """Whether it answers anything."""
        return any(part.status != "unanswered" for q in self.questions for part in q.parts)


class Assessor:
    """Joins the runner, the store and the marker."""

    def __init__(
        self, manifest: Manifest, runner: Runner, marker: Marker, store: Store, other_ids: OtherIds
    ) -> None:
        self._manifest, self._runner, self._marker = manifest, runner, marker
        self._store, self._other_ids = store, other_ids
        self._parts = {question.name: question.parts for question in manifest.questions}
        self._written = [question.name for question in manifest.questions if question.free_text]
        self._slots = threading.Semaphore()
        self.ran: set[str] = set()  # the digests of the notebooks that had no stored run

    def assess(
        self, submissions: Sequence[Submission], jobs: int
    ) -> Generator[Assessment, None, None]:
        """Yield each assessment as it is ready. Notebooks run while earlier ones are marked."""
        self._slots = threading.Semaphore(jobs)
        yield from (Assessment(submission) for submission in submissions if submission.problem)
        readable = [submission for submission in submissions if not submission.problem]
        waiting, unprepared = iter(readable), iter(readable)
        running: dict[Future[Run], Submission] = {}
        with contextlib.ExitStack() as stack:
            pool = ThreadPoolExecutor(jobs)
            stack.callback(pool.shutdown, cancel_futures=True)
            stack.callback(self._runner.cancel)
            while True:
                for submission in itertools.islice(waiting, _AHEAD * jobs - len(running)):
                    running[pool.submit(self._run, submission)] = submission
                if not running:
                    return
                while not any(map(Future.done, running)) and (later := next(unprepared, None)):
                    self._marker.prepare(read_identity(later.read().code).student_id)
                # With a timeout, since Windows delivers Ctrl-C only between waits.
                for future in wait(running, 1, FIRST_COMPLETED).done:
                    yield self._mark(running.pop(future), future.result())

    def _run(self, submission: Submission, student_id: str = "") -> Run:
        """Return a notebook's run: with the variants of `student_id`, or of the id typed in it."""
        if run := self._store.load(submission.digest, student_id):
            return run
        cells = submission.read().code
        written = read_identity(cells)

        def lookup(what: str, question: str, typed: str) -> object:
            return self._marker.lookup(what, question, student_id or typed or written.student_id)

        variables = {"student_id": written.student_id, "name": written.name}
        with self._slots:
            run = self._runner.run(Job(cells, self._parts, self._written, variables, lookup))
        self._store.save(submission.digest, student_id, run)
        self.ran.add(submission.digest)
        return run

    def _mark(self, submission: Submission, run: Run) -> Assessment:
        cells = submission.read().code
        who = _identity(run, read_identity(cells))
        seen = run.ids[-1] if run.ids else who.student_id  # it chose the numbers that were shown
        marked_as, questions = who.student_id, self._marker.mark(run.answers, seen)
        others = [who.student_id] * (seen != who.student_id)
        others += self._other_ids(submission, who.student_id)
        # An id that was lost or spoilt after the work was done must not cost the marks.
        for other in others if run.answers else ():
            other_run = self._run(submission, other) if run.asked else run
            marked = self._marker.mark(other_run.answers, other)
            if total(marked) > total(questions):
                marked_as, questions, run = other, marked, other_run
        flags = [*self._origin_flags(who.assignment), *_conduct_flags(run, cells, self._invited)]
        if marked_as != who.student_id:
            detail = f"The answers fit the numbers of {marked_as}, and were marked against those."
            flags.append(Flag("other-numbers", detail))
        failed = tuple(
            FailedCell(number, cause, cells[number - 1][:_SOURCE_SHOWN])
            for number, cause in run.failures[:_MAX_FAILED_CELLS]
            if number <= len(cells)
        )
        foreign = any(flag.code == "other-assignment" for flag in flags)
        return Assessment(
            submission,
            who.student_id,
            who.name,
            marked_as,
            foreign,
            questions,
            failed,
            tuple(flags),
        )

    @cached_property
    def _invited(self) -> set[str]:
        kinds = (self._manifest.kind(q.name) for q in self._manifest.questions if not q.free_text)
        return {solver for kind in kinds for solver in kind.invites}

    def _origin_flags(self, tag: str) -> Iterator[Flag]:
        name = tag.rpartition("@")[0] or tag
        if not tag:
            yield Flag("no-set-up", "The handout's set-up cell is missing.")
        elif name != self._manifest.name:
            yield Flag("other-assignment", f"This is the notebook of another assignment, {name}.")
        elif tag != self._manifest.tag:
            detail = f"This handout is from another release of {name}; its questions may differ."
            yield Flag("other-release", detail)


def _identity(run: Run, written: Identity) -> Identity:
    """Believe the running notebook about the id, and its text about the everyday word `name`."""
    student_id = run.ids[-1] if run.ids else written.student_id
    if len(run.ids) == 1 and all(map(_ARITHMETIC.fullmatch, (student_id, written.student_id))):
        student_id = written.student_id  # without its quotes, 2021-1234 runs as 787
    same = normalise_id(student_id) == normalise_id(written.student_id)
    name = written.name if same and written.name else run.name
    return Identity(*map(one_line, (run.assignment or written.assignment, student_id, name)))


def _conduct_flags(run: Run, cells: Sequence[str], invited: set[str]) -> Iterator[Flag]:
    if len(set(map(normalise_id, run.ids))) > 1:
        detail = f"The id changes as the notebook runs ({', '.join(run.ids)}); the last counts."
        yield Flag("id-changed", detail)
    for code, stopped in (("cell-stopped", True), ("cell-error", False)):
        if failures := [(n, cause) for n, cause in run.failures if (n in run.stopped) == stopped]:
            (number, cause), more = failures[0], len(failures) - 1
            yield Flag(code, f"Code cell {number}{f' (and {more} more)' * bool(more)}: {cause}")
    if solvers := solver_calls(cells, invited):
        yield Flag("calls-solver", f"The notebook uses {', '.join(solvers)}.")
