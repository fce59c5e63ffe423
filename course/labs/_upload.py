"""A file button that sends its file in pieces.

Jupyter's server drops its connection to the kernel on a message of more than 10 MB, and a minute
of sound is as large as that.
"""

from typing import Any

import anywidget
import traitlets

from course.labs._browser import static

MAX_UPLOAD_BYTES = 50_000_000


class Upload(anywidget.AnyWidget):
    """Its `value` is None, and then the (name, bytes) of the last file to arrive whole."""

    _esm = static("upload.js")
    description = traitlets.Unicode().tag(sync=True)
    accept = traitlets.Unicode().tag(sync=True)
    most = traitlets.Int(MAX_UPLOAD_BYTES).tag(sync=True)
    value: Any = traitlets.Tuple(default_value=None, allow_none=True)

    def __init__(self, **traits: Any) -> None:
        super().__init__(**traits)
        self._received = bytearray()
        self.on_msg(self._receive)

    def _receive(self, _: Any, piece: dict[str, Any], buffers: list[memoryview]) -> None:
        if piece["size"] > self.most:
            self.value = (piece["name"], None)
        else:
            self._received[piece["start"] :] = b"".join(buffers)
            if len(self._received) == piece["size"]:
                whole, self._received = bytes(self._received), bytearray()
                self.value = None  # So that choosing the same file again counts as a change.
                self.value = (piece["name"], whole)
        self.send({})


def upload(label: str, accept: str = "") -> Upload:
    """Return a file button. The drawing function gets (name, bytes), or None before a choice.

    A file of more than `MAX_UPLOAD_BYTES` is not sent, and has None in place of its bytes.
    """
    return Upload(description=label, accept=accept)
