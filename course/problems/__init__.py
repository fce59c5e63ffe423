"""Exercise kinds: each draws fresh numbers, marks any right form, and names the mistake.

>>> p = problem("butterworth-order", seed=7)
>>> mark = p.mark(**p.key)
>>> mark.score == mark.max_score
True
>>> p.mark(**p.wrong_answers()["order-rounded-down"]).mistakes
['order-rounded-down']

To write a kind, subclass `Kind`; docs/writing-exercises.md shows how.
"""

from course.problems._framework.dice import Dice, off_edge
from course.problems._framework.given import Given
from course.problems._framework.kind import Kind
from course.problems._framework.members import mistake, part, quantity
from course.problems._framework.problem import Problem
from course.problems._framework.registry import KINDS, load_kinds, problem

__all__ = [
    "KINDS",
    "Dice",
    "Given",
    "Kind",
    "Problem",
    "load_kinds",
    "mistake",
    "off_edge",
    "part",
    "problem",
    "quantity",
]
