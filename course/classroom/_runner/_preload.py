"""Which libraries to load before any notebook runs, so that no cell's time goes on importing."""

import contextlib
import importlib
import re
from collections.abc import Iterable

_COURSE = r"\bcourse\.(?!homework\b)[A-Za-z]|\bfrom\s+course\s+import|\bimport\s+course\s+as"
_MENTIONS = {
    "scipy": re.compile(rf"\bscipy\b|{_COURSE}"),
    "matplotlib": re.compile(rf"(?<!%)\bmatplotlib\b|\bpylab\b|{_COURSE}"),
    "sympy": re.compile(rf"\bsympy\b|{_COURSE}"),
    "ipywidgets": re.compile(r"\b(ipywidgets|labs)\b"),
    "course": re.compile(_COURSE),
}
_MODULES = {
    "numpy": "numpy.fft numpy.linalg numpy.polynomial cmath fractions IPython.display",
    "scipy": "scipy.signal scipy.special scipy.optimize scipy.io.wavfile",
    "matplotlib": "matplotlib.pyplot matplotlib.backends.backend_agg",
    "sympy": "sympy sympy.abc",
    "ipywidgets": "ipywidgets course.labs",
    "course": "course.dsp.iir course.dsp.fir course.dsp.transforms course.plots",
}


def libraries(cells: Iterable[str]) -> set[str]:
    """Return the large libraries that some cells mention.

    >>> libraries(["import course.homework", "from scipy import signal"])
    {'scipy'}
    """
    text = "\n".join(cells)
    return {name for name, pattern in _MENTIONS.items() if pattern.search(text)}


def load(names: Iterable[str]) -> None:
    """Import the libraries, and use each once, since a first use loads still more."""
    names = ["numpy", *sorted(names)]
    for module in " ".join(_MODULES[name] for name in names).split():
        with contextlib.suppress(ImportError):  # the cell that needs it will say so
            importlib.import_module(module)
    importlib.import_module("course.homework").load  # noqa: B018 - loaded on first use
    importlib.import_module("numpy").roots([1, 2, 3, 4])
    if "matplotlib" in names:
        _warm_matplotlib()


def _warm_matplotlib() -> None:
    import matplotlib
    from matplotlib import pyplot

    pyplot.plot([0, 1])
    pyplot.close("all")
    # There is no screen to choose a backend for, and nobody to wait for.
    for module, name in ((matplotlib, "use"), (pyplot, "show"), (pyplot, "pause")):
        setattr(module, name, lambda *args, **kwargs: None)
