from datetime import UTC, datetime, timedelta

import pytest

from course import CourseError
from course.classroom._assignment import read_assignment
from course.classroom._late import LatePolicy
from tests.homework.helpers import ORDER, released

DUE = "due = 2027-02-15T23:59:00-05:00\n"
TEXT = f'title = "Café filters"\n{DUE}[late]\npercent_per_day = 2.5\n{ORDER}'


def reading(tmp_path, data):
    (tmp_path / "hw.toml").write_bytes(data)
    return read_assignment(tmp_path / "hw.toml")


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_it_is_read_however_it_was_saved(tmp_path, encoding, newline):
    assignment = reading(tmp_path, TEXT.replace("\n", newline).encode(encoding))
    assert assignment.settings.title == "Café filters"
    assert assignment.settings.due == datetime(2027, 2, 16, 4, 59, tzinfo=UTC)
    assert assignment.settings.late == LatePolicy(2.5)
    assert assignment.settings.feedback == "format"
    assert assignment.requests[0].points == 4


@pytest.mark.parametrize(
    ("due", "local"),
    [("2027-02-15", "23:59:59"), ('"2027-02-15"', "23:59:59"), ('"2027-02-15 17:00"', "17:00:00")],
)
def test_a_due_time_without_an_offset_is_local(tmp_path, due, local):
    due = reading(tmp_path, f"due = {due}\n{ORDER}".encode()).settings.due
    assert due == datetime.fromisoformat(f"2027-02-15T{local}").astimezone()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no questions"),
        (f"titel = 'x'\n{ORDER}", "Did you mean title"),
        (ORDER.replace("question", "questions"), "Did you mean question"),
        (ORDER.replace("points", "pionts"), "question 1.*Did you mean points"),
        (ORDER.replace("-order", "-ordr"), "Question 1.*Did you mean butterworth-order"),
        ('[question]\nkind = "x"', "double brackets"),
        ('[question]\nkind = "x"\n[question]\nkind = "y"', "double brackets"),
        ("[[question]]\npoints = 1", "has no kind"),
        ("[[question]]\nkind = butterworth-order", "(?s)line 2.*in quotes"),
        (f"title = “Filters”\n{ORDER}", "straight quotes"),
        (f'title = "$\\omega$"\n{ORDER}', "single quotes"),
        (f'title = "$\\frac12$"\n{ORDER}', "single quotes"),
        (f"solutions = True\n{ORDER}", "lower case"),
        (f'solutions = "yes"\n{ORDER}', "solutions = true"),
        (f'feedback = "none"\n{ORDER}', '"format".*"full"'),
        (f"practice = true\n{ORDER}", "needs feedback"),
        (f'due = "02/03/2027"\n{ORDER}', "year first"),
        (f"due = 02/03/2027\n{ORDER}", "Write it as due"),
        (f"due = 17:00:00\n{ORDER}", "due cannot be"),
        (ORDER + DUE, "Move it to the top"),
        (f"[late]\npercent_per_day = 5\n{ORDER}", "needs a due date"),
        (f"{DUE}[late]\npercent_per_day = 500\n{ORDER}", "from 0 to 100"),
        *[(ORDER.replace("4", bad), "points cannot be") for bad in ("0", "nan", "true", '"4"')],
        (ORDER.replace("4", "2,5"), "with a point"),
        (f"pool = 1000000\n{ORDER}", "from 1 to 200"),
        (f"pool = 2.5\n{ORDER}", "whole number"),
        (ORDER * 101, "over 100"),
        (ORDER + "given = 3", "given cannot be"),
        (ORDER + "given = {ripple_db: 1}", "not a colon"),
        (ORDER + "given = {ripple_db = nan}", "finite"),
        (ORDER + "given = {colour = 1}", "Question 1.*colour"),
        (ORDER + "text = 'Why?'", "does not go with"),
        ('[[question]]\nkind = "free-text"', "needs its wording"),
        (f'kinds = "absent.py"\n{ORDER}', "not a Python file beside"),
        (f"version = 2\nnovelty = 1\n{ORDER}", "Install a newer"),
    ],
    ids=lambda value: value[:30],
)
def test_a_wrong_file_gets_its_cause_and_cure(tmp_path, text, message):
    with pytest.raises(CourseError, match=message):
        released(tmp_path, text)
    assert not (tmp_path / "hw").exists()


@pytest.mark.parametrize(
    ("minutes", "kept"), [(-5, 1), (15, 1), (16, 0.7), (1440, 0.7), (1441, 0.4), (2881, 0)]
)
def test_each_started_day_costs_its_share(minutes, kept):
    policy = LatePolicy(percent_per_day=30, grace_minutes=15, max_days=2)
    assert policy.factor(timedelta(minutes=minutes)) == kept
