import json
import re

import numpy as np
import pytest

from course import CourseError
from course.homework import load
from tests.homework.helpers import ESSAY, ORDER, carried, code_cells, opened, read, released, run


@pytest.fixture(scope="module", params=["full", "format"])
def either(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    return folder, released(folder, f'feedback = "{request.param}"\npool = 6\n{ORDER}{ESSAY}')


full = pytest.mark.parametrize("either", ["full"], indirect=True)
format_only = pytest.mark.parametrize("either", ["format"], indirect=True)


@pytest.fixture
def said(capsys):
    def output(call, *args, **kwargs):
        capsys.readouterr()
        assert call(*args, **kwargs) is None
        return capsys.readouterr().out

    return output


def test_an_untouched_notebook_runs(either, capsys):
    run(code_cells(read(either[0] / "hw/handout/hw.ipynb")))
    assert capsys.readouterr().out.count("Not answered yet") == 2


def test_the_id_may_be_typed_after_the_set_up(either, said):
    first = opened(either[0], "")
    shown = set()
    for student_id in "abcdefgh":
        first["student_id"] = student_id
        shown.add(text := said(first["hw"].show, "q1"))
        assert text == said(opened(either[0], student_id)["hw"].show, "Q1")
    assert len(shown) > 2


@format_only
def test_a_blank_id_is_pointed_out(either, said):
    assert "not your numbers" in said(opened(either[0], "")["hw"].show, "q1")
    assert "not your numbers" not in said(opened(either[0])["hw"].show, "q1")


@full
def test_the_last_call_counts_and_a_mistake_is_named(either, said):
    hw, problem = opened(either[0])["hw"], either[1].problem("q1", "jdoe")
    hw.answer("q1", **problem.key)
    assert "You have 4 of 4 points" in said(hw.score)
    wrong = problem.wrong_answers()["order-rounded-down"]
    assert re.search("round", said(hw.answer, "q1", **wrong), re.IGNORECASE)
    assert "You have 4 of" not in said(hw.score)
    hw.answer("q1", order=..., cutoff=...)
    assert "You have 0 of" in said(hw.score)


@full
def test_a_value_counts_as_it_was_at_the_call(either, said):
    hw, key = opened(either[0])["hw"], either[1].problem("q1", "jdoe").key
    cutoff = np.array(key["cutoff"])
    hw.answer("q1", order=key["order"], cutoff=cutoff)
    cutoff *= 3
    assert "You have 4 of" in said(hw.score)


@full
def test_answers_to_other_numbers_do_not_count(either, said):
    folder, manifest = either
    notebook = opened(folder)
    notebook["hw"].answer("q1", **manifest.problem("q1", "jdoe").key)
    own = manifest.variant("q1", "jdoe")
    notebook["student_id"] = next(s for s in "abcdefg" if manifest.variant("q1", s) != own)
    assert "You have 0 of" in said(notebook["hw"].score)


@full
def test_hints_come_one_at_a_time_and_then_the_solution(either, said):
    hw, problem = opened(either[0])["hw"], either[1].problem("q1", "jdoe")
    counts = [said(hw.hint, "q1").count("Hint ") for _ in range(len(problem.hints) + 1)]
    assert counts == [*range(1, len(problem.hints) + 1), len(problem.hints)]
    assert said(hw.solution, "q1").strip() == str(problem.steps).strip()


@full
def test_another_gives_fresh_numbers_and_changes_nothing_that_is_graded(either, said):
    hw, key = opened(either[0])["hw"], either[1].problem("q1", "jdoe").key
    own = said(hw.show, "q1")
    hw.answer("q1", **key)
    assert len({said(hw.another, "q1") for _ in range(15)}) == 15
    assert "✗" in said(hw.answer, "q1+", order=99)
    assert said(hw.show, "q1") == own != said(hw.show, "q1+")
    assert "You have 4 of" in said(hw.score)


@format_only
def test_format_feedback_is_the_same_for_right_and_wrong(either, said):
    hw, key = opened(either[0])["hw"], either[1].problem("q1", "jdoe").key
    right = said(hw.answer, "q1", **key), said(hw.score)
    assert right == (said(hw.answer, "q1", order=99, cutoff=1e-3), said(hw.score))
    assert "whole number" in said(hw.answer, "q1", order=3.5, cutoff=...)
    assert "cannot be read" in said(hw.score)


@format_only
@pytest.mark.parametrize("method", ["hint", "solution", "another"])
def test_graded_homework_has_no_practice_calls(either, method):
    with pytest.raises(CourseError, match="Graded homework has no"):
        getattr(opened(either[0])["hw"], method)("q1")


@format_only
def test_a_format_handout_holds_nothing_to_mark_with(either):
    notebook = read(either[0] / "hw/handout/hw.ipynb")
    handout = carried(code_cells(notebook)[1])
    assert handout.questions[0].kind == ""
    assert {variant.numbers for q in handout.questions for variant in q.variants} == {None}
    assert "Private reasoning" not in json.dumps(notebook) + repr(handout)


def test_free_text_is_recorded(either, said):
    hw = opened(either[0])["hw"]
    assert "3 words" in said(hw.answer, "q2", text="It is *needed*.")
    assert "as text" in said(hw.answer, "q2", text=4)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ('hw.show("q9")', 'Use one of "q1", "q2"'),
        ('hw.answer("q1+", order=1)', r'hw.another\("q1"\)'),
        ('hw.answer("q1", N=4)', r"no part called N.*order=\.\.\., cutoff="),
        ('hw.answer("q1", 4, 0.5)', "name before its value"),
        ('hw.data("q1")', "has no data"),
    ],
)
def test_a_wrong_call_gets_its_cure_and_no_traceback(either, call, message):
    with pytest.raises(CourseError, match=message) as raised:
        run([call], opened(either[0]))
    assert raised.value._render_traceback_() == [str(raised.value)]


@pytest.mark.parametrize(("packed", "message"), [("1:abc", "has been changed"), ("2:", "format 2")])
def test_a_damaged_or_newer_handout_is_refused(packed, message):
    with pytest.raises(CourseError, match=message):
        load("hw@00000000", {}, packed)
