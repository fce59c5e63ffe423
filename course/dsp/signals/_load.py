"""A student's own recording or measurement, from a path or from uploaded bytes."""

import os
from pathlib import Path

from course._errors import CourseError
from course._text import decode
from course.dsp.filters import MAX_SAMPLES
from course.dsp.filters._input import positive
from course.dsp.signals._cells import read_columns
from course.dsp.signals._csv import signal_from_columns
from course.dsp.signals._signal import Signal
from course.dsp.signals._wav import is_wav, read_wav

MAX_WAV_BYTES = 50_000_000
MAX_CSV_BYTES = 20_000_000

_CONVERT = "Convert it to WAV with a sound editor."
_EXPORT = "Save the sheet as CSV."
_OTHER_FORMATS = {
    (b"ID3\x02", b"ID3\x03", b"ID3\x04", b"\xff\xfb", b"\xff\xf3"): f"an MP3 file. {_CONVERT}",
    (b"fLaC",): f"a FLAC file. {_CONVERT}",
    (b"OggS",): f"an Ogg file. {_CONVERT}",
    (b"FORM\0",): f"an AIFF file. {_CONVERT}",
    (b"\0\0\0\x18ftyp", b"\0\0\0\x1cftyp", b"\0\0\0 ftyp"): f"an MP4 or M4A file. {_CONVERT}",
    (b"PK\x03\x04",): f"a workbook or a zip archive. {_EXPORT}",
    (b"\xd0\xcf\x11\xe0",): f"an Excel workbook. {_EXPORT}",
    (b"MATLAB 5", b"MATLAB 7"): "a MAT file. Save the samples with writematrix or audiowrite.",
}


def load_signal(
    path: str | os.PathLike[str] | bytes | bytearray | memoryview,
    fs: float | None = None,
    *,
    channel: int | str | None = None,
    decimal: str | None = None,
    name: str | None = None,
) -> Signal:
    r"""Read one channel from a WAV or CSV file. The contents decide which it is.

    Parameters
    ----------
    path : the file, or its bytes.
    fs : the sample rate in Hz, for a file that does not give it. Nothing is resampled.
    channel : which channel, counting from 1, or a column's heading. A time column does not
        count. Without it a WAV's channels are averaged, and a table must have only one.
    decimal : "." or ",", for a table whose numbers could be read either way.
    name : what to call the file, in messages and in the result.

    Returns
    -------
    A `Signal`, with `.samples`, `.fs` and `.notes`. A WAV's full scale is 1.

    Examples
    --------
    >>> signal = load_signal(b"Time (ms);Level\n0;0,5\n0,125;-0,25\n0,25;1\n")
    >>> signal.samples.tolist(), signal.fs
    ([0.5, -0.25, 1.0], 8000.0)
    """
    if fs is not None:
        fs = positive(fs, "The sample rate fs, in Hz,")
    if decimal not in (None, ".", ","):
        raise CourseError(f'decimal is "." or ",", not {decimal!r}.')
    if isinstance(path, bytes | bytearray | memoryview):
        data = bytes(path[: MAX_WAV_BYTES + 1])
    elif isinstance(path, str | os.PathLike):
        data, name = _read(Path(os.path.expanduser(path))), name or Path(path).name
    else:
        raise CourseError(f"Give the path of a WAV or CSV file, not a {type(path).__name__}.")
    try:
        return _parse(data, fs, channel, decimal, name or "")
    except CourseError as error:
        raise CourseError(f"{name}: {error}" if name else str(error)) from None


def _parse(
    data: bytes, fs: float | None, channel: int | str | None, decimal: str | None, name: str
) -> Signal:
    _check_format_and_size(data)
    if is_wav(data):
        samples, fs, notes = read_wav(data, fs, channel)
    else:
        samples, fs, notes = signal_from_columns(
            read_columns(decode(data).text, decimal), fs, channel
        )
    if len(samples) > MAX_SAMPLES:
        raise CourseError(
            f"The file has {len(samples):,} samples, and the limit is {MAX_SAMPLES:,}. "
            "Save a shorter piece."
        )
    return Signal(samples, fs, name, tuple(notes))


def _read(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise CourseError(f"{path} is a folder. Give the path of a WAV or CSV file.")
        if not path.is_file():
            raise CourseError(f"There is no file {path}. Paths start from {Path.cwd()}.")
        with path.open("rb") as file:
            return file.read(MAX_WAV_BYTES + 1)
    except OSError as error:
        raise CourseError(
            f"{path} cannot be opened: {error.strerror}. If another program has it open, close it."
        ) from None


def _check_format_and_size(data: bytes) -> None:
    if not data:
        raise CourseError("The file is empty. Save it again.")
    for starts, description in _OTHER_FORMATS.items():
        if data.startswith(starts):
            raise CourseError(f"The file is {description}")
    if len(data) > (MAX_WAV_BYTES if is_wav(data) else MAX_CSV_BYTES):
        raise CourseError(
            f"The file is too large: the size limit is {MAX_WAV_BYTES // 10**6} MB for WAV and "
            f"{MAX_CSV_BYTES // 10**6} MB for CSV. Save a shorter piece; a few seconds are enough."
        )
