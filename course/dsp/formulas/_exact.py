"""A tree as an exact SymPy expression."""

from collections.abc import Callable, Mapping

import sympy

from course.dsp.formulas._tree import Call, Name, Node, Number, Power, Product, Sum

_CONSTANTS = {"pi": sympy.pi, "e": sympy.E, "j": sympy.I, "inf": sympy.oo}
_SPELT_DIFFERENTLY: dict[str, Callable[[sympy.Expr], sympy.Expr]] = {
    "u": lambda x: sympy.Heaviside(x, 1),
    "delta": lambda x: sympy.KroneckerDelta(x, 0),
    "abs": sympy.Abs,
    "log10": lambda x: sympy.log(x, 10),
    "sinc": lambda x: sympy.sinc(sympy.pi * x),
}


def to_sympy(node: Node, symbols: Mapping[str, sympy.Expr]) -> sympy.Expr:
    """Return the expression. A letter that is not in `symbols` becomes a plain Symbol."""
    match node:
        case Number(value):
            return sympy.Rational(value.numerator, value.denominator)
        case Name(name):
            return _CONSTANTS.get(name, symbols.get(name, sympy.Symbol(name)))
        case Sum(terms):
            return sympy.Add(*(to_sympy(term, symbols) for term in terms))
        case Product(factors):
            return sympy.Mul(*(to_sympy(factor, symbols) for factor in factors))
        case Power(base, exponent):
            return sympy.Pow(to_sympy(base, symbols), to_sympy(exponent, symbols))
        case Call(function, argument):
            apply = _SPELT_DIFFERENTLY.get(function) or getattr(sympy, function)
            return apply(to_sympy(argument, symbols))
