"""Other ways to write a right answer, and wrong answers near it, for each answer type."""

from fractions import Fraction
from math import inf, isinf

import numpy as np

from course import marking
from course.dsp.filters import AnalogFilter, DigitalFilter


class EqualsEverything:
    __hash__ = None

    def __eq__(self, other):
        return True


class Explodes:
    def __getattr__(self, name):
        raise RuntimeError(name)

    def __repr__(self):
        raise RuntimeError("repr")


JUNK = [
    None, float("nan"), inf, -inf, [], "", "no idea", {}, [None], [float("nan")] * 3, [[[1], 2], 3],
    ([0, 0], [1]), ([1], [0, 0]), np.zeros((2, 2, 2)), "9^9^9^9", "1/0", "(" * 500, "z" * 20_000,
    10**400, "__import__('os').getcwd()", b"3", EqualsEverything(), Explodes(), object,
    lambda *_: None,
]  # fmt: skip


def by_hand(value, figures=4):
    """Return numbers, in any nesting, rounded to significant figures."""
    if isinstance(value, list | tuple):
        return type(value)(by_hand(item, figures) for item in value)
    if isinstance(value, complex):
        return complex(by_hand(value.real, figures), by_hand(value.imag, figures))
    return float(f"{value:.{figures}g}") if isinstance(value, float) else value


def typed(x):
    x = complex(x)
    return (
        "inf" if isinf(x.real) else f"({x.real:.12g} + {x.imag:.12g}j)" if x.imag else repr(x.real)
    )


def polynomial(coefficients, symbol, top):
    return " + ".join(f"({typed(c)}){symbol}^({top - k})" for k, c in enumerate(coefficients))


def right_spellings(target):
    """Yield answers that must earn what the key earns."""
    answer, value = target.answer, target.value
    key = answer.write(value)
    yield from (answer.write(other) for other in target.values[1:])
    exact = not target.key.by_example
    if not exact:
        yield by_hand(key)
    match answer:
        case marking.Integer():
            yield from (np.int64(key), float(key), str(key), f"N = {key}", Fraction(key))
        case marking.Number():
            yield from (np.array(key), typed(key), [key])
            if isinstance(key, float) and not isinf(key):
                yield from (Fraction(key), np.float64(key))
        case marking.YesNo():
            yield from (np.bool_(key), "YES" if key else "no", str(key))
        case marking.Choices():
            yield from (key[::-1], set(key), ", ".join(map(str, key)).upper() or ())
        case marking.Choice():
            yield from (str(key).upper(), f" {key} ")
        case marking.Vector():
            yield from (tuple(key), np.array(key), np.array(key)[:, None])
            if len(key) < 100:
                yield ", ".join(map(typed, key))
        case marking.Roots():
            yield from (key[::-1], np.array(key), ", ".join(map(typed, key)) or "none")
        case marking.Region():
            inner, outer = value
            yield from (value, by_hand(value), f"{outer} > |Z| > {inner}")
        case marking.Sequence():
            yield from (f"x[n] = {key}", f"2({key}) - ({key}) + u[n] - u[n-1] - delta(n)")
        case marking.Curve():
            yield f"A(w) = 2({key}) - ({key})"
        case marking.Transform():
            yield f"X(z) = ({polynomial(3 * value.num, 'z', len(value.num) - 1)})/" + (
                f"({polynomial(3 * value.den, 'Z', len(value.den) - 1)})"
            )
            b, a = by_hand(value.b.tolist()), by_hand(value.a.tolist())
            yield f"({polynomial(b, 'z', value.advance)})/({polynomial(a, 'z', 0)})"
        case marking.DifferenceEquation():
            yield _equation(2 * value.b, 2 * value.a)
            yield _equation(by_hand(value.b.tolist()), by_hand(value.a.tolist()))
        case marking.Digital():
            yield from _digital(value, exact)
        case marking.Analog():
            yield from _analog(value, exact)
        case marking.Cascade():
            yield key[::-1]
            yield [f"({polynomial(b, 'z', 0)})/({polynomial(a, 'z', 0)})" for b, a in key]
        case marking.Function():
            yield lambda *arguments: key(*arguments)


def _equation(b, a):
    left, right = (
        " + ".join(f"({typed(c)}) {letter}(n - {k})" for k, c in enumerate(side))
        for letter, side in (("y", a), ("x", b))
    )
    return f"{left} = {right}"


def _digital(H, exact):
    yield H
    if H.is_fir:
        yield H.b
    elif H.is_real:
        yield H.sos
        if not exact:
            yield by_hand(H.sos.tolist())
    if H.order <= 8:
        yield from ((3 * H.b, 3 * H.a), [[*H.b, 0, 0], [*H.a, 0]], DigitalFilter(H.b, H.a))
        yield f"H(z) = ({polynomial(H.b, 'z', 0)})/({polynomial(H.a, 'z', 0)})"


def _analog(H, exact):
    yield from (H, AnalogFilter(H.num, H.den), (3 * H.num, 3 * H.den), ([0, *H.num], H.den))
    num, den = (polynomial(c, "s", len(c) - 1) for c in (H.num, H.den))
    yield f"H(s) = ({num})/({den})"
    if not exact:
        top, bottom = (
            "*".join(["1", *(f"(s - {typed(r)})" for r in by_hand(roots.tolist()))])
            for roots in (H.zeros, H.poles)
        )
        yield f"{typed(by_hand(H.gain))}*{top}/({bottom})"


def near_misses(target):
    """Yield answers that must earn nothing: 5% off, several guesses, zeros, True for a number."""
    answer = target.answer
    key = answer.write(target.value)
    if not isinstance(answer, marking.YesNo):
        yield True
    if isinstance(target.key, marking.Between):
        low, high = target.values
        yield from (low - 0.05 * abs(low), high + 0.05 * abs(high))
    if type(target.key).admits is not marking.Either.admits or len(target.values) > 1:
        return
    for scale in (0.95, 1.05):
        match answer:
            case marking.Integer():
                yield from (key + (1 if scale > 1 else -1), [key, key + 1])
            case marking.Number() if 0.03 * abs(key) > answer.absolute and not isinf(abs(key)):
                yield from (scale * key, [key, scale * key])
            case marking.YesNo():
                yield from (not key, [True, False])
            case marking.Choices():
                yield [option for option in answer.options if option not in key]
            case marking.Choice():
                yield from ([*answer.options], *(o for o in answer.options if o != key))
            case marking.Vector() | marking.Roots() if any(0 < abs(x) < inf for x in key):
                yield from ([scale * x for x in key], [0] * len(key), [*key, 7])
            case marking.Region() if target.value != (0, inf):
                yield tuple(scale * radius for radius in target.value)
            case marking.Sequence() | marking.Transform() | marking.Curve():
                yield from (f"{scale}({key})", "0")
            case marking.DifferenceEquation():
                yield _equation(scale * target.value.b, target.value.a)
            case marking.Digital():
                H = target.value
                yield from ((scale * H.b, H.a), (0 * H.b, H.a))
            case marking.Analog():
                yield scale * np.array(key[0]), key[1]
            case marking.Parallel():
                yield [(scale * np.array(b), a) for b, a in key]
            case marking.Cascade():
                yield [scale, *key]
