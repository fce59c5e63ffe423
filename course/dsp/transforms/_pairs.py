"""The table of pairs: the transform of one wave."""

from dataclasses import replace

from course.dsp.transforms import _polynomials as poly
from course.dsp.transforms._limits import MAX_RAMP, require
from course.dsp.transforms._ratio import Ratio, total
from course.dsp.transforms._values import ONE, TWO, integer
from course.dsp.transforms._waves import Wave


def ramps(wave: Wave) -> list[Ratio]:
    """Return the transforms of the undelayed wave with P(n) = 1, n, n², up to its own degree."""
    r, w, phase = wave.base, wave.frequency, wave.phase
    top: poly.Polynomial = (ONE,)
    bottom: poly.Polynomial = (ONE, -r)
    if w:
        require(len(wave.polynomial) - 1, MAX_RAMP, "The power of n beside a sinusoid")
        top, bottom = (phase.cos(), -r * (w - phase).cos()), (ONE, -TWO * r * w.cos(), r * r)
    b = top if wave.side == "right" else poly.scale(top, -ONE)
    found = [Ratio.of(b, ((bottom, 1),))]
    for power in range(1, len(wave.polynomial)):
        # Multiplying by n is -z d/dz, which in powers of z^-1 is z^-1 d/d(z^-1).
        rising = poly.multiply(poly.derivative(b), bottom)
        falling = poly.scale(poly.multiply(b, poly.derivative(bottom)), integer(-power))
        b = poly.delayed(poly.add(rising, falling), 1)
        found.append(Ratio.of(b, ((bottom, power + 1),)))
    return found


def transform_of(wave: Wave) -> Ratio:
    """Return the transform of a wave."""
    whole = total(Ratio.of([c]) * X for c, X in zip(wave.polynomial, ramps(wave), strict=True))
    return replace(whole, b=poly.tidy(whole.b), delay=whole.delay + wave.delay)
