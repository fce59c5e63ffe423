import csv
import io
from datetime import UTC, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from course import CourseError
from course.classroom._sheets._sheet import as_text, read_sheet
from course.classroom._sheets._values import read_time
from tests.classroom.downloads import workbook, zipped


def sheet_of(folder, data):
    (folder / "sheet.csv").write_bytes(data)
    return read_sheet(folder / "sheet.csv")


@settings(derandomize=True, deadline=None, max_examples=120)
@given(
    st.lists(
        st.lists(st.text('aé,;" \n', max_size=5), min_size=2, max_size=2), min_size=1, max_size=4
    ),
    st.sampled_from(",;\t"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
def test_reading_and_filling_agree_with_the_csv_module(
    tmp_path_factory, rows, separator, quoting, encoding
):
    def saved(mark):
        text = io.StringIO(f"sep={separator}\r\n", newline="")
        text.seek(0, io.SEEK_END)
        writer = csv.writer(text, delimiter=separator, quoting=quoting)
        writer.writerows(["x", a, mark, b] for a, b in rows)
        return text.getvalue().encode(encoding)

    sheet = sheet_of(tmp_path_factory.getbasetemp(), saved(""))
    assert [row.cells for row in sheet.rows] == [("x", a.strip(), "", b.strip()) for a, b in rows]
    assert sheet.filled(2, dict.fromkeys(sheet.rows, "7.5")) == saved("7.5")


def test_lines_are_counted_through_blank_rows_and_quoted_line_ends(tmp_path):
    sheet = sheet_of(tmp_path, b'a,b\r\n\r\n"1\n2",c\r\n,\r\nd,e')
    assert [row.line for row in sheet.rows] == [1, 3, 6]


def test_a_short_row_is_lengthened_only_as_far_as_its_grade(tmp_path):
    sheet = sheet_of(tmp_path, b"a,b,c,d\nx,y\n")
    assert sheet.filled(2, {sheet.rows[1]: "1,5"}) == b'a,b,c,d\nx,y,"1,5"\n'


def test_workbook_cells_read_as_they_show(tmp_path):
    data = workbook([[], [7, 12.0, 0.5, datetime(2027, 2, 3)]], {"A2": "0000", "C2": "0%"})
    (row,) = sheet_of(tmp_path, data).rows
    assert (row.line, row.cells) == (2, ("0007", "12", "50%", "2027-02-03"))


@pytest.mark.parametrize("text", ["=1+1", "+44", "-x", "@home", "O'Neil", "'t Hooft"])
def test_text_that_is_made_safe_reads_back_unchanged(tmp_path, text):
    assert as_text(text)[0] not in "=+-@"
    assert sheet_of(tmp_path, as_text(text).encode()).rows[0].cells == (text,)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"\n\n", "is empty"),
        (b'a,b\n1,"x\n2,y\n', "line 2: a quotation mark"),
        (b'a,b\n1,"x\n2,"y"\n', "line 2: a quotation mark"),
        (b"\xd0\xcf\x11\xe0", "old or password-protected"),
        (b"<html><table>", "web page"),
        (zipped({"a": b""}), "cannot be read as .xlsx"),
        (b"a," * 3000, "limit"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(tmp_path, data, cause):
    with pytest.raises(CourseError, match=cause):
        sheet_of(tmp_path, data)


@pytest.mark.parametrize(
    "text",
    [
        "2027-02-17 21:00", "2027-02-17T21:00:00", "2/17/2027 9:00 PM", "17/02/27 21:00",
        "17.02.2027 21:00", "17-Feb-27 21:00", "Feb 17th, 2027 at 9pm", "2027/2/17 21:00",
        "Wednesday, 17 February 2027, 9:00 PM", "46435.875", "46435,875",
    ],
)  # fmt: skip
def test_times_as_spreadsheets_rewrite_them(text):
    assert read_time(text) == datetime(2027, 2, 17, 21)


def test_zones_midnight_and_whole_days():
    assert read_time("2027-02-17T16:00:00-05:00") == datetime(2027, 2, 17, 21, tzinfo=UTC)
    assert read_time("2027-02-17 12:30 am") == datetime(2027, 2, 17, 0, 30)
    assert read_time("3.2.2027") == read_time("20270203") == datetime(2027, 2, 3, 23, 59, 59)


def test_ambiguous_and_impossible_dates():
    with pytest.raises(CourseError, match="2 Mar or 3 Feb"):
        read_time("2/3/2027")
    for text in ["2027-02-30", "soon", "17 Feb", "2027-02-17 25:00", "0/3/2027", "a b 3"]:
        with pytest.raises(CourseError, match="not a date"):
            read_time(text)
