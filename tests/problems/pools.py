"""A kind's problems, for the tests that check its keys."""

from course.problems import KINDS


def variants(name, count=30, seed="check"):
    return [KINDS[name].problem(numbers) for numbers in KINDS[name].pool(count, seed=seed)]
