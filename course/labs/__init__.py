"""The labs, the quick checks and the sound players of the lessons, and the parts to make more.

`LABS` maps each lab's name to the function that returns it, and `labs.<name>()` calls the same.
"""

from collections.abc import Callable

from course.labs._catalogue import Catalogue
from course.labs._controls import choice, entry, log_slider, pi_slider, slider, toggle
from course.labs._lab import Lab
from course.labs._points import points, roots
from course.labs._quick_check import quick_check
from course.labs._sound import listen
from course.labs._upload import upload

LABS = Catalogue()

__all__ = [
    "LABS",
    "Lab",
    "choice",
    "entry",
    "listen",
    "log_slider",
    "pi_slider",
    "points",
    "quick_check",
    "roots",
    "slider",
    "toggle",
    "upload",
]


def __getattr__(name: str) -> Callable[..., Lab]:
    if name not in LABS:
        raise AttributeError(f"There is no lab called {name!r}. The labs are: {', '.join(LABS)}.")
    return LABS[name]


def __dir__() -> list[str]:
    return [*__all__, *LABS]
