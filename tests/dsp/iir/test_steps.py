import re

import numpy as np
import pytest
from latex2mathml.converter import convert
from numpy.testing import assert_allclose

from course import DigitalFilter, Spec, design_iir
from course.dsp import iir
from course.dsp.filters._write import width
from tests.dsp.iir.test_design import BANDS, FAMILIES, assert_padded, design, random_spec
from tests.worked import each_case

NUMBER = r"\d+(?:\.\d+)?(?:× 10\^-?\d+)?"


def value(text):
    return float(text.replace("× 10^", "e"))


def assert_printed(step, *numbers):
    printed = np.array([value(text) for text in re.findall(NUMBER, str(step))])
    for number in np.abs(np.hstack(numbers)):
        assert np.isclose(printed, number, rtol=6e-5, atol=0).any(), f"{number} is not in {step}"


def step_with(steps, name):
    return [step for step in steps if name in step.values][-1]


def printed_filter(step):
    """Read the filter back from the text of its difference equation."""
    coefficients = {"x": np.zeros(200), "y": np.zeros(200)}
    text = " ".join(str(step).split("y[n] =")[-1].split())
    for sign, size, name, delay in re.findall(rf"(-?) ?({NUMBER})? ?([xy])\[n-?(\d*)\]", text):
        coefficients[name][int(delay or 0)] = value(size or "1") * (-1 if sign else 1)
    return coefficients["x"], np.append(1, -coefficients["y"][1:])


@each_case("iir_design")
def test_the_steps_hold_and_print_the_results_own_numbers(case):
    d = design(case)
    assert "steps" not in vars(d)
    values, spec = d.steps.values, d.spec
    own = {
        "epsilon": spec.epsilon,
        "lambda": spec.lambda_,
        "exact_order": d.exact_order,
        "order": d.order,
        "cutoff": d.cutoff,
        "attenuation_db": d.check.attenuation_db,
    }
    for name, number in own.items():
        assert values[name] == number
        assert_printed(step_with(d.steps, name), number)
    lowpass = d.analog if spec.band == "lowpass" else d.prototype
    assert_allclose(values["lowpass_poles"], lowpass.poles)
    poles = lowpass.poles
    assert_printed(step_with(d.steps, "lowpass_poles"), poles.real, poles.imag[poles.imag != 0])
    assert_printed(step_with(d.steps, "lowpass_gain"), lowpass.gain, lowpass.den)
    if d.digital:
        b, a = printed_filter(step_with(d.steps, "b"))
        assert_padded(b, d.digital.b, rtol=6e-5)
        assert_padded(a, d.digital.a, rtol=6e-5)
    if d.method == "impulse_invariance":
        total = sum(DigitalFilter(b, a).response([0.1, 2]) for b, a in values["parallel_terms"])
        assert_allclose(total, d.digital.response([0.1, 2]))


@pytest.mark.parametrize("band", BANDS)
@pytest.mark.parametrize("family", FAMILIES)
def test_every_solution_typesets_and_fits_the_page(family, band):
    spec = random_spec(np.random.default_rng(3), band)
    method = "impulse_invariance" if band == "bandpass" else "bilinear"
    d = design_iir(spec, family, method, T=1e-3)
    for steps in (d.steps, iir.cutoff_range(d.analog_spec, family).steps):
        assert "\\" not in str(steps)
        for latex in [text for step in steps for text in (step.formula, step.worked) if text]:
            assert "\\" not in convert(latex)
            for line in latex.split(r"\\"):
                assert "\\frac" in line or width(line) < 100, line
    assert d.digital.steps is d.steps
    assert "H(z)" not in str(d.analog.steps)


def test_the_substituted_factors_multiply_out_to_the_answer():
    d = design_iir(Spec(0.15 * np.pi, 0.35 * np.pi, 3, 20))
    p = d.cutoff
    step = next(step for step in d.steps if "clear the small fractions" in step.sentence)
    assert_printed(step, p**3, 2 + p, p - 2, 4 + 2 * p + p * p, 2 * p * p - 8, 4 - 2 * p + p * p)
