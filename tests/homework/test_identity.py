from collections import Counter

import pytest

from course.homework._identity import Identity, pick, read_identity


def test_an_id_is_trimmed_and_case_folded():
    spellings = ["Straße7é", " STRASSE7É\t", "strasse7e\u0301\xa0"]
    assert len({pick("hw", "q1", spelling, 10**9) for spelling in spellings}) == 1


def test_variants_are_spread_evenly_and_independently():
    ids = [f"{number:07d}" for number in range(3200)]
    pairs = Counter((pick("hw", "q1", id_, 4), pick("hw", "q2", id_, 4)) for id_ in ids)
    assert len(pairs) == 16
    assert all(150 < count < 250 for count in pairs.values())


@pytest.mark.parametrize(
    "line", ['= "007"', "='007'", '= " 007 "  # me', "= 007", "= “007”", "= 007 # me"]
)
def test_the_id_is_read_however_it_was_typed(line):
    assert read_identity([f"student_id {line}\nname = 'Al'"]) == Identity("", "007", "Al")


def test_a_blank_copy_of_the_first_cell_does_not_hide_the_id():
    cells = ['student_id = "a1"\nname = "Al"', 'student_id = ""\nname = ""', '# student_id = "b"']
    assert read_identity(cells) == Identity("", "a1", "Al")
