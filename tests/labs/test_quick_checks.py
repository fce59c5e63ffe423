"""Every quick check is well formed, and each answer gets its own explanation."""

from math import pi

import pytest

from course import CourseError, labs
from course.labs._quick_check import entries, read_number

ENTRIES = entries()


@pytest.mark.parametrize("name", ENTRIES)
def test_each_answer_gets_its_own_explanation(name):
    entry, check = ENTRIES[name], labs.quick_check(name)
    if "choices" in entry:
        assert entry.keys() == {"question", "choices"}
        cases = [
            (x, c.get("right", False), c["why"])
            for x, c in zip("ABCDEF", entry["choices"], strict=False)
        ]
    else:
        assert entry.keys() <= {"question", "answer", "unit", "tolerance", "why", "hint", "wrong"}
        cases = [(entry["answer"], True, entry["why"]), (-987654.321, False, entry["hint"])]
        cases += [(wrong["value"], False, wrong["why"]) for wrong in entry["wrong"]]
    assert sum(right for _, right, _ in cases) == 1
    data, metadata = check._repr_mimebundle_()
    for given, right, why in cases:
        assert check.answer(given) is right
        assert why.strip() in check.feedback
        assert why.strip() not in data["text/markdown"]
        assert (why.strip() in metadata["course"]["answer"]) is right
    check.close()


@pytest.mark.parametrize(
    ("typed", "value"),
    [("12", 12), ("−.5", -0.5), ("1e3", 1000), ("2/3", 2 / 3), ("0.4 π", 0.4 * pi),
     ("-pi/2", -pi / 2), ("0,125", 0.125), ("1,300", None), ("", None), ("-", None),
     ("1/0", None), ("nan", None)],
)  # fmt: skip
def test_numbers_are_read_as_people_type_them(typed, value):
    assert read_number(typed) == (None if value is None else pytest.approx(value))


def test_an_unreadable_answer_is_not_called_wrong():
    check = labs.quick_check("03/slope")
    assert not check.answer("<b>lots</b>")
    assert check.feedback.startswith("Type one number")


def test_an_unknown_name_lists_the_known_ones():
    with pytest.raises(CourseError, match="03/slope"):
        labs.quick_check("03/nothing")
