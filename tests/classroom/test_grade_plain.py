"""A plain folder, in which only the files' names say who sent what."""

import pytest

from tests.classroom.grading_class import FULL, Homework, flags


@pytest.fixture(scope="module")
def homework(tmp_path_factory):
    homework = Homework(tmp_path_factory.mktemp("plain"))
    cells = homework.cells
    files = {
        "ada/hw3.ipynb": cells("ada"),
        "ben/hw3.ipynb": cells("ben", typed=""),
        "cleo/hw3 (1).ipynb": cells("cleo", typed=""),
        "dev.ipynb": cells("ada"),
        "renamed.ipynb": cells("fay"),
        "2021-1234.ipynb": ["student_id = 2021-1234", *cells("787")[1:]],
        "HW_gus_attempt_2027-02-01-10-00-00_hw3.ipynb": cells("gus"),
        "HW_hana_attempt_2027-02-01-10-00-00_hw3.ipynb": cells("gus"),
    }
    for file, content in files.items():
        homework.hand_in(file, content)
    homework.write("submissions/ivo.ipynb", "")
    homework.rows = homework.grade(out=homework.inbox)
    return homework


@pytest.mark.parametrize(
    ("file", "student_id", "score", "doubt"),
    [
        ("ada/hw3.ipynb", "ada", FULL, None),
        ("ben/hw3.ipynb", "ben", FULL, "identity-from-file"),
        ("cleo/hw3 (1).ipynb", "cleo", FULL, "identity-from-file"),
        ("dev.ipynb", "ada", None, "identity-mismatch"),
        ("renamed.ipynb", "fay", FULL, None),
        ("2021-1234.ipynb", "2021-1234", FULL, None),
        ("ivo.ipynb", "ivo", None, "identity-from-file"),
        ("HW_gus_attempt_2027-02-01-10-00-00_hw3.ipynb", "gus", FULL, None),
        ("HW_hana_attempt_2027-02-01-10-00-00_hw3.ipynb", "hana", FULL, "identity-mismatch"),
    ],
)
def test_whose_it_is_without_a_roster(homework, file, student_id, score, doubt):
    row = homework.rows[file]
    assert (row.student_id, row.score) == (student_id, score)
    assert [code for code in flags(row) if code.startswith("identity")] == [doubt] * bool(doubt)


def test_results_among_the_submissions_are_not_taken_for_work(homework):
    assert homework.grade(out=homework.inbox) == homework.rows


def test_a_blank_id_is_tried_as_the_mailbox_and_a_guessed_code_page_is_said(homework):
    roster = homework.folder / "roster.csv"
    roster.write_bytes("email,name\nben@example.edu,Bén\n".encode("cp1252"))
    rows = homework.grade(roster=roster, out=homework.inbox)
    assert rows["ben/hw3.ipynb"].score == FULL
    assert "'Bén'" in homework.results.notes[0]
