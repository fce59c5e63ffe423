"""LaTeX as MathML that a browser sets by itself, offline and without scripts.

latex2mathml does the translation. It writes for MathML 3, of which Chromium keeps only the core,
so the tree is then given the spacing and table layout that TeX would have chosen.
"""

from __future__ import annotations

import re
from functools import lru_cache
from html import escape, unescape
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

#: The style rules that the MathML relies on.
MATH_CSS = """
math { font-family: "STIX Two Math", "Cambria Math", "Latin Modern Math", "Noto Sans Math",
  "TeX Gyre Termes Math", "DejaVu Math TeX Gyre", math; font-size: 1.04em; }
div.math { overflow-x: auto; overflow-y: hidden; padding: .45em .1em; margin: .4em 0; }
div.math > math { width: max-content; margin: 0 auto; }
mtd { padding: .25em .5em; }
mtd[columnalign=left] { text-align: left; text-align: -webkit-left; }
mtd[columnalign=right] { text-align: right; text-align: -webkit-right; text-align: -moz-right; }
mtable.aligned > mtr > mtd { padding: .3em 0; }
mtable.aligned > mtr > mtd:nth-child(2n + 3) { padding-left: 1.6em; }
mtd.rule-left { border-left: 1px solid; }
mtr.rule-above > mtd { border-top: 1px solid; }
mrow.boxed { border: 1px solid; padding: .25em .35em; }
mrow.overline { border-top: 1px solid; padding-top: .12em; }
"""

_REWRITES = [
    (re.compile(r"\\(begin|end)\{aligned\}"), r"\\\1{align*}"),
    (re.compile(r"\\begin\{gathered\}"), r"\\begin{array}{c}"),
    (re.compile(r"\\end\{gathered\}"), r"\\end{array}"),
    (re.compile(r"\\\\\[[\d.]+[a-z]{2}\]"), r"\\\\"),
]
_FUNCTION = re.compile(
    r"(arc)?(sin|cos|tan|cot|sec|csc)h?|log|ln|exp|arg|deg|det|max|min|lim|Re|Im"
)
_ROUNDING, _CLOSING, _BARS = set("⌈⌉⌊⌋"), set(")]}⌉⌋⟩!′"), set("|‖")
_SCRIPTS = {"msub", "msup", "msubsup"}
_ROWS = {"mrow", "mtd", "mstyle", "msqrt"}
_THIN = "0.167em"
_ATTRIBUTES = {
    "accent", "accentunder", "class", "columnalign", "depth", "display", "displaystyle", "fence",
    "form", "height", "largeop", "linethickness", "lspace", "mathvariant", "maxsize", "minsize",
    "movablelimits", "rspace", "scriptlevel", "stretchy", "voffset", "width",
}  # fmt: skip


@lru_cache(maxsize=8192)
def mathml(latex: str, display: bool = False) -> str:
    """Return a `<math>` element, or the source as code if it cannot be read.

    >>> mathml("x<1")
    '<math display="inline"><mrow><mi>x</mi><mo>&lt;</mo><mn>1</mn></mrow></math>'
    """
    source = latex.strip()
    for pattern, replacement in _REWRITES:
        source = pattern.sub(replacement, source)
    try:
        tree = convert_to_element(source, display="block" if display else "inline")
    except Exception:  # its errors share no base class
        return f'<code class="latex">{escape(latex.strip())}</code>'
    for node in tree.iter():
        node.text = unescape(node.text or "")
    _refine(tree)
    return _written(tree)


def _refine(node: Element) -> None:
    for child in node:
        _refine(child)
    if node.tag == "mtable":
        _lay_out(node)
    elif node.tag == "menclose":
        node.tag, node.attrib = "mrow", {"class": "boxed"}
    elif node.tag == "mover" and node[-1].text == "―":
        node.tag, node.attrib = "mrow", {"class": "overline"}
        del node[-1]
    elif node.tag == "mo" and (node.text in _BARS or node.text in ("/", ".", "…", "∞")):
        node.attrib = {"stretchy": "false", **node.attrib, "lspace": "0", "rspace": "0"}
    elif node.tag == "mo" and node.text in _ROUNDING:
        node.attrib.setdefault("stretchy", "false")
    elif node.tag == "mi" and "Α" <= (node.text or "") <= "Ω":
        node.set("mathvariant", "normal")
    elif node.tag == "msup" and node[-1].text in ("′", "″"):
        node.tag = "mrow"  # a prime is drawn raised already
    elif node.tag in _ROWS:
        _space(node)


def _lay_out(table: Element) -> None:
    if table.get("displaystyle") == "true":
        table.set("class", "aligned")
    # Like MathML, a list of rules repeats its last entry.
    across, down = (table.get(name, "none").split() for name in ("rowlines", "columnlines"))
    for i, row in enumerate(table):
        if i and across[min(i, len(across)) - 1] == "solid":
            row.set("class", "rule-above")
        for j, cell in enumerate(row):
            if j and down[min(j, len(down)) - 1] == "solid":
                cell.set("class", "rule-left")


def _space(row: Element) -> None:
    """Close up a sign that follows an operator, and set a function's name off from its argument."""
    spaced: list[Element] = []
    after_operator, after_operand = False, False
    for item, following in zip(row, [*row[1:], None], strict=False):
        if item.tag == "mo" and item.text in ("−", "+", "±", "∓") and after_operator:
            item.set("form", "prefix")
        is_function = _is_function(item)
        if is_function and after_operand:
            spaced.append(Element("mspace", width=_THIN))
        spaced.append(item)
        if is_function and following is not None and following.tag != "mo":
            spaced.append(Element("mspace", width=_THIN))
        if item.tag != "mspace":
            after_operator = item.tag == "mo" and item.text not in _CLOSING | _BARS | set("…⋯∞")
            after_operand = not after_operator
    row[:] = spaced


def _is_function(node: Element) -> bool:
    base = node[0] if node.tag in _SCRIPTS and len(node) else node
    name = base.text or ""
    if base.tag == "mo" and len(name) > 1 and name.isalpha():  # \operatorname
        base.attrib |= {"lspace": "0", "rspace": "0"}
        return True
    return base.tag == "mi" and _FUNCTION.fullmatch(name) is not None


def _written(node: Element) -> str:
    attributes = "".join(
        f' {name}="{escape(value)}"' for name, value in node.items() if name in _ATTRIBUTES
    )
    inside = escape(node.text or "", quote=False) + "".join(map(_written, node))
    return f"<{node.tag}{attributes}>{inside}</{node.tag}>"
