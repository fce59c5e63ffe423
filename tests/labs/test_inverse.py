"""Lesson 2's labs draw what the definitions give, and what the lesson says that they will."""

import numpy as np
import pytest
from pytest import approx

from course import labs
from course.dsp.formulas import parse
from tests.labs.sweep import assert_true_picture


def heads(lab, panel):
    """Return each set of stems on a panel, as a mapping from n to the sample."""
    lines = [
        line
        for line in lab.figure.axes[panel].lines
        if line.get_marker() == "o" and line.get_markerfacecolor() != "none"
    ]
    return [{round(n): x for n, x in line.get_xydata()} for line in lines]


@pytest.fixture(scope="module")
def terms():
    return labs.inverse_terms()


def test_every_example_in_every_ring_matches_the_inversion_integral(terms):
    for formula in terms.controls["formula"].options:
        terms.set(formula=formula)
        radii = np.unique(abs(np.concatenate([
            line.get_xydata() @ [1, 1j]
            for line in terms.figure.axes[0].lines if line.get_marker() == "x"
        ])).round(9))  # fmt: skip
        edges = [radii[0] / 2, *radii, 2 * radii[-1]]
        assert len(terms.controls["ring"].options) == len(edges) - 1
        for ring in range(len(edges) - 1):
            z = np.mean(edges[ring : ring + 2]) * np.exp(2j * np.pi * np.arange(512) / 512)
            (total,), shares = heads(terms.set(ring=ring), 2), heads(terms, 1)
            for n, x in total.items():
                added = sum(share.get(n, 0) for share in shares)
                true = approx(np.mean(parse(formula)(z=z) * z**n).real, abs=1e-8)
                assert (np.isnan(x) or x == true) and (np.isnan(added) or added == true)
            assert np.isfinite(total[0])


def test_crossing_a_pole_moves_its_term_alone(terms):
    outer = terms.set(formula="z/(3z^2 - 4z + 1)", ring=2).readouts
    middle = terms.set(ring=1).readouts
    assert middle[0] == outer[0]
    assert (outer[1], middle[1]) == ("Pole 1: **(1/2) u[n]**", "Pole 1: **−(1/2) u[−n−1]**")
    stable = terms.set(formula="1/((1 - 0.5z^-1)(1 + 2z^-1))", ring=1).readouts
    assert stable[1] == "Pole −2: **−0.8 (−2)ⁿ u[−n−1]**" and stable[-1] == "✓ Stable"


@pytest.mark.parametrize(
    "formula, reason",
    [
        (" ", "Type a ratio"),
        ("1/(1 - a z^-1)", "Replace a"),
        ("log(z)", "ratio of polynomials"),
        ("1/2z", "Add brackets"),
        ("1/(1 - j z^-1)", "complex"),
        ("1/(z^12 - 0.5)", "7 terms"),
        ("1/(1 - 1e200z^-1)", "too large"),
        ("0", "0 terms"),
        ("z^3/(z - 2)", ""),
        ("z^-20/(1 - 0.5z^-1)", ""),
        ("1/(z^3 + z + 1)", ""),
    ],
)
def test_whatever_is_typed_gives_a_picture_or_a_reason(terms, formula, reason):
    assert_true_picture(terms.set(formula=formula))
    assert reason in terms.explanation and bool(reason) == bool(terms.explanation)


def test_the_responses_obey_the_equation():
    lab = labs.inverse_responses()
    for _, (b, a) in lab.controls["system"].options:
        lab.set(system=(b, a), x="cos(pi n/4)", y1=1.5, y2=-0.4, size=2)
        for panel, (past, size) in enumerate([(1, 0), (0, 2), (1, 2)]):
            y = {-1: 1.5 * past, -2: -0.4 * past} | heads(lab, panel)[0]
            left = [sum(c * y[n - k] for k, c in enumerate(a)) for n in range(25)]
            assert left == approx(b[0] * size * np.cos(np.pi * np.arange(25) / 4), abs=1e-9)


def test_each_system_has_the_poles_that_its_name_gives():
    for name, (_, a) in labs.inverse_responses().controls["system"].options:
        first, joint, second = name.split()[-3:]
        if joint == "±":
            poles = float(first) + np.array([1j, -1j]) * float(second[1:])
        else:
            poles = [float(first), float(second)]
        assert np.poly(poles) == approx(a)


def test_starting_where_it_settles_leaves_no_ringing():
    assert list(heads(labs.inverse_responses().set(y1=1, y2=1), 2)[0].values()) == approx([1] * 25)


def test_a_slip_is_quoted_as_typed_with_its_caret(terms):
    terms.set(formula="1/2z + <b>")
    note = terms._text.value
    assert "<pre>    1/2z + &lt;b&gt;\n" in note and "^</pre>" in note
    assert not any("1/2z" in text.get_text() for ax in terms.figure.axes for text in ax.texts)
