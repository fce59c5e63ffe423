"""The two-sided z-transform, its inverse and difference equations, exactly and with their steps."""

from course.dsp.transforms._difference import Solution, solve_difference
from course.dsp.transforms._division import LongDivision, long_division
from course.dsp.transforms._forward import ztransform
from course.dsp.transforms._inverse import Inverse, Term, inverse_ztransform, possible_rocs
from course.dsp.transforms._results import Transform
from course.dsp.transforms._roc import ROC

__all__ = [
    "ROC",
    "Inverse",
    "LongDivision",
    "Solution",
    "Term",
    "Transform",
    "inverse_ztransform",
    "long_division",
    "possible_rocs",
    "solve_difference",
    "ztransform",
]
