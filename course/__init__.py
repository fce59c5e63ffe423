"""The z-transform and digital filter design: mathematics, labs, exercises and grading.

Each name loads on first use, so importing the package is quick and changes no global state.
`__init__.pyi` lists the names.
"""

import lazy_loader as _lazy

__getattr__, __dir__, __all__ = _lazy.attach_stub(__name__, __file__)
