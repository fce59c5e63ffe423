"""The classical design tables, computed."""

from collections.abc import Callable, Iterable
from itertools import islice

from course._errors import CourseError
from course.dsp.filters import AnalogFilter, _input, _write
from course.dsp.filters._spec import ripple_factor
from course.dsp.iir._chebyshev import chebyshev_coefficients
from course.dsp.iir._families import MAX_ORDER
from course.dsp.iir._prototypes import butterworth, chebyshev1
from course.dsp.steps import Table
from course.dsp.steps._latex import number, power, signed_terms

_FORMS = ("factored", "expanded", "poles")


def butterworth_table(orders: Iterable[int] = range(1, 11), form: str = "factored") -> Table:
    """Return the Butterworth denominators for a cutoff of 1 rad/s.

    Parameters
    ----------
    form : "factored", "expanded" (one column a coefficient) or "poles".

    Examples
    --------
    >>> butterworth_table([2, 3]).rows[1]
    ('3', '$(s + 1)$ $(s^{2} + s + 1)$')
    """
    return _table(butterworth, orders, form, "Butterworth filters with a cutoff of 1 rad/s")


def chebyshev_table(
    ripple_db: float, orders: Iterable[int] = range(1, 11), form: str = "factored"
) -> Table:
    """Return the Chebyshev I denominators for a ripple band that ends at 1 rad/s.

    `form` is as for `butterworth_table`.

    >>> chebyshev_table(1, [2], "poles").rows
    (('2', '$-0.54887 \\\\pm j0.89513$'),)
    """
    epsilon = ripple_factor(ripple_db)
    title = (
        f"Chebyshev I filters with ${number(ripple_db)}$ dB of ripple "
        rf"($\varepsilon = {number(epsilon)}$) up to 1 rad/s"
    )
    return _table(lambda N: chebyshev1(N, ripple_db), orders, form, title)


def chebyshev_polynomial_table(orders: Iterable[int] = range(11)) -> Table:
    """Return the polynomials C_N(x).

    >>> print(chebyshev_polynomial_table([2, 3]))
    N  C_N(x)
    2  2 x^2 - 1
    3  4 x^3 - 3 x
    """
    rows = []
    for N in _read_orders(orders, 0):
        terms = [(c, power("x", N - k)) for k, c in enumerate(chebyshev_coefficients(N))]
        rows.append([str(N), f"${' '.join(signed_terms(terms, digits=15))}$"])
    return Table(["$N$", "$C_N(x)$"], rows)


def _read_orders(orders: Iterable[int], lowest: int) -> list[int]:
    listed = list(islice(orders, MAX_ORDER + 2)) if isinstance(orders, Iterable) else [orders]
    if not 0 < len(listed) <= MAX_ORDER + 1:
        raise CourseError(f"Give from 1 to {MAX_ORDER + 1} orders, such as range(1, 6).")
    return [_input.whole(N, "The order", lowest, MAX_ORDER) for N in listed]


def _table(
    make: Callable[[int], AnalogFilter], orders: Iterable[int], form: str, title: str
) -> Table:
    form = _input.choice(form, "The form", _FORMS)
    filters = {N: make(N) for N in _read_orders(orders, 1)}
    if form == "expanded":
        columns = max(filters)
        header = [f"$a_{{{k}}}$" for k in range(columns)]
        cells = [
            [f"${number(c)}$" for c in H.den[:0:-1]] + [""] * (columns - N)
            for N, H in filters.items()
        ]
        title += r": the denominator is $s^N + a_{N-1}s^{N-1} + \dots + a_1 s + a_0$"
    elif form == "poles":
        header = ["Poles"]
        cells = [
            [", ".join(f"${_write.root_text(p, pair)}$" for p, _, pair in _write.distinct(H.poles))]
            for H in filters.values()
        ]
    else:
        header = ["Denominator"]
        cells = [[" ".join(f"${f}$" for f in _write.brackets_s(H.poles))] for H in filters.values()]
    rows = [[str(N), *row] for N, row in zip(filters, cells, strict=True)]
    return Table(["$N$", *header], rows, f"{title}.")
