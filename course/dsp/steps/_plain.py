"""Markdown with LaTeX as plain text.

General converters print a fraction as `a + b/c`, which is different mathematics. This one
brackets every part that needs it, and knows the LaTeX that the course writes.
"""

import re
import unicodedata

_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|\s+|.", re.DOTALL)
_MATH = re.compile(r"\s*\$\$(.+?)\$\$|(?<!\\)\$(.+?)\$", re.DOTALL)
_ROW_GAP = re.compile(r"\\\\\[[\d.]+[a-z]{2}\]")
_TABLE = re.compile(r"\\begin\{(array|cases)\}.*?\\end\{\1\}")
_ATOM = re.compile(r"[\d.]+|[^\W\d](_\w+)?'?")

_SYMBOLS = {
    "cdot": "·", "times": "×", "pm": "±", "mp": "∓", "le": "≤", "leq": "≤", "ge": "≥", "geq": "≥",
    "ne": "≠", "neq": "≠", "approx": "≈", "infty": "∞", "to": "→", "rightarrow": "→",
    "mapsto": "→", "Rightarrow": "⇒", "implies": "⇒", "Longrightarrow": "⇒", "iff": "⇔",
    "leftrightarrow": "↔", "longleftrightarrow": "↔", "longrightarrow": "→", "leftarrow": "←",
    "sum": "Σ", "prod": "Π", "int": "∫", "oint": "∮", "cap": "∩", "cup": "∪", "in": "∈",
    "dots": "…", "ldots": "…", "cdots": "…", "vdots": "⋮", "angle": "∠", "circ": "°", "ast": "*",
    "lvert": "|", "rvert": "|", "vert": "|", "mid": "|", "lceil": "⌈", "rceil": "⌉", "lt": "<",
    "gt": ">", "lfloor": "⌊", "rfloor": "⌋", "emptyset": "∅", "varnothing": "∅", "ell": "l",
    "checkmark": "✓", "uparrow": "↑", "partial": "∂", "prime": "'", "lambda": "λ", "div": "÷",
    "varepsilon": "ε", "varphi": "φ", "equiv": "≡", "lbrace": "{", "rbrace": "}", "gg": "≫",
    "ll": "≪", "quad": " ", "qquad": " ", ",": " ", ";": " ", ":": " ", " ": " ", "\\": "\n",
}  # fmt: skip
_SILENT = {
    "left", "right", "middle", "big", "Big", "bigg", "Bigg", "bigl", "bigr", "Bigl", "Bigr",
    "biggl", "biggr", "displaystyle", "textstyle", "limits", "hline", "!",
}  # fmt: skip
_FONTS = {
    "text", "textrm", "textbf", "mathrm", "mathbf", "mathit", "mathcal", "mathsf", "underline",
}  # fmt: skip


def plain(markdown: str) -> str:
    r"""Return Markdown as plain text, with displayed formulas on indented lines.

    >>> plain(r"**So** $\Omega_c = \frac{\Omega_p}{\varepsilon^{1/N}}$.")
    'So Ω_c = Ω_p/(ε^(1/N)).'
    """

    def convert(match: re.Match[str]) -> str:
        displayed, inline = match.groups()
        if inline:
            return plain_math(inline)
        return "".join(f"\n    {line}" for line in plain_math(displayed).splitlines())

    return _MATH.sub(convert, markdown.replace("**", "")).strip("\n")


def plain_math(latex: str) -> str:
    """Return one LaTeX formula as plain text."""
    source = _TABLE.sub(_with_columns_parted, _ROW_GAP.sub(r"\\\\", latex.replace("\n", " ")))
    tokens = _TOKEN.findall(source)[::-1]
    lines = (" ".join(line.split()) for line in _group(tokens).splitlines())
    return "\n".join(filter(None, lines)).replace("( ", "(").replace(" )", ")")


def _with_columns_parted(table: re.Match[str]) -> str:
    """Mark the columns of an array, and the condition of each case, since spaces are not kept."""
    if table[1] == "cases":
        return re.sub(r",?\s*&", ", ", table[0])
    return re.sub(r"&(?!\s*(\\\\|\\end))", " | ", table[0])


def _group(tokens: list[str]) -> str:
    """Consume tokens (last first) up to the brace that closes the group."""
    text = ""
    while tokens and tokens[-1] != "}":
        is_fraction = tokens[-1] in (r"\frac", r"\dfrac", r"\tfrac")
        item = _item(tokens)
        if is_fraction and (text.rstrip().endswith("/") or text[-1:].isalnum() or _binds(tokens)):
            item = f"({item})"
        text += item
    if tokens:
        tokens.pop()
    return text


def _binds(tokens: list[str]) -> bool:
    """Say whether what comes next would be read as part of a denominator."""
    ends = (*"+-=<>,.;)]}&|", r"\right", r"\\", r"\quad", r"\qquad", r"\end", r"\approx")
    ends += (r"\le", r"\leq", r"\ge", r"\geq", r"\pm", r"\rceil", r"\big", r"\Big")
    following = next((token for token in reversed(tokens) if not token.isspace()), "}")
    return following not in ends


def _argument(tokens: list[str]) -> str:
    while tokens and tokens[-1].isspace():
        tokens.pop()
    return _item(tokens) if tokens else ""


def _item(tokens: list[str]) -> str:
    token = tokens.pop()
    if token == "{":
        return _group(tokens)
    if token in ("^", "_"):
        script = _argument(tokens).strip()
        if script in ("°", "'"):
            return script
        bare = re.fullmatch(r"-?\d+|\w|\*" if token == "^" else r"\w+", script)
        gap = " " if tokens and re.match(r"\w|\\[A-Za-z]", tokens[-1]) else ""
        gap = "" if tokens and tokens[-1] in (r"\right", r"\left", r"\rvert") else gap
        return token + (script if bare else f"({script})") + gap
    if token in ("&", "~"):
        return " "
    return _command(token[1:], tokens) if token.startswith("\\") else token


def _command(name: str, tokens: list[str]) -> str:
    if name in ("lvert", "lceil", "lfloor", "angle") and tokens and tokens[-1].isspace():
        tokens.pop()
    if name in _SYMBOLS:
        return _SYMBOLS[name]
    if name in _SILENT:
        if name in ("left", "right") and tokens[-1:] == ["."]:
            tokens.pop()
        return ""
    if name == "boxed":
        return f"[ {_argument(tokens)} ]"
    if name in _FONTS:
        return _argument(tokens)
    if name in ("frac", "dfrac", "tfrac"):
        return f"{_bracketed(_argument(tokens))}/{_bracketed(_argument(tokens))}"
    if name == "binom":
        return f"C({_argument(tokens)}, {_argument(tokens)})"
    if name == "sqrt":
        return _root(tokens)
    if name in ("overline", "bar"):
        return f"conj({_argument(tokens)})"
    if name in ("hat", "tilde"):
        return _argument(tokens) + ("\u0302" if name == "hat" else "\u0303")
    if name in ("underset", "overset"):
        mark, base = _argument(tokens), _argument(tokens)
        return f"{base}{mark}"
    if name == "phantom":
        _argument(tokens)
        return ""
    if name in ("begin", "end"):
        if _argument(tokens) == "array" and name == "begin":
            _argument(tokens)
        return ""
    return _word(_argument(tokens) if name == "operatorname" else name, tokens)


def _word(name: str, tokens: list[str]) -> str:
    """Return a Greek letter, or the name of a function set apart from its neighbours."""
    if not name.isalpha():
        return name
    case = "CAPITAL" if name[0].isupper() else "SMALL"
    try:
        return unicodedata.lookup(f"GREEK {case} LETTER {name.upper()}")
    except KeyError:
        attached = tokens and tokens[-1] in ("(", "{", "_", "^", r"\left", r"\!")
        return f" {name}" + ("" if attached else " ")


def _root(tokens: list[str]) -> str:
    if tokens[-1:] != ["["]:
        return f"√{_bracketed(_argument(tokens))}"
    tokens.pop()
    index = ""
    while tokens and tokens[-1] != "]":
        index += _item(tokens)
    del tokens[-1:]
    return f"{_bracketed(_argument(tokens))}^(1/{_bracketed(index)})"


def _bracketed(text: str) -> str:
    text = text.strip()
    return text if _ATOM.fullmatch(text) else f"({text})"
