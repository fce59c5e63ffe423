"""A tree's value at arrays of points, in floating point."""

from collections.abc import Callable, Mapping
from functools import reduce
from math import e, gamma, inf, nan, pi
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from course.dsp.formulas._tree import GATES, Call, Name, Node, Number, Power, Product, Sum, calls

_ROUNDING = 1e-9
_CONSTANTS = {"pi": pi, "e": e, "j": 1j, "inf": inf}


def _factorial(x: complex) -> float:
    return inf if x.real > 170 or (x.real < 0 and x.real % 1 == 0) else gamma(x.real + 1)


_FUNCTIONS: dict[str, Callable[[Any], Any]] = {
    "u": lambda x: np.where(np.isnan(x), nan, np.real(x) > -_ROUNDING),
    "delta": lambda x: np.where(np.isnan(x), nan, np.abs(x) < _ROUNDING),
    "sin": np.sin, "cos": np.cos, "tan": np.tan, "sinh": np.sinh, "cosh": np.cosh, "tanh": np.tanh,
    "asin": np.emath.arcsin, "acos": np.emath.arccos, "atan": np.arctan, "asinh": np.arcsinh,
    "acosh": lambda x: np.arccosh(x + 0j), "exp": np.exp, "log": np.emath.log,
    "log10": np.emath.log10, "sqrt": np.emath.sqrt, "abs": np.abs, "sinc": np.sinc,
    "conjugate": np.conj, "re": np.real, "im": np.imag,
    "factorial": np.vectorize(lambda x: _factorial(x) if x > -inf else nan, otypes=[float]),
}  # fmt: skip


def evaluate(node: Node, values: Mapping[str, ArrayLike]) -> NDArray[np.complex128]:
    """Return the value, broadcast over all of `values`. It is inf or nan where undefined."""
    arrays = {name: np.asarray(value) * 1.0 for name, value in values.items()}
    shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    with np.errstate(all="ignore"):
        return np.broadcast_to(_value(node, _CONSTANTS | arrays), shape).astype(complex)


def _value(node: Node, values: Mapping[str, Any]) -> Any:
    match node:
        case Number(value):
            return np.float64(value if abs(value) < 1e308 else inf if value > 0 else -inf)
        case Name(name):
            return np.asarray(values[name])
        case Sum(terms):
            return reduce(np.add, (_value(term, values) for term in terms))
        case Product(factors):
            return _product(factors, [_value(factor, values) for factor in factors])
        case Power(base, exponent):
            return _power(_value(base, values), _value(exponent, values))
        case Call(function, argument):
            x = _value(argument, values)
            return _FUNCTIONS[function](np.real(x) if function == "factorial" else x)


def _product(factors: tuple[Node, ...], parts: list[Any]) -> Any:
    """Multiply, letting a step or impulse that is zero silence an overflow beside it."""
    result = reduce(np.multiply, parts)
    if not np.isfinite(result).all():
        for factor, part in zip(factors, parts, strict=True):
            if calls(factor) & GATES:
                result = np.where(part == 0, 0, result)
    return result


def _power(base: Any, exponent: Any) -> Any:
    stays_real = np.isrealobj(base) and np.isrealobj(exponent)
    if stays_real and not np.any((base < 0) & (exponent % 1 != 0)):
        return np.power(base, exponent)
    return np.power(base + 0j, exponent)
