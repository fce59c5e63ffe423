"""A tree as LaTeX, in the order and the style in which it was typed."""

import re
from decimal import Context

from course.dsp.formulas._tree import MINUS_ONE, Call, Name, Node, Number, Power, Product, Sum

_NAMES = {"inf": r"\infty"}
_CALLS = {
    "u": "u[@]", "delta": r"\delta[@]", "exp": "e^{@}", "sqrt": r"\sqrt{@}",
    "abs": r"\lvert @\rvert ", "conjugate": r"\overline{@}", "factorial": "(@)!",
}  # fmt: skip
_OPERATORS = {name: "\\" + name for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")}


def latex(node: Node) -> str:
    """Return the LaTeX of a tree."""
    match node:
        case Number(value):
            return f"{Context(prec=30).divide(value.numerator, value.denominator):f}"
        case Name(name):
            return _name(name)
        case Sum(terms):
            first, *rest = (_bracket(t) if isinstance(t, Sum) else latex(t) for t in terms)
            signed = (f"- {term[1:]}" if term[0] == "-" else f"+ {term}" for term in rest)
            return " ".join([first, *signed])
        case Product(factors):
            return _product(factors)
        case Power(base, exponent):
            bare = isinstance(base, Name) or (isinstance(base, Number) and latex(base).isdigit())
            return f"{latex(base) if bare else _bracket(base)}^{{{latex(exponent)}}}"
        case Call(function, argument) if function in _CALLS:
            return _CALLS[function].replace("@", latex(argument))
        case Call(function, argument):
            return _OPERATORS.get(function, rf"\operatorname{{{function}}}") + _bracket(argument)


def _name(name: str) -> str:
    letter, index = re.findall(r"([A-Za-z]+)_?(.*)", name)[0]
    letter = _NAMES.get(letter, letter if len(letter) == 1 else "\\" + letter)
    return f"{letter}_{{{index}}}" if index else letter


def _bracket(node: Node) -> str:
    text = latex(node)
    return rf"\left({text}\right)" if r"\frac" in text else f"({text})"


def _product(factors: tuple[Node, ...]) -> str:
    if isinstance(factors[0], Number) and factors[0].value < 0 and _divides(factors[1]):
        return "-" + _product((Number(-factors[0].value), *factors[1:]))
    sign = "-" if factors[0] == MINUS_ONE else ""
    written: list[str] = []
    kept = factors[bool(sign) :]
    for k, factor in enumerate(kept):
        if isinstance(factor, Power) and k and _divides(factor):
            top = latex(kept[0]) if k == 1 else "".join(written)
            written = [rf"\frac{{{top}}}{{{latex(factor.base)}}}"]
            continue
        text = latex(factor)
        if isinstance(factor, Sum) or (text[0] == "-" and (k or sign)):
            text = _bracket(factor)
        number = text[0].isdigit() or text.startswith(r"\frac")
        written.append((r" \cdot " if number else r"\,") * bool(written) + text)
    return sign + "".join(written)


def _divides(factor: Node) -> bool:
    """Tell a division from a typed z^-1: only the grammar's own -1 is this very object."""
    return isinstance(factor, Power) and factor.exponent is MINUS_ONE
