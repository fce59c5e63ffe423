"""Classic textbook problems with recomputed answers, from worked_examples.json."""

import json
from pathlib import Path

import pytest

CASES = {
    case["id"]: case
    for case in json.loads(Path(__file__).with_name("worked_examples.json").read_text("utf-8"))
}


def each_case(kind):
    """Parametrize a test's `case` argument over every problem of one kind."""
    chosen = [case for case in CASES.values() if case["kind"] == kind]
    assert chosen, f"no worked example of kind {kind}"
    return pytest.mark.parametrize("case", chosen, ids=[case["id"] for case in chosen])
