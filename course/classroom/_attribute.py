"""Whose each notebook is, and which of a student's files counts.

The witnesses, most believed first: the instructor's overrides sheet, the name that the LMS gave the
file, the id typed in the notebook, and a roster id in the file's own name. Wherever they disagree
or fall silent, a flag says so.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

from course.classroom._assess import Assessment
from course.classroom._collect import Submission
from course.classroom._results import IDENTITY, Flag
from course.classroom._scoring import total
from course.classroom._sheets import Overrides, Roster, Student, fold
from course.classroom._sheets._values import letters

_SETTLE = "To settle it, put the file and the right id on a row of the overrides sheet."
_SHORTEST_ID_IN_A_NAME = 3
_MOST_LISTED = 5


@dataclass(frozen=True)
class Claim:
    """A notebook, and the person whom it is credited to."""

    assessment: Assessment
    student: Student  # with an empty id if nobody can be named
    flags: tuple[Flag, ...] = ()
    confirmed: bool = False  # by the instructor, or by the LMS
    settled: bool = False  # by the instructor
    superseded: bool = False

    @property
    def submission(self) -> Submission:
        return self.assessment.submission

    @property
    def doubtful(self) -> bool:
        return any(flag.code.startswith(IDENTITY) for flag in self.flags)

    def flagged(self, code: str, detail: str) -> "Claim":
        cure = f" {_SETTLE}" * code.startswith(IDENTITY)
        return replace(self, flags=(*self.flags, Flag(code, detail + cure)))


@dataclass(frozen=True)
class Witnesses:
    """What is known about a class, apart from its notebooks."""

    roster: Roster | None
    overrides: Overrides
    assignment: str  # its name, which is no student's

    def other_ids(self, submission: Submission, typed_id: str) -> Sequence[str]:
        """Return the ids that a notebook's owner may have used, if the typed one is not theirs."""
        owner = self._assigned(submission) or self._uploader(submission) or self._named(submission)
        if owner is None:
            return [] if typed_id or submission.lms else [self._label(submission)]
        ids = [*owner.ids, *(i.partition("@")[0] for i in owner.ids if "@" in i)]
        return [] if self._is_theirs(typed_id, owner) else ids

    def attribute(self, assessments: Sequence[Assessment]) -> list[Claim]:
        """Return a claim for every assessment, with at most one that counts for each person."""
        typed = {self._find(assessment.typed_id) for assessment in assessments}
        claims = [self._claim(assessment, typed) for assessment in assessments]
        claims = _with_sibling_ids(claims if self.roster else self._without_roster(claims))
        by_person = defaultdict(list)
        for claim in claims:
            by_person[fold(claim.student.student_id) or _sender(claim.submission)].append(claim)
        return [claim for group in by_person.values() for claim in _resolve(group)]

    def _label(self, submission: Submission) -> str:
        """Return the part of a plain file's path that may be an id: `jdoe` in jdoe/hw3.ipynb."""
        stem, folder = _stem(submission.file), PurePosixPath(submission.file).parent.name
        as_posted = re.fullmatch(rf"{re.escape(self.assignment)}(-(copy)?\d+)?", stem, re.I)
        return folder.removesuffix(".zip") if as_posted else stem

    def _without_roster(self, claims: list[Claim]) -> list[Claim]:
        """Check each file against the ids that the other files make known."""
        uploaders = {fold(claim.student.student_id) for claim in claims if claim.confirmed}
        pairs = [(self._label(c.submission), c.assessment.typed_id) for c in claims]
        typed = {fold(typed_id) for _, typed_id in pairs if typed_id}
        agreed = {fold(label) for label, i in pairs if label and fold(label) == fold(i)}

        def checked(claim: Claim, label: str, typed_id: str) -> Claim:
            key, owner = fold(typed_id), claim.student
            if claim.settled:
                return claim
            if claim.confirmed and key in uploaders and key != fold(owner.student_id):
                detail = f"{_who(owner)} uploaded it, but typed the id of {typed_id}."
                return replace(claim, flags=()).flagged("identity-mismatch", detail)
            if claim.submission.lms or not (label and agreed):
                return claim  # nothing shows that files are named for their owners
            if not owner.student_id:
                return _by_file_name(claim.assessment, Student(label, owner.name))
            if key not in fold(label) and (fold(label) in typed or key in agreed):
                detail = f"The file is named for {label}, but has the id of {typed_id}."
                return claim.flagged("identity-mismatch", detail)
            return claim

        return [checked(claim, *pair) for claim, pair in zip(claims, pairs, strict=True)]

    def _find(self, student_id: str) -> Student | None:
        return self.roster.find(student_id) if self.roster and student_id else None

    def _is_theirs(self, typed_id: str, student: Student) -> bool:
        return self._find(typed_id) == student or fold(typed_id) in map(fold, student.ids)

    def _assigned(self, submission: Submission) -> Student | None:
        owner = self.overrides.owner(submission.file)
        return (self._find(owner) or Student(owner, "")) if owner else None

    def _uploader(self, submission: Submission) -> Student | None:
        if self.roster:
            return self.roster.uploader(submission)
        if submission.lms == "blackboard":  # the only LMS that gives an id which people know
            return Student(submission.lms_id, submission.lms_name)
        return None

    def _named(self, submission: Submission) -> Student | None:
        """Return the one student whose id is in a path that no LMS wrote."""
        words = re.findall(rf"[^\W_]{{{_SHORTEST_ID_IN_A_NAME},}}", submission.file)
        names = [_stem(submission.file), *submission.file.split("/")[:-1], *words]
        found = set() if submission.lms else set(filter(None, map(self._find, names)))
        return found.pop() if len(found) == 1 else None

    def _claim(self, assessment: Assessment, typed: set[Student | None]) -> Claim:
        submission, name = assessment.submission, assessment.typed_name
        if student := self._assigned(submission):
            known = replace(student, name=student.name or name or submission.lms_name)
            claim = Claim(assessment, known, confirmed=True, settled=True)
            if self.roster and not self._find(student.student_id):
                detail = f"The overrides sheet gives it to {student.student_id}, who is not listed."
                return claim.flagged("not-on-roster", detail)
            return claim
        if student := self._uploader(submission):
            return self._uploaded(assessment, student)
        if student := self._find(assessment.typed_id):
            return self._typed(assessment, student, typed)
        if student := self._named(submission):
            return _by_file_name(assessment, student)
        return self._unlisted(assessment)

    def _uploaded(self, assessment: Assessment, student: Student) -> Claim:
        typed_id = assessment.typed_id
        named = replace(student, name=student.name or assessment.typed_name)
        claim = Claim(assessment, named, confirmed=True)
        if assessment.submission.problem or self._is_theirs(typed_id, student):
            return claim
        if not typed_id:
            return claim.flagged("id-blank", "No id was typed; the LMS says whose it is.")
        if other := self._find(typed_id):
            detail = f"{_who(student)} uploaded it, but typed the id of {_who(other)}."
            return claim.flagged("identity-mismatch", detail)
        detail = (
            f"The id typed, {typed_id}, is not the one known for its uploader, {_who(student)}."
        )
        return claim.flagged("id-mistyped", detail)

    def _typed(self, assessment: Assessment, student: Student, typed: set[Student | None]) -> Claim:
        submission, claim = assessment.submission, Claim(assessment, student)
        if (named := self._named(submission)) and named != student:
            detail = f"The file is named for {_who(named)}, but has the id of {_who(student)}."
            owner = student if named in typed else named
            return Claim(assessment, owner).flagged("identity-mismatch", detail)
        if submission.lms:
            listed = self.roster and self.roster.lms == submission.lms
            if listed or _differ(student.name, submission.lms_name):
                uploader = submission.lms_name or submission.lms_id
                detail = f"It has the id of {_who(student)}, but {uploader} uploaded it."
                return claim.flagged("identity-mismatch", detail)
        elif _differ(student.name, assessment.typed_name):
            detail = f"It has the id of {_who(student)}, but the name {assessment.typed_name}."
            return claim.flagged("identity-mismatch", detail)
        return claim

    def _unlisted(self, assessment: Assessment) -> Claim:
        submission, typed_id = assessment.submission, assessment.typed_id
        name = assessment.typed_name or submission.lms_name
        claim = Claim(assessment, Student(typed_id, name))
        if not typed_id:
            if assessment.marked_as and not self.roster:
                return _by_file_name(assessment, Student(assessment.marked_as, name))
            return claim.flagged("identity-missing", "No id could be read from it.")
        if self.roster:
            near = self.roster.similar(typed_id)
            hint = f" It is one keystroke from that of {_who(near)}." if near else ""
            return claim.flagged("identity-unknown", f"{typed_id} is not on the roster.{hint}")
        if _differ(name, submission.lms_name):
            detail = f"{submission.lms_name} uploaded it, but the name in it is {name}."
            return claim.flagged("identity-mismatch", detail)
        return claim


def _by_file_name(assessment: Assessment, student: Student) -> Claim:
    typed = f"the id typed is {assessment.typed_id}" if assessment.typed_id else "it gives no id"
    detail = f"Only the file's name says that it is from {_who(student)}: {typed}."
    return Claim(assessment, student).flagged("identity-from-file", detail)


def _sender(submission: Submission) -> tuple[str, str]:
    return (submission.lms, submission.lms_id) if submission.lms else ("", submission.file)


def _with_sibling_ids(claims: list[Claim]) -> list[Claim]:
    """Keep one uploader's files together, under the id of the one that counts if it has any."""
    by_sender = defaultdict(list)
    for claim in claims:
        if not claim.confirmed:
            by_sender[_sender(claim.submission)].append(claim)
    together = [claim for claim in claims if claim.confirmed]
    for group in by_sender.values():
        best = max(group, key=lambda claim: (bool(claim.student.student_id), _rank(claim)))
        ids = sorted({fold(claim.student.student_id) for claim in group} - {""})
        for claim in group:
            if claim.student.student_id != best.student.student_id:
                claim = replace(claim, student=best.student, flags=best.flags)
            if len(ids) > 1:
                detail = f"One person uploaded files with different ids: {_listed(ids)}."
                claim = claim.flagged("identity-mismatch", detail)
            together.append(claim)
    return together


def _resolve(claims: list[Claim]) -> Iterator[Claim]:
    """Sort out the files that bear one id: several people's, or one person's several."""
    people = defaultdict(list)
    for claim in claims:
        people[_author(claim, claims)].append(claim)
    for group in people.values():
        others = [
            c.submission.file for other in people.values() if other is not group for c in other
        ]
        for claim in _choose(group):
            if others and not claim.confirmed:
                detail = f"Somebody else's file has the same id: {_listed(others)}."
                claim = _shared(claim, claims).flagged("identity-shared", detail)
            elif others:
                claim = claim.flagged("id-shared", f"The same id is typed in {_listed(others)}.")
            yield claim


def _author(claim: Claim, claims: list[Claim]) -> object:
    """Return something that is the same for one person's files, and differs between people's."""
    if claim.confirmed or (not claim.submission.lms and any(other.settled for other in claims)):
        return ""
    if claim.submission.lms:
        return _sender(claim.submission)
    names = [other.assessment.typed_name for other in claims]
    alike = (name for name in names if name and not _differ(name, claim.assessment.typed_name))
    return "typed", next(alike, "")


def _shared(claim: Claim, claims: list[Claim]) -> Claim:
    """Show the author's own name, and withhold an id that is known to be somebody else's."""
    name = claim.submission.lms_name or claim.assessment.typed_name or claim.student.name
    taken = any(other.confirmed for other in claims)
    if taken or (claim.doubtful and not all(other.doubtful for other in claims)):
        return replace(claim, student=Student("", name))
    return claim


def _rank(claim: Claim) -> tuple[object, ...]:
    work, submission = claim.assessment, claim.submission
    usable = not submission.problem, not work.foreign, work.attempted
    return claim.settled, usable, submission.order, not claim.doubtful, total(work.questions)


def _choose(claims: list[Claim]) -> Iterable[Claim]:
    """Let one of a person's files count, and say why."""
    if len(claims) == 1:
        return claims
    best, *rest = sorted(claims, key=_rank, reverse=True)
    reasons = (
        "the overrides sheet names it",
        "the others are unreadable, blank or for another assignment",
        "it is the latest",
    )
    steps = zip(reasons, _rank(best), _rank(rest[0]), strict=False)
    told = next((reason for reason, ours, theirs in steps if ours != theirs), "")
    others = _listed([claim.submission.file for claim in rest])
    reason = told or "none of the others scores more, and nothing says which is the latest"
    if not told and best.doubtful != rest[0].doubtful:
        reason = "there is no doubt whose it is"
    best = best.flagged("several-files", f"This file counts, as {reason}. Also sent: {others}.")
    unsigned = not all(c.submission.lms or c.assessment.typed_name for c in (best, rest[0]))
    if not told and unsigned and best.submission.digest != rest[0].submission.digest:
        best = best.flagged("identity-shared", "Nothing shows that one person wrote them all.")
    detail = f"{best.submission.file} counts instead."
    return [best, *(replace(c, superseded=True).flagged("several-files", detail) for c in rest)]


def _differ(one: str, other: str) -> bool:
    """Whether two names have no word in common. Nicknames and run-together names get the benefit.

    >>> _differ("Jane Doe", "doejanemarie"), _differ("Jane Doe", "Al Smith"), _differ("Jane", "")
    (False, True, False)
    """

    def within(name: str, whole: str) -> bool:
        words = map(letters, re.split(r"[\s,-]+", name))
        return any(len(word) > 1 and word in letters(whole) for word in words)

    known = letters(one) and letters(other) and letters(one) != letters(other)
    return bool(known) and not within(one, other) and not within(other, one)


def _stem(file: str) -> str:
    return re.split(r"(?i)( ?\(\d+\))?\.ipynb|\.\w+$", PurePosixPath(file).name)[0]


def _who(student: Student) -> str:
    return f"{student.name} ({student.student_id})" if student.name else student.student_id


def _listed(items: Sequence[str]) -> str:
    more = len(items) - _MOST_LISTED
    return ", ".join(items[:_MOST_LISTED]) + f" and {more} more" * (more > 0)
