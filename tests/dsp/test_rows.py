"""Formulas of several rows, typeset and as plain text."""

from course._mathml import mathml
from course.dsp.steps._latex import aligned
from course.dsp.steps._plain import plain_math


def test_only_tall_rows_are_given_room():
    latex = aligned(["a &= 1", "b &= 2", r"c &= \frac{1}{2}", "d &= 3"])
    assert [row.startswith("[6pt]") for row in latex.split("\\\\")[1:]] == [False, True, True]
    assert plain_math(latex) == "a = 1\nb = 2\nc = 1/2\nd = 3"
    assert mathml(latex, display=True).count("<mtr>") == 4
    assert "<mn>6</mn>" not in mathml(latex, display=True)


def test_columns_stay_apart_in_plain_text():
    assert plain_math(r"\begin{cases} 2 & A > 5 \\ 0, & A \le 5 \end{cases}") == (
        "2, A > 5\n0, A ≤ 5"
    )
    assert plain_math(r"\begin{array}{rl} N & \\ 5 & -1 \end{array}") == "N\n5 | -1"
