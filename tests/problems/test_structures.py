"""The kinds on structures, against SciPy's recursion and answers as students write them."""

from functools import reduce

import numpy as np
import pytest
from scipy import signal

import course
from course.problems import problem
from tests.problems.pools import variants

X = np.random.default_rng(0).normal(size=20)
TEXTBOOK = {"b": [2, 5, 2], "a": [1, -0.75, 0.125]}


def output(p, x=X):
    return signal.lfilter(p.numbers["b"], p.numbers["a"], x)


def test_the_key_does_what_the_drawn_diagram_does():
    problems = variants("structure-from-diagram")
    assert len({p.numbers["structure"] for p in problems}) == 5
    for p in problems:
        drawn = p.kind(p.numbers).drawn
        assert signal.lfilter(*p.key["H"], X) == pytest.approx(drawn.run(X))
        assert p.key["h"] == pytest.approx(output(p, [1.0, 0, 0]))
        gains = [branch.gain for branch in drawn.diagram.branches]
        assert gains == pytest.approx(np.round(gains, 3)), "the figure rounds a gain"


def test_cascaded_sections_multiply_to_the_filter():
    for p in variants("structure-cascade"):
        y = reduce(lambda x, section: signal.lfilter(*section, x), p.key["sections"], X)
        assert y == pytest.approx(output(p))
        assert np.poly(p.key["poles"]) == pytest.approx(p.numbers["a"])
        assert np.poly(p.key["zeros"]) * p.numbers["b"][0] == pytest.approx(p.numbers["b"])


def test_parallel_sections_add_to_the_filter():
    for p in variants("structure-parallel"):
        assert sum(signal.lfilter(*s, X) for s in p.key["sections"]) == pytest.approx(output(p))
        assert [p.key["direct"]] == pytest.approx(signal.residuez(*p.numbers.values())[2])


def test_costs_follow_from_the_coefficients():
    for p in variants("structure-cost"):
        b, a, N = p.numbers.values()
        used = [c for c in [*b, *a[1:]] if c]
        assert p.key == {
            "delays_1": len(b) + len(a) - 2,
            "delays_2": max(len(b), len(a)) - 1,
            "multipliers": sum(abs(c) != 1 for c in used),
            "adders": len(used) - 1,
            "fir_multipliers": (N + 1) // 2,
            "fir_adders": N - 1,
        }


def test_the_coded_structure_is_scipys_recursion():
    p = problem("structure-code-direct2")
    for b, a in ([1, 2, 3, 4], [2, 1]), ([3], [1, 0.5, 0.2]):
        assert p.key["output"](b, a, X) == pytest.approx(signal.lfilter(b, a, X))


@pytest.mark.parametrize(
    "borrowed",
    [
        signal.lfilter,
        lambda b, a, x: list(signal.lfilter(b, a, x)),
        lambda b, a, x: course.DigitalFilter(b, a).filter(x),
        lambda b, a, x: course.realize(course.DigitalFilter(b, a)).run(x),
    ],
)
def test_a_library_s_filter_earns_nothing(borrowed):
    mark = problem("structure-code-direct2").mark(output=borrowed)
    assert (mark.score, mark.mistakes) == (0, []) and "Write the loop yourself" in mark.feedback


def test_shifting_the_delays_from_the_top_is_named():
    def mine(b, a, x):
        b, a, y = b / a[0], a / a[0], []
        w = [0.0] * max(len(b), len(a))
        for sample in x:
            w[0] = sample - sum(a[k] * w[k] for k in range(1, len(a)))
            y.append(sum(b[k] * w[k] for k in range(len(b))))
            for k in range(1, len(w)):
                w[k] = w[k - 1]
        return y

    mark = problem("structure-code-direct2").mark(output=mine)
    assert mark.mistakes == ["delays-shifted-from-the-top"]


@pytest.mark.parametrize(
    "sections",
    [
        "2(1 + 2z^-1)(1 + 0.5z^-1)/((1 - 0.5z^-1)(1 - 0.25z^-1))",
        ["(2z + 1)/(z - 1/4)", "(z + 2)/(z - 1/2)"],
        [([2, 4], [1, -0.25]), ([1, 0.5], [1, -0.5])],
    ],
)
def test_any_pairing_of_a_cascade_earns_the_marks(sections):
    assert problem("structure-cascade", given=TEXTBOOK).mark(sections=sections).score == 3


def test_a_filter_that_is_not_split_earns_nothing():
    for name in ("structure-cascade", "structure-parallel"):
        assert problem(name, given=TEXTBOOK).mark(sections=[tuple(TEXTBOOK.values())]).score == 0


def test_the_gain_in_every_section_is_named():
    sections = [([2, 4], [1, -0.25]), ([2, 1], [1, -0.5])]
    mark = problem("structure-cascade", given=TEXTBOOK).mark(sections=sections)
    assert mark.mistakes == ["gain-in-every-section"]


def test_a_missed_direct_term_is_charged_once():
    p = problem("structure-parallel", given=TEXTBOOK)
    branches = "40/(1 - 0.5z^-1) - 54/(1 - 0.25z^-1)"
    assert p.mark(poles="1/2, 1/4", direct=16, sections=f"16 + {branches}").score == 5
    for direct, score in ((0, 4), (16, 2)):
        mark = p.mark(poles=[0.25, 0.5], direct=direct, sections=branches)
        assert (mark.score, mark.mistakes) == (score, ["direct-term-missed"])


def test_a_wrong_feedback_sign_carried_through_costs_only_the_transfer_function():
    p = problem("structure-from-diagram", given=TEXTBOOK | {"structure": "direct2"})
    mark = p.mark(
        H=([2, 5, 2], [1, 0.75, -0.125]),
        equation="y[n] + 3/4 y[n-1] - 1/8 y[n-2] = 2x[n] + 5x[n-1] + 2x[n-2]",
        h=[2, 3.5, -0.375],
    )
    assert (mark.score, mark.mistakes) == (2, ["feedback-sign"])
