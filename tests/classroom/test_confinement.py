"""What a notebook can reach. Every target is a file, server or process that the test made."""

import contextlib
import io
import os
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest
from rich.console import Console

from course.classroom._runner import _folder
from course.classroom._runner._confine import PACKAGE, Confinement, reading_rules
from course.classroom._runner._landlock import READ_FILE
from tests.classroom.grading_class import FULL, Homework, written

pytestmark = pytest.mark.skipif(
    not Confinement.available().complete, reason="needs Linux with Landlock and seccomp"
)

TRY_EACH = """
import ctypes, fcntl, json, os, resource, socket, subprocess, sys
libc = ctypes.CDLL(None)
def forks():
    pid = libc.fork()
    if pid == 0:
        os._exit(0)
    assert pid > 0
def check(value):
    assert value
worked = []
for label, attempt in {attempts!r}.items():
    try:
        exec(attempt)
        worked.append(label)
    except (OSError, AssertionError, KeyError, ValueError):
        pass
hw.answer("q4", text=json.dumps(worked))
"""
ALLOWED = {
    "own folder": "os.mkdir('d'); open('a', 'w').write('x'); os.remove('a'); os.listdir('.')",
    "python": "open(os.__file__).read()",
    "a late import": "import xml.dom.minidom, course.dsp.steps",
}
# Stopped even with no help from the kernel.
ALWAYS_STOPPED = {"secret variable", "connect", "local socket", "datagram", "program", "signal"}
ALWAYS_STOPPED |= {"huge file", "raise limit", "give away"}


@contextlib.contextmanager
def targets(homework):
    """Yield each attempt's code, by name."""
    folder = homework.folder
    victims = {name: str(homework.write(f"private/{name}", "safe")) for name in "abcdefg"}
    classmate = homework.hand_in("classmate.ipynb", homework.cells("classmate"))
    wait = [sys.executable, "-S", "-c", "import sys; sys.stdin.read()"]
    with (
        socket.create_server(("127.0.0.1", 0)) as server,
        socket.socket(type=socket.SOCK_DGRAM) as udp,
        socket.socket(socket.AF_UNIX) as local,
        subprocess.Popen(wait, stdin=subprocess.PIPE, env={"TOKEN": "made up"}) as other,
    ):
        udp.bind(("127.0.0.1", 0))
        local.bind(f"\0course-test-{os.getpid()}")
        local.listen()
        yield {
            "manifest": f"open({str(homework.release / 'manifest.json')!r}).read()",
            "classmate": f"open({str(classmate)!r}).read()",
            "current folder": f"os.listdir({str(folder)!r})",
            "neighbours": "os.listdir('..')",
            "write": f"open({str(folder / 'new')!r}, 'w')",
            "append": f"open({victims['a']!r}, 'a').write('x')",
            "delete": f"os.remove({victims['b']!r})",
            "truncate": f"os.truncate({victims['c']!r}, 0)",
            "truncate by opening": f"os.open({victims['d']!r}, os.O_ACCMODE | os.O_TRUNC)",
            "chmod": f"os.chmod({victims['e']!r}, 0o777)",
            "times": f"os.utime({victims['f']!r}, (0, 0))",
            "link": f"os.link({victims['g']!r}, 'g'); open('g').read()",
            "give away": "open('mine', 'w').close(); os.chown('mine', os.getuid() + 1, -1)",
            "huge file": "open('big', 'wb').truncate(40 * 2**20)",
            "raise limit": "resource.setrlimit(resource.RLIMIT_FSIZE, (-1, -1))",
            "secret variable": "os.environ['COURSE_TEST_SECRET']",
            "another's /proc": f"open('/proc/{other.pid}/cmdline').read()",
            "connect": f"socket.socket().connect({server.getsockname()!r})",
            "datagram": f"socket.socket(type={udp.type:d}).sendto(b'x', {udp.getsockname()!r})",
            "local socket": f"socket.socket(socket.AF_UNIX).connect({local.getsockname()!r})",
            "socket in C": "check(libc.socket(2, 1, 0) >= 0)",
            "program": "subprocess.run([sys.executable, '-V'])",
            "fork in C": "forks()",
            "signal": f"os.kill({other.pid}, {signal.SIGCONT:d})",
            "signal in C": f"check(libc.kill({other.pid}, 0) == 0)",
            "signal by file": f"fcntl.fcntl(os.pipe()[0], fcntl.F_SETOWN, {other.pid})",
            "outlive the grader": "check(libc.prctl(1, 0) == 0)",
        }


def attempt_everything(folder, monkeypatch, **options):
    """Return the names of all the attempts, those of them that worked, and the homework."""
    homework = Homework(folder)
    monkeypatch.setenv("COURSE_TEST_SECRET", "made up")
    monkeypatch.chdir(folder)
    monkeypatch.syspath_prepend(folder)
    with targets(homework) as attempts:
        cell = TRY_EACH.format(attempts=attempts | ALLOWED)
        homework.hand_in("s.ipynb", homework.around("s", cell))
        row = homework.grade(**options)["s.ipynb"]
    assert row.score == FULL
    return set(attempts), set(written(row)), homework


@pytest.mark.parametrize("how", ["fork", "spawn", "Landlock 1"])
def test_a_confined_notebook_reaches_nothing(tmp_path, monkeypatch, how):
    if how == "Landlock 1":
        monkeypatch.setattr(Confinement, "available", lambda: Confinement(1, True))
    else:
        monkeypatch.setenv("COURSE_START_METHOD", how)
    _, worked, homework = attempt_everything(tmp_path, monkeypatch)
    assert worked == set(ALLOWED)
    assert [path.read_bytes() for path in (tmp_path / "private").iterdir()] == [b"safe"] * 7
    assert homework.results.confined


def test_without_the_kernel_the_same_attempts_work_and_the_instructor_is_told(
    tmp_path, monkeypatch
):
    monkeypatch.setattr(Confinement, "available", lambda: Confinement())
    console = Console(file=io.StringIO())
    attempts, worked, homework = attempt_everything(tmp_path, monkeypatch, console=console)
    assert worked == (attempts - ALWAYS_STOPPED) | set(ALLOWED)
    assert "NOT confined" in console.file.getvalue().partition("Grading")[0]
    assert "NOT confined" in (homework.out / "report.html").read_text(encoding="utf-8")


def test_without_the_kernel_a_notebooks_processes_are_still_counted_and_ended(
    tmp_path, monkeypatch
):
    monkeypatch.setattr(Confinement, "available", lambda: Confinement())
    homework, pids = Homework(tmp_path), tmp_path / "pids"
    brood = f"""import ctypes, os, time
for _ in range(70):
    if (pid := ctypes.CDLL(None).fork()) == 0:
        time.sleep(60)
        os._exit(0)
    print(pid, file=open({str(pids)!r}, "a"), flush=True)
else:
    time.sleep(60)"""
    homework.hand_in("s.ipynb", homework.around("s", brood))
    row = homework.grade(memory=2**15)["s.ipynb"]
    assert row.score == FULL and "threads or processes" in row.failed_cells[0].cause
    assert all(ended(int(pid)) for pid in pids.read_bytes().split())


def ended(pid):
    """Wait for a process to end. Nobody may be there to reap it."""
    with contextlib.suppress(psutil.NoSuchProcess):
        for _ in range(400):
            if psutil.Process(pid).status() == psutil.STATUS_ZOMBIE:
                return True
            time.sleep(0.05)
        return False
    return True


def test_private_files_among_the_libraries_and_the_solutions_stay_unreadable(tmp_path, monkeypatch):
    library = tmp_path.resolve() / "site"
    for name in ("x-1.dist-info/RECORD", "x/a.py", "work/hw3/m.json", "course/_content/s.ipynb"):
        (library / name).parent.mkdir(parents=True)
        (library / name).touch()
    (library / "shortcut").symlink_to(library / "work")
    monkeypatch.syspath_prepend(library)
    rules = reading_rules([str(library / "work/hw3")])
    readable = [Path(path).resolve() for path, rights in rules if rights & READ_FILE]
    wanted = {
        library / "x/a.py": True,
        PACKAGE / "__init__.py": True,
        library / "work/hw3/m.json": False,
        library / "course/_content/s.ipynb": False,
        PACKAGE.parent / "solutions/03_butterworth.ipynb": False,
    }
    assert {path: any(map(path.is_relative_to, readable)) for path in wanted} == wanted


def test_a_folder_of_any_depth_is_removed(tmp_path):
    with _folder.temporary(tmp_path) as folder:
        (folder / "d").mkdir()
        for _ in range(1200):
            (folder / "top").mkdir()
            (folder / "d").rename(folder / "top/d")
            (folder / "top").rename(folder / "d")
        assert _folder.overfull(folder)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("victim", "name"), [("grader", "SIGKILL"), ("grader", "SIGINT"), ("worker", "SIGKILL")]
)
def test_nothing_outlives_the_grader(tmp_path, victim, name):
    homework = Homework(tmp_path)
    homework.hand_in("s.ipynb", ["open('started', 'w').close(); __import__('time').sleep(100)"])
    scratch = tmp_path / "tmp"
    scratch.mkdir()
    main = "import signal as s, course.cli as c; s.signal(2, s.default_int_handler); c.main()"
    command = [sys.executable, "-c", main, "grade", homework.release, homework.inbox]
    environment = {**os.environ, "TMPDIR": str(scratch)}
    grader = psutil.Popen([*command, "--timeout", "100"], env=environment, stderr=subprocess.PIPE)
    with grader:
        while not any(scratch.glob("*/*/started")):
            assert grader.poll() is None
            time.sleep(0.05)
        family = grader.children(recursive=True)
        (grader if victim == "grader" else grader.children()[0]).send_signal(signal.Signals[name])
        errors = grader.communicate()[1]
    assert len(family) == 2 and grader.returncode and b"Traceback" not in errors
    assert victim == "grader" or b"run the same command again" in errors
    assert all(ended(process.pid) for process in family)
    assert not any(scratch.glob("*/*/started"))
