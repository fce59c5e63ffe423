"""IIR design: analog prototypes, band transformations, and the ways from H(s) to H(z)."""

from course.dsp.filters._spec import ripple_factor
from course.dsp.iir._bands import Transformation, transform
from course.dsp.iir._chebyshev import (
    HalfPower,
    chebyshev_coefficients,
    chebyshev_ellipse,
    chebyshev_value,
    half_power_frequency,
)
from course.dsp.iir._design import IIRDesign, analog_spec, design_iir
from course.dsp.iir._discretize import discretize
from course.dsp.iir._edge import PrototypeEdge, prototype_edge
from course.dsp.iir._families import MAX_ORDER
from course.dsp.iir._maps import aliased_copies, prewarp, s_to_z, unwarp, z_to_s
from course.dsp.iir._order import CutoffRange, MinimumOrder, cutoff_range, minimum_order
from course.dsp.iir._prototypes import butterworth, chebyshev1, chebyshev2, elliptic
from course.dsp.iir._sampling import MAX_SAMPLED_POLES
from course.dsp.iir._tables import butterworth_table, chebyshev_polynomial_table, chebyshev_table

__all__ = [
    "MAX_ORDER",
    "MAX_SAMPLED_POLES",
    "CutoffRange",
    "HalfPower",
    "IIRDesign",
    "MinimumOrder",
    "PrototypeEdge",
    "Transformation",
    "aliased_copies",
    "analog_spec",
    "butterworth",
    "butterworth_table",
    "chebyshev1",
    "chebyshev2",
    "chebyshev_coefficients",
    "chebyshev_ellipse",
    "chebyshev_polynomial_table",
    "chebyshev_table",
    "chebyshev_value",
    "cutoff_range",
    "design_iir",
    "discretize",
    "elliptic",
    "half_power_frequency",
    "minimum_order",
    "prewarp",
    "prototype_edge",
    "ripple_factor",
    "s_to_z",
    "transform",
    "unwarp",
    "z_to_s",
]
