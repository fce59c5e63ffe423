"""FIR filters: ideal responses, windows, design from a specification, and linear phase."""

from course.dsp.fir._design import FIRDesign, design_fir
from course.dsp.fir._figures import measure_window, window_table
from course.dsp.fir._ideal import ideal_response
from course.dsp.fir._linear_phase import LinearPhase, linear_phase, phase_delay
from course.dsp.fir._types import type_table, types_for
from course.dsp.fir._windowed import WindowedFIR, windowed_fir
from course.dsp.fir._windows import (
    MAX_LENGTH,
    WINDOWS,
    Window,
    WindowFigures,
    kaiser_beta,
    kaiser_length,
    window,
)
from course.dsp.fir._zeros import CompletedZeros, ZeroGroup, complete_zeros

__all__ = [
    "MAX_LENGTH",
    "WINDOWS",
    "CompletedZeros",
    "FIRDesign",
    "LinearPhase",
    "Window",
    "WindowFigures",
    "WindowedFIR",
    "ZeroGroup",
    "complete_zeros",
    "design_fir",
    "ideal_response",
    "kaiser_beta",
    "kaiser_length",
    "linear_phase",
    "measure_window",
    "phase_delay",
    "type_table",
    "types_for",
    "window",
    "window_table",
    "windowed_fir",
]
