"""The lessons as a static site. Used through `course book`; it has no public names."""

from course.book._site import build as build

__all__: list[str] = []
