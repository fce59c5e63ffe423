"""Plain text with subscripts and bold, as HTML. Whatever else it holds stays text."""

import html
import re

_SUBSCRIPT = re.compile(r"(?<![A-Za-z0-9_])([^\W\d_])_([A-Za-z0-9]{1,4})(?![A-Za-z0-9_])")
_BOLD = re.compile(r"(?<![\w)*])\*\*(\S.*?)\*\*(?![\w(])")


def markup(text: str) -> str:
    """Return HTML in which Ω_c has its subscript and **this** is bold.

    >>> markup("**Ω_c** < 2")
    '<b>Ω<span class="course-sub">c</span></b> &lt; 2'
    """
    escaped = _SUBSCRIPT.sub(r'\1<span class="course-sub">\2</span>', html.escape(text))
    return _BOLD.sub(r"<b>\1</b>", escaped)


def readout_markdown(readouts: tuple[str, ...]) -> str:
    """Return a lab's readouts as one line of Markdown, to go under its still picture.

    >>> readout_markdown(("**Ω_c** < 2", "h[n]"))
    '**Ω<sub>c</sub>** &lt; 2 · h&#91;n]'
    """
    text = _SUBSCRIPT.sub(r"\1<sub>\2</sub>", html.escape(" · ".join(readouts), quote=False))
    return re.sub(r"[\[\\$_`]|(?<!\*)\*(?!\*)", lambda special: f"&#{ord(special[0])};", text)


def readout_html(readouts: tuple[str, ...], explanation: str) -> str:
    """Return a lab's readouts side by side, under any explanation."""
    verdicts = {"✓": "course-good", "✗": "course-bad"}
    items = [f'<span class="{verdicts.get(r[:1], "")}">{markup(r)}</span>' for r in readouts]
    note = f'<div class="course-note">{_note(explanation)}</div>' if explanation else ""
    return f'{note}<div class="course-readouts" role="status">{"".join(items)}</div>'


def split_quotation(message: str) -> tuple[str, str]:
    """Return a message's words, and the indented lines in which it points at what was typed."""
    words, gap, quotation = message.partition("\n\n    ")
    return words, gap[2:] + quotation


def _note(explanation: str) -> str:
    """Keep a quotation in fixed-width letters, so that its caret stands under the right one."""
    words, quotation = split_quotation(explanation)
    return markup(words) + (f"<pre>{html.escape(quotation)}</pre>" if quotation else "")
