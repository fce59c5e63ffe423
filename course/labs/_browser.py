"""What passes between a lab and the browser, besides its controls."""

import struct
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as widgets
import numpy as np
import traitlets
from numpy.typing import NDArray


def static(name: str) -> str:
    """Return a script or style sheet. Given a path instead, anywidget keeps every widget alive."""
    return (Path(__file__).with_name("_static") / name).read_text(encoding="utf-8")


class Frame(anywidget.AnyWidget, widgets.Image):
    """An `Image` whose view has alt text, and puts a new PNG on the screen sooner."""

    _esm = static("frame.js")
    alt = traitlets.Unicode().tag(sync=True)


class Screen(anywidget.AnyWidget):
    """Lies over the picture: brings the style sheet, and reports the pixel density."""

    _esm = static("screen.js")
    _css = static("lab.css")
    density = traitlets.CFloat(1).tag(sync=True)


class Action(anywidget.AnyWidget):
    """A button that plays a sound or saves a file, which is made only when it is pressed."""

    _esm = static("action.js")
    description = traitlets.Unicode().tag(sync=True)
    is_sound = traitlets.Bool().tag(sync=True)

    def __init__(self, make: Callable[[], tuple[str, bytes] | None], **traits: Any) -> None:
        super().__init__(**traits)
        self.make = make
        self.on_msg(self._answer)

    def _answer(self, *_: Any) -> None:
        if made := self.make():
            self.send({"name": made[0]}, [made[1]])


def quick_png(rgba: NDArray) -> bytes:
    """Return a PNG with no row filters and the lightest compression.

    Image libraries try each filter on each row, which takes longer than drawing the frame.
    """
    height, width, _ = rgba.shape
    rows = np.zeros((height, 1 + 4 * width), np.uint8)
    rows[:, 1:] = rgba.reshape(height, -1)
    chunks = (
        b"IHDR" + struct.pack(">2I5B", width, height, 8, 6, 0, 0, 0),
        b"IDAT" + zlib.compress(rows.data, 1),
        b"IEND",
    )
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks
    )
