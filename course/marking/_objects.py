"""Objects of the course, SymPy and SciPy, reduced to what a record can hold.

Each is known by its class's module, so that recording an answer imports nothing.
"""

from __future__ import annotations

import sys
from typing import Any


def simplified(value: Any) -> Any:
    """Return text, a number, a list, or a tag with its fields; an unknown value itself."""
    modules = [str(base.__module__) for base in type(value).__mro__]
    for package, simplify in (
        ("sympy.", _from_sympy),
        ("scipy.signal.", _from_scipy),
        ("course.dsp.", _from_course),
    ):
        if any(module.startswith(package) for module in modules):
            return simplify(value)
    if hasattr(type(value), "__array__"):
        return value.__array__()
    return value


def _from_sympy(value: Any) -> Any:
    sympy = sys.modules["sympy"]
    if isinstance(value, sympy.MatrixBase | sympy.NDimArray):
        return value.tolist()
    if isinstance(value, sympy.Interval):
        return [value.start, value.end]
    if isinstance(value, sympy.FiniteSet | sympy.Tuple):
        return list(value)
    if isinstance(value, sympy.Expr | sympy.Eq) and value.has(sympy.Piecewise):
        value = value.replace(sympy.Piecewise, _cases_as_steps)
    if isinstance(value, sympy.And):
        return " and ".join(map(str, value.args))
    if isinstance(value, sympy.Eq):
        return f"{value.lhs} = {value.rhs}"
    if value is sympy.true or value is sympy.false:
        return bool(value)
    if value is sympy.zoo:
        return float("inf")
    if isinstance(value, sympy.Poly):
        return value.as_expr()
    return complex(value) if getattr(value, "is_number", False) else str(value)


def _cases_as_steps(*cases: Any) -> Any:
    """Return the cases of a `Piecewise` as a sum, each switched on by steps and impulses."""
    sympy = sys.modules["sympy"]
    if len(cases) == 2 and cases[1][0].has(sympy.Sum):
        return cases[0][0]  # A series that SymPy has summed, where it converges.
    total, unclaimed = 0, 1
    for formula, condition in cases:
        total += formula * unclaimed * _indicator(condition)
        unclaimed *= _indicator(~condition)
    return total


def _indicator(condition: Any) -> Any:
    """Return an expression that is 1 where a condition holds, and 0 elsewhere."""
    sympy = sys.modules["sympy"]
    if condition in (sympy.true, sympy.false):
        return int(bool(condition))
    if isinstance(condition, sympy.And):
        return sympy.Mul(*map(_indicator, condition.args))
    if isinstance(condition, sympy.Or):
        return 1 - sympy.Mul(*(_indicator(~case) for case in condition.args))
    if isinstance(condition, sympy.Eq):
        return sympy.KroneckerDelta(*condition.args)
    if isinstance(condition, sympy.GreaterThan | sympy.LessThan):
        return sympy.Heaviside(condition.gts - condition.lts, 1)
    opposite = condition.args[0] if isinstance(condition, sympy.Not) else condition.negated
    return 1 - _indicator(opposite)


def _from_scipy(system: Any) -> Any:
    if not hasattr(system, "to_zpk"):
        return system
    factors = system.to_zpk()
    fields = {"zeros": factors.zeros, "poles": factors.poles, "gain": factors.gain}
    return "analog" if system.dt is None else "digital", fields


def _from_course(value: Any) -> Any:
    classes = {base.__name__ for base in type(value).__mro__}
    if "DigitalFilter" in classes and value._given_coefficients:
        return "digital", {"b": value.b, "a": value.a}
    if classes & {"DigitalFilter", "AnalogFilter"}:
        fields = {"zeros": value.zeros, "poles": value.poles, "gain": value.gain}
        return "digital" if "DigitalFilter" in classes else "analog", fields
    if hasattr(value, "digital"):
        return "design", {"digital": value.digital, "analog": getattr(value, "analog", None)}
    if "ROC" in classes:
        return [value.inner, value.outer]
    if "Signal" in classes:
        return value.samples
    # Transforms, sequences and difference equations write themselves as the grammar reads them.
    return str(value) if hasattr(value, "latex") else value
