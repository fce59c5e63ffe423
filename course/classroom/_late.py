"""What lateness costs."""

from dataclasses import dataclass
from datetime import timedelta
from math import ceil


@dataclass(frozen=True)
class LatePolicy:
    """Each started day after the due time costs a share of the score.

    Attributes
    ----------
    percent_per_day : the share of the earned score that each day costs.
    grace_minutes : work that is no later than this is on time.
    max_days : work that is later than this earns nothing; None sets no limit.
    """

    percent_per_day: float = 0
    grace_minutes: float = 0
    max_days: float | None = None

    def factor(self, lateness: timedelta) -> float:
        """Return the fraction of the score that is kept.

        >>> LatePolicy(percent_per_day=10).factor(timedelta(hours=25))
        0.8
        """
        if lateness <= timedelta(minutes=self.grace_minutes):
            return 1.0
        days = lateness / timedelta(days=1)
        if self.max_days is not None and days > self.max_days:
            return 0.0
        return max(0.0, (100 - self.percent_per_day * ceil(days)) / 100)
