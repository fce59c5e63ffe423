"""Analog low-pass filters of a given order and cutoff."""

from functools import partial

from course._errors import CourseError
from course.dsp.filters import AnalogFilter, _input
from course.dsp.filters._spec import ripple_factor
from course.dsp.iir._bands import scaled
from course.dsp.iir._families import FAMILIES, read_order
from course.dsp.iir._prototype_steps import Lowpass, lowpass_solution


def butterworth(order: int, cutoff: float = 1.0) -> AnalogFilter:
    """Return the Butterworth low-pass whose gain is 3 dB down at `cutoff` rad/s, with `.steps`.

    >>> print(butterworth(3))
    H_a(s) = 1/(s^3 + 2 s^2 + 2 s + 1)
    """
    return _lowpass("butterworth", order, cutoff, None, None)


def chebyshev1(order: int, ripple_db: float, cutoff: float = 1.0) -> AnalogFilter:
    """Return the low-pass that ripples by `ripple_db` up to `cutoff` rad/s, with `.steps`.

    >>> print(chebyshev1(2, ripple_db=1))
    H_a(s) = 0.98261/(s^2 + 1.0977 s + 1.1025)
    """
    return _lowpass("chebyshev1", order, cutoff, _input.real(ripple_db, "The ripple"), None)


def chebyshev2(order: int, attenuation_db: float, cutoff: float = 1.0) -> AnalogFilter:
    """Return the low-pass that loses at least `attenuation_db` from `cutoff` rad/s, with `.steps`.

    >>> round(float(chebyshev2(4, attenuation_db=40).magnitude_db(1)), 6)
    -40.0
    """
    attenuation_db = _input.real(attenuation_db, "The attenuation")
    return _lowpass("chebyshev2", order, cutoff, None, attenuation_db)


def elliptic(
    order: int, ripple_db: float, attenuation_db: float, cutoff: float = 1.0
) -> AnalogFilter:
    """Return the low-pass that ripples in both bands and passes up to `cutoff` rad/s.

    >>> round(float(elliptic(4, ripple_db=1, attenuation_db=40).magnitude_db(1)), 6)
    -1.0
    """
    if ripple_factor(attenuation_db) <= ripple_factor(ripple_db):
        raise CourseError("The attenuation must be above the ripple; are the two swapped?")
    return _lowpass("elliptic", order, cutoff, ripple_db, attenuation_db)


def _lowpass(
    family: str, order: int, cutoff: float, ripple_db: float | None, attenuation_db: float | None
) -> AnalogFilter:
    epsilon, lambda_ = (
        1.0 if db is None else ripple_factor(db) for db in (ripple_db, attenuation_db)
    )
    given = Lowpass(
        FAMILIES[family], read_order(order), _input.positive(cutoff, "The cutoff"), epsilon, lambda_
    )
    factors = scaled(given.family.factors(given.N, epsilon, lambda_), given.cutoff)
    derivation = partial(lowpass_solution, given, ripple_db, attenuation_db)
    return AnalogFilter._of(factors.reduced(), _derivation=derivation)
