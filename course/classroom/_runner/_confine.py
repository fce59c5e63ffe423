"""Shuts a notebook's process in, as far as this system allows, and says how far that is."""

import contextlib
import os
import sys
import sysconfig
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import course
from course.classroom._runner import _kernel, _landlock, _seccomp
from course.classroom._runner._limits import MAX_FILE_BYTES, MAX_OPEN_FILES

PACKAGE = Path(course.__file__).resolve().parent

_SYSTEM = (
    "/lib /lib64 /usr/lib /usr/lib64 /usr/local/lib /nix/store /gnu/store /etc/ld.so.cache "
    "/etc/localtime /usr/share/zoneinfo /usr/share/fonts /dev/urandom /dev/zero"
)
_PROCESS_EVENTS = "subprocess.Popen os.system os.exec os.spawn os.posix_spawn os.fork os.forkpty"
_OTHER_EVENTS = "os.startfile os.kill os.killpg webbrowser.open socket.getaddrinfo socket.sendto"
_REFUSED_EVENTS = frozenset(f"{_PROCESS_EVENTS} {_OTHER_EVENTS} socket.connect".split())


@dataclass(frozen=True)
class Confinement:
    """The kernel's means that are in use."""

    landlock: int = 0  # its version, or 0 for none
    seccomp: bool = False

    @classmethod
    def available(cls) -> "Confinement":
        """Return the most that this system offers."""
        if sys.platform != "linux":
            return cls()
        return cls(_landlock.version(), _seccomp.available())

    @property
    def complete(self) -> bool:
        """Whether files, the network and other processes are all out of reach."""
        return bool(self.landlock and self.seccomp)

    def describe(self) -> str:
        """Say what student code can and cannot do, in plain sentences."""
        if self.complete:
            return (
                "Student code is confined by the Linux kernel (Landlock and seccomp): it can read "
                "only Python and its own folder, write only there, and reach neither the network "
                "nor any other process."
            )
        files = "read and change any of your files, including the manifest and other submissions"
        others = "use the network, change the permissions of your files and start processes"
        if self.seccomp:
            reason, reach = "This Linux kernel offers no Landlock", files
        elif self.landlock:
            reason, reach = "Seccomp cannot be used on this machine", others
        else:
            reason, reach = "This system offers neither Landlock nor seccomp", f"{files}, {others}"
        extent = "only partly confined" if self.landlock or self.seccomp else "NOT confined"
        return (
            f"Student code is {extent}. {reason}, so a notebook written to do so can {reach}. "
            "Time and memory are still limited. To confine it, grade on Linux 5.13 or later."
        )

    def apply(self, folder: str, readable: Iterable[tuple[str, int]], memory: int) -> None:
        """Confine this process for good; `memory` is how many more bytes it may take."""
        _limit_resources(memory)
        if sys.platform == "linux":
            _kernel.give_up_privileges()
            _kernel.die_with_parent()
        if self.landlock:
            own = [(folder, _landlock.EVERYDAY), (os.devnull, _landlock.EVERYDAY)]
            _landlock.restrict([*readable, *own], self.landlock)
        if self.seccomp:
            _seccomp.restrict(os.getpid())
        else:
            sys.addaudithook(_refuse_accidents)


def library_folders() -> list[str]:
    """Return the folders on Python's path that hold installed libraries, and nobody's work."""
    standard = [Path(sysconfig.get_path(name)).resolve() for name in ("stdlib", "platstdlib")]

    def holds_libraries(folder: Path) -> bool:
        return any(map(folder.is_relative_to, standard)) or any(folder.glob("*.dist-info"))

    return [entry for entry in sys.path if entry and holds_libraries(Path(entry).resolve())]


def reading_rules(hidden: Iterable[str]) -> list[tuple[str, int]]:
    """Return Landlock's rules for reading Python, its libraries and this package's code."""
    shared_objects = [os.path.join(prefix, "lib") for prefix in (sys.prefix, sys.base_prefix)]
    linked = filter(os.path.isabs, os.environ.get("LD_LIBRARY_PATH", "").split(os.pathsep))
    places = [*library_folders(), *shared_objects, *linked, *_SYSTEM.split(), str(PACKAGE)]
    roots = sorted({Path(place).resolve() for place in places if os.path.exists(place)})
    # An installed copy of the package carries the solved exercises.
    solved = [
        Path(folder, "course", "_content") for folder in [*library_folders(), str(PACKAGE.parent)]
    ]
    secret = [path.resolve() for path in (*map(Path, hidden), *solved) if path.exists()]
    roots = [root for root in roots if not set(root.parents) & set(roots)]
    files = [path for root in roots for path in _landlock.without(root, secret)]
    return [
        *((str(root), _landlock.READ_DIR) for root in roots),
        *((str(path), _landlock.READ_FILE) for path in files),
    ]


def _limit_resources(memory: int) -> None:
    if sys.platform == "win32":
        return
    import resource

    limits = {
        resource.RLIMIT_CORE: 0,
        resource.RLIMIT_FSIZE: MAX_FILE_BYTES,
        resource.RLIMIT_NOFILE: MAX_OPEN_FILES,
    }
    if sys.platform == "linux":
        with contextlib.suppress(OSError), open("/proc/self/statm", "rb") as sizes:
            pages = int(sizes.read().split()[0])
            limits[resource.RLIMIT_AS] = pages * resource.getpagesize() + memory
    for kind, value in limits.items():
        with contextlib.suppress(ValueError):  # the limit is lower already
            resource.setrlimit(kind, (value, value))


def _refuse_accidents(event: str, arguments: tuple[object, ...]) -> None:
    """Stop an honest `pip install` or download. Code that means to can get round this."""
    # Signal 0 is no signal: it asks whether a process, such as the grader, is still there.
    if event in _REFUSED_EVENTS and not (event == "os.kill" and arguments[1] == 0):
        raise PermissionError(f"{event} is not allowed while a notebook is being graded")
