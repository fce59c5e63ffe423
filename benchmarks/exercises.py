"""How long it takes to draw a problem and to mark an answer, over every kind.

Run: python benchmarks/exercises.py [WORD ...], where words pick out kinds by name.

Each answer is marked by a freshly made problem, as in a notebook or the grader: the key, each
mistake's answer, and an answer to another variant, which no mistake explains and so costs most.
"""

import sys
from collections.abc import Callable
from functools import partial
from time import perf_counter
from typing import Any

import numpy as np

from course.problems import KINDS, Kind, problem

SEEDS = 20
TARGET_MS = 100


def milliseconds(work: Callable[[], Any]) -> float:
    started = perf_counter()
    work()
    return 1000 * (perf_counter() - started)


def draw(name: str, seed: int) -> str:
    return problem(name, seed).statement


def mark(kind: type[Kind], numbers: dict[str, Any], answers: dict[str, Any]) -> str:
    return kind.problem(numbers).mark(**answers).feedback


def measure(name: str) -> tuple[list[float], list[float]]:
    """Return the times of drawing and of marking, after one untimed round for the imports."""
    other = problem(name, "warm-up")
    other.mark(**other.key)
    drawing = [milliseconds(partial(draw, name, seed)) for seed in range(SEEDS)]
    marking = [
        milliseconds(partial(mark, p.kind, p.numbers, answers))
        for p in (problem(name, seed) for seed in range(SEEDS // 4))
        for answers in (p.key, other.key, *p.wrong_answers().values())
    ]
    return drawing, marking


def main(words: list[str]) -> None:
    names = [name for name in KINDS if not words or any(word in name for word in words)]
    if not names:
        sys.exit("No kind has any of those words in its name. `course problems` lists them.")
    times = {name: measure(name) for name in names}
    print(f"{len(names)} kinds; milliseconds; the target is {TARGET_MS} at the 95th percentile")
    print(f"{'':8}{'runs':>6}{'median':>8}{'95th':>8}   slowest kinds (95th)")
    for column, label in enumerate(("drawing", "marking")):
        every = np.concatenate([pair[column] for pair in times.values()])
        worst = sorted((np.percentile(pair[column], 95), name) for name, pair in times.items())
        slowest = ", ".join(f"{name} {time:.0f}" for time, name in worst[:-4:-1])
        median, high = np.percentile(every, [50, 95])
        print(f"{label:8}{len(every):6}{median:8.1f}{high:8.1f}   {slowest}")


if __name__ == "__main__":
    main(sys.argv[1:])
