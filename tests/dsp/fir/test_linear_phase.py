from math import pi

import numpy as np
import pytest
from scipy import signal

from course import CourseError, DigitalFilter, linear_phase, windowed_fir
from course.dsp.fir import complete_zeros, phase_delay, type_table, types_for
from course.dsp.fir._types import TYPES

W = np.linspace(0, pi, 41)


def random_taps(seed):
    rng, kind = np.random.default_rng(seed), seed % 4 + 1
    half = rng.normal(size=rng.integers(1, 12))
    centre = {1: [rng.normal()], 3: [0]}.get(kind, [])
    return kind, np.concatenate([half, centre, half[::-1] * (1 if kind <= 2 else -1)])


@pytest.mark.parametrize("seed", range(40))
def test_amplitude_and_series_rebuild_the_defining_sum(seed):
    kind, taps = random_taps(seed)
    scale = 10.0 ** (seed % 7 * 60 - 180)
    h = np.pad(taps, (seed % 3, seed % 5))
    found = linear_phase(h * scale)
    assert (found.type, found.delay) == (kind, seed % 3 + (len(taps) - 1) / 2)
    H, A = np.exp(-1j * np.outer(W, np.arange(len(h)))) @ h, found.amplitude(W) / scale
    np.testing.assert_allclose(A * np.exp(1j * found.phase(W)), H, atol=1e-12)
    wave, shift = (np.cos if kind <= 2 else np.sin), (0 if kind % 2 else 0.5)
    series = sum(c * wave((n - shift) * W) for n, c in found.series.items())
    np.testing.assert_allclose(series / scale, A, atol=1e-12)
    assert found.forced_zeros == tuple(z for z in (1, -1) if abs(np.polyval(h, z)) < 1e-12)
    values = found.steps.values
    assert (values["type"], values["delay"], values["series"]) == (kind, found.delay, found.series)
    assert "\\" not in str(found.steps) + str(found)


@pytest.mark.parametrize("seed", range(40))
def test_zero_groups_multiply_back_and_can_be_completed(seed):
    kind, h = random_taps(seed)
    groups = linear_phase(h).zero_groups
    product = np.ones(1)
    for group in groups:
        product = np.convolve(product, group.factor)
    np.testing.assert_allclose(h[0] * product, h, atol=1e-8)
    for given in ([group.zeros[-1] for group in groups], np.roots(h)):
        completed = complete_zeros(given)
        assert completed.type == completed.steps.values["type"] == kind
        np.testing.assert_allclose(h[0] * completed.taps, h, atol=1e-8)


def test_repeated_zeros_and_long_filters():
    assert [g.zeros for g in linear_phase([1, 5, 10, 10, 5, 1]).zero_groups] == [(-1,)] * 5
    assert [g.kind for g in linear_phase([1, 2, 3, 2, 1]).zero_groups] == ["unit_pair"] * 2
    for h, count in [
        (windowed_fir(101, 0.9).b, 100),
        (signal.firwin(21, 0.33, window="blackman"), 18),
        (windowed_fir(21, 1, window="bartlett").b, 18),
    ]:
        assert sum(len(g.zeros) for g in linear_phase(h).zero_groups) == count


@pytest.mark.parametrize("wanted", TYPES)
@pytest.mark.parametrize("zeros", [[], [0.5j], [1], [-1, 2], [1, -1, 1j]])
def test_completing_to_a_type(zeros, wanted):
    completed = complete_zeros(zeros, wanted)
    assert completed.type == linear_phase(completed.taps).type == wanted
    assert all(abs(np.polyval(completed.taps, z)) < 1e-12 for z in zeros)
    assert f"type {TYPES[wanted].numeral}." in str(completed.steps)


def test_typed_zeros():
    assert complete_zeros([0.7071 + 0.7071j]).groups[0].kind == "unit_pair"
    assert complete_zeros([2, 2, 0.5]).taps.tolist() == [1, -5, 8.25, -5, 1]


@pytest.mark.parametrize(
    ("h", "kind", "delay"),
    [
        ([3], 1, 0),
        ([0, 0, 1], 1, 2),
        ([1, 1, 0], 2, 0.5),
        ([1, 0, -1], 3, 1),
        ([1, 1, -1], None, None),
        ([1e-20, 2e-20, 3e-20], None, None),
        ([1e-6, 1, 2, 1], None, None),
        ([1e-17, 1, 2, 1], 1, 2),
        ([1, 2, 1 + 1e-13], 1, 1),
        ([1, 2, 1.00001], None, None),
        (DigitalFilter([1, 0, 0, 0, -1], [1, -1]), 2, 1.5),
    ],
)
def test_hard_cases(h, kind, delay):
    found = linear_phase(h)
    assert (found.type, found.delay, found.steps.values["type"]) == (kind, delay, kind)


def test_what_a_type_builds_follows_from_its_forced_zeros():
    for job, passed in {"lowpass": {1}, "highpass": {-1}, "bandstop": {1, -1}}.items():
        assert types_for(job) == tuple(
            n for n, t in TYPES.items() if not passed & {*t.forced_zeros}
        )
    assert types_for("differentiator") == types_for("hilbert") == (3, 4)
    assert len(type_table().rows) == 4


def test_phase_delay_does_not_depend_on_the_grid():
    w = np.linspace(0, 3, 3001)[1:]
    for b, a in [signal.butter(6, 0.3), ([0, 0, 1, 3], [1, -0.5]), ([1, -1, 2], [1])]:
        expected = -np.unwrap(np.angle(signal.freqz(b, a, w)[1])) / w
        H = DigitalFilter(b, a)
        np.testing.assert_allclose(phase_delay(H, w[::700]), expected[::700], rtol=1e-6, atol=1e-9)
        assert phase_delay(H, 0) == pytest.approx(expected[0], abs=1e-4)
    assert phase_delay([1, -1], 1.0) == pytest.approx(0.5 - pi / 2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: linear_phase([0, 0]), "Every tap is zero"),
        (lambda: linear_phase([]), "empty"),
        (lambda: linear_phase([1j, 1]), "real"),
        (lambda: linear_phase(DigitalFilter([1], [1, -0.5])), "feedback"),
        (lambda: linear_phase([1, 2]).amplitude(0), "neither"),
        (lambda: complete_zeros([0]), "origin"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(CourseError, match=message):
        call()
