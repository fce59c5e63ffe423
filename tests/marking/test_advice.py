"""Feedback blames only what could be at fault."""

from course.marking import Number
from course.problems import problem


def test_units_are_suspected_only_where_there_are_some():
    assert Number("rad/s").advise(1, 100) == "It is far too small: check the units."
    assert Number().advise(1, 100) == "It is far too small."


def test_follow_through_names_only_the_slip_that_it_rests_on():
    p = problem("chebyshev-from-plot", seed=12)
    ripple = p.key["ripple_db"] / 2
    mark = p.mark(
        order=p.key["order"] + 1, ripple_db=ripple, epsilon=(10 ** (ripple / 10) - 1) ** 0.5
    )
    assert "follows correctly from your `ripple_db`, so" in mark.parts["epsilon"].message
