"""Values, polynomials and sequences as a textbook writes them: in LaTeX, or as text to type."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

import sympy

from course.dsp.steps import _latex
from course.dsp.transforms._closed_forms import is_polar
from course.dsp.transforms._polynomials import Polynomial
from course.dsp.transforms._ratio import Factors, Ratio
from course.dsp.transforms._values import MP, ONE, Value, integer
from course.dsp.transforms._waves import Wave

_LINE = 72  # characters that fit across a notebook
_WIDEST_NUMBER = 36
_MOST_DIGITS = 7  # in the numerator or denominator of a fraction that is displayed
_MOST_TERMS = 26
_TEXT_DIGITS = 15


@dataclass(frozen=True)
class Writer:
    """`decimals` writes 9/10 as 0.9; `rounded` writes every irrational number as a decimal."""

    decimals: bool = False
    latex: bool = True
    rounded: bool = False

    @property
    def text(self) -> Writer:
        """The writer of text that the grammar reads back."""
        return replace(self, latex=False)

    def number(self, value: Value) -> str:
        if value.is_real or value.has_letters or _is_polar(value):
            return self._real(value)
        negative = self.number(value.imag).startswith("-")
        size = self.number(-value.imag if negative else value.imag)
        size = self.bracket(size) if _is_sum(size) or "/" in size or size[0] == "-" else size
        turned = "j" if size == "1" else f"j{' ' * size[0].isalpha()}{size}"
        if not value.real:
            return "-" * negative + turned
        return f"{self._real(value.real)} {'+-'[negative]} {turned}"

    def _real(self, value: Value) -> str:
        exact = value.exact
        if exact is not None and value.is_rational:
            if self.decimals and (decimal := _short_decimal(exact)):
                return decimal
            if not self.latex:
                return str(exact)
            if exact.q == 1 and abs(exact.p) < 10**12:
                return str(exact)
            if max(abs(exact.p), exact.q) < 10**_MOST_DIGITS:
                return rf"{'-' * (exact.p < 0)}\frac{{{abs(exact.p)}}}{{{exact.q}}}"
        elif exact is not None and (value.has_letters or not self.rounded or _is_angle(exact)):
            written = self.expression(exact)
            long = width(written) > _WIDEST_NUMBER or re.search(rf"\d{{{_MOST_DIGITS}}}", written)
            if value.has_letters or not (self.latex and long):
                return written
        return self._decimal(value)

    def _decimal(self, value: Value) -> str:
        if not value.is_real:
            return self.number(value.decimal())
        if not self.latex:
            return MP.nstr(value.digits, _TEXT_DIGITS, min_fixed=-5).removesuffix(".0")
        if not value or abs(MP.mag(value.digits)) < 1000:
            return _latex.number(complex(value))
        mantissa, exponent = MP.nstr(value.digits, _latex.DIGITS).split("e")
        return rf"{mantissa}\times 10^{{{int(exponent)}}}"

    def expression(self, expr: sympy.Expr) -> str:
        if self.decimals:
            expr = _with_decimals(expr)
        if self.latex:
            return sympy.latex(expr, imaginary_unit="j", inv_trig_style="full", ln_notation=True)
        text = sympy.sstr(expr, full_prec=False).replace("**", "^")
        return re.sub(r"\bI\b", "j", re.sub(r"Abs\((\w+)\)", r"|\1|", text))

    def bracket(self, text: str) -> str:
        return rf"\left({text}\right)" if self.latex and r"\frac" in text else f"({text})"

    def factor(self, value: Value) -> str:
        """Return a value, bracketed unless it can be raised to a power as it stands."""
        text = self.number(value)
        return (
            text
            if re.fullmatch(r"[\d.]+|\\?[A-Za-z]+(\d+|_\{?\w+\}?)?", text)
            else self.bracket(text)
        )

    def power(self, base: str, exponent: int | str) -> str:
        if exponent in (0, 1):
            return base if exponent else ""
        if self.latex:
            return f"{base}^{{{exponent}}}"
        return (
            f"{base}^{exponent}"
            if re.fullmatch(r"-?\d+|n", str(exponent))
            else f"{base}^({exponent})"
        )

    def times(self, *factors: str) -> str:
        """Join factors; a dot parts two that would run together as one number."""
        text = ""
        for factor in filter(None, factors):
            dot = r" \cdot " if self.latex else " * "
            text += (dot if factor[0].isdigit() else r"\," if self.latex else " ") * bool(text)
            text += factor
        return text

    def terms(self, terms: Iterable[tuple[Value, str]]) -> list[str]:
        """Return each nonzero `value * symbol`, all but the first behind its sign."""
        written: list[str] = []
        for value, symbol in terms:
            if not value:
                continue
            size = self.number(value)
            negative = size.startswith("-")
            if _is_sum(size) and (symbol or written):
                size = self.bracket(self.number(-value) if negative else size)
            else:
                size = size.removeprefix("-").strip()
                size = f"({size})" if symbol and "/" in size and not self.latex else size
            body = self.times("" if symbol and size == "1" else size, symbol)
            written.append((("+ ", "- ") if written else ("", "-"))[negative] + body)
        return written or ["0"]

    def powers(self, p: Polynomial, delay: int = 0, step: int = 1) -> list[str]:
        """Return the terms of z^-delay p(z^-1), or with a step of -1 those of z^-delay p(z)."""
        return self.terms((c, self.power("z", -delay - step * k)) for k, c in enumerate(p))

    def polynomial(self, p: Polynomial, delay: int = 0, step: int = 1) -> str:
        terms = self.powers(p, delay, step)
        lines = _lines(terms) if self.latex else [" ".join(terms)]
        return lines[0] if len(lines) == 1 else _latex.aligned(f"&{line}" for line in lines)

    def fraction(self, top: str, bottom: str) -> str:
        if self.latex or bottom == "1":
            return _latex.fraction(top, bottom)
        top = f"({top})" if _is_sum(top) or "/" in top else top
        return f"{top}/({bottom})"

    def product(self, factors: Factors | Sequence[tuple[Polynomial, int]]) -> str:
        if len(factors) == 1 and factors[0][1] == 1:
            return self.polynomial(factors[0][0])
        written = [self.power(self.bracket(self.polynomial(f)), power) for f, power in factors]
        lines = _lines(written) if self.latex else ["".join(written)]
        return (lines[0] or "1") if len(lines) == 1 else _latex.aligned(f"&{x}" for x in lines)

    def ratio(self, ratio: Ratio) -> str:
        return self.fraction(self.polynomial(ratio.b, ratio.delay), self.product(ratio.factors))

    def quotients(self, ratios: Iterable[Ratio]) -> list[str]:
        """Return the terms of a sum of ratios, with each leading minus sign taken outside."""
        written: list[str] = []
        for ratio in (ratio for ratio in ratios if ratio.b):
            first = self.number(ratio.b[0])
            if not ratio.factors:
                head, *rest = self.powers(ratio.b, ratio.delay)
                negative, body = head.startswith("-"), head.removeprefix("-")
            else:
                negative = first.startswith("-") and not _is_sum(first)
                body, rest = self.ratio(-ratio if negative else ratio), []
            written += [(("+ ", "- ") if written else ("", "-"))[negative] + body, *rest]
        return written or ["0"]

    def impulse(self, k: int) -> str:
        return (r"\delta" if self.latex else "δ") + f"[{index(k)}]"

    def wave(self, wave: Wave) -> tuple[Value, str]:
        """Return a wave as its coefficient and the rest."""
        m = index(wave.delay)
        bracketed = f"({m})" if wave.delay else m
        present = [(c, self.power(bracketed, k)) for k, c in enumerate(wave.polynomial) if c]
        scale, shape = present[0]
        if len(present) > 1:
            scale, shape = self._common_scale(present[::-1])
        sign, swing = self._swing(wave, bracketed)
        growth = "" if wave.base.equals(ONE) else self._growth(wave.base, m, bracketed)
        step = m if wave.side == "right" else index(1 - wave.delay, "-n")
        return scale * sign, self.times(shape, growth, swing, f"u[{step}]")

    def _common_scale(self, terms: list[tuple[Value, str]]) -> tuple[Value, str]:
        scale = -ONE if self.number(terms[0][0]).startswith("-") else ONE
        if all(c.is_rational for c, _ in terms):
            content = sympy.gcd_list([c.exact for c, _ in terms])
            if max(abs(c.expr / content) for c, _ in terms) < 10**4:
                scale *= Value(content)
        return scale, self.bracket(" ".join(self.terms((c / scale, x) for c, x in terms)))

    def _growth(self, base: Value, m: str, bracketed: str) -> str:
        if isinstance(base.exact, sympy.exp) and (base.has_letters or not self.rounded):
            return self.power("e", self.terms([(Value(base.exact.args[0]), bracketed)])[0])
        text = self.factor(base)
        return self.power(f"({text})" if "." in text and text[0].isdigit() else text, m)

    def _swing(self, wave: Wave, m: str) -> tuple[Value, str]:
        """Return a sign and a cosine, or a sine if the phase is an odd number of right angles."""
        if not wave.frequency:
            return ONE, ""
        name, sign, phase = "cos", 1, wave.phase
        if phase.exact is not None:
            quarters = 2 * phase.exact.coeff(sympy.pi)
            if quarters.is_Integer and not phase.exact.has(sympy.atan):
                name, sign = (("cos", 1), ("sin", -1), ("cos", -1), ("sin", 1))[quarters % 4]
                phase -= Value(quarters * sympy.pi / 2)
        turning = (wave.frequency, m)
        if wave.frequency.expr.has(sympy.atan) and "tan" in (angle := self.number(wave.frequency)):
            turning = (ONE, self.times(m, self.bracket(angle) if _is_sum(angle) else angle))
        inside = " ".join(self.terms([turning, *_addends(phase)]))
        return integer(sign), "\\" * self.latex + name + self.bracket(inside)

    def sequence(self, impulses: Mapping[int, Value], waves: Iterable[Wave]) -> list[str]:
        spikes = [(c, self.impulse(k)) for k, c in sorted(impulses.items())]
        return self.terms([*spikes, *map(self.wave, waves)])


def index(delay: int, n: str = "n") -> str:
    """Return n - delay."""
    return f"{n}{-delay:+d}" if delay else n


def equation(left: str, *sides: Sequence[str] | str, sign: str = "=") -> str:
    """Return `left = side = side`, without repeats, broken over lines if it is too wide."""
    distinct: list[list[str]] = []
    for side in sides:
        lines = [side] if isinstance(side, str) else _lines(side)
        if lines not in distinct and lines != [left]:
            distinct.append(lines)
    whole = f" {sign} ".join([left, *(" ".join(lines) for lines in distinct)])
    if width(whole) <= _LINE or sum(map(len, distinct)) == 1:
        return whole
    rows = [
        rf"&\quad {line}" if k else f"&{sign} {line}"
        for lines in distinct
        for k, line in enumerate(lines)
    ]
    return _latex.aligned([f"{left} {rows[0]}", *rows[1:]])


def stacked(lines: Iterable[str]) -> str:
    """Return formulas one above another."""
    rows = list(lines)
    return rows[0] if len(rows) == 1 else _latex.aligned(f"&{row}" for row in rows)


def width(latex: str) -> int:
    """Estimate, in characters, how wide a formula is when typeset."""
    latex = re.sub(r"\\left|\\right|\\,|\s", "", latex)
    latex = re.sub(r"[+=]|(?<!\{)-", "+ ", latex)
    groups = re.compile(r"\\frac\{([^{}]*)\}\{([^{}]*)\}|(?<!\\frac)(?<!\})\{([^{}]*)\}")
    while (
        flatter := groups.sub(lambda m: m[3] or max(m[1] or "", m[2] or "", key=len), latex)
    ) != latex:
        latex = flatter
    return len(re.sub(r"[\^_{}]", "", re.sub(r"\\(?!cos|sin|arc)[A-Za-z]+", "x", latex)))


def _lines(terms: Sequence[str]) -> list[str]:
    if len(terms) > _MOST_TERMS:
        terms = [*terms[:8], r"+ \cdots", *terms[-4:]]
    lines = [""]
    for term in terms:
        if lines[-1] and width(lines[-1]) + width(term) > _LINE - 6:
            lines.append("")
        lines[-1] = f"{lines[-1]} {term}".strip()
    return lines


def _is_sum(text: str) -> bool:
    """Say whether a sign stands between two terms, outside every bracket."""
    depth = 0
    for k, character in enumerate(text):
        depth += (character in "({") - (character in ")}")
        if k and not depth and text[k - 1 : k + 2] in (" + ", " - "):
            return True
    return False


def _with_decimals(x: sympy.Expr) -> sympy.Expr:
    """Write 8 cos(7/10)/5 as 1.6 cos(0.7), but leave π/4 and √2/2 as they are."""
    if x.is_Rational:
        return sympy.Float(x, 15) if x.q > 1 and _short_decimal(x) else x
    if x.is_Pow and isinstance(x.base, sympy.Function):
        return sympy.Pow(_with_decimals(x.base), x.exp, evaluate=False)
    if x.is_Atom or x.is_Pow or not (x.free_symbols or x.atoms(sympy.Function)):
        return x
    return x.func(*map(_with_decimals, x.args), evaluate=False)


def _addends(x: Value) -> list[tuple[Value, str]]:
    parts = sympy.Add.make_args(x.exact) if x.has_letters else ()
    return [(Value(part), "") for part in parts] or [(x, "")]


def _is_polar(x: Value) -> bool:
    return x.exact is not None and is_polar(x.exact)


def _is_angle(x: sympy.Expr) -> bool:
    return bool((x / sympy.pi).is_Rational)


def _short_decimal(x: sympy.Rational) -> str:
    if 10**9 % x.q or abs(x.p) >= 10**9:
        return ""
    return f"{Decimal(f'{x.p * 10**9 // x.q}e-9'):f}".rstrip("0").rstrip(".")
