"""Every file and every student has a row, and nobody is silently given another's work."""

from datetime import datetime

import pytest

from course.classroom._grade import grade_one
from tests.classroom.grading_class import FULL, Homework, flags

PEOPLE = "ada ben cleo dev eli fay gus hana ivo jun kim lea max nia oto pia".split()  # noqa: SIM905


def doubtful(row):
    return any(code.startswith("identity") for code in flags(row))


def canvas(person, upload=1, late=""):
    return f"{person}_{late}{100 + PEOPLE.index(person)}_{9000 + upload}_hw3.ipynb"


@pytest.fixture(scope="module")
def lms(tmp_path_factory):
    """A Canvas download, graded with its gradebook as the roster, and then with none."""
    homework = Homework(tmp_path_factory.mktemp("canvas"))
    cells, other = homework.cells, Homework(homework.folder, "hw2")
    files = {
        canvas("ada"): cells("ada1", typed=" ADA1 "),
        canvas("ben"): cells(""),
        canvas("cleo"): cells("cleo1")[2:],
        canvas("dev"): cells("dve1"),
        canvas("eli"): cells("ada1"),
        canvas("fay", 1): cells("fay1"),
        canvas("fay", 2): cells("fay1")[:3],
        canvas("gus"): other.cells("gus1"),
        canvas("hana", 1): cells("hana1"),
        canvas("hana", 2): other.cells("hana1"),
        canvas("ivo", late="LATE_"): cells("ivo1"),
        canvas("jun"): ["student_id = jun1", *cells("jun1")[1:], "name = 'hann'"],
        canvas("lea", 1): cells("lea1"),
        canvas("max"): [*cells("ada1")[:3], *cells("max1")],
        "stranger_999_1_hw3.ipynb": cells("nia1"),
    }
    for file, content in files.items():
        homework.hand_in(file, content)
    for file in (canvas("kim"), canvas("lea", 2)):
        (homework.inbox / file).write_bytes(b"%PDF-1.7")
    lines = [f"{p.title()},{100 + i},{p}1,{p}1,A" for i, p in enumerate(PEOPLE)]
    header = "Student,ID,SIS User ID,SIS Login ID,Section"
    roster = homework.write("roster.csv", "\n".join([header, *lines]))
    return homework.grade(roster=roster), homework.sheet(), homework.grade()


@pytest.mark.parametrize(
    ("file", "student_id", "status", "score", "codes"),
    [
        (canvas("ada"), "ada1", "graded", FULL, ""),
        (canvas("ben"), "ben1", "graded", FULL, "id-blank"),
        (canvas("cleo"), "cleo1", "graded", FULL, "id-blank no-set-up other-numbers"),
        (canvas("dev"), "dev1", "graded", FULL, "id-mistyped"),
        (canvas("eli"), "eli1", "graded", FULL, "identity-mismatch"),
        (canvas("fay", 1), "fay1", "superseded", None, "several-files"),
        (canvas("fay", 2), "fay1", "graded", 1, "several-files"),
        (canvas("hana", 1), "hana1", "graded", FULL, "several-files"),
        (canvas("hana", 2), "hana1", "superseded", None, "several-files other-assignment"),
        (canvas("ivo", late="LATE_"), "ivo1", "graded", FULL, "late"),
        (canvas("jun"), "jun1", "graded", FULL, "cell-error"),
        (canvas("kim"), "kim1", "unreadable", None, "unreadable"),
        (canvas("lea", 1), "lea1", "graded", FULL, "several-files"),
        (canvas("lea", 2), "lea1", "superseded", None, "several-files unreadable"),
        (canvas("max"), "max1", "graded", FULL, "id-changed"),
        ("stranger_999_1_hw3.ipynb", "nia1", "graded", FULL, "identity-mismatch"),
        ("oto1", "oto1", "missing", None, ""),
    ],
)
def test_with_an_lms_and_a_roster(lms, file, student_id, status, score, codes):
    row = lms[0][file]
    assert (row.student_id, row.status, row.score) == (student_id, status, score)
    assert flags(row) == set(codes.split())


def test_another_assignments_notebook_is_flagged(lms):
    assert "other-assignment" in flags(lms[0][canvas("gus")])


def test_the_sheet_accounts_for_every_file_and_student(lms):
    rows, sheet, _ = lms
    assert {line["student_id"] for line in sheet} == {f"{person}1" for person in PEOPLE}
    assert sorted(line["file"] for line in sheet if line["file"]) == sorted(
        file for file in rows if file.endswith(".ipynb")
    )
    assert sum(bool(line["file"]) for line in sheet) == 17


def test_without_a_roster_two_uploaders_of_one_id_are_both_in_doubt(lms):
    rows = lms[2]
    assert all("identity-shared" in flags(rows[canvas(person)]) for person in ("ada", "eli"))
    assert (rows[canvas("ben")].student_id, rows[canvas("ben")].score) == ("", FULL)
    assert doubtful(rows[canvas("ben")])
    assert [rows[canvas("lea", n)].status for n in (1, 2)] == ["graded", "superseded"]


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    """A folder that no LMS named, before and after the instructor settles who is who."""
    homework = Homework(tmp_path_factory.mktemp("plain"))
    cells = homework.cells
    files = {
        "a.ipynb": cells("ada1", "Ada"),
        "b.ipynb": cells("ada1", "Ben")[:3],
        "cleo1.ipynb": cells("cleo1")[1:],
        "d.ipynb": cells("dev11"),
        "e.ipynb": cells(""),
        "f.ipynb": cells("fay1", "Fay")[:3],
        "f (1).ipynb": cells("fay1", "Fay"),
        "g.ipynb": cells("gus1"),
        "h.ipynb": cells("gus1")[:4],
        "ivo1.ipynb": cells("jun1"),
        "jun1.ipynb": cells("jun1")[:3],
    }
    for file, content in files.items():
        homework.hand_in(file, content)
    roster = homework.write("r.csv", "id,name\n" + "".join(f"{p}1,{p.title()}\n" for p in PEOPLE))
    before, without_roster = homework.grade(roster=roster), homework.grade()
    (homework.out / "overrides.csv").write_text(
        "student_id,file\nben1,b.ipynb\ndev1,d.ipynb\nfay1,f.ipynb\n", encoding="utf-8"
    )
    return before, homework.grade(roster=roster), without_roster


def test_a_borrowed_id_does_not_displace_its_owner(plain):
    rows = plain[0]
    assert (rows["a.ipynb"].student_id, rows["a.ipynb"].score) == ("ada1", FULL)
    assert (rows["b.ipynb"].student_id, rows["b.ipynb"].name) == ("", "Ben")
    assert rows["b.ipynb"].score == 1 and doubtful(rows["b.ipynb"])
    assert (rows["jun1.ipynb"].student_id, rows["jun1.ipynb"].score) == ("jun1", 1)
    assert rows["ivo1.ipynb"].student_id == "ivo1" and doubtful(rows["ivo1.ipynb"])


def test_a_file_name_stands_in_for_a_deleted_id(plain):
    for row in (plain[0]["cleo1.ipynb"], plain[2]["cleo1.ipynb"]):
        assert (row.student_id, row.score) == ("cleo1", FULL)
        assert "identity-from-file" in flags(row)


def test_a_mistyped_or_blank_id_is_graded_but_credited_to_nobody(plain):
    rows = plain[0]
    assert rows["d.ipynb"].score == rows["e.ipynb"].score == FULL
    assert "Dev (dev1)" in rows["d.ipynb"].flags[0].detail and doubtful(rows["d.ipynb"])
    assert flags(rows["e.ipynb"]) == {"identity-missing"}
    assert rows["dev1"].status == rows["eli1"].status == "missing"


def test_where_the_latest_cannot_be_told_the_best_counts(plain):
    rows = plain[0]
    assert (rows["f (1).ipynb"].score, flags(rows["f (1).ipynb"])) == (FULL, {"several-files"})
    assert rows["f.ipynb"].status == rows["h.ipynb"].status == "superseded"
    assert doubtful(rows["g.ipynb"])  # unsigned, so perhaps two people's


def test_the_instructor_settles_whose_a_file_is(plain):
    rows = plain[1]
    settled = [rows[f"{letter}.ipynb"] for letter in "abdf"]
    assert [(row.student_id, row.score) for row in settled] == [
        ("ada1", FULL),
        ("ben1", 1),
        ("dev1", FULL),
        ("fay1", 1),
    ]
    assert not any(map(doubtful, settled))
    assert rows["f (1).ipynb"].status == "superseded"


def test_one_known_students_upload(tmp_path):
    homework = Homework(tmp_path)
    homework.hand_in("hw3.ipynb", homework.cells("0042")[1:])
    homework.hand_in("scratch.ipynb", ["1 + 1"])
    late = datetime.fromisoformat("2027-02-16T06:00:00+00:00")
    row = grade_one(
        homework.manifest, homework.inbox, ids=["a@example.edu", "0042"], submitted=late
    )
    assert (row.file, row.score) == ("hw3.ipynb", pytest.approx(0.9 * FULL))
    assert {"id-blank", "several-files", "late"} <= flags(row)
