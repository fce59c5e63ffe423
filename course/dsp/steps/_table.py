"""A computed table."""

from collections.abc import Sequence
from dataclasses import dataclass

from course.dsp.steps._display import Typeset
from course.dsp.steps._plain import plain


@dataclass(frozen=True, repr=False)
class Table(Typeset):
    r"""Rows of Markdown cells under a header.

    >>> print(Table(["$N$", "$B_N(s)$"], [["1", "$s + 1$"]]))
    N  B_N(s)
    1  s + 1
    """

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    title: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "header", tuple(self.header))
        object.__setattr__(self, "rows", tuple(tuple(row) for row in self.rows))

    def markdown(self) -> str:
        """Return a Markdown table. Write absolute values with `\\lvert` and `\\rvert`."""
        lines = [self.header, [":--"] * len(self.header), *self.rows]
        table = "\n".join(f"| {' | '.join(line)} |" for line in lines)
        return "\n\n".join(filter(None, [self.title, table]))

    def __str__(self) -> str:
        cells = [[plain(cell) for cell in line] for line in [self.header, *self.rows]]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        lines = ["  ".join(map(str.ljust, line, widths)).rstrip() for line in cells]
        return "\n".join(filter(None, [plain(self.title), *lines]))

    __repr__ = __str__
