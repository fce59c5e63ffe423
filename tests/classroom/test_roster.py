from datetime import datetime

import pytest

from course import CourseError
from course.classroom._collect import Origin
from course.classroom._sheets import read_roster
from tests.classroom.downloads import GRADEBOOKS, gradebook, workbook


@pytest.fixture
def roster(tmp_path):
    def read(data):
        (tmp_path / "roster.csv").write_bytes(data.encode() if isinstance(data, str) else data)
        return read_roster(tmp_path / "roster.csv")

    return read


@pytest.mark.parametrize(
    "data",
    [
        "student_id,name\n007,Zoë Doe\n012,Sam Roe",
        "Student ID;NAME\r\n007;Zoë Doe\r\n012;Sam Roe\r\n".encode("cp1252"),
        "Name\tID\nZoë Doe\t007\nSam Roe\t012\n".encode("utf-16"),
        "\ufeffECE 310, spring\n\nid,name\n 007 ,Zoë Doe\n,\n012,Sam Roe\nTotal: 2,\n",
        'Matrikelnummer;Nachname;Vorname\n="007";Doe;Zoë\n\'012;Roe;Sam\n',
        "id,name,section\n007,Zoë Doe,A\n012,Sam Roe,A\n007,Zoë Doe,B\n",
        workbook(
            [["Class"], [], ["SID", "Name"], [7, "Zoë Doe"], ["012", "Sam Roe"]], {"A4": "000"}
        ),
    ],
    ids=range(7),
)
def test_rosters_as_people_save_them(roster, data):
    students = [(s.student_id, s.name) for s in roster(data).students]
    assert students == [("007", "Zoë Doe"), ("012", "Sam Roe")]


@pytest.mark.parametrize("lms", GRADEBOOKS)
def test_a_gradebook_serves_as_a_roster(roster, lms):
    class_list = roster(gradebook(lms))
    jane, _ = class_list.students
    assert class_list.lms == lms
    assert class_list.find(" JDoe ") is jane
    uploaded = Origin("blackboard", "jdoe") if lms[0] == "b" else Origin(lms, "123")
    assert class_list.uploader(uploaded) is jane


def test_a_translated_moodle_worksheet(roster):
    text = "ID,Ganzer Name,Post,Status,Bewertung\nTeilnehmer/in456,Jan Ott,jo@example.edu,,\n"
    (jan,) = roster(text).students
    assert (jan.lms_id, jan.name, jan.student_id) == ("456", "Jan Ott", "jo@example.edu")


def test_moodle_gives_the_time_of_submission(roster):
    times = [student.submitted for student in roster(gradebook("moodle")).students]
    assert times == [datetime(2027, 2, 15, 21, 3), None]


def test_the_printed_id_is_the_kind_that_the_class_typed(roster):
    canvas = roster(gradebook("canvas"))
    assert [s.student_id for s in canvas.preferring(["71", ""]).students] == ["0071", "0072"]
    assert [s.student_id for s in canvas.preferring(["SROE"]).students] == ["jdoe", "sroe"]


def test_a_look_up_that_fits_two_students_finds_neither(roster):
    twins = roster("id,name\n007,Al Li\n07,Al Li\n812,Bo Ng\n")
    assert twins.find("007").student_id == "007"
    assert twins.find("7") is twins.find("") is None
    assert twins.uploader(Origin("canvas", "5", "lial")) is None
    assert twins.uploader(Origin("canvas", "5", "ngbo")).student_id == "812"
    assert twins.uploader(Origin("canvas", "812", "nobody")) is None
    assert twins.find("821") is None
    assert twins.similar("821").student_id == "812"


def test_a_bare_list_of_ids(roster):
    assert [s.student_id for s in roster("s1\ns2\n").students] == ["s1", "s2"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,year\nAl,2\n", "no column of student ids"),
        ("id,name\n", "no students"),
        ("id,name\na1,Al\nA1,Bo\n", "line 3: the id A1 is also on line 2"),
        ("id,name\n,Al\n", "line 2: Al has no id"),
        ("id,name\n1.23457E+11,Al\n", "line 2: .* rounded"),
        ("name,id\nDoe, Jane,7\nRoe,8\n", "line 2: .* more cells"),
    ],
)
def test_refusals(roster, text, cause):
    with pytest.raises(CourseError, match=cause):
        roster(text)
