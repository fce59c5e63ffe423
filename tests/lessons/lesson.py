"""Reading a lesson in its tests, so that a number in the prose is pinned where it stands."""

import re
from pathlib import Path

from course.labs._quick_check import entries

ROOT = Path(__file__).parents[2]


class Lesson:
    """A lesson's text, followed by that of its quick checks."""

    def __init__(self, stem):
        files = [ROOT / "lessons" / f"{stem}.md", ROOT / "course/labs/_checks" / f"{stem}.toml"]
        self.text = _one_line(" ".join(f.read_text(encoding="utf-8") for f in files if f.exists()))
        self._number = stem[:2]

    def says(self, words):
        """Assert that the lesson has these words or this LaTeX, however its lines are broken."""
        assert _one_line(words) in self.text, f"The lesson does not say: {words}"

    def quotes(self, words, *values):
        """Assert that the lesson has `words` with a number at each @, right to its last digit."""
        pattern = r"([-−]?\d+(?:\.\d+)?)".join(map(re.escape, _one_line(words).split("@")))
        found = re.search(rf"(?<![\d.]){pattern}" if words[0] == "@" else pattern, self.text)
        assert found, f"The lesson does not say: {words}"
        for printed, value in zip(found.groups(), values, strict=True):
            half_digit = 0.5 * 10.0 ** -len(printed.partition(".")[2])
            error = abs(float(printed.replace("−", "-")) - float(value))
            assert error <= half_digit * (1 + 1e-9), f"{found[0]!r}: {printed} should be {value}"

    def check(self, name):
        """Return a quick check's table, as it is in the TOML file."""
        return entries()[f"{self._number}/{name}"]

    def wrong_values(self, name):
        """Return the wrong numbers that a quick check explains."""
        return [wrong["value"] for wrong in self.check(name)["wrong"]]

    def answers(self, name):
        """Return a quick check's right number, followed by its wrong ones."""
        return [self.check(name)["answer"], *self.wrong_values(name)]

    def right_choice(self, name):
        """Return the text of a multiple-choice check's right answer."""
        return next(c["text"] for c in self.check(name)["choices"] if c.get("right"))


def _one_line(text):
    return re.sub(r"\s+", " ", re.sub(r"(?m)^> ?", "", text))
