import os

import pytest

from course import CourseError
from course.classroom._export import export
from course.classroom._outputs import write_outputs
from course.classroom._release import release
from course.classroom._results import Flag, StudentResult
from course.classroom._sheets._sheet import read_sheet
from tests.classroom.downloads import GRADEBOOKS, gradebook, workbook
from tests.classroom.sample_class import results, student

CLASS = (student("JDoe", score=7.5), student("sroe", score=0))


@pytest.fixture(scope="module")
def assignment(tmp_path_factory):
    toml = tmp_path_factory.mktemp("export") / "hw3.toml"
    toml.write_bytes(
        b'title = "Homework 3: IIR design"\n[[question]]\ntext = "Why?"\npoints = 10\n'
    )
    release(toml, toml.with_suffix(""))
    return toml.with_suffix("")


@pytest.fixture
def run(assignment, tmp_path):
    def exported(book, students=CLASS, **options):
        write_outputs(results(*students), tmp_path / "graded")
        (tmp_path / "book.csv").write_bytes(book.encode() if isinstance(book, str) else book)
        return export(assignment, tmp_path / "book.csv", graded=tmp_path / "graded", **options)

    return exported


def text(done):
    return done.path.read_bytes().decode()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("lms", GRADEBOOKS)
def test_only_the_grades_change(run, lms, encoding):
    done = run(gradebook(lms).encode(encoding))
    assert done.path.read_bytes() == gradebook(lms, "7.5", "0").encode(encoding)
    assert (done.filled, done.lists) == (2, {})


def test_semicolons_and_decimal_commas(run):
    def european(book):
        return book.replace(",", ";").replace(".", ",")

    assert text(run(european(gradebook("canvas")))) == european(gradebook("canvas", "7.5", "0"))


def test_blackboards_tab_separated_xls_that_needs_grading(run):
    done = run(gradebook("blackboard", "Needs Grading").replace(",", "\t").encode("utf-16"))
    expected = gradebook("blackboard", "7.5", "0").replace(",", "\t")
    assert done.path.read_bytes() == expected.encode("utf-16")


def test_a_workbook(run):
    done = run(workbook([["Username", "HW3", "Other"], ["jdoe", None, "x"]]))
    assert read_sheet(done.path).rows[1].cells == ("jdoe", "7.5", "x")


@pytest.mark.parametrize(
    ("lms", "file"),
    [
        ("canvas", "doejane_123_9_hw3.ipynb"),
        ("moodle", "J D_123_assignsubmission_file/hw3.ipynb"),
        ("blackboard", "HW3_jdoe_attempt_2027-02-15-21-03-11_hw3.ipynb"),
    ],
)
def test_the_uploader_is_credited_unless_the_id_is_anothers(run, lms, file):
    assert text(run(gradebook(lms), [student("x1", file=file)])) == gradebook(lms, "8")
    done = run(gradebook(lms), [student("sroe", file=file)])
    assert text(done) == gradebook(lms)
    assert "uploaded it" in done.summary()


def test_the_rosters_other_ids_link_to_the_gradebook(run):
    done = run(gradebook("moodle"), [student("0071", aliases=("jdoe@example.edu",))])
    assert text(done) == gradebook("moodle", "8")


def test_a_match_by_name_is_listed(run):
    done = run(gradebook("brightspace"), [student("x1", file="doejane_5_9_hw3.ipynb")])
    assert "taken for Jané Doe" in done.summary()


def test_doubtful_identities_wait_for_the_instructor(run, tmp_path):
    doubtful = [student("jdoe", flags=(Flag("late"), Flag("identity-shared", "Two files.")))]
    done = run(gradebook("canvas"), doubtful, missing_zero=True)
    assert text(done) == gradebook("canvas")
    assert "Two files." in done.lists["doubtful"][0]
    (tmp_path / "graded/overrides.csv").write_bytes(b"student_id,file\njdoe,jdoe.ipynb\n")
    assert text(run(gradebook("canvas"), doubtful)) == gradebook("canvas", "8")


def test_the_gradebook_names_the_uploader_of_a_notebook_with_no_id(run):
    unsigned = student("", file="x_124_9_hw3.ipynb", flags=(Flag("identity-missing"),))
    done = run(gradebook("canvas"), [unsigned])
    assert text(done) == gradebook("canvas", sam="8")
    assert "uploaded by Roe, Sam" in done.summary()


def test_two_grades_for_one_row_are_both_held_back(run):
    done = run(gradebook("canvas"), [student("jdoe"), student("0071", score=1)])
    assert (done.filled, len(done.lists["doubtful"])) == (0, 2)


def test_the_unmatched_are_listed_in_both_directions(run):
    done = run(gradebook("canvas"), [student("jdoe"), student("stranger", "Sam\x1b Roe")])
    assert done.lists.keys() == {"unmatched", "absent"}
    assert "stranger (Sam  Roe)" in done.summary()
    assert done.lists["absent"] == ["sroe (Roe, Sam)"]
    with pytest.raises(CourseError, match=r"(?s)Nobody.*stranger"):
        run(gradebook("canvas"), [student("stranger")])


def test_excused_and_existing_grades(run):
    book = gradebook("canvas", "9.00", "EX")
    done = run(book)
    assert text(done) == book
    assert "9.00 there, 7.5 here" in done.summary()
    assert text(run(book, replace=True)) == gradebook("canvas", "7.5", "EX")


def test_missing_students_get_zero_only_on_request(run):
    old = StudentResult("jdoe", "", "superseded", file="old.ipynb")
    students = [student("jdoe"), old, StudentResult("sroe", "", "missing")]
    assert text(run(gradebook("canvas"), students)) == gradebook("canvas", "8")
    assert text(run(gradebook("canvas"), students, missing_zero=True)) == gradebook(
        "canvas", "8", "0"
    )


@pytest.mark.parametrize("lms", GRADEBOOKS)
def test_scaling_is_never_silent(run, lms):
    book = gradebook(lms).replace("10", "40")
    with pytest.raises(CourseError, match=r"out of 10, .* out of 40"):
        run(book)
    assert text(run(book, scale=True)) == gradebook(lms, "30", "0").replace("10", "40")
    assert text(run(book, scale=False)) == gradebook(lms, "7.5", "0").replace("10", "40")


def test_choosing_the_column(run):
    book = gradebook("canvas").replace("Homework 3", "Filters")
    with pytest.raises(CourseError, match=r"--column from:\n  HW 30 \(41\)\n  Filters \(45\)$"):
        run(book)
    for wanted in ["filters", "Filters (45)", "45"]:
        assert run(book, column=wanted).column == "Filters (45)"
    with pytest.raises(CourseError, match="no column"):
        run(book, column="ID")


def test_no_file_is_replaced(run, tmp_path):
    with pytest.raises(CourseError, match="gradebook itself"):
        run(gradebook("canvas"), out=tmp_path / "book.csv")
    (tmp_path / "book-filled.csv").write_bytes(b"mine")
    with pytest.raises(CourseError, match="exists already"):
        run(gradebook("canvas"), out=tmp_path / "book-filled.csv")
    assert (
        run(gradebook("canvas")).path
        == run(gradebook("canvas")).path
        == tmp_path / "book-filled-2.csv"
    )
    assert (tmp_path / "book-filled.csv").read_bytes() == b"mine"


def test_export_before_grading(assignment, tmp_path):
    with pytest.raises(CourseError, match="course grade"):
        export(assignment, tmp_path / "book.csv")


def test_unmarked_answers_are_the_last_word(run):
    done = run(gradebook("canvas"), [student("jdoe", essay="Because"), student("sroe")])
    last = done.summary().splitlines()[-1]
    assert last.startswith("NOT READY TO UPLOAD") and "1 of 2 grades" in last
    assert "NOT READY" not in run(gradebook("canvas")).summary()


def test_marks_that_were_saved_after_grading_are_noticed(run, assignment, tmp_path):
    run(gradebook("canvas"))
    sheet = tmp_path / "graded/overrides.csv"
    sheet.write_bytes(b"student_id,question,mark\njdoe,q1,2\n")
    os.utime(sheet, (sheet.stat().st_mtime + 9,) * 2)
    done = export(assignment, tmp_path / "book.csv", graded=tmp_path / "graded")
    assert "saved after the last grading" in done.summary()
