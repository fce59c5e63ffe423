"""One specification, designed by every method and compared by cost and delay."""

from course.dsp.comparison._methods import METHODS, Candidate, candidate, compare

__all__ = ["METHODS", "Candidate", "candidate", "compare"]
