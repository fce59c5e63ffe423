"""Markdown with mathematics as HTML that needs no script, font or network."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markupsafe import Markup
from mdit_py_plugins.dollarmath import dollarmath_plugin

from course._mathml import MATH_CSS, mathml

__all__ = ["MATH_CSS", "mathml", "parser", "render"]

#: Gives the address that a link or picture should have, or None to leave only its text.
Link = Callable[[str], str | None]


def parser(*, html: bool = False) -> MarkdownIt:
    """Return a parser for tables and dollar mathematics. `html` lets trusted raw HTML through."""
    markdown = MarkdownIt("commonmark", {"html": html}).enable(["table", "strikethrough"])
    markdown.use(dollarmath_plugin, allow_labels=False, double_inline=True)
    markdown.add_render_rule("math_inline", _inline)
    markdown.add_render_rule("math_inline_double", _inline_display)
    markdown.add_render_rule("math_block", _block)
    # As in Jupyter, displayed mathematics needs no blank line before it.
    rules = markdown.block.ruler
    rule = rules.getRules("")[rules.get_active_rules().index("math_block")]

    def interrupting(state: Any, line: int, end: int, silent: bool) -> bool:
        if silent:
            return state.src[state.bMarks[line] : state.eMarks[line]].strip() == "$$"
        return rule(state, line, end, silent)

    rules.at("math_block", interrupting, {"alt": ["paragraph", "blockquote", "list"]})
    return markdown


def _inline(_renderer: Any, tokens: list[Token], index: int, *_: Any) -> str:
    return mathml(tokens[index].content)


def _inline_display(_renderer: Any, tokens: list[Token], index: int, *_: Any) -> str:
    return mathml(tokens[index].content, True)


def _block(_renderer: Any, tokens: list[Token], index: int, *_: Any) -> str:
    return f'<div class="math">{mathml(tokens[index].content, True)}</div>\n'


_PARSERS = {trusted: parser(html=trusted) for trusted in (False, True)}


@lru_cache(maxsize=2048)
def render(markdown: str, link: Link | None = None, *, trusted: bool = False) -> Markup:
    """Return Markdown as HTML. Raw HTML in it stays text, unless it is `trusted`.

    >>> print(render("<b> and [a lesson](03.ipynb)", lambda address: None).strip())
    <p>&lt;b&gt; and <span>a lesson</span></p>
    """
    reader = _PARSERS[trusted]
    tokens = reader.parse(markdown)
    if link:
        for token in tokens:
            _relink(token.children or [], link)
    return Markup(reader.renderer.render(tokens, reader.options, {}))


def _relink(tokens: list[Token], link: Link) -> None:
    tag = "a"
    for token in tokens:
        if token.type == "link_open":
            address = link(str(token.attrs["href"]))
            tag = token.tag = "a" if address else "span"
            token.attrs = {"href": address} if address else {}
        elif token.type == "link_close":
            token.tag = tag
        elif token.type == "image":
            if address := link(str(token.attrs["src"])):
                token.attrs["src"] = address
            else:
                token.type = "text"
