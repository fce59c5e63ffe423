"""One answer against one key: tolerance, equivalence, follow-through and diagnosis.

An answer type (`Number`, `Roots`, `Digital`, ...) reads whatever a student gives and compares
it with a key. A key is a plain value, or a rule (`Between`, `Either`, `Meets`, `Passes`) where
more than one answer is right.
"""

import lazy_loader as _lazy

__getattr__, __dir__, __all__ = _lazy.attach_stub(__name__, __file__)
