import struct

import numpy as np
import pytest

from course import CourseError, load_signal
from course.dsp.signals import MAX_CSV_BYTES, MAX_CSV_ROWS

X = np.round(0.9 * np.sin(0.37 * np.arange(300)), 4)
T = np.arange(300) / 8000


def wav(channels, bits=16, floating=False, extensible=False, rate=22050, tag=None):
    """A WAV file built from the format's definition."""
    frames = np.column_stack(channels).ravel()
    if floating:
        data = frames.astype(f"<f{bits // 8}").tobytes()
    else:
        levels = np.round(frames * 2 ** (bits - 1)).astype(int) + (128 if bits == 8 else 0)
        data = b"".join(int(v).to_bytes(bits // 8, "little", signed=bits > 8) for v in levels)
    tag, block = tag or (3 if floating else 1), len(channels) * bits // 8
    form = struct.pack(
        "<HHIIHH", 0xFFFE if extensible else tag, len(channels), rate, rate * block, block, bits
    )
    if extensible:
        form += struct.pack("<HHII", 22, bits, 0, tag) + bytes.fromhex("00001000800000aa00389b71")
    chunks = [(b"fmt ", form), (b"bext", b"editor"), (b"data", data)]
    body = b"WAVE" + b"".join(name + struct.pack("<I", len(part)) + part for name, part in chunks)
    return b"RIFF" + struct.pack("<I", len(body)) + body


def table(row, top="", times=T):
    return top + "".join(
        row.format(n=n, t=t, x=x) + "\n" for n, (t, x) in enumerate(zip(times, X, strict=True))
    )


@pytest.mark.parametrize("extensible", [False, True])
@pytest.mark.parametrize("count", [1, 2])
@pytest.mark.parametrize(
    ("bits", "floating"),
    [(8, False), (16, False), (24, False), (32, False), (32, True), (64, True)],
)
def test_wav_has_full_scale_one(bits, floating, count, extensible):
    signal = load_signal(wav([X] * count, bits, floating, extensible))
    assert signal.fs == 22050
    np.testing.assert_allclose(signal.samples, X, atol=max(2.0**-bits * 1.01, 1e-7))


def test_stereo_is_averaged_or_chosen():
    data = wav([X, 0 * X], 64, True)
    assert np.array_equal(load_signal(data).samples, X / 2)
    assert "averaged" in repr(load_signal(data))
    assert np.array_equal(load_signal(data, channel=1).samples, X)


def test_a_path_is_read_whatever_its_suffix(tmp_path):
    path = tmp_path / "tone.dat"
    path.write_bytes(wav([X]))
    assert len(load_signal(path)) == len(load_signal(str(path))) == 300
    with pytest.raises(CourseError, match="no file"):
        load_signal(tmp_path / "absent.wav")
    with pytest.raises(CourseError, match="folder"):
        load_signal(tmp_path)


def test_a_wav_cut_anywhere_is_refused_or_noted():
    data = wav([X, X], 24)
    for size in [*range(1, 70), 500, 502]:
        try:
            assert "ends before" in load_signal(data[:size]).notes[0]
        except CourseError as error:
            assert "file" in str(error)


WITH_RATE = {
    "clean": table("{t},{x}", "time,value\n"),
    "no header": table("{t},{x}"),
    "title": table("{t},{x}", "Bench 3, run 2\nDate,2027-01-05\nPoints,300\n\nTime (s),CH1 (V)\n"),
    "decimal commas": table("{t};{x}", "Zeit;Wert\n").replace(".", ","),
    "quoted commas": table('"{t}","{x}"').replace(".", ","),
    "tabs": table("{t}\t{x}").replace(".", ","),
    "spaces": table("  {t:.6e}   {x:.6e}", "# t x\n"),
    "blank rows": table("{t},{x}\n,\n", "\n\nt,x\n"),
    "trailing separators": table("{t},{x},,", "t,x,,\n"),
    "old line ends": table("{t},{x}").replace("\n", "\r"),
    "milliseconds": table("{t},{x}", "Time (ms),V\n", 1e3 * T),
    "units beneath": table("{t},{x}", "Time,Channel A\n(µs),(V)\n\n", 1e6 * T),
    "numbered channel": table("{t:+.6E},{x:+.4E}", "x-axis,1\nsecond,Volt\n", T - 0.01),
    "index and time": table("{n},{t},{x}", ",time,value\n"),
    "time last": table("{x},{t}", "value,time\n"),
    "clock": table("2027-01-05 10:00:{t:09.6f},{x}"),
    "declared": table("{t}|{x}", "sep=|\n"),
    "true minus": table("{t},{x}").replace("-", "−"),
    "wide digits": table("{t},{x}").replace("0", "０").replace(".", "．"),
    "closing text": table("{t},{x}") + "End of data\n",
    "rate in title": table("{x}", "Sample rate: 8 kHz\n"),
    "increment": table("{n},{x},", "X,CH1,Start,Increment,\nSequence,Volt,-6e-3,1.25e-04\n"),
    "settings beside": table(",,,{t},{x},").replace(",,,", "Record Length,300,,", 1),
}
WITHOUT_RATE = {
    "one column": table("{x}"),
    "one column of commas": table("{x}").replace(".", ","),
    "heading": table("{x}", "level\n"),
    "index": table("{n},{x}"),
    "one row": ",".join(map(str, X)),
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("form", WITH_RATE)
def test_every_form_of_table_gives_the_same_signal(form, encoding):
    signal = load_signal(WITH_RATE[form].encode(encoding))
    assert np.array_equal(signal.samples, X)
    assert signal.fs == 8000


@pytest.mark.parametrize("form", WITHOUT_RATE)
def test_a_table_without_times_needs_fs(form):
    data = WITHOUT_RATE[form].encode()
    assert np.array_equal(load_signal(data, fs=100).samples, X)
    with pytest.raises(CourseError, match="fs="):
        load_signal(data)


def test_rounded_times():
    times = np.arange(300) / 44100
    assert load_signal(table("{t:.6f},{x}", times=times).encode()).fs == 44100
    coarse = table("{t:.4f},{x}", times=times).encode()
    assert load_signal(coarse, fs=44100).fs == 44100
    with pytest.raises(CourseError, match="only rounded"):
        load_signal(coarse)


def test_options_settle_what_is_ambiguous():
    two = b"t,CH1,CH2\n0,1,4\n0.5,2,5\n1,3,6\n"
    assert load_signal(two, channel="ch2").samples.tolist() == [4, 5, 6]
    assert load_signal(two, channel=1).samples.tolist() == [1, 2, 3]
    assert load_signal(b"3,25\n1,5\n7,5\n", 1, decimal=",").samples.tolist() == [3.25, 1.5, 7.5]
    assert load_signal(b'"1,250"\n"2,500"\n', 1, decimal=".").samples.tolist() == [1250, 2500]
    assert load_signal(b"0;1.250,5\n1;2,5\n", 1).samples.tolist() == [1250.5, 2.5]


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (b"", {}, "empty"),
        (b"just words\n", {}, "no column of numbers"),
        (b"t,CH1,CH2\n0,1,4\n0.5,2,5\n1,3,6\n", {}, r"channel=2 \(CH2\)"),
        (b"3,25\n1,5\n7,5\n", {"fs": 1}, "decimal comma, or two columns"),
        (b'"1,250"\n"2,500"\n', {"fs": 1}, "thousands"),
        (b"0,1.5\n0.1,\n0.2,3.5\n0.3,1.5\n", {}, "Line 2 .* nothing"),
        (b"0,oops\n0.1,2.5\n0.2,3.5\n", {}, "Line 1 .* 'oops'"),
        (b"1.5\n2.5\nNaN\n", {"fs": 1}, "Line 3 .* 'NaN'"),
        (b"0;1.5\n1;2,5\n", {"fs": 1}, "Line 2"),
        (b"t,x\n,0.5\n0.1,2.5\n0.2,3.5\n", {}, "Line 2 .* nothing"),
        (b"x\nabout 0.5\n2.5\n3.5\n", {"fs": 1}, "Line 2 .* 'about 0.5'"),
        (b"time\n0\n0.1\n0.2\n", {"fs": 10}, "times but no samples"),
        (b"1e999\n2\n", {"fs": 1}, "Line 1"),
        (b"0,1.5\n0.1,2.5\n0.2,1.5\n0.4,1.5\n0.5,1.5\n", {}, "line 4 goes from 0.2 to 0.4"),
        (b"0,1.5\n0.1,2.5\n0.2,1.5\n0.4,1.5\n0.5,1.5\n", {"fs": 10}, "even steps"),
        (b"t (s),x\n0,1.5\n0.1,2.5\n0.2,1.5\n", {"fs": 8000}, "10 Hz, but you gave"),
        (b"1\n2\n", {"fs": -1}, "above zero"),
        (b"ID3\x03\0\0", {}, "MP3"),
        (b"PK\x03\x04", {}, "as CSV"),
        (wav([X]), {"fs": 8000}, "recorded at 22050"),
        (wav([X]), {"channel": 2}, "no channel 2"),
        (wav([X, -X]), {}, "cancel"),
        (wav([X], 8, tag=7), {}, "compressed"),
        (wav([X * np.nan], 32, True), {}, "finite"),
        (None, {}, "path"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_message_names_the_cause(data, options, message):
    with pytest.raises(CourseError, match=message):
        load_signal(data, **options)


def test_size_limits():
    with pytest.raises(CourseError, match="rows"):
        load_signal(b"1\n" * (MAX_CSV_ROWS + 1), fs=1)
    with pytest.raises(CourseError, match="20 MB"):
        load_signal(b"1\n" * (MAX_CSV_BYTES // 2 + 1), fs=1)
