"""The labs and drawings of filter structures show what the arithmetic really does."""

import numpy as np
import pytest
from pytest import approx
from scipy import signal

import course
from course import labs, plots
from course.plots import structures
from tests.labs.sweep import assert_true_picture

B, A = [2, 4, 4, 2], [1, -1, 3 / 4, -1 / 4]


@pytest.fixture(scope="module")
def stepper():
    return labs.structure_stepper()


@pytest.fixture
def written(monkeypatch):
    """The numbers that are written on diagrams."""
    numbers, write = [], structures._number

    def spy(value, *place, **how):
        numbers.append(value)
        return write(value, *place, **how)

    monkeypatch.setattr(structures, "_number", spy)
    return numbers


@pytest.mark.parametrize("structure", ["direct1", "direct2", "transposed", "cascade", "parallel"])
def test_every_structure_gives_the_output_of_the_recursion(stepper, structure):
    stepper.set(b="2, 4, 4, 2", a="1, -1, 3/4, −1/4", x=(1, 2, 3), structure=structure, n=5)
    y = signal.lfilter(B, A, [1, 2, 3, 0, 0, 0])
    assert f"y[5] = **{y[5]:.4f}**" in stepper.readouts[0]
    (heads,) = (line for line in stepper.figure.axes[2].lines if line.get_markersize() == 5.5)
    assert heads.get_ydata() == approx(y)


@pytest.mark.parametrize("structure", ["direct2", "transposed"])
def test_what_is_written_beside_the_delays_is_the_state(structure, written):
    x = [1, -2, 0.5, 3, 1]
    made = course.realize(course.DigitalFilter(B, A), structure)
    _, ax = plots.figure("A diagram")
    structures.diagram(ax, made, {name: values[-1] for name, values in made.trace(x).items()})
    states = {
        "direct2": signal.lfilter([1], A, x)[1:4],
        "transposed": signal.lfilter(B, A, x[:-1], zi=np.zeros(3))[1],
    }
    assert sorted(written[:3]) == approx(sorted(states[structure]))


@pytest.mark.parametrize(
    ("b", "a", "words"),
    [
        ("1/0", "1", "fractions"),
        ("1 " * 8, "1", "1 to 7"),
        ("nan", "1", "size"),
        ("1", "1e999", "size"),
        ("1", "0, 1", "0"),
    ],
)
def test_bad_coefficients_are_explained(stepper, b, a, words):
    assert words in stepper.set(b=b, a=a, structure="direct2").explanation
    assert_true_picture(stepper)


@pytest.mark.parametrize("structure", course.dsp.structures.STRUCTURES)
@pytest.mark.parametrize(("b", "a"), [("0", "1"), ("1", "1"), ("0 0 1", "1 -2 1"), ("1", "1 900")])
def test_odd_filters_give_a_picture_or_a_reason(stepper, structure, b, a):
    assert_true_picture(stepper.set(b=b, a=a, structure=structure, n=11))


def test_a_diagram_that_is_too_large_is_refused():
    with pytest.raises(course.CourseError, match="too large to draw"):
        structures.picture(course.realize(course.DigitalFilter(np.arange(1, 40))))


def test_the_rounded_poles_are_the_roots_of_the_rounded_denominator():
    lab = labs.structure_rounding().set(bits=14, close=False)
    roots = np.roots(np.round(signal.ellip(8, 1, 50, 0.15)[1] * 2**14) / 2**14)
    (crosses,) = (line for line in lab.figure.axes[0].lines if line.get_marker() == "x")
    assert np.sort(crosses.get_xdata()) == approx(np.sort(roots.real), abs=1e-6)
    assert lab.readouts[0].startswith("✗") and f"{np.abs(roots).max():.4f}" in lab.readouts[0]
    assert lab.readouts[1].startswith("✓")
    _, direct, sections = lab._actions
    assert sections.make() and direct.make() is None and "not played" in lab.explanation


def test_the_grid_holds_just_the_stable_complex_poles():
    (ax,) = structures.pole_grid([2]).axes
    pairs = [np.roots([1, a1 / 4, a2 / 4]) for a1 in range(-8, 9) for a2 in range(1, 4)]
    wanted = [p for pair in pairs for p in pair if p.imag > 1e-6]
    drawn = ax.lines[-1].get_xydata() @ [1, 1j]
    assert np.sort(drawn.round(9)) == approx(np.sort(np.round(wanted, 9)))
