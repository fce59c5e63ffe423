"""One pair from the table, taken through three properties in turn."""

from math import inf

from course._errors import CourseError
from course.dsp.steps import Step
from course.marking import Either, Region, Transform
from course.marking._rational import Rational
from course.problems import Dice, Given, Kind, mistake, part, quantity
from course.problems._ztransform.notation import (
    INSIDE,
    POLE,
    exact,
    expanded,
    exponential,
    factor,
    key_for,
    pair,
    polynomial,
    region_tex,
    reversed_in_time,
    tex,
)

_RULES = {
    "ramp": r"n\,x[n] \leftrightarrow -z\,\frac{dX(z)}{dz}",
    "convolution": r"x[n] * w[n] \leftrightarrow X(z)\,W(z)",
    "shift": r"g[n-k] \leftrightarrow z^{-k}\,G(z)",
    "scaling": r"c^n\,v[n] \leftrightarrow V(z/c)",
    "reversal": r"v[-n] \leftrightarrow V(1/z)",
}


def _scaled(X: Rational, c: float) -> dict:
    """Return X(z/c) as a key."""
    return key_for(X.stretched(1 / float(c)))


def _radii(X: Rational) -> list[float]:
    """Return the sizes of the poles away from the origin."""
    poles = X.poles[X.poles != 0]
    # Rounding splits a double pole in two, but their mean stays accurate.
    double = abs(poles - poles.mean()).max() < 0.02 * abs(poles.mean())
    return [abs(poles.mean())] if double else abs(poles).tolist()


class Properties(Kind):
    name, title = "ztransform-properties", "A transform by its properties"

    base = POLE
    first = Given.one_of("ramp", "convolution")
    other_base = POLE.or_else("1/5")
    delay = Given.integer(-6, 6)
    last = Given.one_of("scaling", "reversal")
    scale = POLE.or_else(2)

    def draw(self, rng: Dice) -> dict:
        base, other = rng.sample(INSIDE, 2)
        first, last = rng.choice(["ramp", "convolution"]), rng.choice(["scaling", "reversal"])
        return {
            "base": base,
            "first": first,
            "other_base": other if first == "convolution" else "1/5",
            "delay": rng.choice([1, 2, 3, -1, -2]),
            "last": last,
            "scale": rng.choice([2, 3, -2, "1/2"]) if last == "scaling" else 2,
        }

    def check(self) -> None:
        if not self.delay or exact(self.scale) == 1:
            raise CourseError("A delay of 0 or a scale of 1 changes nothing. Choose another.")

    def statement(self) -> str:
        g = {
            "ramp": r"n\,x[n]",
            "convolution": rf"x[n] * \left({tex(exponential(self.other_base))}\right)",
        }[self.first]
        y = "v[-n]" if self.last == "reversal" else tex(exponential(self.scale, "")) + r"\,v[n]"
        star = " The star is convolution." * (self.first == "convolution")
        return (
            f"Starting from $x[n] = {tex(exponential(self.base))}$, three sequences are made in "
            f"turn:\n\n$$\ng[n] = {g}, \\qquad v[n] = g[n{-self.delay:+}], \\qquad y[n] = {y}\n$$"
            f"\n\nFind their transforms from the properties, without summing a series.{star}"
        )

    @quantity
    def poles(self) -> list:
        """Those of G(z)."""
        return [exact(self.base), exact(self.base if self.first == "ramp" else self.other_base)]

    @part(Transform(), "the transform $G(z)$")
    def G(self) -> dict:
        return pair([0, self.base] if self.first == "ramp" else [1], expanded(self.poles))

    @part(Transform(), "the transform $V(z)$")
    def V(self) -> dict:
        return key_for(self.G, self.delay)

    @part(Transform(), "the transform $Y(z)$")
    def Y(self) -> dict:
        if self.last == "reversal":
            return key_for(reversed_in_time(self.V))
        return _scaled(self.V, exact(self.scale))

    @part(Region(), r"the ROC of $Y(z)$, leaving aside $z = 0$ and $z = \infty$")
    def roc(self) -> tuple[float, float]:
        radii = _radii(self.Y)
        return (0, min(radii)) if self.last == "reversal" else (max(radii), inf)

    @mistake("Properties")
    def derivative_minus_lost(self) -> dict | None:
        r"""Your $G(z)$ has the wrong sign. Multiplying by $n$ gives $-z\,dX/dz$, and the
        derivative of $z^{-1}$ brings a minus sign of its own."""
        wrong = pair([0, -exact(self.base)], expanded(self.poles))
        return {"G": wrong} if self.first == "ramp" else None

    @mistake("Properties")
    def derivative_z_lost(self) -> dict | None:
        """You differentiated, but did not multiply by $z$. Differentiating turns $z^{-n}$ into
        $-nz^{-n-1}$, and the factor $-z$ restores the power."""
        return {"G": key_for(self.G, 1)} if self.first == "ramp" else None

    @mistake("Properties")
    def convolution_as_product(self) -> dict | None:
        """You multiplied the two sequences, and transformed the result. To convolve sequences,
        multiply their transforms."""
        p, q = self.poles
        return {"G": pair([1], [1, -p * q])} if self.first == "convolution" else None

    @mistake("Properties")
    def positive_powers(self) -> dict:
        """Your shift goes the wrong way. A delay, $g[n-k]$, multiplies the transform by $z^{-k}$;
        an advance, $g[n+k]$, multiplies it by $z^k$."""
        return {"V": key_for(self.G, -self.delay)}

    @mistake("Properties")
    def scaling_inverted(self) -> dict | None:
        """You put $cz$ for $z$. Since $c^n z^{-n} = (z/c)^{-n}$, it is $z/c$ that takes the place
        of $z$, and each pole is multiplied by $c$."""
        return {"Y": _scaled(self.V, 1 / exact(self.scale))} if self.last == "scaling" else None

    @mistake("Properties")
    def shift_not_scaled(self) -> dict | None:
        """You put $z/c$ in the denominator, but left the power of $z$ above it alone. Every $z$
        in $V(z)$ is replaced."""
        Y = self.Y
        wrong = pair(Y.b * float(exact(self.scale)) ** Y.advance, Y.a, Y.advance)
        return {"Y": wrong} if self.last == "scaling" else None

    @mistake("Properties")
    def reversal_as_minus_z(self) -> dict | None:
        """You put $-z$ for $z$, which multiplies the sequence by $(-1)^n$. Reversing time changes
        the sign of the exponent in $z^{-n}$, so $z$ becomes $1/z$."""
        return {"Y": _scaled(self.V, -1)} if self.last == "reversal" else None

    @mistake("Properties")
    def roc_not_moved(self) -> dict:
        """That is the ROC of $V(z)$. The last step moves the poles, and the ROC moves with
        them."""
        return {"roc": (float(max(map(abs, self.poles))), inf)}

    @mistake("The region of convergence")
    def roc_on_wrong_side(self) -> dict | None:
        """Your region lies outside the poles, as a right-sided sequence's does. Reversing time
        makes the sequence left-sided."""
        outside = [(self.roc[1], inf), (max(_radii(self.Y)), inf)]
        return {"roc": Either(*outside)} if self.last == "reversal" else None

    def hints(self) -> list[str]:
        rules = ", ".join(f"${_RULES[name]}$" for name in (self.first, "shift", self.last))
        return [
            "Each new sequence needs one property. Follow the poles as you go: they fix the ROC.",
            f"You need these three: {rules}.",
            f"Start from $X(z) = {tex(f'1/{factor(self.base)}')}$, with "
            f"${region_tex((abs(exact(self.base)), inf))}$.",
        ]

    def solution(self) -> list[Step]:
        p, q = self.poles
        gain, power = (p, -1) if self.first == "ramp" else (1, 0)
        shifted, c = power - self.delay, exact(self.scale)
        outside = region_tex((max(abs(p), abs(q)), inf))
        if self.last == "scaling":
            why = f"Put $z/c$ for every $z$, with $c = {tex(c)}$. Each pole is multiplied by $c$, "
            why += r"and the radius of the ROC by $\lvert c\rvert$."
            Y = _factored(gain / c**shifted, shifted, c * p, c * q)
        else:
            why = "Put $1/z$ for every $z$. Each pole moves to its reciprocal, and the ROC turns "
            why += "inside out, as it must for a left-sided sequence."
            Y = _factored(gain, -shifted, p, q, variable="z")
        first = {
            "ramp": "Multiplying by $n$ is a derivative in $z$. The pole doubles; the ROC stays.",
            "convolution": "Convolution multiplies the transforms. Both must converge.",
        }[self.first]
        return [
            Step(
                "Take the transform of $x[n]$ from the table.",
                r"a^n u[n] \leftrightarrow \frac{1}{1 - az^{-1}}",
                rf"X(z) = {tex(f'1/{factor(p)}')}, \quad {region_tex((abs(p), inf))}",
            ),
            Step(
                first,
                _RULES[self.first],
                rf"G(z) = {_factored(gain, power, p, q)}, \quad {outside}",
            ),
            Step(
                f"Shift, with $k = {self.delay}$. That can change the ROC only at 0 or infinity.",
                _RULES["shift"],
                rf"V(z) = {_factored(gain, shifted, p, q)}, \quad {outside}",
            ),
            Step(why, _RULES[self.last], rf"Y(z) = {Y}, \quad {region_tex(self.roc)}"),
        ]


def _factored(gain: float, power: int, p: float, q: float, variable: str = "z^-1") -> str:
    """Return gain z^power / ((1 - p variable)(1 - q variable)) as LaTeX."""
    bottom = f"{factor(p)}^2" if p == q else factor(p) + factor(q)
    return tex(f"({polynomial([gain], power)})/({bottom.replace('z^-1', variable)})")
