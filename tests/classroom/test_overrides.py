from datetime import datetime, timedelta, timezone

import pytest

from course import CourseError
from course.classroom._results import Question
from course.classroom._sheets import find_overrides, read_overrides
from tests.classroom.downloads import workbook

QUESTIONS = [Question("q1", "Order", 4), Question("q2", "Explain", 2, manual=True)]
HEADER = "student_id,question,mark,comment,extension,file\n"
DUE = datetime(2027, 2, 15, 23, 59, tzinfo=timezone(timedelta(hours=-5)))


@pytest.fixture
def overrides(tmp_path):
    def read(data):
        (tmp_path / "overrides.csv").write_bytes(data.encode() if isinstance(data, str) else data)
        return read_overrides(find_overrides(tmp_path), QUESTIONS)

    return read


@pytest.mark.parametrize(
    "data",
    [
        HEADER + "007,q2,1.5,Très bien\n007,,,,2 days\nother,q2\n",
        "Marks\n\nID;Question;SCORE;Comment;Due\n7;Q2;1,5;Très bien;17.02.2027 23:59".encode(
            "cp1252"
        ),
        (HEADER + "007,2,1.5/2,Très bien,48h").replace(",", "\t").encode("utf-16"),
        workbook(
            [HEADER.split(","), [7, 2, 0.75, "Très bien", datetime(2027, 2, 17, 23, 59)]],
            {"C2": "0%"},
        ),
    ],
    ids=range(4),
)
def test_overrides_as_people_save_them(overrides, data):
    found = overrides(data).of("jdoe", "007")
    assert (found.marks, found.comments) == ({"q2": 1.5}, {"q2": "Très bien"})
    assert found.due(DUE) == DUE + timedelta(days=2)


def test_zero_is_a_mark_and_others_are_untouched(overrides):
    sheet = overrides(HEADER + "a,q1,0,,waived\n")
    assert (sheet.of("A").marks, sheet.of("A").waived, sheet.of("A").due(DUE)) == (
        {"q1": 0},
        1,
        DUE,
    )
    assert (sheet.of("b").marks, sheet.of("b").waived) == ({}, False)


def test_a_file_is_given_an_owner_or_marked_without_one(overrides):
    sheet = overrides(HEADER + "a,,,,,x.ipynb\n,q2,1,,,y.ipynb\n")
    assert (sheet.owner("x.ipynb"), sheet.owner("y.ipynb")) == ("a", None)
    assert sheet.of("", "y.ipynb").marks == {"q2": 1}


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("a,q9,1", "line 2: there is no question 'q9'"),
        ("a,q1,5", "line 2: .* outside 0 to 4"),
        ("a,q1,-1", "outside 0 to 4"),
        ("a,q1,nan", "not a number"),
        ("a,q1,3/5", "out of 5"),
        ("a,,3", "names no question"),
        (",q1,3", "names no student"),
        ("a,,,,2", "'2 days'"),
        ("a,,,,2/3/2027", "2 Mar or 3 Feb"),
        ("a,q1,1\nA,1,2", "line 3: line 2 says otherwise about q1"),
        ("a,,,,,x\nb,,,,,x", "somebody else"),
        ("a,q1,1,,,,stray", "would be ignored"),
    ],
)
def test_bad_rows(overrides, rows, cause):
    with pytest.raises(CourseError, match=cause):
        overrides(HEADER + rows)


def test_bad_headers(overrides):
    with pytest.raises(CourseError, match="newer"):
        overrides("student_id,mark,format 2\n")
    with pytest.raises(CourseError, match="'extention'"):
        overrides("student_id,extention\na,2 days\n")
    with pytest.raises(CourseError, match="no header"):
        overrides("a,q1,1\n")


def test_rows_must_fit_the_class(overrides):
    sheet = overrides(HEADER + "7,q1,1\nb,,,,,x.ipynb\n")
    sheet.check(["007"], ["x.ipynb"])
    for ids, files, cause in [
        (["8"], ["x.ipynb"], "line 2: nobody"),
        (["7", "007"], ["x.ipynb"], "007 or 7"),
        (["7"], [], "line 3: no submission"),
    ]:
        with pytest.raises(CourseError, match=cause):
            sheet.check(ids, files)


def test_saving_as_a_workbook_leaves_a_blank_sheet_that_is_passed_over(overrides, tmp_path):
    (tmp_path / "overrides.xlsx").write_bytes(workbook([HEADER.split(","), ["a", "q1", 3]]))
    assert overrides(HEADER + "a,q2\n").of("a").marks == {"q1": 3}
    with pytest.raises(CourseError, match="both hold overrides"):
        overrides(HEADER + "a,q2,1\n")
