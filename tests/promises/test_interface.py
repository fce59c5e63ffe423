"""A program or notebook written against a release keeps working."""

import json

import pytest

from tools.pin_interface import PINNED, breaks, current


def test_the_interface_keeps_every_pinned_name_argument_and_flag():
    pinned, now = json.loads(PINNED.read_text(encoding="utf-8")), current()
    assert not breaks(pinned, now)
    assert now == pinned, "Something is newly public. To promise it: python tools/pin_interface.py"


@pytest.mark.parametrize(
    ("new", "is_break"),
    [
        (["x", "T=1", "*", "fs=None"], False),
        (["x=0", "T=1", "more=2", "*", "fs=None", "extra=None"], False),
        (["x", "T=1", "fs=None"], False),
        (["samples", "T=1", "*", "fs=None"], True),
        (["x", "T=2", "*", "fs=None"], True),
        (["x", "*", "T=1", "fs=None"], True),
        (["x", "more=2", "T=1", "*", "fs=None"], True),
        (["x", "T=1", "*", "fs=None", "needed"], True),
        (["x", "T=1"], True),
        (None, True),
    ],
)
def test_a_break_is_told_from_an_addition(new, is_break):
    now = {} if new is None else {"f": new}
    assert bool(breaks({"f": ["x", "T=1", "*", "fs=None"]}, now)) == is_break
