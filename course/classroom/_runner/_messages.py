"""The grader's end of the conversation with a child. Whatever a child sends may be a lie."""

import contextlib
import json
import queue
import threading
from typing import IO, Any, NoReturn

from course.classroom._runner._limits import MAX_MESSAGE_BYTES, MAX_REPORT_BYTES

_CHUNK = 2**16
_MAX_LINES = 200_000
_MAX_DEPTH = 40


class Conversation:
    """Reads and writes on threads of its own, so that no child can make the grader wait.

    Besides the child's messages, `receive` gives (ENDED,) or (FLOODED,) as the last.
    """

    ENDED, FLOODED = object(), object()

    def __init__(self, reader: IO[bytes], writer: IO[bytes]) -> None:
        self._incoming: queue.SimpleQueue[bytes | object] = queue.SimpleQueue()
        self._outgoing: queue.SimpleQueue[object] = queue.SimpleQueue()
        threading.Thread(target=self._read, args=[reader], daemon=True).start()
        threading.Thread(target=self._write, args=[writer], daemon=True).start()

    def receive(self, timeout: float) -> list[Any] | None:
        """Return the next message: None if none came in time, and [] if it made no sense."""
        try:
            line = self._incoming.get(timeout=timeout)
        except queue.Empty:
            return None
        return _parse(line) if isinstance(line, bytes) else [line]

    def send(self, value: object) -> None:
        """Send a JSON value."""
        self._outgoing.put(value)

    def close(self) -> None:
        """Send no more."""
        self._outgoing.put(self.ENDED)

    def _read(self, reader: IO[bytes]) -> None:
        read = getattr(reader, "read1", reader.read)
        rest, size, count = bytearray(), 0, 0
        with reader:
            while chunk := read(_CHUNK):
                *lines, unfinished = chunk.split(b"\n")
                if lines:
                    lines[0], rest = bytes(rest) + lines[0], bytearray()
                rest += unfinished
                size, count = size + len(chunk), count + len(lines)
                if size > MAX_REPORT_BYTES or len(rest) > MAX_MESSAGE_BYTES or count > _MAX_LINES:
                    self._incoming.put(self.FLOODED)
                    return
                for line in filter(None, lines):
                    self._incoming.put(line)
        self._incoming.put(self.ENDED)

    def _write(self, writer: IO[bytes]) -> None:
        with contextlib.suppress(OSError), writer:
            while (value := self._outgoing.get()) is not self.ENDED:
                writer.write(json.dumps(value).encode("ascii") + b"\n")
                writer.flush()


def _parse(line: bytes) -> list[Any]:
    try:
        message = json.loads(line, parse_constant=_refuse)
    except (ValueError, RecursionError):
        return []
    return message if isinstance(message, list) and _shallow(message) else []


def _refuse(constant: str) -> NoReturn:
    raise ValueError(constant)


def _shallow(value: list[Any]) -> bool:
    """Return whether a value can be stored and marked without exhausting the stack."""
    level: list[Any] = [value]
    for _ in range(_MAX_DEPTH):
        inner = (item.values() if isinstance(item, dict) else item for item in level)
        level = [item for items in inner for item in items if isinstance(item, list | dict)]
        if not level:
            return True
    return False
