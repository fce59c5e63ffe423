"""Marking the parts of one problem in turn: follow-through and diagnosis."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np

from course.marking._answer import listing
from course.marking._filters import Designed
from course.marking._forms import Unread, read_record
from course.marking._function import Function
from course.marking._keys import Target
from course.marking._mark import Mistake, PartMark, Status
from course.marking._record import UNANSWERED


class Solver(Protocol):
    """A problem, as marking sees it."""

    @property
    def marks(self) -> Mapping[str, float]:
        """What each part is worth, in the order of working."""

    @property
    def mistakes(self) -> Mapping[str, Mistake]:
        """The known mistakes, by name."""

    def target(self, part: str, carried: Mapping[str, Any], mistake: str = "") -> Target | None:
        """Return where `carried` earlier answers, and perhaps a mistake, lead; None if nowhere."""


@dataclass
class Judge:
    """The marking of one set of answers. Parts are taken in order, since later ones follow on."""

    solver: Solver
    records: Mapping[str, Any]
    #: The value of each part that could be read.
    values: dict[str, Any] = field(default_factory=dict)
    verdicts: dict[str, PartMark] = field(default_factory=dict)
    #: The earlier answers that later parts may be worked from.
    carried: dict[str, Any] = field(default_factory=dict)

    def mark(self) -> dict[str, PartMark]:
        """Return each part's mark."""
        unread = {}
        for part in self.solver.marks:
            try:
                record = self.records.get(part, UNANSWERED)
                self.values[part] = read_record(self._key(part).answer, record)
            except Unread as reason:
                unread[part] = self._verdict(part, reason.status, str(reason))
        with np.errstate(all="ignore"):
            for part in self.solver.marks:
                self.verdicts[part] = unread.get(part) or self._judge(part, self.values[part])
        return self.verdicts

    def _key(self, part: str) -> Target:
        key = self.solver.target(part, {})
        assert key is not None
        return key

    def _verdict(
        self, part: str, status: Status, message: str, mistakes: tuple[str, ...] = ()
    ) -> PartMark:
        worth = self.solver.marks[part]
        score = worth if status in ("right", "follow_through") else 0
        return PartMark(status, score, worth, message.strip(), mistakes)

    def _judge(self, part: str, value: Any) -> PartMark:
        earned = self._earned(part, value)
        if earned:
            self.carried[part] = value
            return earned
        own = self.solver.target(part, self.carried) or self._key(part)
        # A value may look like the example and still fail the rule; no mistake explains that.
        suspects = [] if _safely(lambda: own.resembles(value)) else self._suspects(part, value)
        verdict = self._lost(part, value, suspects, own)
        if suspects or _safely(lambda: own.answer.plausible(value, own.value)):
            self.carried[part] = value
        return verdict

    def _earned(self, part: str, value: Any) -> PartMark | None:
        """Return full marks if `value` is right, or right given the student's earlier answers."""
        sound = {p: v for p, v in self.carried.items() if self.verdicts[p].status == "right"}
        slips = {p: v for p, v in self.carried.items() if self.verdicts[p].status == "wrong"}
        # An answer may have been worked from the rounded values as typed, or from unrounded ones.
        for carried in ({}, sound, slips, self.carried):
            target = self.solver.target(part, carried)
            if target is None or not _accepts(target, value):
                continue
            if carried.keys() <= sound.keys():
                return self._verdict(part, "right", f"Right. {target.remark(value)}")
            used = self._relied_on(list(slips), part, value, carried)
            source = listing([f"`{name}`" for name in used]) or "earlier working"
            message = f"This follows correctly from your {source}, so it earns its marks."
            return self._verdict(part, "follow_through", f"{message} {target.remark(value)}")
        return None

    def _relied_on(
        self, slips: list[str], part: str, value: Any, carried: Mapping[str, Any]
    ) -> list[str]:
        """Return the slips without which `value` would not follow, or all if no one is needed."""

        def follows_without(slip: str) -> bool:
            target = self.solver.target(part, {p: v for p, v in carried.items() if p != slip})
            return target is not None and _accepts(target, value)

        return slips if len(slips) < 2 else [s for s in slips if not follows_without(s)] or slips

    def _lost(self, part: str, value: Any, suspects: list[str], own: Target) -> PartMark:
        charged = {name for verdict in self.verdicts.values() for name in verdict.mistakes}
        if charged.intersection(suspects) and not own.answer.guessable:
            message = "This repeats the mistake above, which costs you only once."
            return self._verdict(part, "follow_through", message)
        advice = _safely(lambda: own.advise(value)) or ""
        if not suspects:
            return self._verdict(part, "wrong", f"Not right. {advice}")
        fresh = tuple(name for name in suspects if name not in charged)
        explained = " Or perhaps: ".join(self.solver.mistakes[name].markdown() for name in fresh)
        message = explained or "This repeats the mistake above."
        if isinstance(own.answer, Function | Designed):
            message += f" {advice}"
        return self._verdict(part, "wrong", message, fresh)

    def _suspects(self, part: str, value: Any) -> list[str]:
        """Return the mistakes that lead to `value` and best explain the other answers too."""
        support = {}
        for name in self.solver.mistakes:
            alone = self._leads_to(name, part, value, {})
            if (alone and self._fits_earlier(name)) or (
                self.carried and self._leads_to(name, part, value, self.carried)
            ):
                support[name] = sum(self._leads_to(name, p, v, {}) for p, v in self.values.items())
        best = max(support.values(), default=0)
        return [name for name, parts in support.items() if parts == best]

    def _fits_earlier(self, mistake: str) -> bool:
        return all(self._leads_to(mistake, p, v, {}) for p, v in self.carried.items())

    def _leads_to(self, mistake: str, part: str, value: Any, carried: Mapping[str, Any]) -> bool:
        target = self.solver.target(part, carried, mistake)
        return target is not None and bool(_safely(lambda: target.resembles(value)))


def _accepts(target: Target, value: Any) -> bool:
    return bool(_safely(lambda: target.accepts(value)))


def _safely(test: Callable[[], Any]) -> Any:
    """Return a test's result, or None if the student's value is too odd for it to finish."""
    try:
        return test()
    except Exception:
        return None
