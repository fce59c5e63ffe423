"""Seccomp: the kernel's list of the system calls that a process may make.

Whatever is not listed is refused, so a call that a newer kernel adds is refused too. That leaves
no way to open a socket, start or signal a process, or change a file's mode, owner or times.
"""

import ctypes
import errno
import platform
import struct
import sys
from collections.abc import Sequence
from functools import cache

from course.classroom._runner._kernel import prctl

# Each entry is name:number on x86-64:number on 64-bit ARM, which lacks the older calls.
_HARMLESS = """
    read:0:63 write:1:64 readv:19:65 writev:20:66 pread64:17:67 pwrite64:18:68 close:3:57
    close_range:436:436 lseek:8:62 dup:32:23 dup2:33: dup3:292:24 pipe:22: pipe2:293:59
    fsync:74:82 fdatasync:75:83 ftruncate:77:46 sendfile:40:71
    stat:4: fstat:5:80 lstat:6: newfstatat:262:79 statx:332:291 statfs:137:43 fstatfs:138:44
    access:21: faccessat:269:48 faccessat2:439:439 readlink:89: readlinkat:267:78
    getdents64:217:61 getcwd:79:17 chdir:80:49 fchdir:81:50 umask:95:166 mkdir:83: mkdirat:258:34
    rmdir:84: unlink:87: unlinkat:263:35 rename:82: renameat:264:38 renameat2:316:276
    brk:12:214 mmap:9:222 munmap:11:215 mremap:25:216 mprotect:10:226 madvise:28:233 msync:26:227
    mbind:237:235 membarrier:324:283 futex:202:98 set_robust_list:273:99 set_tid_address:218:96
    rseq:334:293 sched_yield:24:124 sched_getaffinity:204:123 getcpu:309:168 exit:60:93
    exit_group:231:94 wait4:61:260
    rt_sigaction:13:134 rt_sigprocmask:14:135 rt_sigreturn:15:139 rt_sigpending:127:136
    rt_sigtimedwait:128:137 rt_sigsuspend:130:133 sigaltstack:131:132 restart_syscall:219:128
    pause:34: alarm:37: getitimer:36:102 setitimer:38:103
    time:201: gettimeofday:96:169 clock_gettime:228:113 clock_getres:229:114 nanosleep:35:101
    clock_nanosleep:230:115 times:100:153 poll:7: ppoll:271:73 select:23: pselect6:270:72
    epoll_create1:291:20 epoll_ctl:233:21 epoll_wait:232: epoll_pwait:281:22 eventfd2:290:19
    sendto:44:206 recvfrom:45:207 getsockname:51:204
    getpid:39:172 getppid:110:173 gettid:186:178 getuid:102:174 geteuid:107:175 getgid:104:176
    getegid:108:177 getgroups:115:158 getrlimit:97:163 getrusage:98:165 getrandom:318:278
    uname:63:160 sysinfo:99:179
"""
_CHECKED = """
    open:2: openat:257:56 clone:56:220 clone3:435:435 kill:62:129 tgkill:234:131 prlimit64:302:261
    ioctl:16:29 fcntl:72:25 socketpair:53:199
"""
_MACHINES = {"x86_64": (1, 0xC000003E), "aarch64": (2, 0xC00000B7)}  # column, audit code

_PR_SET_SECCOMP, _FILTER = 22, 2
_LOAD, _AND, _IF_EQUAL, _RETURN = 0x20, 0x54, 0x15, 0x06
_NUMBER, _ARCHITECTURE, _ARGUMENTS = 0, 4, 16  # offsets in what the filter is shown
_ALL_BITS = 0xFFFFFFFF

_CLONE_THREAD = 0x10000
_AF_UNIX, _SOCK_STREAM, _SOCKET_TYPE = 1, 1, 0xF
_O_TRUNC, _ACCESS_MODE = 0o1000, 0b11
# Old versions of Landlock miss a file that is emptied by opening it other than for writing.
_OPEN_MODES = (0, 1, 2, 1 | _O_TRUNC, 2 | _O_TRUNC)
# TCGETS, TIOCGWINSZ, FIONREAD, FIONBIO, FIONCLEX, FIOCLEX
_IOCTLS = (0x5401, 0x5413, 0x541B, 0x5421, 0x5450, 0x5451)
# F_DUPFD, F_GETFD, F_SETFD, F_GETFL, F_SETFL, F_DUPFD_CLOEXEC; F_SETOWN could signal a process.
_FCNTLS = (0, 1, 2, 3, 4, 1030)


def _instruction(code: int, value: int, if_true: int = 0, if_false: int = 0) -> bytes:
    return struct.pack("HBBI", code, if_true, if_false, value)


_ALLOW = _instruction(_RETURN, 0x7FFF0000)
_REFUSE = _instruction(_RETURN, 0x00050000 | errno.EPERM)
_UNKNOWN = _instruction(_RETURN, 0x00050000 | errno.ENOSYS)


def available() -> bool:
    """Return whether the kernel takes filters, and this processor's calls are listed here."""
    if platform.machine() not in _MACHINES or sys.maxsize < 2**32:
        return False
    try:
        prctl(_PR_SET_SECCOMP, _FILTER, 0)
    except OSError as error:
        return error.errno == errno.EFAULT  # it got as far as looking for the filter
    return False


def restrict(pid: int) -> None:
    """Refuse this process, whose id is `pid`, every call that a notebook has no need of."""
    code = program(pid)
    buffer = ctypes.create_string_buffer(code, len(code))
    prctl(_PR_SET_SECCOMP, _FILTER, struct.pack("HP", len(code) // 8, ctypes.addressof(buffer)))


def program(pid: int) -> bytes:
    """Return the filter, as classic BPF."""
    checks = {
        "open": _require(1, _OPEN_MODES, _ACCESS_MODE | _O_TRUNC),
        "openat": _require(2, _OPEN_MODES, _ACCESS_MODE | _O_TRUNC),
        "clone": _require(0, [_CLONE_THREAD], _CLONE_THREAD),
        "clone3": _UNKNOWN,  # its flags cannot be seen; the C library then tries clone
        "kill": _require(0, [pid]),
        "tgkill": _require(0, [pid]),
        "prlimit64": _require(0, [0]),
        "ioctl": _require(1, _IOCTLS),
        "fcntl": _require(1, _FCNTLS),
        # asyncio wakes itself through such a pair, which can reach nothing but its other end.
        "socketpair": _require(0, [_AF_UNIX]) + _require(1, [_SOCK_STREAM], _SOCKET_TYPE),
    }
    checked = (_when(number, checks[name] + _ALLOW) for name, number in _numbers(_CHECKED))
    return _opening() + b"".join(checked) + _REFUSE


@cache
def _opening() -> bytes:
    """Refuse another processor's calls, whose numbers differ, and allow the harmless ones."""
    native = _instruction(_IF_EQUAL, _MACHINES[platform.machine()][1], if_true=1) + _REFUSE
    numbers = [number for _, number in _numbers(_HARMLESS)]
    tests = (
        _instruction(
            _IF_EQUAL, number, if_true=len(numbers) - 1 - i, if_false=number == numbers[-1]
        )
        for i, number in enumerate(numbers)
    )
    load_architecture, load_number = (_instruction(_LOAD, at) for at in (_ARCHITECTURE, _NUMBER))
    return load_architecture + native + load_number + b"".join(tests) + _ALLOW


def _numbers(table: str) -> list[tuple[str, int]]:
    column = _MACHINES[platform.machine()][0]
    entries = (entry.split(":") for entry in table.split())
    return [(entry[0], int(entry[column])) for entry in entries if entry[column]]


def _when(number: int, body: bytes) -> bytes:
    return _instruction(_IF_EQUAL, number, if_false=len(body) // 8) + body


def _require(argument: int, values: Sequence[int], mask: int = _ALL_BITS) -> bytes:
    """Refuse the call unless the masked low word of an argument is one of `values`."""
    load = _instruction(_LOAD, _ARGUMENTS + 8 * argument) + _instruction(_AND, mask)
    tests = (_instruction(_IF_EQUAL, value, len(values) - i) for i, value in enumerate(values))
    return load + b"".join(tests) + _REFUSE
