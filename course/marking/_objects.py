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
