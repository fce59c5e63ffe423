"""Exports. An FIR filter goes as its taps, and any other as second-order sections."""

import re
import unicodedata
from textwrap import fill

import numpy as np

from course._errors import CourseError
from course.dsp.filters import DigitalFilter, _input

_LONGEST_NAME = 40
# Single precision is refused if it changes the response by more than this part of its peak.
_FLOAT_ERROR = 1e-3

_PYTHON = '''\
"""{description}"""

import numpy as np
from scipy import signal

{constants}


def process(x):
    """Return the filtered samples, starting from rest."""
    return {call}
'''

_HEADER = """\
/* {description}
 *
 *     {name}_state state;
 *     {name}_reset(&state);
 *     y = {name}_process(&state, x);    once for each sample
 */
#ifndef {NAME}_FILTER_H
#define {NAME}_FILTER_H

{body}
#endif
"""

_C_SECTIONS = """\
#define {NAME}_SECTIONS {count}

/* Each row is b0, b1, b2, a0, a1, a2, with a0 = 1. */
static const {real} {name}_sos[{NAME}_SECTIONS][6] = {{
{values}
}};

typedef struct {{
    {real} v[{NAME}_SECTIONS][2];
}} {name}_state;

static inline void {name}_reset({name}_state *state)
{{
    for (int k = 0; k < {NAME}_SECTIONS; k++)
        state->v[k][0] = state->v[k][1] = 0;
}}

/* Each section is in transposed direct form II. */
static inline {real} {name}_process({name}_state *state, {real} x)
{{
    for (int k = 0; k < {NAME}_SECTIONS; k++) {{
        const {real} *c = {name}_sos[k];
        {real} *v = state->v[k];
        {real} y = c[0] * x + v[0];
        v[0] = c[1] * x - c[4] * y + v[1];
        v[1] = c[2] * x - c[5] * y;
        x = y;
    }}
    return x;
}}
"""

_C_TAPS = """\
#define {NAME}_TAPS {count}

static const {real} {name}_taps[{NAME}_TAPS] = {{
{values}
}};

/* The past inputs go round a ring, so that none has to be moved. */
typedef struct {{
    {real} past[{NAME}_TAPS];
    long newest;
}} {name}_state;

static inline void {name}_reset({name}_state *state)
{{
    for (long k = 0; k < {NAME}_TAPS; k++)
        state->past[k] = 0;
    state->newest = 0;
}}

static inline {real} {name}_process({name}_state *state, {real} x)
{{
    long i = state->newest = (state->newest + 1) % {NAME}_TAPS;
    {real} y = 0;
    state->past[i] = x;
    for (long k = 0; k < {NAME}_TAPS; k++) {{
        y += {name}_taps[k] * state->past[i];
        i = i ? i - 1 : {NAME}_TAPS - 1;
    }}
    return y;
}}
"""


def to_python(H: DigitalFilter, *, fs: float | None = None) -> str:
    """Return a Python module that needs only SciPy: `sos` (or `taps`), and `process(x)`.

    Parameters
    ----------
    fs : the sample rate in Hz that the filter was designed for, to record in the file.

    Examples
    --------
    >>> "taps = np.array([\\n    0.5, 0.5,\\n])" in to_python(DigitalFilter([0.5, 0.5]))
    True
    """
    values = _coefficients(H)
    if H.is_fir:
        constants, call = (
            f"taps = np.array([\n{_listed(values)}\n])",
            "signal.lfilter(taps, 1.0, x)",
        )
    else:
        rows = _listed(values, "[]")
        constants = f"# Each row is b0, b1, b2, a0, a1, a2.\nsos = np.array([\n{rows}\n])"
        call = "signal.sosfilt(sos, x)"
    return _PYTHON.format(description=_description(H, fs), constants=constants, call=call)


def to_c(
    H: DigitalFilter, name: str = "filter", *, fs: float | None = None, precision: str = "double"
) -> str:
    """Return a self-contained C99 header with NAME_state, NAME_reset and NAME_process.

    Parameters
    ----------
    name : begins every identifier. Anything that C does not allow becomes an underscore.
    fs : the sample rate in Hz that the filter was designed for, to record in the file.
    precision : "double" or "float". A filter that single precision would spoil is refused.

    Examples
    --------
    >>> "double hum_50_hz_process(" in to_c(DigitalFilter([1], [1, -0.5]), "hum 50 Hz")
    True
    """
    real, name = _input.choice(precision, "The precision", ("double", "float")), _identifier(name)
    values = _coefficients(H) if real == "double" else _single(H)
    fields = {"name": name, "NAME": name.upper(), "real": real, "count": len(values)}
    listed = _listed(values, "{}", "f" if real == "float" else "")
    body = (_C_TAPS if H.is_fir else _C_SECTIONS).format(values=listed, **fields)
    return _HEADER.format(description=_description(H, fs), body=body, **fields)


def to_csv(H: DigitalFilter) -> str:
    """Return a table under a header: a row for each section, or for each tap.

    >>> print(to_csv(DigitalFilter([1], [1, -0.5])), end="")
    b0,b1,b2,a0,a1,a2
    1.0,0.0,0.0,1.0,-0.5,0.0
    """
    values = _coefficients(H).tolist()
    header, rows = ("n,h", enumerate(values)) if H.is_fir else ("b0,b1,b2,a0,a1,a2", values)
    return "\n".join([header, *(",".join(map(repr, row)) for row in rows), ""])


def _coefficients(H: DigitalFilter) -> np.ndarray:
    if not isinstance(H, DigitalFilter):
        raise CourseError(
            f"Only a DigitalFilter can be exported, not a {type(H).__name__}. "
            "Give DigitalFilter(b, a), or a design's .digital."
        )
    if not H.is_real:
        raise CourseError("This filter has complex coefficients. Only real ones can be exported.")
    return (H.b if H.is_fir else H.sos).real + 0.0


def _single(H: DigitalFilter) -> np.ndarray:
    """Return the coefficients in single precision, if the filter survives that."""
    with np.errstate(all="ignore"):
        values = _coefficients(H).astype(np.float32)
        if np.isfinite(values).all():
            kept = DigitalFilter(values) if H.is_fir else DigitalFilter.from_sos(values)
            w = np.append(np.linspace(0, np.pi, 512), np.angle(H.poles[H.poles != 0]))
            wanted = H.response(w)
            finite = np.isfinite(wanted)
            error = np.abs(kept.response(w) - wanted)[finite].max()
            if (
                kept.is_stable == H.is_stable
                and error <= _FLOAT_ERROR * np.abs(wanted[finite]).max()
            ):
                return values
    raise CourseError(
        "Rounding this filter's coefficients to float would change its response by more than "
        f'{_FLOAT_ERROR:.1%}. Use precision="double".'
    )


def _listed(values: np.ndarray, brackets: str = "", suffix: str = "") -> str:
    """Return taps, or rows in brackets, with every digit that is needed to read them back."""

    def joined(row: np.ndarray) -> str:
        return ", ".join(f"{value!s}{suffix}" for value in row)

    if values.ndim == 1:
        indent = "    "
        return fill(
            joined(values) + ",",
            96,
            initial_indent=indent,
            subsequent_indent=indent,
            break_on_hyphens=False,
        )
    return "\n".join(
        f"    {brackets[0]}{joined(row[:3])},\n     {joined(row[3:])}{brackets[1]},"
        for row in values
    )


def _description(H: DigitalFilter, fs: float | None) -> str:
    what = (
        f"An FIR filter of length {len(H.b)}" if H.is_fir else f"An IIR filter of order {H.order}"
    )
    rate = "" if fs is None else f", for {_input.positive(fs, 'The sample rate fs'):.10g} Hz"
    return f"{what}{rate}." + ("" if H.is_stable else " It is NOT STABLE.")


def _identifier(name: str) -> str:
    letters = unicodedata.normalize("NFKD", str(name)).encode("ascii", "ignore").decode().lower()
    joined = "_".join(re.findall(r"[a-z0-9]+", letters))[:_LONGEST_NAME].rstrip("_")
    return joined if joined[:1].isalpha() else f"filter_{joined}".rstrip("_")
