"""The `course` command, used as a person uses it."""

import csv
import json
import os
import re
import subprocess
import sys

import pytest

import course.problems
from course import cli
from course.classroom import _manifest, _release
from tests.homework.helpers import ORDER, read


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Return a function that runs the command in an empty folder and gives (status, output)."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["course", *arguments])
        with pytest.raises(SystemExit) as stopped:
            cli.main()
        return stopped.value.code, "".join(capsys.readouterr())

    return run


def grades(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return {row["student_id"]: row for row in csv.DictReader(file)}


def test_help_loads_no_scientific_library():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "course", "--help"], capture_output=True
    )
    assert done.returncode == 0
    assert b"gradescope" in done.stdout
    assert not re.search(rb"\| +(numpy|scipy|sympy|matplotlib)\b", done.stderr)


def test_version(command):
    status, output = command("--version")
    assert status == 0
    assert re.fullmatch(r"course \d+\.\d+\S*\n", output)


def test_problems_lists_every_kind(command):
    status, output = command("problems")
    assert status == 0
    assert set(course.problems.KINDS) <= set(output.split())


def test_a_preview_ends_with_toml_that_sets_the_same_problem(command, tmp_path):
    _, output = command("problems", "butterworth-order", "--seed", "7", "--solution")
    assert "Step 1." in output
    assert "order-rounded-down" in output
    (tmp_path / "hw.toml").write_text(output[output.index("[[question]]") :], encoding="utf-8")
    assert command("release", "hw.toml")[0] == 0
    expected = course.problems.problem("butterworth-order", seed=7).statement
    assert _manifest.load(tmp_path / "hw").variant("q1", "anyone").statement == expected


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("release [bold]x[/].toml", "does not exist"),
        ("release .", "is not a file"),
        ("release hw.toml --out hw.toml", "is a file"),
        ("release hw.toml --out hw.toml/below", "Check the path"),
        ("key absent jdoe", "absent does not exist"),
        ("grade hw.toml .", "only describes the assignment"),
        ("gradescope .", "has no manifest.json"),
        ("problems [/butterworth-order]", 'no kind "[/butterworth-order]". Did you mean'),
        ("sample .", "is not empty"),
        ("[/many]", "[/many]"),
    ],
)
def test_bad_input_gets_a_message_and_a_failing_status(command, tmp_path, arguments, message):
    (tmp_path / "hw.toml").write_text(f"pool = 1\n{ORDER}", encoding="utf-8")
    status, output = command(*arguments.split())
    assert status in (1, 2)
    assert message in output


def test_a_guessed_code_page_is_pointed_out(command, tmp_path):
    (tmp_path / "hw.toml").write_text(f'title\xa0= "Café"\npool = 1\n{ORDER}', encoding="cp1252")
    status, output = command("release", "hw.toml")
    assert status == 0
    assert "Released Café" in output
    assert "was read as cp1252" in output


def test_an_interruption_is_clean(command, monkeypatch):
    def interrupt(*args, **kwargs):
        raise KeyboardInterrupt

    monkeypatch.setattr(_release, "release", interrupt)
    assert command("release", "hw.toml")[0] == cli.INTERRUPTED


def test_accents_and_symbols_survive_an_ascii_locale(tmp_path):
    (tmp_path / "été 3.toml").write_text(f'title = "Ω"\npool = 1\n{ORDER}', encoding="utf-8")
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    commands = ["release", "été 3.toml"], ["key", "été 3", "zoë"], ["grade", "été 3", "été 3/keys"]
    for arguments in commands:
        done = subprocess.run(
            [sys.executable, "-m", "course", *arguments],
            cwd=tmp_path,
            env=os.environ | ascii_only,
            capture_output=True,
        )
        assert done.returncode == 0, done.stderr
    assert _manifest.load(tmp_path / "été 3").name == "été 3"
    assert 'student_id = "zoë"\n' in read(tmp_path / "été 3/keys/zoë.ipynb")["cells"][0]["source"]
    assert grades(tmp_path / "été 3/graded/grades.csv")["zoë"]["score"] == "4"
    assert len(list(tmp_path.glob("été 3/graded/feedback/*.html"))) == 1


def test_the_key_a_mistake_and_an_untouched_notebook(command, tmp_path):
    (tmp_path / "hw3.toml").write_text(f"pool = 5\n{ORDER * 3}", encoding="utf-8")
    assert command("release", "hw3.toml", "--out", "hw3")[0] == 0
    assert command("key", "hw3", "right", "slip", "--out", "in")[0] == 0

    problem = _manifest.load(tmp_path / "hw3").problem("q1", "slip")
    order, cutoff = (problem.wrong_answers()["order-rounded-down"][p] for p in ("order", "cutoff"))
    slip = read(tmp_path / "in/slip.ipynb")
    cell = next(cell for cell in slip["cells"] if "cutoff=" in "".join(cell["source"]))
    cell["source"] = f'hw.answer("q1", order={order}, cutoff={cutoff})'
    (tmp_path / "in/slip.ipynb").write_text(json.dumps(slip), encoding="utf-8")
    untouched = read(tmp_path / "hw3/handout/hw3.ipynb")
    untouched["cells"][0]["source"][1] = 'student_id = "idle"\n'
    (tmp_path / "in/hw3.ipynb").write_text(json.dumps(untouched), encoding="utf-8")

    assert command("grade", "hw3", "in", "--jobs", "1")[0] == 0
    scores = {
        id_: float(r["score"]) for id_, r in grades(tmp_path / "hw3/graded/grades.csv").items()
    }
    assert 0 == scores["idle"] < 8 < scores["slip"] < scores["right"] == 12
    (page,) = (tmp_path / "hw3/graded/feedback").glob("*slip*")
    assert re.search("rounded.down", page.read_text(encoding="utf-8"))
