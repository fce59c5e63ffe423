import numpy as np
import pytest
from scipy.signal import firwin, lfilter

from course import CourseError
from course.dsp import signals
from course.dsp.signals import find_delay, melody, noisy_melody, snr, spectrum, tones


def share(signal, low, high):
    power = np.abs(np.fft.rfft(signal)) ** 2
    f = np.fft.rfftfreq(len(signal), 1 / signal.fs)
    return power[(low <= f) & (f <= high)].sum() / power.sum()


@pytest.mark.parametrize("name", ["melody", "noisy_melody", "hum", "hiss", "chirp", "click_train"])
def test_sounds_repeat_and_never_clip(name):
    first, second = getattr(signals, name)(), getattr(signals, name)()
    assert np.array_equal(first, second)
    assert 0.1 < np.abs(first).max() < 0.9
    assert not first.samples.flags.writeable


def test_the_melody_hum_and_hiss_lie_in_separate_bands():
    assert share(melody(), 350, 1650) > 0.9999
    assert share(signals.hum(60), 40, 200) > 0.999
    assert share(signals.hiss(), 2500, 4000) > 0.999999
    parts = melody().samples + signals.hum().samples + signals.hiss().samples
    np.testing.assert_allclose(noisy_melody(), parts, atol=1e-15)


def test_chirp_and_clicks():
    assert share(signals.chirp(500, 1000), 450, 1050) > 0.999
    assert np.flatnonzero(signals.click_train(2, 1, fs=100)).tolist() == [25, 75]


def test_spectrum_reads_amplitudes():
    f, amplitude = spectrum(tones([441, 3000], 4, amplitudes=[0.3, 0.01]).samples + 0.2, 8000)
    for frequency, size in [(0, 0.2), (441, 0.3), (3000, 0.01)]:
        assert amplitude[abs(f - frequency) < 3].max() == pytest.approx(size, rel=0.045)
    assert spectrum(np.zeros(9), 1).db.max() == -200


@pytest.mark.parametrize("length", [201, 200])
def test_snr_allows_for_delay_and_gain(length):
    h = -3 * firwin(length, [260, 2100], pass_zero=False, fs=8000, window="blackman")
    cleaned = lfilter(h, 1, noisy_melody())
    assert find_delay(melody(), cleaned) == pytest.approx((length - 1) / 2, abs=0.01)
    assert snr(melody(), cleaned) > 45 > 10 > snr(melody(), cleaned, delay=0)


def test_snr_is_the_ratio_of_powers():
    x, noise = melody().samples, signals.hiss().samples
    assert snr(x, x + noise) == pytest.approx(10 * np.log10(x @ x / (noise @ noise)), abs=0.01)
    assert snr(x, 0 * x) == -np.inf
    assert find_delay(x, x[40:]) == pytest.approx(-40, abs=0.01)


@pytest.mark.parametrize(
    "call",
    [
        lambda: melody(fs=1000),
        lambda: tones(440, duration=1e9),
        lambda: tones([1, 2], amplitudes=[1]),
        lambda: spectrum([1, 2]),
        lambda: snr([0, 0], [1, 2]),
        lambda: signals.Signal([[1, 2], [3, 4]], 1),
    ],
)
def test_bad_input(call):
    with pytest.raises(CourseError):
        call()
