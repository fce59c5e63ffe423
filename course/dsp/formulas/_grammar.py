"""The grammar, and the rules for what it leaves to judgement: products without a sign, and size."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from math import log10
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedToken, v_args

from course.dsp.formulas import _limits as limits
from course.dsp.formulas._evaluate import evaluate
from course.dsp.formulas._limits import Unreadable
from course.dsp.formulas._tokens import fault, tokens
from course.dsp.formulas._tree import (
    GATES,
    MINUS_ONE,
    Call,
    Name,
    Node,
    Number,
    Power,
    Product,
    Sum,
    calls,
    letters,
    negative,
)  # fmt: skip

_GRAMMAR = r"""
    ?start: sum
    ?sum: polar (_PLUS polar | subtracted)*
    subtracted: MINUS polar
    ?polar: product | product _ANGLE product -> phasor
    ?product: signed (times | over | beside)*
    times: _TIMES signed
    over: _OVER signed
    beside: power
    ?signed: power | MINUS signed -> negated | _PLUS signed
    ?power: postfix | postfix _POWER signed -> raised
    ?postfix: atom | atom BANG -> factorial | atom DEGREES -> degrees
    ?atom: NUMBER -> number
        | NAME -> name
        | group
        | BAR_OPEN sum BAR_CLOSE -> absolute
        | ROOT atom -> root
        | FRAC group group -> fraction
        | FUNCTION OPEN sum (_COMMA sum)? CLOSE -> call
        | FUNCTION _POWER (NUMBER | OPEN NUMBER CLOSE) OPEN sum CLOSE -> call_raised
    group: OPEN sum CLOSE
        | OPEN sample (_COMMA sample)+ CLOSE -> samples
    sample: ARROW? sum

    %declare NUMBER NAME FUNCTION OPEN CLOSE BAR_OPEN BAR_CLOSE ROOT FRAC ARROW BANG DEGREES
    %declare MINUS _PLUS _TIMES _OVER _POWER _ANGLE _COMMA
"""
_LABEL = re.compile(
    r"[\s$]*(?:\\?[^\W\d][\w{}]*\s*(?:[(\[]\s*[A-Za-z]\s*[)\]]\s*)?=(?!=)\s*)?"
    r"(?:[A-Z]\([zZs]\)\s*/\s*[A-Z]\([zZs]\)\s*=)?"
)
_RANGE = re.compile(
    r"(?:[,;]\s*(?:for\b)?|\bfor\b)(?:(?P<low>[^<>≤≥,;=]{1,30})(?P<from><=?|≤))?\s*n\s*"
    r"(?P<sign>[<>]=?|[≤≥])(?P<bound>[^<>≤≥,;=]{1,30})$"
)
_VARIABLES = {"z", "s"}


def read(text: str) -> Node:
    """Return the tree of a formula, or raise `Unreadable`."""
    label = _LABEL.match(text)
    start = label.end() if label else 0
    limited = _RANGE.search(text, start)
    if not limited:
        return _read(text, start)
    gates = [_gate(text, limited, "bound", after=limited["sign"][0] in ">≥", sign=limited["sign"])]
    if limited["low"]:
        gates.append(_gate(text, limited, "low", after=True, sign=limited["from"]))
    return Product((_read(text[: limited.start()], start), *gates))


def _gate(text: str, limited: re.Match[str], end: str, *, after: bool, sign: str) -> Node:
    """Return the step that stands for one end of a range, such as `0 <= n < N`."""
    bound, n = _read(text[: limited.end(end)], limited.start(end)), Name("n")
    terms = [n, negative(bound)] if after else [bound, negative(n)]
    between_samples = not letters(bound) and complex(evaluate(bound, {})).real % 1
    terms += [MINUS_ONE] * (sign in ("<", ">") and not between_samples)
    kept = tuple(term for term in terms if term != Number(Fraction(0)))
    return Call("u", Sum(kept) if len(kept) > 1 else kept[0])


def _read(text: str, start: int) -> Node:
    found = tokens(text, start)
    if not found:
        raise Unreadable(len(text), "The formula is empty. Write one, such as 0.5^n u[n].")
    parser = _parser().parse_interactive()
    for previous, token in zip([None, *found], [*found, Token("$END", "", len(text))], strict=True):
        try:
            piece = parser.feed_token(token)
        except UnexpectedToken:
            raise _unexpected(previous, token) from None
    return piece.node


def _unexpected(previous: Token | None, token: Token) -> Unreadable:
    if previous is not None and previous.type == "FUNCTION":
        return fault(previous, f"{previous} needs its argument in brackets: {previous}(...).")
    if token.type == "$END":
        return fault(token, "The formula stops too early. Finish it, or remove the last sign.")
    if token.type == "_COMMA":
        return fault(token, "A comma cannot stand here. Write decimals with a point: 0.5.")
    return fault(token, f"'{token}' cannot stand here. A number, letter or bracket is missing.")


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", lexer="basic", transformer=_Builder())


@dataclass(frozen=True)
class _Piece:
    """A node, where it was written, and how large it would be if multiplied out."""

    node: Node
    start: int
    end: int
    depth: int = 0
    degree: float = 0
    digits: float = 0
    bracketed: bool = False
    bare_exponent: _Piece | None = None

    def __post_init__(self) -> None:
        for size, limit, what in (
            (self.depth, 3 * limits.MAX_NESTING, "operations inside one another"),
            (self.degree, limits.MAX_DEGREE, "as its degree"),
            (self.digits, limits.MAX_DIGITS, "digits"),
        ):
            if size > limit:
                reason = f"This part is too large: it may have at most {limit} {what}."
                raise Unreadable(self.start, reason)


def _over(node: Node, *parts: _Piece | Token, combine: Any = max) -> _Piece:
    """Return the piece for a node that is made of these parts."""
    pieces = [part for part in parts if isinstance(part, _Piece)]
    first, last = parts[0], parts[-1]
    return _Piece(
        node,
        first.start if isinstance(first, _Piece) else first.start_pos or 0,
        last.end if isinstance(last, _Piece) else last.end_pos or 0,
        1 + max((piece.depth for piece in pieces), default=0),
        combine([piece.degree for piece in pieces] or [0]),
        combine([piece.digits for piece in pieces] or [0]),
    )


@v_args(inline=True)
class _Builder(Transformer):
    """Builds the tree as the parser goes, one method a rule."""

    def number(self, token: Token) -> _Piece:
        mantissa, _, exponent = token.lower().partition("e")
        if len(mantissa) + abs(float(exponent or 0)) > limits.MAX_EXPONENT:
            raise fault(token, f"A number may have at most {limits.MAX_EXPONENT} digits.")
        value = Fraction(mantissa) * Fraction(10) ** int(float(exponent or 0))
        digits = log10(max(value.numerator, value.denominator))
        return replace(_over(Number(value), token), digits=digits)

    def name(self, token: Token) -> _Piece:
        node = Name(token.value)
        return replace(_over(node, token), degree=len(letters(node)), digits=0.5)

    def group(self, opening: Token, inside: _Piece, closing: Token) -> _Piece:
        return replace(_over(inside.node, opening, inside, closing), bracketed=True)

    def sample(self, *parts: Any) -> tuple[bool, _Piece]:
        return len(parts) == 2, parts[-1]

    def samples(self, opening: Token, *rest: Any) -> _Piece:
        marks, pieces = zip(*rest[:-1], strict=True)
        if opening == "(":
            raise Unreadable(pieces[0].end, "Write decimals with a point, and samples as {1, 2}.")
        if sum(marks) > 1:
            raise fault(opening, "Only one sample can be at n = 0. Keep one arrow.")
        origin = marks.index(True) if any(marks) else 0
        terms = (_impulse(piece.node, k - origin) for k, piece in enumerate(pieces))
        return _over(Sum(tuple(terms)), opening, *pieces, rest[-1])

    def negated(self, sign: Token, piece: _Piece) -> _Piece:
        whole = _over(negative(piece.node), sign, piece)
        return replace(whole, bracketed=piece.bracketed, bare_exponent=piece.bare_exponent)

    subtracted = negated

    def sum(self, *terms: _Piece) -> _Piece:
        return _over(Sum(tuple(term.node for term in terms)), *terms)

    def times(self, piece: _Piece) -> tuple[str, _Piece]:
        return "*", piece

    def over(self, piece: _Piece) -> tuple[str, _Piece]:
        return "/", piece

    def beside(self, piece: _Piece) -> tuple[str, _Piece]:
        return "", piece

    def product(self, first: _Piece, *rest: tuple[str, _Piece]) -> _Piece:
        for (before, left), (sign, right) in zip([("*", first), *rest], rest, strict=False):
            if not sign:
                _refuse_ambiguity(left, right, divides=before == "/")
        factors = [Power(p.node, MINUS_ONE) if sign == "/" else p.node for sign, p in rest]
        return _over(Product((first.node, *factors)), first, *(p for _, p in rest), combine=sum)

    def fraction(self, command: Token, top: _Piece, bottom: _Piece) -> _Piece:
        node = Product((top.node, Power(bottom.node, MINUS_ONE)))
        return replace(_over(node, command, top, bottom, combine=sum), bracketed=True)

    def raised(self, base: _Piece, exponent: _Piece) -> _Piece:
        natural = base.node == Name("e")
        size = max(1.0, _size(exponent, natural))
        node = Call("exp", exponent.node) if natural else Power(base.node, exponent.node)
        return replace(
            _over(node, base, exponent),
            degree=base.degree * size,
            digits=base.digits * size,
            bare_exponent=None if exponent.bracketed else exponent,
        )

    def phasor(self, size: _Piece, angle: _Piece) -> _Piece:
        turn = Call("exp", Product((Name("j"), angle.node)))
        return _over(Product((size.node, turn)), size, angle)

    def degrees(self, piece: _Piece, sign: Token) -> _Piece:
        return _over(Product((piece.node, Name("pi"), Number(Fraction(1, 180)))), piece, sign)

    def factorial(self, piece: _Piece, sign: Token) -> _Piece:
        return _applied("factorial", piece, piece, sign)

    def absolute(self, opening: Token, inside: _Piece, closing: Token) -> _Piece:
        return replace(_applied("abs", inside, opening, inside, closing), bracketed=True)

    def root(self, sign: Token, piece: _Piece) -> _Piece:
        return _applied("sqrt", piece, sign, piece)

    def call(self, function: Token, _: Token, argument: _Piece, *rest: Any) -> _Piece:
        if len(rest) == 1:
            return _applied(function.value, argument, function, argument, *rest)
        x, second = argument.node, rest[0].node
        if function == "delta":
            node: Node = Call("delta", Sum((x, negative(second))))
        elif function == "u" and second == Number(Fraction(1)):
            node = Call("u", x)
        elif function == "u":  # SymPy's second argument is the value at the jump.
            node = Sum((Call("u", x), Product((Sum((second, MINUS_ONE)), Call("delta", x)))))
        else:
            raise Unreadable(argument.end, f"{function} takes one argument. Write decimals as 0.5.")
        return _over(node, function, argument, *rest)

    def call_raised(self, function: Token, *parts: Any) -> _Piece:
        exponent = next(part for part in parts if part.type == "NUMBER")
        whole = self.raised(self.call(function, *parts[-3:]), self.number(exponent))
        return replace(whole, end=parts[-1].end_pos, bare_exponent=None)


def _impulse(size: Node, place: int) -> Node:
    unit = Call("delta", Sum((Name("n"), Number(Fraction(-place)))) if place else Name("n"))
    return unit if size == Number(Fraction(1)) else Product((size, unit))


def _applied(function: str, argument: _Piece, *parts: _Piece | Token) -> _Piece:
    piece = _over(Call(function, argument.node), *parts)
    if function in ("exp", "factorial", "sinh", "cosh"):
        size = _size(argument, natural=function != "factorial")
        return replace(piece, digits=size * (2.5 if function == "factorial" else 0.5))
    return piece


def _size(exponent: _Piece, natural: bool) -> float:
    """Return roughly how large an exponent is, taking any letter in it to be near 1."""
    names = letters(exponent.node)
    near_one = {name: 0.99 - 0.013 * k for k, name in enumerate(sorted(names))}
    size = float(abs(evaluate(exponent.node, near_one)))
    if natural and names and size < 1e12 and not calls(exponent.node) & {"log", "log10"}:
        return 1.0  # e^(-5000T) is harmless: it is never multiplied out.
    if not size <= limits.MAX_EXPONENT:
        reason = f"This exponent is too large: the limit is {limits.MAX_EXPONENT}."
        raise Unreadable(exponent.start, reason)
    return size


def _refuse_ambiguity(left: _Piece, right: _Piece, divides: bool) -> None:
    """Refuse a product without a sign where readers would disagree about its meaning."""
    touching = left.end == right.start
    head = right.node.base if isinstance(right.node, Power) else right.node
    if isinstance(head, Call) and head.function in GATES:
        return
    rational = all(letters(p.node) & _VARIABLES for p in (left, right)) and right.bracketed
    if divides and (touching or rational):
        reason = "Is this part above the line or below it? Add brackets: (a/b)c or a/(bc)."
    elif left.bare_exponent and _continues_exponent(left, left.bare_exponent, right, touching):
        reason = "Is this part of the exponent? Add brackets: a^(bc), or write a^b * c."
    elif isinstance(right.node, Number) and not right.bracketed and _needs_sign(left, touching):
        reason = "A sign is missing before this number. Write * for a product or ^ for a power."
    else:
        return
    raise Unreadable(right.start, reason)


def _continues_exponent(left: _Piece, exponent: _Piece, right: _Piece, touching: bool) -> bool:
    if letters(right.node) & _VARIABLES:
        return False
    if isinstance(left.node, Call):  # e^jw, e^-0.1n, e^j(pi/4)
        unfinished = exponent.node in (Name("j"), negative(Name("j")))
        if unfinished or right.node == Name("n"):
            return True
    return touching and isinstance(right.node, Name | Number) and not right.bracketed


def _is_bare_number(piece: _Piece) -> bool:
    return isinstance(piece.node, Number) and not piece.bracketed


def _needs_sign(left: _Piece, touching: bool) -> bool:
    """Say whether a bare number after `left` is a likely slip, as in `2 3` or `z2`."""
    return _is_bare_number(left) or (touching and bool(letters(left.node) & {"z", "s", "n"}))
