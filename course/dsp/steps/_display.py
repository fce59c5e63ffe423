"""How anything written in Markdown with LaTeX shows itself."""

from abc import ABC, abstractmethod
from typing import Any

from course.dsp.steps._plain import plain


class Typeset(ABC):
    """Mathematics in a notebook, plain text everywhere else. Subclasses write `markdown`."""

    @abstractmethod
    def markdown(self) -> str:
        """Return Markdown, with LaTeX between dollar signs."""

    def __str__(self) -> str:
        return plain(self.markdown())

    def _repr_markdown_(self) -> str:
        return self.markdown()

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))
