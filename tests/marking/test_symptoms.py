"""Mistakes that are known by a symptom, and filters that are designed by computer."""

from scipy import signal

from course import DigitalFilter
from course.marking import Cascade, Designed, Passes, Symptom
from course.problems import Kind, mistake, part


class Smoother(Kind):
    name = "smoother"

    @part(Designed(), "a filter with a gain of 1 at DC")
    def H(self):
        def fault(H):
            return None if abs(H(1) - 1) < 1e-6 else f"Its gain is {H(1).real:.1f}."

        return Passes([0.5, 0.5], fault)

    @mistake()
    def not_divided(self):
        """Divide by the number of taps."""
        return {"H": Symptom([1, 1], lambda H: all(H.b == 1))}


def test_a_symptom_names_the_mistake_in_answers_that_match_no_example():
    mark = Smoother.problem({}).mark(H=[1, 1, 1, 1, 1])
    assert (mark.score, mark.mistakes) == (0, ["not-divided"])
    assert "Its gain is 5.0." in mark.feedback


def test_a_symptom_accuses_no_other_answer():
    p = Smoother.problem({})
    assert p.mark(H=[1, 2, 1]).mistakes == []
    assert (p.mark(H=[1]).score, p.mark(H=[1]).mistakes) == (1, [])


def test_designs_that_differ_only_deep_in_the_stopband_are_told_apart():
    one, other = (signal.firwin(41, 0.3, window=("kaiser", beta)) for beta in (6, 6.02))
    assert not Designed().matches(DigitalFilter(one), DigitalFilter(other))
    assert Designed().matches(DigitalFilter(one), Designed().value_of((2 * one, [2])))


def test_a_bare_number_is_the_order_of_the_sections_and_never_the_tolerance():
    assert Cascade(1) == Cascade(order=1)
