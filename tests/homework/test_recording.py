import pytest

from course.homework import _recording
from tests.homework.helpers import run

SET_UP = 'import course.homework\nhw = course.homework.load("hw@0123abcd", globals(), "unread")'


class Log(list):
    def identify(self, *identity):
        self.append(identity)

    def answer(self, question, parts):
        self.append((question, parts))

    def data(self, question):
        return {"of": question, "x": [1, 2]}


@pytest.fixture
def record(monkeypatch):
    monkeypatch.setattr(_recording, "_attached", None)

    def log_of(*cells):
        log, namespace = Log(), {}
        namespace["hw"] = _recording.attach(log, namespace)
        run(cells, namespace)
        return log

    return log_of


def test_answers_are_reported_and_nothing_is_shown(record, capsys):
    log = record(
        'student_id = " a1 "\nname = "Al"',
        SET_UP,
        'name = "hamming"; hw.show("q1"); hw.hint("q1"); hw.another("q1"); hw.score(); hw.check()',
        'hw.answer("Q1", order=4, cutoff=...)',
        'hw.answer("q1+", order=5)',
    )
    assert log == [("hw@0123abcd", "a1", "Al"), ("q1", {"order": 4})]
    assert capsys.readouterr().out == ""


def test_the_first_cells_may_be_swapped_or_gone(record):
    answer = 'hw.answer("q1", order=4)'
    assert record(SET_UP, "student_id = 17", answer)[-2] == ("hw@0123abcd", "17", "")
    assert record('student_id = "a1"', answer)[0] == ("", "a1", "")
    assert record(answer) == [("q1", {"order": 4})]


def test_only_an_untouched_skeleton_is_unanswered(record):
    log = record(
        'def f(N):\n    """Poles."""\n    return ...\ndef g(N):\n    return 1',
        'hw.answer("q1", f=f, g=g)',
    )
    assert list(log[0][1]) == ["g"]


def test_data_comes_from_the_recorder_as_arrays(record):
    assert record('hw.answer("q1", total=(2 * hw.data(1)["x"])[1])') == [("q1", {"total": 4})]
