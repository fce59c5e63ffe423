import json
import pickle

import nbformat
import pytest

from course import CourseError, problems
from course.classroom import _manifest
from course.classroom._catalogue import inline_toml
from course.homework._identity import read_identity
from tests.homework.helpers import (
    ESSAY,
    ORDER,
    OWN_KINDS,
    carried,
    code_cells,
    opened,
    read,
    released,
)

TEXT = f"pool = 5\ndue = 2027-02-15T23:59:00-05:00\n{ORDER}{ESSAY}"
OWN = 'feedback = "full"\npool = 3\nkinds = "mine.py"\n[[question]]\nkind = "own-taps"\n'


def contents(folder):
    return {path: path.read_bytes() for path in (folder / "hw").rglob("*") if path.is_file()}


def test_a_release_is_a_valid_handout_and_a_manifest_that_reads_back(tmp_path):
    manifest = released(tmp_path, TEXT)
    handout = tmp_path / "hw/handout/hw.ipynb"
    assert set(contents(tmp_path)) == {handout, tmp_path / "hw/manifest.json"}
    nbformat.validate(read(handout))
    assert read(handout)["cells"][0]["source"][1:] == ['student_id = ""\n', 'name = ""']
    assert read_identity(code_cells(read(handout))).assignment == manifest.tag
    assert _manifest.load(tmp_path / "hw") == manifest
    assert len({variant.statement for variant in manifest.question("q1").variants}) == 5
    assert manifest.max_score == 6


def test_the_handout_and_the_manifest_agree_on_everyone(tmp_path):
    manifest = released(tmp_path, TEXT)
    handout = carried(code_cells(read(tmp_path / "hw/handout/hw.ipynb"))[1])
    for student_id in ["", *map(str, range(20))]:
        shown = handout.questions[0].variant(handout.name, student_id).statement
        assert shown == manifest.problem("q1", student_id).statement


def test_given_fixes_the_numbers(tmp_path):
    problem = problems.problem("butterworth-order", seed=3)
    manifest = released(tmp_path, f"{ORDER}given = {inline_toml(problem.numbers)}")
    assert [v.statement for v in manifest.question("q1").variants] == [problem.statement]


def test_the_seed_and_the_position_each_change_the_pool(tmp_path_factory):
    first, again, reseeded = (
        released(tmp_path_factory.mktemp("release"), f"pool = 3\nseed = {seed}\n{ORDER}{ORDER}")
        for seed in (0, 0, 1)
    )
    assert first == again
    assert first.tag != reseeded.tag
    assert first.question("q1").variants != first.question("q2").variants


def test_releasing_again_is_harmless_even_when_draws_have_changed(tmp_path, monkeypatch):
    released(tmp_path, TEXT)
    before = contents(tmp_path)
    (tmp_path / "hw/handout/hw.ipynb").unlink()
    monkeypatch.setattr(problems.KINDS["butterworth-order"], "pool", None)
    released(tmp_path, f"# a comment\n{TEXT}")
    assert contents(tmp_path) == before


@pytest.mark.parametrize("update", [False, True])
@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TEXT + ORDER, "q3 is new"),
        (TEXT.replace(ESSAY, ""), "q2 is gone"),
        (TEXT.replace("pool = 5", "pool = 6"), "q1 has another pool"),
        (f"seed = 1\n{TEXT}", "q1 has another seed"),
        (TEXT.replace("Why", "How"), "q2 has another text"),
        (TEXT.replace(ESSAY, ORDER), "q2 was free-text"),
    ],
    ids=lambda value: value[-20:],
)
def test_questions_that_are_out_never_change(tmp_path, text, message, update):
    released(tmp_path, TEXT)
    before = contents(tmp_path)
    with pytest.raises(CourseError, match=message):
        released(tmp_path, text, update=update)
    assert contents(tmp_path) == before


def test_the_due_date_and_points_change_only_when_asked(tmp_path):
    old = released(tmp_path, TEXT)
    text = TEXT.replace("02-15", "02-17").replace("points = 4", "points = 5")
    with pytest.raises(CourseError, match=r"17 February.*q1 from 4 to 5 points.*--update"):
        released(tmp_path, text)
    assert _manifest.load(tmp_path / "hw") == old
    released(tmp_path, text, update=True)
    new = _manifest.load(tmp_path / "hw")
    assert (new.due.day, new.max_score, new.tag) == (17, 7, old.tag)
    assert new.question("q1").variants == old.question("q1").variants
    assert new.digest != old.digest
    assert b"17 February" in (tmp_path / "hw/handout/hw.ipynb").read_bytes()


def test_an_edited_handout_is_never_overwritten(tmp_path):
    released(tmp_path, TEXT)
    handout = tmp_path / "hw/handout/hw.ipynb"
    handout.write_bytes(b"mine")
    released(tmp_path, TEXT.replace("02-15", "02-17"), update=True)
    (tmp_path / "hw/manifest.json").unlink()
    with pytest.raises(CourseError, match="Move it away"):
        released(tmp_path, TEXT)
    assert handout.read_bytes() == b"mine"


def test_own_kinds_are_frozen_and_never_reach_students(tmp_path, capsys):
    (tmp_path / "mine.py").write_text(OWN_KINDS, encoding="utf-8")
    released(tmp_path, OWN)
    (tmp_path / "mine.py").unlink()
    manifest = _manifest.load(tmp_path / "hw")
    order = manifest.variant("q1", "jdoe").numbers["order"]
    assert manifest.problem("q1", "jdoe").mark(taps=order).mistakes == ["order-for-length"]
    assert pickle.loads(pickle.dumps(manifest)).problem("q1", "jdoe").key == {"taps": order + 1}

    notebook = read(tmp_path / "hw/handout/hw.ipynb")
    everything = json.dumps(notebook) + repr(carried(code_cells(notebook)[1]))
    assert not any(secret in everything for secret in ("private", "own-taps", "Add one"))
    hw = opened(tmp_path)["hw"]
    hw.data("q1")["h"][0] = 0
    assert hw.data("q1")["h"].tolist() == [order, 0.5]
    hw.answer("q1", taps=order + 1)
    assert "marked after you hand it in" in capsys.readouterr().out


def test_own_marking_may_be_mended_but_not_reworded(tmp_path):
    def release_with(source):
        (tmp_path / "mine.py").write_text(source, encoding="utf-8")
        return released(tmp_path, OWN, update=True)

    release_with(OWN_KINDS)
    mended = release_with(OWN_KINDS.replace("That is the order", "Add one"))
    assert mended.kind("q1").mistakes["order-for-length"].explanation == "Add one."
    with pytest.raises(CourseError, match="words its problem differently"):
        release_with(OWN_KINDS.replace("How many", "What number of"))


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("def (", r"mine\.py"),
        (OWN_KINDS.replace("rng.integer(10, 4000)", "1 / 0"), "line 12 with Zero"),
    ],
    ids=["syntax", "draw"],
)
def test_a_fault_in_own_kinds_is_named(tmp_path, source, message):
    (tmp_path / "mine.py").write_text(source, encoding="utf-8")
    with pytest.raises(CourseError, match=message):
        released(tmp_path, OWN)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "has no manifest.json"),
        ("{", "damaged"),
        ("[]", "damaged"),
        ('{"format": "course-manifest", "version": 1}', "damaged"),
        ('{"format": "course-manifest", "version": 2}', "has format 2"),
    ],
)
def test_a_missing_damaged_or_newer_manifest_is_refused(tmp_path, content, message):
    if content:
        (tmp_path / "manifest.json").write_text(content, encoding="utf-8")
    with pytest.raises(CourseError, match=message):
        _manifest.load(tmp_path)
