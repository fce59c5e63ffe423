"""Text to tokens: every spelling of a thing becomes the same token, and keeps its place."""

import re
import unicodedata
from collections.abc import Iterator

from lark import Token

from course.dsp.formulas._limits import MAX_NESTING, Unreadable

_PLAIN_FUNCTIONS = [
    "sin", "cos", "tan", "sinh", "cosh", "tanh", "asin", "acos", "atan", "asinh", "acosh", "exp",
    "log", "log10", "sqrt", "abs", "sinc", "conjugate", "factorial", "delta", "u", "re", "im",
]  # fmt: skip
_FUNCTIONS = {name: name for name in _PLAIN_FUNCTIONS} | {
    "U": "u", "Heaviside": "u", "heaviside": "u", "step": "u", "δ": "delta", "𝛿": "delta",
    "Delta": "delta", "KroneckerDelta": "delta", "impulse": "delta", "Abs": "abs", "ln": "log",
    "arcsin": "asin", "arccos": "acos", "arctan": "atan", "Sin": "sin", "Cos": "cos", "Exp": "exp",
    "DiracDelta": "delta",
}  # fmt: skip
_GREEK = {
    "α": "alpha", "β": "beta", "γ": "gamma", "θ": "theta", "λ": "lambda", "ρ": "rho",
    "σ": "sigma", "τ": "tau", "φ": "phi", "ϕ": "phi", "ω": "omega", "Ω": "Omega", "ε": "epsilon",
}  # fmt: skip
_FIXED = {
    "pi": "pi", "Pi": "pi", "PI": "pi", "π": "pi", "j": "j", "i": "j", "I": "j", "J": "j",
    "e": "e", "E": "e", "z": "z", "Z": "z", "s": "s", "n": "n",
    "inf": "inf", "infty": "inf", "infinity": "inf", "Inf": "inf", "oo": "inf", "∞": "inf",
}  # fmt: skip
_SIGNS = {
    "+": "_PLUS", "-": "MINUS", "−": "MINUS", "–": "MINUS", "—": "MINUS", "‐": "MINUS",
    "*": "_TIMES", "·": "_TIMES", "⋅": "_TIMES", "×": "_TIMES", "∗": "_TIMES", "∙": "_TIMES",
    r"\cdot": "_TIMES", r"\times": "_TIMES", "/": "_OVER", "÷": "_OVER", "⁄": "_OVER",
    "^": "_POWER", "**": "_POWER", "ˆ": "_POWER", "(": "OPEN", "[": "OPEN", "{": "OPEN",
    ")": "CLOSE", "]": "CLOSE", "}": "CLOSE", "|": "BAR", "∣": "BAR", r"\lvert": "BAR",
    r"\rvert": "BAR", ",": "_COMMA", "!": "BANG", "°": "DEGREES", "∠": "_ANGLE", "√": "ROOT",
    "↑": "ARROW", r"\frac": "FRAC", r"\dfrac": "FRAC", r"\tfrac": "FRAC",
}  # fmt: skip
_PARTNER = {"(": ")", "[": "]", "{": "}", "|": "|"}
_ENDS_A_VALUE = {"NUMBER", "NAME", "CLOSE", "BAR_CLOSE", "BANG", "DEGREES"}


def _any_of(words: set[str]) -> str:
    return "|".join(map(re.escape, sorted(words, key=len, reverse=True)))


_LONG_NAMES = _any_of({*_GREEK.values()})
_N_NOUGHT = r"n(?:0(?![.0-9])|[₀-₉])"  # the usual name of a shift
_TOKEN = re.compile(
    r"(?P<space>[\s$\u200b\ufeff]+|\\(?:left|right|[,;! ])|(?:np|numpy|math|sympy|sp)\.(?=[a-z]))"
    r"|(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?)"
    r"|(?P<raised>[⁺⁻⁰¹²³⁴-⁹ⁿ⁽⁾]+)"
    r"|(?P<vulgar>[¼-¾⅐-⅞])"
    rf"|(?P<sign>{_any_of({*_SIGNS})})"
    # "re^(jw)" is r times an exponential: re and im are functions only before a bracket.
    rf"|\\?(?P<function>{_any_of({*_FUNCTIONS} - {'re', 'im'})}|(?:re|im)(?=\())"
    rf"|\\?(?:(?P<fixed>(?!{_LONG_NAMES}|{_N_NOUGHT})(?:{_any_of({*_FIXED})})(?!_))"
    rf"|(?P<letter>{_LONG_NAMES}|[A-Za-z{''.join(_GREEK)}])"
    r"(?P<index>[0-9]+(?![.0-9])|[₀-₉]+|_[0-9]+|_[A-Za-z]|_\{[A-Za-z0-9]+\})?)"
)
_WORD = re.compile(r"[A-Za-z]{3,}")


def tokens(text: str, start: int = 0) -> list[Token]:
    """Return the tokens of `text[start:]`, with its brackets and words checked."""
    found = list(_paired(_scan(text, start)))
    _refuse_unknown_words(text, found)
    return found


def _token(kind: str, value: str, start: int, end: int) -> Token:
    return Token(kind, value, start_pos=start, end_pos=end)


def _scan(text: str, place: int) -> Iterator[Token]:
    while place < len(text):
        match = _TOKEN.match(text, place)
        if not match:
            cure = "Give one formula, with at most a name such as X(z) = before it."
            cure = cure if text[place] in "=<>;" else "Remove it, or write it another way."
            raise Unreadable(place, f"The character {text[place]!r} has no meaning here. {cure}")
        if match["number"] and text.startswith(".", match.end()):
            raise Unreadable(match.end(), "This number has a second decimal point. Remove one.")
        for kind, value in _meaning(match):
            yield _token(kind, value, *match.span())
        place = match.end()


def _meaning(match: re.Match[str]) -> list[tuple[str, str]]:
    if match["number"]:
        return [("NUMBER", match["number"].replace("−", "-"))]
    if match["raised"] or match["vulgar"]:
        inside = _scan(unicodedata.normalize("NFKC", match[0]), 0)
        group = [("OPEN", "("), *((t.type, t.value) for t in inside), ("CLOSE", ")")]
        return [("_POWER", "^"), *group] if match["raised"] else group
    if match["sign"]:
        return [(_SIGNS[match[0]], match[0])]
    if match["function"]:
        return [("FUNCTION", _FUNCTIONS[match["function"]])]
    if match["fixed"]:
        return [("NAME", _FIXED[match["fixed"]])]
    if match["letter"]:
        index = unicodedata.normalize("NFKC", match["index"] or "").strip("_{}")
        joint = "_" if index and not index.isdigit() else ""
        return [("NAME", _GREEK.get(match["letter"], match["letter"]) + joint + index)]
    return []


def _paired(stream: Iterator[Token]) -> Iterator[Token]:
    """Match the brackets, and decide which bars open and which close."""
    opened: list[Token] = []
    previous = ""
    for token in stream:
        if token.type == "BAR":
            closes = opened and opened[-1] == "|" and previous in _ENDS_A_VALUE
            token = token.update("BAR_CLOSE" if closes else "BAR_OPEN", "|")
        if token.type in ("OPEN", "BAR_OPEN"):
            opened.append(token)
            if len(opened) > MAX_NESTING:
                raise fault(token, f"Brackets may be nested {MAX_NESTING} deep at most.")
        elif token.type in ("CLOSE", "BAR_CLOSE"):
            if not opened:
                raise fault(token, f"This {token} closes nothing. Remove it, or open it earlier.")
            if (expected := _PARTNER[opened.pop()]) != token:
                raise fault(token, f"The bracket that is open here needs {expected}, not {token}.")
        previous = token.type
        yield token
    if opened:
        raise fault(opened[-1], f"This {opened[-1]} is never closed. Add {_PARTNER[opened[-1]]}.")


def _refuse_unknown_words(text: str, found: list[Token]) -> None:
    """Let `jwn` be a product, but not `rect(n)` or `x[n]`."""
    single = {t.start_pos: t for t in found if t.type == "NAME" and len(t) == 1}
    for word in _WORD.finditer(text):
        own = [single[i] for i in range(*word.span()) if i in single]
        called = word.end() - 1 in single and text[word.end() : word.end() + 1] in ("(", "[")
        unusual = [token for token in own if token not in "jnzwTe"]
        if len(unusual) > 1 or (called and len(own) > 2 and not word[0].startswith("j")):
            raise Unreadable(
                word.start(),
                f"'{word[0][:20]}' is not a known name. The usual ones are u, delta, sin, cos, "
                "exp, sqrt, abs and pi; for a product of letters, put * between them.",
            )
    for place, token in single.items():
        if token in "xyhXYHd" and re.match(r"\[|\(-?[nzs][-+\d ]*\)", text[(place or 0) + 1 :]):
            raise fault(
                token,
                f"{token} is not a known sequence or function. Write it out, with u[n] for a step "
                f"and delta[n] for an impulse; for a product, write {token}*(...).",
            )


def fault(token: Token, reason: str) -> Unreadable:
    """Return the fault that points at a token."""
    return Unreadable(token.start_pos or 0, reason)
