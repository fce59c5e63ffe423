"""From a specification to the order and the cutoff."""

from math import ceil, floor

from course._errors import CourseError
from course.dsp.iir import MAX_ORDER, cutoff_range, minimum_order
from course.dsp.steps import Steps
from course.dsp.steps._latex import number
from course.marking import Between, Integer, Number
from course.problems import Dice, Given, mistake, off_edge, part, quantity
from course.problems._iir.units import EdgesInUnits


class Order(EdgesInUnits):
    name, title = "butterworth-order", "Order and cutoff"

    passband = Given.number(1e-6, 1e12)
    stopband = Given.number(1e-6, 1e12)
    ripple_db = Given.number(0.01, 20)
    attenuation_db = Given.number(1, 200)
    unit = Given.one_of("rad/s", "Hz").or_else("rad/s")

    def draw(self, rng: Dice) -> dict:
        passband = rng.choice([20, 40, 100, 200, 400, 500, 1000, 2000])
        return {
            "passband": passband,
            "stopband": round(passband * rng.choice([1.5, 1.6, 1.8, 2, 2.5, 3, 4])),
            "ripple_db": rng.choice([0.5, 1, 1.5, 2]),
            "attenuation_db": rng.choice([15, 20, 25, 30, 35, 40]),
            "unit": rng.choice(["rad/s", "Hz"]),
        }

    def check(self) -> None:
        if self.stopband <= self.passband:
            raise CourseError("This is a low-pass filter: put stopband above passband.")
        if self.order > MAX_ORDER:
            raise CourseError(f"The order passes the limit of {MAX_ORDER}. Move the edges apart.")

    def vet(self) -> bool:
        return 3 <= self.order <= 8 and off_edge(self.exact_order)

    def statement(self) -> str:
        return (
            f"An analog low-pass filter may lose at most {self.ripple_db:g} dB up to "
            f"{self.passband:g} {self.unit}, and must lose at least {self.attenuation_db:g} dB "
            f"from {self.stopband:g} {self.unit} upwards. Find the lowest order of Butterworth "
            "filter that will do, and a cutoff with which that order meets both demands."
        )

    @quantity
    def exact_order(self) -> float:
        return minimum_order(self.spec).exact_order

    @part(Integer(), "the order $N$", marks=2)
    def order(self) -> int:
        return minimum_order(self.spec).order

    @part(Number("rad/s"), r"the 3 dB cutoff $\Omega_c$", marks=2)
    def cutoff(self) -> Between:
        return Between(
            *cutoff_range(self.spec, order=self.order),
            below="With this cutoff the passband edge loses more than is allowed.",
            above="With this cutoff the stopband edge does not lose enough.",
        )

    @mistake("The order")
    def order_rounded_down(self) -> dict:
        """You rounded the order down. The formula gives the least order that meets the
        specification, so any lower one misses it: always round up."""
        return {"order": floor(self.exact_order)}

    @mistake("The specification")
    def twenty_for_ten(self) -> dict:
        r"""You used $10^{A/20}$ where $10^{A/10}$ belongs. The response formula is for
        $\lvert H\rvert^2$, a ratio of powers, so $\varepsilon^2 = 10^{A_p/10} - 1$."""
        return {"ripple_db": self.ripple_db / 2, "attenuation_db": self.attenuation_db / 2}

    @mistake("The order")
    def square_root_missed(self) -> dict:
        r"""You put $\lambda^2/\varepsilon^2$ where the order formula has $\lambda/\varepsilon$.
        The power in the response is $2N$, so take the square root, or halve the logarithm."""
        return {"order": ceil(2 * self.exact_order)}

    @mistake("The cutoff")
    def passband_edge_as_cutoff(self) -> dict:
        """You gave the passband edge as the cutoff. A Butterworth filter loses 3 dB at its cutoff,
        so the two coincide only when $A_p$ is 3 dB. Solve for the cutoff from the loss allowed."""
        return {"cutoff": self.spec.passband}

    @mistake("The cutoff")
    def root_of_epsilon_squared(self) -> dict:
        r"""You took the $N$-th root of $\varepsilon^2$. The passband asks for
        $(\Omega_p/\Omega_c)^N \le \varepsilon$, so take the $N$-th root of $\varepsilon$ itself."""
        return {"cutoff": self.spec.passband / self.spec.epsilon ** (2 / self.order)}

    @mistake("The cutoff")
    def root_taken_twice(self) -> dict:
        r"""You took the $2N$-th root of $\varepsilon$. That root belongs to $\varepsilon^2$;
        $\varepsilon$ has had its square root already, and needs only the $N$-th."""
        return {"cutoff": self.spec.passband / self.spec.epsilon ** (0.5 / self.order)}

    @mistake("The specification")
    def hz_for_rad_per_s(self) -> dict:
        r"""Your cutoff is in hertz, and the question asks for rad/s: $\Omega = 2\pi f$."""
        return {"radians": 1}

    def hints(self) -> list[str]:
        return [
            "Each band gives one inequality. Dividing one by the other removes the cutoff.",
            r"With $\varepsilon = \sqrt{10^{A_p/10} - 1}$ and $\lambda = \sqrt{10^{A_s/10} - 1}$, "
            r"you need $(\Omega_p/\Omega_c)^N \le \varepsilon$ and "
            r"$(\Omega_s/\Omega_c)^N \ge \lambda$.",
            rf"Here $\varepsilon = {number(self.spec.epsilon)}$ and "
            rf"$\lambda = {number(self.spec.lambda_)}$. Find $N$ from "
            r"$(\Omega_s/\Omega_p)^N \ge \lambda/\varepsilon$, and put it back into either bound.",
        ]

    def solution(self) -> Steps:
        return self.conversion() + cutoff_range(self.spec).steps
