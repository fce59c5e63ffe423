"""How large a formula may be, and the message that points at a place in one."""

from course._errors import CourseError

MAX_LENGTH = 10_000  # characters
MAX_NESTING = 40  # brackets, signs and powers inside one another
MAX_EXPONENT = 1000
MAX_DEGREE = 1000  # in all the letters together, once multiplied out
MAX_DIGITS = 3000  # of an exact number, once multiplied out

_CONTEXT = 35


class Unreadable(Exception):
    """A fault at one place in the text. `pointing` turns it into the error that users see."""

    def __init__(self, place: int, reason: str) -> None:
        super().__init__(reason)
        self.place = place

    def pointing(self, text: str) -> CourseError:
        """Return the reason, then the text with a caret under the place."""
        start, end = max(0, self.place - _CONTEXT), self.place + _CONTEXT
        lead, tail = "..." * (start > 0), "..." * (end < len(text))
        shown = "".join(c if c.isprintable() else " " for c in text[start:end])
        caret = " " * (len(lead) + self.place - start) + "^"
        return CourseError(f"{self}\n\n    {lead}{shown}{tail}\n    {caret}")
