"""What a student uses in an exercise notebook: show, answer, hint and score.

A handout's set-up cell calls `load`, and every later cell uses the `Homework` that it returns.
"""

import lazy_loader as _lazy

__getattr__, __dir__, __all__ = _lazy.attach_stub(__name__, __file__)
