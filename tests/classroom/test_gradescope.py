import base64
import csv
import hashlib
import io
import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from course import CourseError
from course.classroom._gradescope import gradescope
from course.classroom._gradescope._results_json import results_json
from course.classroom._handout import code, to_text
from course.classroom._key import solved
from course.classroom._manifest import load
from course.classroom._release import release
from tests.classroom.sample_class import QUESTIONS, student

linux = pytest.mark.skipif(sys.platform != "linux", reason="Gradescope runs Linux")
TOML = b"""
title = "Homework 3"
feedback = "format"
pool = 2
due = 2027-02-15T23:59:00-05:00
[late]
percent_per_day = 25
[[question]]
kind = "butterworth-order"
points = 4
[[question]]
text = "Why?"
points = 2
"""


@pytest.fixture(scope="module")
def bundle(tmp_path_factory):
    toml = tmp_path_factory.mktemp("gradescope") / "hw3.toml"
    toml.write_bytes(TOML)
    release(toml, toml.with_suffix(""))
    return gradescope(toml.with_suffix(""))


@pytest.fixture
def root(bundle, tmp_path):
    """Gradescope's layout."""
    with zipfile.ZipFile(bundle) as archive:
        archive.extractall(tmp_path / "source")
    shutil.copy(tmp_path / "source/run_autograder", tmp_path)
    (tmp_path / "submission").mkdir()
    return tmp_path


def script(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{text}\n", encoding="utf-8")
    path.chmod(0o755)


def autograde(root):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    command = ["bash", str(root / "run_autograder")]
    subprocess.run(command, env=os.environ | {"PATH": path}, check=True, timeout=300)
    return json.loads((root / "results/results.json").read_bytes())


def test_the_zip_has_executable_scripts_and_a_sound_wheel(bundle):
    with zipfile.ZipFile(bundle) as archive:
        setup, run, manifest, wheel = archive.infolist()
        assert (setup.filename, run.filename) == ("setup.sh", "run_autograder")
        assert run.external_attr >> 16 & 0o111 == 0o111
        assert manifest.filename == "manifest.json"
        inner = zipfile.ZipFile(io.BytesIO(archive.read(wheel)))
    *records, own = csv.reader(inner.read(inner.namelist()[-1]).decode().splitlines())
    assert [name for name, *_ in [*records, own]] == inner.namelist()
    for name, digest, _ in records:
        stated = base64.urlsafe_b64decode(digest.removeprefix("sha256=") + "=")
        assert stated == hashlib.sha256(inner.read(name)).digest()
    assert {"course/__init__.pyi", "course/classroom/_gradescope/setup.sh"} < set(inner.namelist())


def test_no_file_is_replaced(bundle, tmp_path):
    (tmp_path / "mine.zip").write_bytes(b"mine")
    with pytest.raises(CourseError, match="exists"):
        gradescope(bundle.parent, tmp_path / "mine.zip")
    assert (tmp_path / "mine.zip").read_bytes() == b"mine"


@linux
def test_a_late_notebook_with_a_memory_bomb_is_graded(root):
    notebook = solved(load(root / "source"), "jdoe")
    notebook["cells"].insert(1, code("hoard = bytearray(800 * 2**20)"))
    (root / "submission/hw3 (1).ipynb").write_text(to_text(notebook), encoding="utf-8")
    extended = {"due_date": "2027-02-17T23:59:00.000000-05:00"}
    facts = {
        "created_at": "2027-02-18T09:00:00.000000-08:00",
        "assignment": {"due_date": "2027-02-15T23:59:00.000000-05:00"},
        "users": [
            {"name": "Jane", "email": "jdoe@example.edu", "sid": None, "assignment": extended}
        ],
    }
    (root / "submission_metadata.json").write_text(json.dumps(facts), encoding="utf-8")
    results = autograde(root)
    first, written, cells, flags = results["tests"]
    assert (results["score"], first["score"], first["status"]) == (3, 4, "passed")
    assert written["max_score"] == 0
    assert "memory" in cells["output"].lower()
    assert flags["visibility"] == "hidden"


@linux
def test_an_empty_submission_has_a_result(root):
    results = autograde(root)
    assert results["score"] == 0
    assert "holds no notebooks" in results["output"]


@linux
def test_there_is_a_result_when_python_is_killed(root):
    script(root / "venv/bin/python", "kill -9 $$")
    assert "not your grade" in autograde(root)["output"]


@linux
@pytest.mark.parametrize(("ppa_status", "python"), [(0, "python3.12"), (1, "python3.11")])
def test_setup_fetches_a_newer_python_where_there_is_none(root, ppa_status, python):
    tools, log = root / "tools", root / "log"
    script(root / "any-python", f'echo "${{0##*/}} $1 $2" >> {log}')
    script(root / "venv/bin/python", f'echo "venv $*" >> {log}')
    script(tools / "python3", "exit 1")
    script(tools / "add-apt-repository", f"exit {ppa_status}")
    install = f"case $p in python3.1?) ln -s {root}/any-python {tools}/$p;; esac"
    script(tools / "apt-get", f"for p; do {install}; done")
    for name in ("dirname", "ln"):
        (tools / name).symlink_to(shutil.which(name))
    command = [shutil.which("bash"), str(root / "source/setup.sh")]
    subprocess.run(command, env={"PATH": str(tools)}, check=True, timeout=60)
    calls = log.read_text(encoding="utf-8")
    assert f"{python} -m venv" in calls
    assert f"pip install --no-cache-dir {root}/source/dsp_filter_course-" in calls


def test_what_is_seen_at_once_does_not_tell_right_from_wrong():
    def seen(score, at_once):
        results = results_json(student("a", score=score), QUESTIONS, at_once=at_once)
        return results["output"], [t for t in results["tests"] if t["visibility"] == "visible"]

    assert seen(8, at_once=False) == seen(0, at_once=False)
    assert "rounded-down" in seen(0, at_once=True)[1][0]["output"]
