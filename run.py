"""Set everything up in .venv, then open the course or run its tests. Needs only Python 3.11+.

    python3 run.py start [DIR] [--solutions] [--no-launch]
    python3 run.py test [pytest's arguments]

Any other `course` command works too: python3 run.py sample trial
"""

import hashlib
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = Path(os.environ.get("COURSE_VENV", ROOT / ".venv")).absolute()
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
MOST_TEST_PROCESSES = 4


def install(extra: str) -> None:
    """Install the package with an extra's dependencies, unless that is done and still current."""
    recipe = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamp = VENV / f"installed-{extra or 'course'}-{recipe[:16]}"
    if stamp.exists() and PYTHON.exists():
        return
    print(f"Setting up in {VENV}. The first time takes a few minutes.", flush=True)
    has_pip = shutil.which("pip", path=str(PYTHON.parent)) and PYTHON.exists()
    if not has_pip and subprocess.call([sys.executable, "-m", "venv", str(VENV)]):
        sys.exit("Could not make a virtual environment. On Debian or Ubuntu, install python3-venv.")
    target = f".[{extra}]" if extra else "."
    if subprocess.call([str(PYTHON), "-m", "pip", "install", "--quiet", "-e", target], cwd=ROOT):
        sys.exit("The install failed; pip's reason is above. Check the network and try again.")
    stamp.touch()


def hand_over(*arguments: str) -> None:
    """Become the environment's Python, so that Ctrl-C and the exit status are its own."""
    command = [str(PYTHON), *arguments]
    os.environ["PATH"] = os.pathsep.join([str(PYTHON.parent), os.environ.get("PATH", "")])
    if os.name == "posix":
        os.execv(PYTHON, command)
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(command))


def main(arguments: "list[str]") -> None:
    if sys.version_info < (3, 11):  # noqa: UP036 - an older Python must get this message
        sys.exit(f"The course needs Python 3.11 or newer; this is {sys.version.split()[0]}.")
    if not arguments or arguments[0] in ("-h", "--help"):
        print(__doc__)
    elif arguments[0] == "test":
        install("test")
        os.chdir(ROOT)
        os.environ.setdefault("OMP_NUM_THREADS", "1")
        os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"
        notebooks = ["--nbval-lax", "--nbval-current-env"]
        parallel = ["-n=auto", f"--maxprocesses={MOST_TEST_PROCESSES}", "--dist=loadfile"]
        hand_over("-m", "pytest", *notebooks, *parallel, *arguments[1:])
    else:
        install("")
        hand_over("-m", "course", *arguments)


if __name__ == "__main__":
    main(sys.argv[1:])
