"""What must hold for every kind. A new kind is covered with no edit here.

For one topic: `pytest tests/problems -k chebyshev`. COURSE_SEEDS=50 tries more problems.
"""

import json
import os
import re
import subprocess
import sys
from functools import cache
from pathlib import Path

import latex2mathml.converter
import pytest

from course import CourseError, marking
from course.marking._forms import check_form
from course.marking._record import capture
from course.problems import KINDS, load_kinds, problem
from tests.problems.spellings import JUNK, near_misses, right_spellings

SEEDS = int(os.environ.get("COURSE_SEEDS", "6"))
LESSONS = Path(__file__).parents[2] / "lessons"
SOLVERS = r"\bcourse\b"

SAMPLES = load_kinds(Path(__file__).with_name("sample_kinds.py"))
EVERY = {**KINDS, **SAMPLES}

every_kind = pytest.mark.parametrize("name", list(EVERY))
course_kinds = pytest.mark.parametrize("name", list(KINDS))


@cache
def pool(name):
    return EVERY[name].pool(max(30, SEEDS))


@cache
def problems(name):
    return [EVERY[name].problem(numbers) for numbers in pool(name)[:SEEDS]]


def assert_full(mark, context):
    assert mark.score == mark.max_score > 0, f"{context}\n{mark.feedback}"
    assert not mark.mistakes


@every_kind
def test_there_are_thirty_variants_unless_it_is_conceptual(name):
    assert len({json.dumps(numbers) for numbers in pool(name)}) == len(pool(name))
    assert len(pool(name)) >= (2 if EVERY[name].conceptual else 30)


@every_kind
def test_the_key_earns_full_marks_live_recorded_and_as_source(name):
    for p in problems(name):
        assert_full(p.mark(**p.key), p.numbers)
        for part in p.probes:
            assert not [call.fault for call in p._keys[part].value.outcomes if call.fault]
        again = p.kind.problem(json.loads(json.dumps(p.numbers)))
        records = {part: capture(value, p.probes.get(part)) for part, value in p.key.items()}
        assert_full(again.mark_records(json.loads(json.dumps(records, allow_nan=False))), p.numbers)
        source, namespace = p.key_source, {}
        exec(source.preamble, namespace)
        answers = {part: eval(text, namespace) for part, text in source.expressions.items()}
        assert_full(p.mark(**answers), source)
        assert not re.search(SOLVERS, source.preamble)
        forms = json.loads(json.dumps(p.forms))
        assert [check_form(forms[part], answers[part]) for part in forms] == [None] * len(forms)


@every_kind
def test_other_spellings_and_hand_rounding_earn_full_marks(name):
    for p in problems(name):
        for part, target in p._keys.items():
            for spelling in right_spellings(target):
                mark = p.mark(**{part: spelling})
                assert mark.parts[part].status == "right", f"{p!r}: {spelling}\n{mark.feedback}"


@every_kind
def test_near_misses_earn_nothing(name):
    for p in problems(name)[: SEEDS // 2]:
        for part, target in p._keys.items():
            for miss in near_misses(target):
                assert p.mark(**{part: miss}).score == 0, f"{p!r}: {part}={miss}"


@every_kind
def test_junk_earns_nothing_and_never_raises(name):
    p = problems(name)[0]
    assert {part.status for part in p.mark().parts.values()} == {"unanswered"}
    for place, junk in enumerate(JUNK):
        mark = p.mark(**dict.fromkeys(p.forms, junk))
        assert mark.score == 0, f"{p!r}: JUNK[{place}]\n{mark.feedback}"
        for part, verdict in mark.parts.items():
            assert verdict.status != "unreadable" or p.forms[part]["expected"] in verdict.message


@every_kind
def test_an_empty_list_or_infinity_is_never_a_key(name):
    for numbers in pool(name):
        for part, key in EVERY[name].problem(numbers).key.items():
            assert str(key) not in ("[]", "[inf]", "inf", "None"), f"{numbers}: {part}"


@every_kind
def test_each_mistake_loses_marks_and_is_named(name):
    kind, unseen = EVERY[name], set(EVERY[name].mistakes)
    assert unseen
    for place, numbers in enumerate(pool(name)):
        if place >= SEEDS and not unseen:
            break
        p = kind.problem(numbers)
        for mistake, answers in p.wrong_answers().items():
            if place < SEEDS or mistake in unseen:
                mark = p.mark(**answers)
                assert mark.score < mark.max_score, f"{p!r}: {mistake}"
                assert mark.mistakes == [mistake], f"{p!r}: {mistake}\n{mark.feedback}"
                assert kind.mistakes[mistake].explanation in mark.feedback
                assert_keeps_the_key(p, mark)
                unseen.discard(mistake)
    assert not unseen, "no variant gives these mistakes a wrong answer"


def assert_keeps_the_key(p, mark):
    """No wrong part's feedback holds a number of three or more figures from its key."""
    for part, verdict in mark.parts.items():
        said = re.sub(r"`[^`]*`|\]\([^)]*\)", "", verdict.message)
        said = [float(x) for x in re.findall(r"\d+\.\d{2,}", said)]
        secrets = [float(x) for x in re.findall(r"\d+\.\d{4,}", str(p.key[part]))]
        leaked = [x for x in said if any(abs(x - secret) < 2e-4 * secret for secret in secrets)]
        assert verdict.score or not leaked, f"{p!r}: {verdict.message}"


@every_kind
def test_a_slip_carried_through_loses_only_its_own_marks(name):
    p = problems(name)[0]
    parts = list(p.forms)
    for place, part in enumerate(parts[:-1]):
        target = p._keys[part]
        for miss in near_misses(target):
            if p.mark(**{part: miss}).parts[part].status != "wrong":
                continue
            carried = {part: target.answer.value_of(miss)}
            later = {n: p._workings.target(n, carried) for n in parts[place + 1 :]}
            if None in later.values() or not target.answer.plausible(carried[part], target.value):
                continue
            answers = {n: t.answer.write(t.value) for n, t in later.items()}
            mark = p.mark(**p.key | {part: miss} | answers)
            assert mark.score == mark.max_score - p.forms[part]["marks"], f"{p!r}\n{mark.feedback}"
            assert_keeps_the_key(p, mark)


@every_kind
def test_it_reads_well(name):
    kind, p = EVERY[name], problems(name)[0]
    assert re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)*", name) and kind.title != name
    assert len(p.hints) >= 2 and len(p.steps) >= 1
    explanations = [mistake.markdown() for mistake in kind.mistakes.values()]
    for text in (p.statement, *p.hints, p.steps.markdown(), *explanations):
        assert text.count("$") % 2 == 0 and not re.search(r"[\a\b\t\v\f\r]|np\.float", text), text
        for latex in re.findall(r"\$\$?([^$]+)\$\$?", text):
            assert latex.count("{") == latex.count("}"), latex
            assert not re.search(r">\\[a-zA-Z]", latex2mathml.converter.convert(latex)), latex
    assert p.figure is None or (p.figure.startswith(b"\x89PNG") and p.figure_alt)
    json.dumps([p.data, p.probes], allow_nan=False)
    mark = p.mark(**next(iter(p.wrong_answers().values())))
    assert marking.Mark.from_json(json.loads(json.dumps(mark.to_json()))).feedback == mark.feedback


@course_kinds
def test_each_mistake_links_to_a_heading_of_its_lesson(name):
    for mistake in EVERY[name].mistakes.values():
        lesson = (LESSONS / f"{mistake.lesson}.md").read_text("utf-8")
        assert re.search(rf"^#+ {re.escape(mistake.section)}$", lesson, re.MULTILINE), mistake.link


@every_kind
def test_unsuitable_given_numbers_are_refused_or_work(name):
    kind, numbers = EVERY[name], pool(name)[0]
    for given in numbers:
        for bad in (float("nan"), {"a": 1}):
            with pytest.raises(CourseError, match=given):
                kind.problem(numbers | {given: bad})
        for odd in (0, -1, 1e30, "x", [0], [0, 0]):
            try:
                p = kind.problem(numbers | {given: odd})
            except CourseError:
                continue
            assert p.statement
            assert_full(p.mark(**p.key), p.numbers)


@cache
def drawn_elsewhere():
    script = (
        "import json, sys; from course.problems import problem;"
        "print(json.dumps({n: problem(n, 7).numbers for n in sys.argv[1:]}))"
    )
    environment = os.environ | {"PYTHONHASHSEED": "1234"}
    command = [sys.executable, "-c", script, *KINDS]
    return json.loads(
        subprocess.run(command, env=environment, capture_output=True, check=True).stdout
    )


@course_kinds
def test_a_seed_gives_the_same_problem_in_another_process(name):
    assert problem(name, 7).numbers == drawn_elsewhere()[name]
