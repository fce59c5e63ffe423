import csv
import re
from dataclasses import replace

import pytest

from course import CourseError
from course.classroom._outputs import _folder, check_lesson_url, write_outputs
from course.classroom._results import FailedCell, Flag, StudentResult
from course.classroom._sheets import find_overrides, read_overrides
from tests.classroom.sample_class import QUESTIONS, ROUNDED, results, student

BOOK_LINK = "https://example.edu/dsp/notebooks/03_butterworth.html#The-order"
HOSTILE = '=<script>alert("Zoë")</script>'


def read(path):
    return path.read_text(encoding="utf-8")


def rows(path, encoding="utf-8"):
    with path.open(encoding=encoding, newline="") as stream:
        return list(csv.DictReader(stream))


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_grades_csv(tmp_path):
    broken = StudentResult("c", "", "unreadable", file="c.ipynb", cause="It is empty.")
    write_outputs(results(student("007", "Doe, Zoë", 8 / 3, essay="Because"), broken), tmp_path)
    assert read(tmp_path / "grades.csv").splitlines() == [
        "student_id,name,status,score,max_score,flags,file,q1,q2",
        '007,"Doe, Zoë",graded,2.6667,10,awaiting-mark: q2,007.ipynb,2.6667,0',
        "c,,unreadable,,10,unreadable: It is empty.,c.ipynb,,",
    ]


def test_students_text_stays_text(tmp_path):
    extras = {"flags": (Flag("late", HOSTILE),), "failed_cells": (FailedCell(1, HOSTILE, HOSTILE),)}
    write_outputs(
        results(student(HOSTILE, HOSTILE, essay=HOSTILE, comment=HOSTILE, **extras)), tmp_path
    )
    (grade,), (mark,) = rows(tmp_path / "grades.csv"), rows(tmp_path / "overrides.csv", "utf-8-sig")
    assert grade["student_id"] == grade["name"] == mark["answer"] == "'" + HOSTILE
    for page in tmp_path.rglob("*.html"):
        assert "<script" not in read(page)
        assert "&lt;script&gt;alert(&#34;Zoë" in read(page)


def test_every_student_gets_a_page_of_their_own_inside_the_folder(tmp_path):
    ids = ["../x", "a/b", "a_b", "A_B", "", "", "CON", "李" * 200, "."]
    write_outputs(results(*map(student, ids)), tmp_path / "out")
    pages = {page.name.casefold() for page in (tmp_path / "out/feedback").glob("[!.]*.html")}
    assert len(pages) == len(ids)
    assert [path.name for path in tmp_path.iterdir()] == ["out"]


def test_a_page_stands_alone_and_tells_nothing_of_others(tmp_path):
    jane = student(
        "jane", score=3, flags=(Flag("identity-shared", "with sroe"),), lateness="2 days late."
    )
    work = replace(jane.questions[0], figure=b"png", solution="So $N = 5$.", comment="See me")
    write_outputs(results(replace(jane, questions=(work,)), student("sroe")), tmp_path)
    page = read(tmp_path / "feedback/jane.html")
    for expected in ["<math", "Rounded down", "Lesson 3, “The order”", "2 days late", "See me"]:
        assert expected in page
    assert all(a.startswith(("#", "data:")) for a in re.findall(r'(?:href|src)="(.*?)"', page))
    assert "sroe" not in page
    assert "Worked solution" in page
    assert "Worked solution" not in read(tmp_path / "feedback/sroe.html")


@pytest.mark.parametrize(
    ("url", "link"),
    [
        ("https://example.edu/dsp", BOOK_LINK),
        ("https://example.edu/dsp/index.html", BOOK_LINK),
        ("https://example.edu/{lesson}.html", "https://example.edu/03_butterworth.html#The-order"),
    ],
)
def test_lesson_links(tmp_path, url, link):
    write_outputs(results(student("a", score=0), lesson_url=url), tmp_path)
    assert read(tmp_path / "feedback/a.html").count(f'href="{link}"') == 2
    assert f'href="{link}"' in read(tmp_path / "report.html")


def test_without_an_address_the_report_links_to_a_copy_of_the_section(tmp_path):
    write_outputs(results(student("a", score=0)), tmp_path)
    assert 'href="lessons/03_butterworth.html#The-order"' in read(tmp_path / "report.html")
    lesson = read(tmp_path / "lessons/03_butterworth.html")
    assert re.findall('<section id="(.*?)"', lesson) == ["The-order"]
    assert "<math" in lesson and "data:image/png" in lesson and "$" not in lesson
    write_outputs(results(student("a")), tmp_path)
    assert not (tmp_path / "lessons/03_butterworth.html").exists()


def test_a_section_that_the_course_lacks_is_named_but_not_linked(tmp_path):
    jane = student("jane", score=0)
    work = replace(jane.questions[0], mistakes=(replace(ROUNDED, section="My notes"),))
    write_outputs(results(replace(jane, questions=(work,))), tmp_path)
    assert "Teach again: Lesson 3, “My notes”" in read(tmp_path / "report.html")


def test_half_an_address_is_refused():
    with pytest.raises(CourseError, match="whole address"):
        check_lesson_url("example.edu/dsp")


def test_a_mistake_is_explained_once(tmp_path):
    jane = student("jane", score=0)
    work = replace(jane.questions[0], feedback=f"{ROUNDED.explanation} See “The order”.")
    write_outputs(results(replace(jane, questions=(work,))), tmp_path)
    page = read(tmp_path / "feedback/jane.html")
    assert page.count(" up.") == page.count("The order") == 1


def test_backticks_in_a_flag_become_code(tmp_path):
    write_outputs(results(student("a", flags=(Flag("late", "Give `<b>` here."),))), tmp_path)
    assert "Give <code>&lt;b&gt;</code> here." in read(tmp_path / "report.html")


def test_feedback_explains_marks_that_differ_from_the_points(tmp_path):
    jane = student("jane", score=4)
    for marks, explained in [("**1 of 2 marks**", True), ("**4 of 8 marks**", False)]:
        work = replace(jane.questions[0], feedback=marks)
        write_outputs(results(replace(jane, questions=(work,))), tmp_path)
        assert ("scaled to this question's 8" in read(tmp_path / "feedback/jane.html")) == explained


def test_report(tmp_path):
    late = student("b", score=1, flags=(Flag("late", "By a day."),), essay="My essay")
    everyone = student("a", score=0), late, student("c"), StudentResult("d", "", "missing")
    write_outputs(results(*everyone, confined=False, confinement="No Landlock."), tmp_path)
    report = read(tmp_path / "report.html")
    text = " ".join(re.sub("<.*?>", " ", report).split())
    for expected in ["3 graded 3 mean of 10 1 median 1 missing", "2 of 3 students Rounded down"]:
        assert expected in text
    for expected in [
        "Order 3 / 8 1 0",
        "By a day.",
        "My essay",
        "not fully confined. No Landlock.",
    ]:
        assert expected in text
    assert "lowest first: 1, 1, 0, 0, 0, 0, 0, 0, 1, 0" in report


def test_a_class_in_which_nobody_was_graded(tmp_path):
    write_outputs(results(StudentResult("d", "", "missing")), tmp_path)
    assert "No submission" in read(tmp_path / "feedback/d.html")


def test_writing_twice_changes_nothing(tmp_path):
    write_outputs(results(student("a", essay="x")), tmp_path)
    before = snapshot(tmp_path)
    assert write_outputs(results(student("a", essay="x")), tmp_path) == []
    assert snapshot(tmp_path) == before


def test_stale_pages_go_and_edits_are_kept(tmp_path):
    write_outputs(results(*map(student, "abc")), tmp_path)
    for name in ["grades.csv", "feedback/b.html", "feedback/mine.html"]:
        (tmp_path / name).write_text(f"my {name}", encoding="utf-8")
    notices = write_outputs(results(student("a")), tmp_path)
    assert {page.name for page in (tmp_path / "feedback").iterdir()} == {"a.html", "mine.html"}
    assert {read(p) for p in (tmp_path / "kept").iterdir()} == {
        "my grades.csv",
        "my feedback/b.html",
    }
    assert len(notices) == 2


def test_somebody_elses_grades_are_not_replaced(tmp_path):
    (tmp_path / "grades.csv").write_bytes(b"mine")
    with pytest.raises(CourseError, match="left alone"):
        write_outputs(results(student("a")), tmp_path)
    with pytest.raises(CourseError, match="is a file"):
        write_outputs(results(student("a")), tmp_path / "grades.csv/out")
    assert snapshot(tmp_path) == {tmp_path / "grades.csv": b"mine"}


def test_the_overrides_sheet_follows_the_class_until_it_is_edited(tmp_path):
    write_outputs(results(student("a", essay="x")), tmp_path)
    write_outputs(results(student("a", essay="x"), student("b", essay="y")), tmp_path)
    sheet = find_overrides(tmp_path)
    marked = sheet.read_bytes().replace(b"b,,q2,,", b"b,,q2,1.5,")
    sheet.write_bytes(marked)
    write_outputs(results(student("c", essay="z")), tmp_path)
    assert sheet.read_bytes() == marked
    assert read_overrides(sheet, QUESTIONS).of("b").marks == {"q2": 1.5}


@pytest.mark.parametrize("writes", range(5))
def test_an_interrupted_run_is_not_mistaken_for_edits(tmp_path, monkeypatch, writes):
    write_outputs(results(student("a"), student("b")), tmp_path)
    real, allowed = _folder.write_over, iter(range(writes))

    def interrupted(path, data):
        if next(allowed, None) is None:
            raise KeyboardInterrupt
        real(path, data)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(_folder, "write_over", interrupted)
        write_outputs(results(student("a", score=1), student("c")), tmp_path)
    assert write_outputs(results(student("a", score=2)), tmp_path) == []
    assert [page.name for page in (tmp_path / "feedback").iterdir()] == ["a.html"]


def test_a_newer_folder_is_refused(tmp_path):
    (tmp_path / _folder.LEDGER).write_bytes(b'{"format": 2}')
    with pytest.raises(CourseError, match="newer version"):
        write_outputs(results(), tmp_path)
