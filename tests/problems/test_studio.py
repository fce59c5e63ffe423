"""The studio's kinds, answered with SciPy's designs by every method."""

import json
import re
from math import ceil, log10, pi, sin, sqrt, tan

import numpy as np
import pytest
from scipy import signal

import course
from course.problems import KINDS, problem
from course.problems._studio.scripts import FIR_SLIPS, IIR_SLIPS
from tests.problems.pools import variants

MASK = {"passband": 1000, "stopband": 1400, "ripple_db": 1, "attenuation_db": 40, "fs": 8000}
WINDOWS = [(21, 0.9), (25, 3.05), (44, 3.1), (53, 3.3), (74, 5.5)]
RECORDING = {"pitches": [300, 400, 500], "mains": 50, "hiss_from": 700, "target_db": 30}


def scipy_design(family):
    return signal.iirdesign(1000, 1400, 1, 40, ftype=family, output="sos", fs=8000)


def test_the_worked_design_fits_the_mask_and_the_budget():
    for p in variants("studio-budget", 12):
        n, H = p.numbers, p.key["H"]
        b, a = H if isinstance(H, tuple) else signal.sos2tf(H)
        f, response = signal.freqz(b, a, 4096, fs=n["fs"])
        side = np.sign(n["stopband"] - n["passband"])
        db = 20 * np.log10(abs(response) + 1e-20)
        assert abs(db[side * f <= side * n["passband"]]).max() <= n["ripple_db"] + 1e-3
        assert db[side * f >= side * n["stopband"]].max() <= 1e-3 - n["attenuation_db"]
        assert ((len(b) + 1) // 2 if n["linear"] else 2 * len(a) - 1) <= n["budget"]
        (lag,) = signal.group_delay((b, a), [n["passband"]], fs=n["fs"])[1]
        assert p.key["delay"] == pytest.approx(1000 * lag / n["fs"], rel=1e-3)


@pytest.mark.parametrize("family", ["cheby1", "cheby2", "ellip"])
def test_any_method_within_the_budget_earns_full_marks_with_its_own_delay(family):
    sos = scipy_design(family)
    (lag,) = signal.group_delay(signal.sos2tf(sos), [1000], fs=8000)[1]
    mark = problem("studio-budget", given=MASK | {"budget": 15}).mark(H=sos, delay=lag / 8)
    assert mark.score == 5 and {part.status for part in mark.parts.values()} == {"right"}


def test_an_equiripple_fir_meets_a_demand_for_linear_phase():
    p = problem("studio-budget", given=MASK | {"budget": 24, "linear": True})
    taps = signal.remez(35, [0, 1000, 1400, 4000], [1, 0], weight=[1, 10], fs=8000)
    assert p.mark(H=taps, delay="2.125 ms").score == 5
    assert p.mark(H=scipy_design("ellip")).mistakes == ["feedback-for-linear-phase"]


@pytest.mark.parametrize(
    ("H", "mistakes", "said"),
    [
        (scipy_design("butter"), ["over-budget"], "the budget is 15"),
        (signal.butter(6, 1000, fs=8000), ["cutoff-at-passband-edge"], "not met"),
        (signal.ellip(5, 1, 40, 1000 / 8000), ["edges-divided-by-the-sample-rate"], "not met"),
        (signal.ellip(3, 1, 40, 1000, fs=8000), [], "stopband is missed"),
    ],
)
def test_a_failed_design_is_told_why(H, mistakes, said):
    mark = problem("studio-budget", given=MASK | {"budget": 15}).mark(H=H)
    assert (mark.score, mark.mistakes) == (0, mistakes) and said in mark.feedback


def test_the_recording_is_small_and_holds_the_tones_and_the_rescue_works():
    for p in variants("studio-rescue", 8):
        assert len(json.dumps(p.data)) < 6500
        x, H = p.data["x"], p.key["H"]
        y = signal.lfilter(*H, x) if isinstance(H, tuple) else signal.sosfilt(H, x)
        # Every tone has a whole number of cycles in 400 samples.
        before, after = (abs(np.fft.rfft(v[-400:])) ** 2 for v in (x, y))
        bins = [round(f / 5) for f in p.key["tones"]]
        assert np.sqrt(before[bins]) / 200 == pytest.approx(100, rel=0.05)
        assert abs(10 * np.log10(after[bins] / before[bins])).max() < 1
        assert 10 * log10(after[bins].sum() / np.delete(after, bins).sum()) > p.numbers["target_db"]


def bandpass(taps, edges):
    return signal.firwin(taps, edges, pass_zero=False, fs=2000)


@pytest.mark.parametrize(
    "H",
    [
        bandpass(61, [225, 600]),
        bandpass(451, [280, 520]),
        signal.butter(6, [260, 550], "bandpass", fs=2000, output="sos"),
        signal.cheby2(5, 50, [170, 680], "bandpass", fs=2000, output="zpk"),
        course.design_iir(course.Spec((290, 510), (160, 690), 0.5, 45, fs=2000), "chebyshev1"),
    ],
)
def test_fir_and_iir_rescues_are_marked_alike(H):
    assert problem("studio-rescue", given=RECORDING).mark(tones="301, 399, 500", H=H).score == 5


@pytest.mark.parametrize(
    ("H", "mistakes"),
    [
        ([1], ["hum-left-in"]),
        (signal.firwin(81, 220, pass_zero=False, fs=2000), ["hiss-left-in"]),
        (bandpass(201, [80, 600]), ["harmonics-overlooked"]),
        (bandpass(101, [300, 500]), ["tone-outside-the-passband"]),
        (3 * bandpass(61, [225, 600]), ["passband-gain-not-one"]),
        ([0] * 1500 + [1], ["tone-outside-the-passband"]),
        (([1], [1, -3]), []),
    ],
)
def test_a_failed_rescue_is_diagnosed_from_its_output(H, mistakes):
    mark = problem("studio-rescue", given=RECORDING).mark(H=H)
    assert (mark.score, mark.mistakes) == (0, mistakes)


def right_boxes(n):
    """Return what a sound working has in its boxes, as far as it goes."""
    wp, ws = (2 * pi * n[edge] / n["fs"] for edge in ("passband", "stopband"))
    if n["slip"] in FIR_SLIPS:
        db, width = next(r for r in WINDOWS if r[0] >= n["attenuation_db"])
        N, wc = ceil(width * 2 * pi / (ws - wp) - 1e-9) | 1, (wp + ws) / 2
        return [ws, ws - wp, db, N, wc, (N - 1) / 2, wc / pi, sin(wc) / pi]
    Wp, Ws = 2 * tan(wp / 2), 2 * tan(ws / 2)
    N, Wc = signal.buttord(Wp, Ws, n["ripple_db"], n["attenuation_db"], analog=True)
    den = signal.butter(2, Wc, analog=True)[1]
    a = signal.bilinear([1], den)[1]
    return [ws, Ws, sqrt(10 ** (n["attenuation_db"] / 10) - 1), N, Wc, den[1], a[2], -a[2]]


@pytest.mark.parametrize("slip", [*IIR_SLIPS, *FIR_SLIPS])
def test_the_keyed_step_is_the_first_that_is_wrong(slip):
    kind = KINDS["studio-wrong-step"]
    for p in map(kind.problem, kind.pool(3, given={"slip": slip})):
        boxes = [float(x) for x in re.findall(r"\\boxed\{([-\d.]+)\}", p.statement)]
        right = right_boxes(p.numbers)
        wrong = [k for k, box in enumerate(boxes) if box != pytest.approx(right[k], rel=1e-3)]
        assert len(boxes) == 8 and p.key["step"] == wrong[0] + 1
        assert p.key["value"] == pytest.approx(right[wrong[0]])
        assert p.mark(step=f"step {wrong[0] + 1}", value=f"{right[wrong[0]]:.4g}").score == 3


def test_the_boxes_can_be_seen_in_plain_text():
    assert len(re.findall(r"\[ -?[\d.]+ \]", str(problem("studio-wrong-step")))) == 8
