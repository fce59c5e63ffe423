"""The little algebra that keeps exact numbers readable, each rule bounded in cost.

Nothing here decides anything: whether a number is zero is settled by its value (see `_values`).
"""

from functools import lru_cache
from typing import Any

import sympy
from sympy import Add, Expr, I, Mul, Pow

_MOST_OPERATIONS = 150
_MOST_WITH_FUNCTIONS = 60
_MOST_WITH_LETTERS = 900
_HIGHEST_POWER = 12
_HIGHEST_EXPONENTIAL = 4


def product(x: Expr, y: Expr) -> Expr:
    """Multiply two sums term by term, with sin² written as 1 - cos² so that like terms meet."""
    result = Add(*(p * q for p in Add.make_args(x) for q in Add.make_args(y)))
    if x.has(sympy.sin) and y.has(sympy.sin):
        return _without_squares(result, sympy.sin, sympy.cos)
    return result


def _without_squares(x: Expr, function: Any, other: Any) -> Expr:
    squares = {
        power: (1 - other(power.base.args[0]) ** 2) ** (power.exp // 2)
        * power.base ** (power.exp % 2)
        for power in x.atoms(Pow)
        if isinstance(power.base, function) and power.exp.is_Integer and power.exp > 1
    }
    if not squares:
        return x
    return Add(*(_multiplied_out(term.xreplace(squares)) for term in Add.make_args(x)))


def _multiplied_out(term: Expr) -> Expr:
    top, bottom = sympy.fraction(term)
    return Add(*(part / bottom for part in Add.make_args(sympy.expand(top))))


def parts(x: Expr) -> tuple[Expr, Expr]:
    """Return the real and imaginary parts."""
    real, imaginary = [], []
    for term in Add.make_args(x):
        if _looks_real(term):
            real.append(term)
        elif _looks_real(turned := term / I):
            imaginary.append(turned)
        else:
            re, im = term.as_real_imag()
            real.append(re)
            imaginary.append(im)
    return Add(*real), Add(*imaginary)


def _looks_real(x: Expr) -> bool:
    roots = (p for p in x.atoms(Pow) if p.is_number and not p.exp.is_Integer)
    return not x.has(I) and all(root.base.is_nonnegative for root in roots)


def reciprocal(x: Expr) -> Expr:
    """Return 1/x, with j and a lone square root cleared from the denominator."""
    if not x.is_Add:
        return 1 / x
    if x.has(I) and not is_polar(x):
        re, im = parts(x)
        size = product(re, re) + product(im, im)
        return product(re - product(I, im), reciprocal(size))
    if len(x.args) == 2 and all((term**2).is_Rational for term in x.args):
        first, second = x.args
        return product(first - second, 1 / (first**2 - second**2))
    return 1 / x


def is_polar(x: Expr) -> bool:
    """Say whether it holds an e^(jθ)."""
    return any(power.has(I) for power in x.atoms(sympy.exp))


def factored(x: Expr) -> Expr:
    """Factorise, with each high power taken as a letter of its own.

    SymPy takes e^2.83 for (e^0.01)^283, and can spend hours on a polynomial of that degree.
    """
    high = (power for power in x.atoms(sympy.exp, Pow) if _is_high(power))
    letters = {power: sympy.Dummy() for power in sorted(high, key=sympy.default_sort_key)}
    return sympy.factor(x.xreplace(letters)).xreplace({v: k for k, v in letters.items()})


def _is_high(power: Expr) -> bool:
    base, exponent = power.as_base_exp()
    scales = (term.as_coeff_Mul(rational=True)[0] for term in Add.make_args(exponent))
    if base.is_Add:
        return any(abs(k) > _HIGHEST_POWER for k in scales)
    highest = _HIGHEST_EXPONENTIAL if base is sympy.E else _HIGHEST_POWER
    return any(abs(k.p) > (highest if k.q == 1 else 1) for k in scales)


def square_root(x: Expr) -> Expr:
    """Return a square root, taking a for that of a² (either sign serves where this is used)."""
    if x.is_Rational or sympy.count_ops(x) > _MOST_OPERATIONS:
        return sympy.sqrt(x)
    powers = (factor.as_base_exp() for factor in Mul.make_args(factored(x)))
    return Mul(*(base ** (exponent / 2) for base, exponent in powers))


@lru_cache(maxsize=1024)
def tidy(x: Expr) -> Expr | None:
    """Return a sum of fractions as one fraction, or None if it is too long to be worth it."""
    most = _MOST_WITH_FUNCTIONS if x.has(sympy.Function) else _MOST_OPERATIONS
    if not x.free_symbols and sympy.count_ops(x) > most:
        return None
    below = (power.base for power in x.atoms(Pow) if power.exp.is_negative)
    if not any(base.is_Add or base.has(sympy.sin, sympy.cos) for base in below):
        return x
    if sympy.count_ops(x) > _MOST_WITH_LETTERS:
        return None
    if is_polar(x):
        return _one_fraction(x) if x.free_symbols else None
    re, im = parts(x) if x.has(I) else (x, sympy.S.Zero)
    return _one_fraction(re) + I * _one_fraction(im)


def _one_fraction(x: Expr) -> Expr:
    """Return the shortest form. The denominator is never multiplied out."""
    x = sympy.together(x)
    forms = [factored(x)]
    for old, new in ((sympy.cos, sympy.sin), (sympy.sin, sympy.cos)) * x.has(sympy.sin, sympy.cos):
        powers = (factor.as_base_exp() for factor in Mul.make_args(forms[0]))
        other = Mul(*(_without_squares(b, old, new) ** k if b.is_Add else b**k for b, k in powers))
        if other != forms[0]:
            forms.append(factored(other))
    return min(map(_with_sines, forms), key=sympy.count_ops)


def _with_sines(x: Expr) -> Expr:
    """Write (cos θ - 1)(cos θ + 1) in a product as -sin² θ."""
    powers = x.as_powers_dict()
    for cos in x.atoms(sympy.cos):
        if (k := powers.get(cos - 1)) and k == powers.get(cos + 1):
            x *= (-(sympy.sin(cos.args[0]) ** 2)) ** k / (cos - 1) ** k / (cos + 1) ** k
    return x
