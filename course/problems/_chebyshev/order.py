"""From a specification to ε, the order, and the attenuation that the order achieves."""

from math import asinh

from course._errors import CourseError
from course.dsp.iir import chebyshev_value, minimum_order
from course.dsp.steps import Step, Steps
from course.dsp.steps._latex import aligned, number
from course.marking import Integer, Number
from course.problems import Dice, Given, mistake, off_edge, part, quantity
from course.problems._iir.lowpass import AsksEpsilon, Ordered, loss_db


class Order(Ordered, AsksEpsilon):
    name, title = "chebyshev-order", "Ripple factor and order"

    family = "chebyshev1"
    passband = Given.number(1e-6, 1e12)
    stopband = Given.number(1e-6, 1e12)

    def draw(self, rng: Dice) -> dict:
        passband = rng.choice([20, 40, 100, 200, 400, 500, 1000, 2000])
        return {
            "passband": passband,
            "stopband": round(passband * rng.choice([1.3, 1.4, 1.5, 1.6, 1.8, 2, 2.5])),
            "ripple_db": rng.choice([0.25, 0.5, 1, 1.5, 2]),
            "attenuation_db": rng.choice([20, 25, 30, 35, 40, 45]),
        }

    def check(self) -> None:
        if self.stopband <= self.passband:
            raise CourseError("This is a low-pass filter: put stopband above passband.")
        super().check()

    def vet(self) -> bool:
        return 3 <= self.order <= 8 and off_edge(self.exact_order)

    def statement(self) -> str:
        return (
            f"A Chebyshev type I low-pass filter is to ripple by {self.ripple_db:g} dB up to "
            f"{self.passband:g} rad/s, and lose at least {self.attenuation_db:g} dB from "
            f"{self.stopband:g} rad/s upwards. Its peak gain is 1. Find the lowest order that will "
            "do, and how much the filter of that order really loses at the stopband edge."
        )

    @quantity
    def edges(self) -> tuple[float, float]:
        return self.passband, self.stopband

    @quantity
    def ratio(self) -> float:
        return self.stopband / self.passband

    @part(Number(), "what the order formula gives, before you round it", marks=2)
    def exact_order(self) -> float:
        return minimum_order(self.lowpass_spec, self.family).exact_order

    @part(Integer(), "the order $N$")
    def order(self) -> int:
        return self.least_order

    @quantity
    def growth(self) -> float:
        """The Chebyshev polynomial at the stopband edge."""
        return float(chebyshev_value(self.order, self.ratio))

    @part(Number("dB"), "the attenuation at the stopband edge", marks=2)
    def attenuation(self) -> float:
        return loss_db(self.epsilon * self.growth)

    @mistake("Ripple and epsilon")
    def edge_taken_as_3_db(self) -> dict:
        r"""$\varepsilon = 1$ would make the passband edge a 3 dB point, as a Butterworth cutoff
        is. A Chebyshev filter loses exactly $A_p$ at its edge, and that fixes $\varepsilon$."""
        return {"epsilon": 1}

    @mistake("The order")
    def lambda_for_its_square(self) -> dict:
        r"""You put $\lambda^2 = 10^{A_s/10} - 1$ where the order formula has $\lambda$. Take its
        square root first."""
        return {"lambda_": self.lambda_**2}

    @mistake("The order")
    def arcsinh_for_arccosh(self) -> dict:
        r"""You used $\ln(x + \sqrt{x^2 + 1})$, which is $\sinh^{-1}x$. The order formula needs
        $\cosh^{-1}x = \ln(x + \sqrt{x^2 - 1})$."""
        return {"exact_order": asinh(self.lambda_ / self.epsilon) / asinh(self.ratio)}

    @mistake("Chebyshev polynomials")
    def power_for_polynomial(self) -> dict:
        r"""You used $x^N$, as for a Butterworth filter. The Chebyshev response has
        $C_N(x) = \cosh(N\cosh^{-1}x)$ in its place, with $x = \Omega_s/\Omega_p$."""
        return {"growth": self.ratio**self.order}

    def hints(self) -> list[str]:
        return [
            r"The loss at $\Omega$ is $10\log_{10}(1 + \varepsilon^2 C_N^2(\Omega/\Omega_p))$. "
            r"What is $C_N(1)$?",
            r"The stopband needs $\varepsilon\,C_N(\Omega_s/\Omega_p) \ge \lambda$, where "
            r"$\lambda = \sqrt{10^{A_s/10} - 1}$. Above 1, $C_N(x) = \cosh(N\cosh^{-1}x)$.",
            rf"Here $\lambda = {number(self.lambda_)}$ and $\Omega_r = \Omega_s/\Omega_p = "
            rf"{number(self.ratio)}$. Put them into ${self.order_formula()}$.",
        ]

    def solution(self) -> Steps:
        N, x, C = self.order, number(self.ratio), number(self.growth)
        achieved = Step(
            "Put the whole order back into the response. Rounding up has bought some attenuation "
            "to spare.",
            r"A = 10\log_{10}\left(1 + \varepsilon^2 C_N^2(\Omega_r)\right)",
            aligned(
                [
                    rf"C_{{{N}}}({x}) &= \cosh({N}\cosh^{{-1}}{x}) = {C}",
                    rf"A &= 10\log_{{10}}\left(1 + ({number(self.epsilon)} \cdot {C})^2\right) = "
                    rf"{number(self.attenuation)}\ \text{{dB}}",
                ]
            ),
        )
        return Steps([*minimum_order(self.lowpass_spec, self.family).steps, achieved])
