"""Drawing, vetting, follow-through and finding kinds."""

import pickle
import subprocess
import sys
from math import pi
from pathlib import Path

import numpy as np
import pytest

import course
from course import CourseError
from course.marking import Mark, Number
from course.marking._record import TIMED_OUT
from course.problems import KINDS, Dice, Given, Kind, load_kinds, mistake, part, problem
from tests.problems.spellings import by_hand

SAMPLES = load_kinds(Path(__file__).with_name("sample_kinds.py"))
TEXTBOOK = {"passband": 20, "stopband": 30, "ripple_db": 2, "attenuation_db": 10}


@pytest.fixture(scope="module")
def design():
    return SAMPLES["sample-design"].problem({"edge": 0.2, "ratio": 1.5})


def worked_with(order, match="passband"):
    d = course.design_iir(course.Spec(0.2 * pi, 0.3 * pi, 1, 15), order=order, match=match)
    H = d.digital.b.tolist(), d.digital.a.tolist()
    rounded = by_hand([float(d.cutoff), d.analog.poles.tolist(), H])
    return {"order": order, **dict(zip(("cutoff", "poles", "H"), rounded, strict=True))}


@pytest.mark.parametrize("match", ["passband", "stopband"])
@pytest.mark.parametrize("order", [4, 5, 7, 8])
def test_a_wrong_order_carried_through_to_the_filter_loses_only_its_own_marks(design, order, match):
    mark = design.mark(**worked_with(order, match))
    assert [part.score for part in mark.parts.values()] == [0, 1, 1, 1]
    assert ("rounded-down" in mark.mistakes) == (order == 5)


@pytest.mark.parametrize("match", ["passband", "stopband", 0.5])
def test_any_valid_cutoff_makes_its_own_poles_and_filter_right(design, match):
    assert {p.status for p in design.mark(**worked_with(6, match)).parts.values()} == {"right"}


def test_a_mistake_is_named_on_top_of_an_earlier_one(design):
    answers = worked_with(5)
    mark = design.mark(order=5, cutoff=answers["cutoff"] / 2)
    assert mark.mistakes == ["rounded-down", "two-over-t-lost"]


def test_degenerate_answers_earn_no_follow_through(design):
    assert design.mark(order=1, cutoff=1e-9, poles=[-1e-9], H=([1], [1])).score == 0
    assert design.mark(order=1, poles=[-1], H=([1, 1], [3, -1])).score == 0
    assert design.mark(cutoff=0, poles=[0] * 6, H=([0], [1])).score == 0


def test_a_design_that_misses_is_told_the_band_and_drawn_on_the_mask(design):
    mark = design.mark(H=worked_with(3)["H"])
    assert "stopband is missed by" in mark.feedback
    assert mark.figure.startswith(b"\x89PNG") and "data:image/png" in mark._repr_markdown_()
    assert pickle.loads(pickle.dumps(mark)).figure == mark.figure
    assert design.mark(**design.key).figure is None


def test_the_factor_t_is_named_but_not_punished():
    p = SAMPLES["sample-forms"].variant()
    b, a = p.key["H"]
    mark = p.mark(H=(0.1 * np.array(b), a))
    assert (mark.score, mark.mistakes) == (1, []) and "factor $T$" in mark.feedback
    assert "factor" not in p.mark(H=(b, a)).feedback


def test_the_statuses_are_distinct(design):
    records = {"order": {"type": "value", "value": 9}, "cutoff": TIMED_OUT, "poles": {"type": 3}}
    statuses = [part.status for part in design.mark_records(records).parts.values()]
    assert statuses == ["wrong", "timed_out", "unreadable", "unanswered"]


def test_a_misspelt_part_is_reported(design):
    assert "no part called `N` and `self`" in design.mark(N=6, self=1).feedback


def test_a_newer_mark_is_refused(design):
    with pytest.raises(CourseError, match="newer"):
        Mark.from_json(design.mark().to_json() | {"version": 99})


def test_the_dice_never_change():
    # The first throw is SHA-256 of "seed\n0" as a big-endian number, modulo the range.
    rng = Dice("seed")
    assert [rng.integer(0, 999) for _ in range(3)] == [985, 448, 77]
    assert sorted(rng.shuffled(range(9))) == list(range(9))
    assert {rng.step(0.1, 0.3, 0.1) for _ in range(50)} == {0.1, 0.2, 0.3}


def test_a_small_kind_gives_all_the_variants_that_it_has():
    assert sorted(n["length"] for n in SAMPLES["sample-types"].pool(30)) == list(range(3, 10))


def test_given_fixes_some_numbers_or_all():
    assert KINDS["butterworth-order"].pool(5, given=TEXTBOOK) == [TEXTBOOK | {"unit": "rad/s"}]
    for ripple in (1, 3):
        pool = KINDS["butterworth-order"].pool(5, given={"ripple_db": ripple})
        assert [numbers["ripple_db"] for numbers in pool] == [ripple] * 5


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("butterworth-ordre",), "Did you mean butterworth-order"),
        (("butterworth-order", 1.5), "seed"),
        (("butterworth-order", 0, {"riple_db": 1}), "Did you mean ripple_db"),
        (("butterworth-order", 0, {"ripple_db": True}), "ripple_db must be a number"),
        (("butterworth-order", 0, TEXTBOOK | {"stopband": 10}), "above passband"),
        (("butterworth-order", 0, TEXTBOOK | {"stopband": 20.001}), "limit"),
        (("butterworth-order", 0, {"stopband": 1}), "No variant"),
        (("butterworth-order", 0, [1]), "table of names"),
    ],
)
def test_bad_requests_name_the_cause(arguments, message):
    with pytest.raises(CourseError, match=message):
        problem(*arguments)


def test_vetting_keeps_mistakes_well_away_from_the_key():
    class Square(Kind):
        name = "square"
        x = Given.number(0, 3)

        def draw(self, rng):
            return {"x": rng.choice([1, 2, 2.01, 3])}

        @part(Number(), "the square")
        def square(self):
            return self.x**2

        @mistake()
        def doubled(self):
            """You doubled it."""
            return {"square": 2 * self.x}

    assert sorted(numbers["x"] for numbers in Square.pool(9)) == [1, 3]
    assert Square.problem({"x": 2.001}).wrong_answers() == {}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"x = 1", "defines no kind"),
        (b"\n\ndef f(:", "line 3: SyntaxError"),
        (b"x = 1\nx / 0", "line 2: ZeroDivisionError"),
        (b"\xff\xfe\x00", "not UTF-8"),
        (b"from course.problems import Kind\nclass K(Kind): name = 'k'", "at least one @part"),
        (None, "Cannot read"),
    ],
)
def test_a_faulty_file_of_kinds_is_explained(tmp_path, content, message):
    if content:
        (tmp_path / "mine.py").write_bytes(content)
    with pytest.raises(CourseError, match=message):
        load_kinds(tmp_path / "mine.py")


def test_one_topic_loads_no_other_nor_sympy_nor_matplotlib():
    script = (
        "import sys; from course.problems import problem;"
        "p = problem('butterworth-poles'); p.mark(poles='1/2', H='1/(s+1)').feedback; p.steps;"
        "print(*{m.split('.')[2] for m in sys.modules if m.startswith('course.problems.')},"
        "*{'sympy', 'matplotlib'} & set(sys.modules))"
    )
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout
    assert sorted(loaded.split()) == [b"_butterworth", b"_framework", b"_iir"]
