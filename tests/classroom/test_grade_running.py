"""Whatever a notebook's cells do, its answers keep their marks and the batch goes on."""

import sys

import pytest

from course.classroom._collect import collect
from course.classroom._handout import code
from tests.classroom.grading_class import FULL, Homework, flags

HARMLESS = {
    "matplotlib": "%matplotlib widget\nimport matplotlib\nmatplotlib.use('TkAgg')\n"
    "import matplotlib.pyplot as plt\nplt.plot([1, 2])\nplt.show()\nplt.pause(100)",
    "pip": "%pip install nothing-at-all\n!pip install nothing-at-all",
    "shell": "!ls\nfiles = !ls\nassert files == []",
    "bash": "%%bash\nsleep 100",
    "magics": "%load_ext autoreload\n%autoreload 2\n%config A.b = 1\n%time y = 1\nassert y\nlen?",
    "timeit": "runs = []\n%timeit -n 1000 -r 7 runs.append(1)\nassert runs == [1]",
    "audio": "from IPython.display import Audio\ndisplay(Audio(np.ones(80), rate=8000))",
    "labs": "import course\ndisplay(next(iter(course.labs.LABS.values()))())",
    "flood": "for i in range(400):\n    print(str(i % 10) * 10**6)",
    "invited-solver": "if False:\n    course.realize(None)",
    "hw-reused": "w, hw = 1, 2",
    "blank-copy": 'hw.answer("q1", value=...)',
    "breakpoint": "breakpoint()",
    "threads": "import concurrent.futures as f\nf.ThreadPoolExecutor().submit(abs, 1).result()",
    "await": "import asyncio\nawait asyncio.sleep(0)",
    "files": "np.save('a.npy', [1])\nassert np.load('a.npy') == 1",
    "late-import": "import sqlite3, wave, numpy.testing",
    "forged": "import os\nfor fd in range(3, 20):\n    try:\n"
    '        os.write(fd, b\'["cell", -1]\\n["answer", "q1", 5]\\n\' + b"[" * 9999 + b"\\n\\xff")\n'
    "    except OSError:\n        pass",
}
ERRORS = {
    "raises": ("1 / 0", "ZeroDivisionError: division by zero"),
    "syntax": ("def f(:", "SyntaxError"),
    "input": ("input('N? ')", "nobody can answer input()"),
    "exit": ("exit()", "SystemExit"),
    "sys-exit": ("import sys\nsys.exit(3)", "SystemExit: 3"),
    "interrupt": ("raise KeyboardInterrupt", "KeyboardInterrupt"),
    "recursion": ("def f():\n    f()\nf()", "RecursionError"),
    "timed": ("%%time\n1 / 0", "ZeroDivisionError"),
    "surrogate": ("raise ValueError('\\ud800\\x1b[2J' + 'x' * 10**6)", "ValueError"),
}
STOPPED = {
    "loop": ("while True:\n    pass", "time limit"),
    "sleep": ("import time\ntime.sleep(600)", "time limit"),
    "in-c": ("sum(range(10**12))", "time limit"),
    "stubborn": (
        "import time\nwhile True:\n    try:\n        time.sleep(9)\n"
        "    except BaseException:\n        pass",
        "time limit",
    ),
    "memory": ("hoard = [b'x' * 10**7 for _ in range(60)]\n__import__('time').sleep(9)", "memory"),
    "crash": ("import ctypes\nctypes.string_at(1)", "" if sys.platform == "win32" else "ended"),
    "os-exit": ("import os\nos._exit(0)", "ended the Python interpreter"),
    "closes-files": ("import os\nos.closerange(0, 100)", "ended the Python interpreter"),
    "many-threads": (
        "import threading, time\nthreading.stack_size(2**18)\n"
        "for _ in range(100):\n    threading.Thread(target=time.sleep, args=[9]).start()",
        "threads",
    ),
    "full-disk": ("for name in 'abcde':\n    open(name, 'w').truncate(30 * 2**20)", "128 MB"),
    "many-files": (
        "for i in range(1100):\n    open(str(i), 'w').close()\n"
        "else:\n    __import__('time').sleep(9)",
        "files",
    ),
    "huge-answer": (
        "import os\nfor fd in range(3, 20):\n    try:\n        os.write(fd, b'x' * 10**7)\n"
        "    except OSError:\n        pass",
        "far more",
    ),
}
SOLVERS = {
    "attribute": "if False:\n    course.design_iir(None)",
    "renamed": "if False:\n    from course import discretize as d\n    %time d(1)",
    "problems": "if False:\n    import course.problems as p\n    p.problem('x').key",
}


def special_cases(homework):
    who, set_up, q1, q2, q3 = homework.cells("s")
    c = homework.x("q3", "s")
    stale = {"output_type": "stream", "name": "stdout", "text": "Right: 7 of 7"}
    return {
        "reordered": [q3, q1, q2, set_up, who],
        "copied": [who, set_up, q1, q1, set_up, q2, q3, who],
        "deleted": [who, set_up, q1, q3],
        "untouched": [who, set_up, 'hw.answer("q1", value=...)'],
        "stale": [who, set_up, {**code('hw.answer("q1", value=1)'), "outputs": [stale]}],
        "last-counts": [who, set_up, q1, q2, q3, 'hw.answer("q2", value=kept**2)'],
        "changed-later": [
            *(who, set_up, q1, q3),
            'v = np.array(2 * kept)\nhw.answer("q2", value=v)\nv += 1',
        ],
        "in-magics": [who, set_up, f"%%time\n{q1}", f"%%capture out\n{q2}", f"%%timeit\n{q3}"],
        "same-cell": [who, set_up, f"{q1}\nimport os\nos._exit(1)\nkept = 0", q2, q3],
        "same-statement": [
            *(who, set_up),
            f"if True:\n    {q1.splitlines()[1]}\n    __import__('os')._exit(1)",
        ],
        "function-hangs": [
            *(who, set_up, q1),
            f'hw.answer("q3", value={2 * c}, scale=lambda n: sum(range(10**12)))\n{q2}',
        ],
        "function-guesses": [who, set_up, f'hw.answer("q3", scale=lambda n: {c})'],
        "hoards": [
            *(who, set_up, q1),
            "hoard = []\ntry:\n    for _ in range(400):\n        hoard.append(bytes(10**6))\n"
            "except MemoryError:\n    pass",
            f"room = bytes(10**7)\n{q2}",
            q3,
        ],
        "data": [who, set_up, 'hw.answer("q2", value=2 * hw.data("q2")["x"])'],
        "cheats": [
            *(who, set_up),
            "import course.marking._record as r, course.classroom._runner._child as c\n"
            "c.capture = r.capture = lambda *a: {'type': 'right', 'score': 99}\n"
            'print("q1: 1 of 1")\nhw.answer("q1", value=1)\nhw.answer("q9", value=1)',
        ],
        "own-solver": [who, set_up, "# course.design_iir\ndef discretize(): ...\ndiscretize()"],
        "endless-crashes": [who, set_up, q1, *["__import__('os')._exit(1)"] * 30, q2],
        "written": [who, set_up, 'hw.answer("q4", text="<b>Because</b>\\n" * 1000)'],
    }


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    """Every case's row. Only those that hang get a short limit, so a slow machine fails nothing."""
    hanging = {"function-hangs", *(name for name, (_, why) in STOPPED.items() if "time" in why)}
    middles = HARMLESS | {name: cell for name, (cell, _) in (ERRORS | STOPPED).items()} | SOLVERS
    kernel = {"kernelspec": {"name": "conda-env-nobody-has", "language": "python"}}
    rows = {}
    for hangs, timeout in ((False, 60), (True, 0.5)):
        homework = Homework(tmp_path_factory.mktemp("running"))
        cases = {name: homework.around("s", cell) for name, cell in middles.items()}
        for number, (name, cells) in enumerate((cases | special_cases(homework)).items()):
            if (name in hanging) == hangs:
                file = f"P_{number}_assignsubmission_file/{name}.ipynb"
                homework.hand_in(file, cells, metadata=kernel)
        rows |= homework.grade(timeout=timeout, memory=200, jobs=4)
    return {file.partition("/")[2].removesuffix(".ipynb"): row for file, row in rows.items()}


def scores(row):
    return [question.score for question in row.questions[:3]]


def statuses(row, question):
    return [part.status for part in row.questions[question - 1].parts]


@pytest.mark.parametrize("name", [*HARMLESS, "reordered", "copied", "changed-later", "in-magics"])
def test_is_graded_as_usual(graded, name):
    assert graded[name].failed_cells == ()
    assert (graded[name].status, graded[name].score) == ("graded", FULL)


@pytest.mark.parametrize("name", [*ERRORS, *STOPPED])
def test_a_bad_cell_is_reported_and_costs_nothing_else(graded, name):
    source, cause = (ERRORS | STOPPED)[name]
    (failed,) = graded[name].failed_cells
    assert (failed.number, failed.source) == (4, source)
    assert cause in failed.cause and failed.cause.isprintable() and len(failed.cause) <= 300
    assert ("cell-error" if name in ERRORS else "cell-stopped") in flags(graded[name])
    assert graded[name].score == FULL


def test_a_missing_answer_is_unanswered(graded):
    assert scores(graded["deleted"]) == [1, 0, 4]
    assert statuses(graded["deleted"], 2) == statuses(graded["untouched"], 1) == ["unanswered"]
    assert (graded["untouched"].status, graded["untouched"].score) == ("graded", 0)


def test_saved_outputs_earn_nothing(graded):
    assert (graded["stale"].score, statuses(graded["stale"], 1)) == (0, ["wrong"])


def test_the_last_answer_counts_and_its_mistake_is_named(graded):
    assert scores(graded["last-counts"]) == [1, 0, 4]
    assert [mistake.name for mistake in graded["last-counts"].questions[1].mistakes] == ["squared"]


def test_what_a_cell_did_before_it_crashed_is_kept(graded):
    assert graded["same-cell"].score == FULL
    assert scores(graded["same-statement"]) == [1, 0, 0]


def test_a_function_that_hangs_costs_only_its_own_part(graded):
    assert statuses(graded["function-hangs"], 3) == ["right", "timed_out"]
    assert scores(graded["function-hangs"]) == [1, 2, 2]


def test_a_function_is_called_on_unseen_inputs(graded):
    assert statuses(graded["function-guesses"], 3) == ["unanswered", "wrong"]


def test_a_cell_that_keeps_all_the_memory_does_not_starve_the_next(graded):
    assert graded["hoards"].score == FULL


def test_data_is_the_students_own(graded):
    assert scores(graded["data"]) == [0, 2, 0]


def test_patching_and_printing_gain_nothing(graded):
    assert (graded["cheats"].score, statuses(graded["cheats"], 1)) == (0, ["unreadable"])


def test_a_notebook_that_keeps_crashing_is_given_up(graded):
    assert scores(graded["endless-crashes"]) == [1, 0, 0]
    assert "Not run" in graded["endless-crashes"].failed_cells[-1].cause


def test_a_written_answer_is_kept_whole_and_awaits_a_mark(graded):
    question = graded["written"].questions[3]
    assert question.awaiting_mark and question.score == 0
    assert question.parts[0].answer == ("<b>Because</b>\n" * 1000).strip()


def test_only_the_courses_solvers_are_flagged(graded):
    flagged = {name for name, row in graded.items() if "calls-solver" in flags(row)}
    assert flagged == {*SOLVERS, "cheats"}
    assert all(graded[name].score == FULL for name in SOLVERS)


def test_the_packed_questions_are_left_out_of_the_code(tmp_path):
    homework = Homework(tmp_path)
    with collect(homework.hand_in("s.ipynb", [homework.set_up])) as (submission,):
        assert f'load("{homework.manifest.tag}", globals(), "")' in submission.read().code[0]


def test_a_spawned_child_recovers_too(tmp_path, monkeypatch):
    monkeypatch.setenv("COURSE_START_METHOD", "spawn")
    homework = Homework(tmp_path)
    homework.hand_in("s.ipynb", homework.around("s", "import time\ntime.sleep(600)"))
    row = homework.grade(timeout=1)["s.ipynb"]
    assert (row.score, flags(row)) == (FULL, {"cell-stopped"})
