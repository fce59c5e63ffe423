"""How fast `course grade` is, beside `nbgrader autograde`, and how it scales.

    python benchmarks/grading.py [--peer VENV]    a class of 100, both graders on the same cores
    python benchmarks/grading.py --scale          200 to 2,000 submissions: time and memory

Ours is the whole command on the whole class, from a cold start: confinement, each student's own
numbers, named mistakes, feedback pages and the report. nbgrader is timed on a sample, with one
process for each core, and extrapolated. It runs the same imports and answer cells against one
`assert` a part, and is not asked for feedback pages. It lives in a virtual environment of its own,
which is made on first use.
"""

import argparse
import contextlib
import csv
import json
import os
import random
import subprocess
import sys
import tempfile
import time
import venv
from importlib.metadata import version
from pathlib import Path

import psutil

from course.classroom._handout import Cell, Notebook, code, handout, to_text
from course.classroom._manifest import Manifest, Question
from course.classroom._release import release
from course.homework._frozen import answer_call

KINDS = [  # typed sequences and formulas, numbers, filters, a figure and a function
    *("ztransform-one-sided", "inverse-given-roc", "butterworth-order", "chebyshev-from-plot"),
    *("impulse-real-poles", "bilinear-butterworth", "fir-lowpass", "structure-code-direct2"),
]
IMPORTS = "import numpy as np\nimport matplotlib.pyplot as plt\nfrom scipy import signal"
CLASS = 100
SAMPLE = 5  # submissions for each nbgrader process
SIZES = (200, 500, 1000, 2000)
CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
JOBS = min(CORES, 8)


def set_homework(folder: Path, kinds: list[str]) -> Manifest:
    """Release the homework into folder/hw."""
    questions = "".join(f'[[question]]\nkind = "{kind}"\n' for kind in kinds)
    (folder / "hw.toml").write_text(f'title = "Benchmark"\n{questions}', encoding="utf-8")
    return release(folder / "hw.toml", folder / "hw", say=lambda *_: None)


def answer_cell(manifest: Manifest, question: Question, student: str) -> Cell:
    """Return a student's answer. About one in four is a known mistake."""
    rng, problem = random.Random(student + question.name), manifest.problem(question.name, student)
    if rng.random() < 0.25 and not problem.probes and (mistakes := problem.wrong_answers()):
        wrong = rng.choice(list(mistakes.values()))
        return code(answer_call(question, {part: repr(value) for part, value in wrong.items()}))
    key = problem.key_source
    return code(f"{key.preamble}\n{answer_call(question, key.expressions)}")


def hand_in(manifest: Manifest, folder: Path, size: int) -> None:
    """Add filled-in handouts to `folder` until it has `size`."""
    folder.mkdir(exist_ok=True)
    blank = handout(manifest)
    for number in range(len(list(folder.iterdir())), size):
        student, questions = f"s{number:04}", iter(manifest.questions)
        cells = [code(f'student_id = "{student}"'), code(IMPORTS)]
        for cell in blank["cells"][1:]:
            is_answer = cell["cell_type"] == "code" and "hw.answer(" in cell["source"]
            cells.append(answer_cell(manifest, next(questions), student) if is_answer else cell)
        text = to_text({**blank, "cells": cells})
        (folder / f"{student}.ipynb").write_text(text, encoding="utf-8")


def time_ours(folder: Path, size: int, *, watch_memory: bool = False) -> tuple[float, float]:
    """Grade the class afresh. Return the seconds, and the peak MB of all its processes."""
    out = folder / f"graded-{size}"
    command = [sys.executable, "-c", "from course.cli import main; main()", "grade", "hw", "class"]
    started, peak = time.perf_counter(), 0.0
    with psutil.Popen([*command, "--out", out], cwd=folder, stdout=subprocess.DEVNULL) as grader:
        while watch_memory and grader.poll() is None:
            peak = max(peak, megabytes(grader))
            time.sleep(0.2)
    seconds = time.perf_counter() - started
    with (out / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == len(list((out / "feedback").iterdir())) == size
    assert all(row["status"] == "graded" and not row["flags"] for row in rows)
    assert sum(float(row["score"]) / float(row["max_score"]) for row in rows) > 0.7 * size
    return seconds, peak


def megabytes(root: psutil.Process) -> float:
    """Return the memory of a process and its descendants, counting shared pages once on Linux."""
    total = 0
    with contextlib.suppress(psutil.Error):
        for process in (root, *root.children(recursive=True)):
            with contextlib.suppress(psutil.NoSuchProcess):
                try:
                    sizes = process.memory_full_info()
                except psutil.AccessDenied:  # a confined child shows its pages only to root
                    sizes = process.memory_info()
                total += getattr(sizes, "pss", sizes.rss)
    return total / 2**20


def peer_scripts(home: Path) -> Path:
    """Return the folder of nbgrader's commands, installing it beside our libraries' versions."""
    scripts = home.resolve() / ("Scripts" if os.name == "nt" else "bin")
    if not any(scripts.glob("nbgrader*")):
        print(f"Installing nbgrader into {home}")
        venv.create(home, with_pip=True)
        same = [f"{name}=={version(name)}" for name in ("numpy", "scipy", "matplotlib")]
        subprocess.run([scripts / "pip", "install", "--quiet", "nbgrader", *same], check=True)
    return scripts


def peer_notebook(manifest: Manifest) -> Notebook:
    """Return one variant of the homework as nbgrader wants it: a solution and a test cell each."""

    def tagged(source: str, name: str, *, test: bool) -> Cell:
        fields: Cell = {"grade": test, "solution": not test, "locked": test, "task": False}
        fields |= {"grade_id": name, "schema_version": 3, **({"points": 1} if test else {})}
        return {**code(source), "metadata": {"nbgrader": fields}}

    cells = [code(IMPORTS)]
    for question in manifest.questions:
        key = manifest.problem(question.name, "").key_source
        answer = [key.preamble, *(f"{part}_ = {value}" for part, value in key.expressions.items())]
        tests = [f"assert {part}_ == {value}" for part, value in key.expressions.items()]
        cells.append(tagged("\n".join(answer), question.name, test=False))
        cells.append(tagged("\n".join(tests), f"{question.name}-test", test=True))
    return {**handout(manifest), "nbformat_minor": 4, "cells": cells}


def time_peer(scripts: Path, folder: Path, notebook: Notebook, each: int) -> float:
    """Return the seconds that one nbgrader for each core takes over `each` submissions apiece."""
    environment = {**os.environ, "PATH": f"{scripts}{os.pathsep}{os.environ['PATH']}"}
    homes = [folder / f"peer-{each}-{job}" for job in range(JOBS)]

    def everywhere(*arguments: str) -> None:
        command = [str(scripts / "nbgrader"), *arguments, "hw", "--log-level=ERROR"]
        running = [
            subprocess.Popen(command, cwd=home, env=environment, stderr=subprocess.PIPE)
            for home in homes
        ]
        for process in running:
            errors = process.communicate()[1]
            assert process.returncode == 0, errors

    for home in homes:
        for place in ("source", *(f"submitted/s{number}" for number in range(each))):
            (home / place / "hw").mkdir(parents=True)
            (home / place / "hw/hw.ipynb").write_text(to_text(notebook), encoding="utf-8")
    everywhere("generate_assignment")
    started = time.perf_counter()
    everywhere("autograde")
    seconds = time.perf_counter() - started
    results = [json.loads(path.read_bytes()) for path in homes[0].glob("autograded/*/hw/hw.ipynb")]
    cells = [cell for result in results for cell in result["cells"]]
    assert len(results) == each and all(c["execution_count"] for c in cells)
    assert not any(out["output_type"] == "error" for cell in cells for out in cell["outputs"])
    return seconds


def compare(manifest: Manifest, folder: Path, peer: Path) -> None:
    """Print both graders' times for one class."""
    scripts, notebook = peer_scripts(peer), peer_notebook(manifest)
    hand_in(manifest, folder / "class", CLASS)
    time_peer(scripts, folder / "warm-up", notebook, 1)
    one, several = (time_peer(scripts, folder, notebook, each) for each in (1, SAMPLE))
    theirs = one + (several - one) / (SAMPLE - 1) * (CLASS / JOBS - 1)
    ours, _ = time_ours(folder, CLASS)
    print(f"{CLASS} submissions, {len(manifest.questions)} questions, {JOBS} cores")
    print(
        f"nbgrader autograde {theirs:7.1f} s  from {JOBS * SAMPLE} submissions in {several:.1f} s"
    )
    print(f"course grade       {ours:7.1f} s  all of them")
    print(f"ratio              {theirs / ours:7.1f}")


def scale(manifest: Manifest, folder: Path) -> None:
    """Print the time and memory for classes of growing size."""
    print(f"{len(manifest.questions)} questions, {JOBS} cores")
    print("submissions  seconds  ms each  peak MB")
    for size in SIZES:
        hand_in(manifest, folder / "class", size)
        seconds, peak = time_ours(folder, size, watch_memory=True)
        print(f"{size:11} {seconds:8.1f} {1000 * seconds / size:8.1f} {peak:8.0f}", flush=True)


def main() -> None:
    """Run the comparison, or with --scale the larger classes."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--scale", action="store_true", help="time 200 to 2,000 submissions")
    parser.add_argument("--kinds", nargs="+", default=KINDS, help="the questions to set")
    default = Path.home() / ".cache" / "course-benchmarks" / "nbgrader"
    parser.add_argument("--peer", type=Path, default=default, help="nbgrader's environment")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        manifest = set_homework(Path(name), options.kinds)
        if options.scale:
            scale(manifest, Path(name))
        else:
            compare(manifest, Path(name), options.peer)


if __name__ == "__main__":
    main()
