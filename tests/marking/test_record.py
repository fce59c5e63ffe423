"""Records: snapshots that are strict JSON, bounded, and safe to read when forged."""

import json
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from course import CourseError
from course.marking import Function, Integer, _calls
from course.marking._forms import check_form, check_record, form_of
from course.marking._record import TIMED_OUT, UNANSWERED, capture, capture_calls, describe, restore
from tests.marking.test_answers import CASES
from tests.problems.spellings import JUNK

FORMS = list({type(case[0]): form_of(case[0], "it", 1) for case in CASES}.values())
LEAVES = st.none() | st.booleans() | st.integers() | st.floats() | st.text("zsn0123.^-+/()[], =uxy")
TAGS = st.sampled_from(["value", "number", "calls", "digital", "mapping", "design"])
VALUES = st.recursive(
    LEAVES,
    lambda inner: (
        st.lists(inner, max_size=4)
        | st.fixed_dictionaries({"type": TAGS}, optional=dict.fromkeys(["value", "b", "a"], inner))
    ),
    max_leaves=10,
)


def test_a_record_is_a_snapshot():
    taps = np.array([1.0, 2.0])
    record = capture([taps, 1j, float("inf")])
    taps[0] = 9
    assert restore(json.loads(json.dumps(record))) == [[1, 2], 1j, float("inf")]


def test_anything_is_captured_as_small_strict_json():
    circular = []
    circular.append(circular)
    wide = [[[0] * 1000] * 1000] * 1000
    for value in [*JUNK, circular, wide, range(10**30), np.zeros(10**6), "\ud800", iter([1])]:
        record = capture(value)
        assert len(json.dumps(record, allow_nan=False, ensure_ascii=False).encode()) < 2000
        assert len(describe(record)) < 300


@given(VALUES)
def test_no_value_and_no_forged_record_makes_a_reader_raise(value):
    for form in FORMS:
        live = check_form(form, value)
        assert live == check_record(form, json.loads(json.dumps(capture(value), allow_nan=False)))
        for record in (value, {"type": "value", "value": value}):
            assert isinstance(check_record(form, record), str | None)


def test_typed_text_stays_text_in_feedback():
    for form in FORMS:
        message = check_form(form, "`<b>$x$ [a](b)\n\n# y = 1") or ""
        outside = "".join(message.split("`")[::2])
        assert "<b>" not in outside and "](" not in outside and "\n" not in message


def test_a_function_gets_fresh_inputs_and_its_failures_are_recorded():
    def spoiler(x):
        x[0] += 1
        if len(x) > 1:
            sys.exit("stop")
        return x

    probes = [[{"array": [1.0]}], [{"array": [1.0, 2.0]}]]
    for _ in range(2):
        first, second = capture(spoiler, probes)["results"]
        assert restore(first) == [2] and second["error"] == "SystemExit: stop"
    assert capture_calls(lambda x: ..., probes) == UNANSWERED


def test_an_endless_loop_is_stopped(monkeypatch):
    def endless():
        while True:
            pass

    monkeypatch.setattr(_calls, "CALL_SECONDS", 0.02)
    before = sys.gettrace()
    assert capture_calls(endless, [[]]) == TIMED_OUT
    assert sys.gettrace() is before


def test_the_form_of_a_function_holds_no_inputs():
    form = form_of(Function("f(n)", Integer(), [(12345,)]), "it", 1)
    assert "12345" not in json.dumps(form)
    assert check_form(form, abs) is None and "f(n)" in check_form(form, 3)
    with pytest.raises(CourseError, match="newer"):
        check_form(form | {"version": 99}, abs)
