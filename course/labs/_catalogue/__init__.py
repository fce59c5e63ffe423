"""One module for each lab, holding a function of the same name that returns it."""

import importlib
import pkgutil
from collections.abc import Callable, Iterator, Mapping

from course.labs._lab import Lab


class Catalogue(Mapping[str, Callable[..., Lab]]):
    """Each lab's name, and the function that returns it. A lab is imported on first use."""

    def __iter__(self) -> Iterator[str]:
        return (m.name for m in pkgutil.iter_modules(__path__) if not m.name.startswith("_"))

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __contains__(self, name: object) -> bool:
        return any(name == known for known in self)

    def __getitem__(self, name: str) -> Callable[..., Lab]:
        if name not in self:
            raise KeyError(name)
        return getattr(importlib.import_module(f"{__name__}.{name}"), name)

    def __repr__(self) -> str:
        return f"<Labs: {', '.join(self)}>"
