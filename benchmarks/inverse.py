"""Time the inverse z-transform, steps included, beside Lcapy's, which has no steps.

    python -m venv lcapy-venv && lcapy-venv/bin/pip install lcapy
    python benchmarks/inverse.py --lcapy lcapy-venv/bin/python

Each case runs once in a fresh process, after the imports and a small warm-up, so that no cache
helps it. Answers are checked against the recursion. Without --lcapy, only this package is timed.
"""

import argparse
import json
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable

SAMPLES = 16
WARM_UP = "z/(z - 1/7)"
CASES = {
    "two real poles": "z/(3*z**2 - 4*z + 1)",
    "conjugate pair": "(z**2 + z)/(z**2 - z + 1/2)",
    "fivefold pole": "z**5/(z**5 - 5*z**4 + 10*z**3 - 10*z**2 + 5*z - 1)",
    "irreducible cubic": "z**3/(z**3 - z/2 + 1/5)",
    "three pairs": "z**6/((z**2 + z/2 + 1/3)*(z**2 - z + 1/2)*(z**2 + 1/4))",
    "order 12, repeated": "z**12/((z**2 - z + 1/2)**3*(z - 1/3)**6)",
    "order 12, irreducible": "z**12/(z**12 - z**7/2 + z**3/3 - z/4 + 1/5)",
}

Solver = Callable[[str], Callable[[int], complex]]


def ours() -> Solver:
    from course import inverse_ztransform

    def solve(text: str) -> Callable[[int], complex]:
        x = inverse_ztransform(text, "causal")
        x.steps.markdown()
        return x

    return solve


def lcapy() -> Solver:
    from lcapy import expr, n

    def solve(text: str) -> Callable[[int], complex]:
        x = expr(text)(n, causal=True)
        return lambda k: complex(x(k).sympy.evalf())

    return solve


def recursion(text: str) -> list[float]:
    import sympy
    from scipy.signal import lfilter, unit_impulse

    from course.dsp.formulas import parse

    parts = sympy.fraction(sympy.cancel(parse(text).to_sympy()))
    b, a = ([float(c) for c in sympy.Poly(p, sympy.Symbol("z")).all_coeffs()] for p in parts)
    return lfilter([0] * (len(a) - len(b)) + b, a, unit_impulse(SAMPLES)).tolist()


def child(solver: str, text: str, expected: list[float]) -> None:
    """Print a line when ready, then the seconds taken, then whether the answer is right."""
    solve = {"ours": ours, "lcapy": lcapy}[solver]()
    solve(WARM_UP)
    print("ready", flush=True)
    start = time.process_time()
    x = solve(text)
    print(time.process_time() - start, flush=True)
    right = all(abs(x(k) - value) <= 1e-8 * (1 + abs(value)) for k, value in enumerate(expected))
    print("right" if right else "wrong", flush=True)


def measure(python: str, solver: str, text: str, limit: float) -> tuple[float | None, str]:
    """Return the seconds, or None if there was no answer in time, and a word on the answer."""
    command = [python, __file__, "--child", json.dumps([solver, text, recursion(text)])]
    lines: queue.Queue[str] = queue.Queue()
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, encoding="utf-8"
    ) as process:

        def relay() -> None:
            for line in process.stdout or ():
                lines.put(line.strip())
            lines.put("")

        threading.Thread(target=relay, daemon=True).start()
        seconds = None
        try:
            if lines.get(timeout=60) != "ready" or not (taken := lines.get(timeout=limit)):
                return None, "failed"
            seconds = float(taken)
            return seconds, lines.get(timeout=limit) or "unchecked"
        except queue.Empty:
            return seconds, "unchecked" if seconds else f"over {limit:g} s"
        finally:
            process.kill()


def cell(seconds: float | None, verdict: str) -> str:
    return verdict if seconds is None else f"{1000 * seconds:.0f} ms, {verdict}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--lcapy", metavar="PYTHON", help="an interpreter that has Lcapy")
    parser.add_argument("--limit", type=float, default=15, help="seconds allowed for each case")
    parser.add_argument("--child", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.child:
        child(*json.loads(arguments.child))
        return
    print(f"{'case':<24}{'with steps':<18}{'Lcapy':<22}Lcapy / ours")
    for name, text in CASES.items():
        own = measure(sys.executable, "ours", text, arguments.limit)
        peer = (None, "not run")
        if arguments.lcapy:
            peer = measure(arguments.lcapy, "lcapy", text, arguments.limit)
        ratio = f"{peer[0] / own[0]:.1f}" if peer[0] and own[0] else ""
        print(f"{name:<24}{cell(*own):<18}{cell(*peer):<22}{ratio}", flush=True)


if __name__ == "__main__":
    main()
