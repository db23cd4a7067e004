"""One letter among a column's ratings does not change how the others are read or checked."""

import pytest

from tests.fmea.parsing.sheets import HEADER, ratings, read, said

STALE = "Fan|Stops|Fumes|9|Belt|4|5|200"


@pytest.mark.parametrize("stray", ["x", "X", "B", "I"])
def test_the_rpn_of_other_rows_is_still_checked(stray):
    good = "Pump|Leaks|Wet floor|8|Worn seal|3|2|48"
    reading = read(HEADER, good, f"Pump|Seizes|No flow|8|Bearing|{stray}|2|", STALE)
    assert said(reading, "H4") == "the file says 200, but 9 × 4 × 5 is 180"


@pytest.mark.parametrize("letters", ["a-worst", "a-best"])
def test_an_x_for_unknown_is_no_step_of_a_letter_scale(letters):
    lines = ("Failure mode|Severity|Probability", "Leaks|I|A", "Seizes|IV|C", "Hums|II|E")
    expected = [*ratings(read(*lines, letters=letters)), (None, None, None)]
    assert ratings(read(*lines, "Stops|x|x", letters=letters)) == expected


def test_x_still_ends_a_long_roman_scale():
    lines = ("Failure mode|Severity|Probability", "Leaks|I|A", "Seizes|VII|C", "Hums|X|E")
    assert [row[0] for row in ratings(read(*lines, letters="a-worst"))][:2] == [10, 4]
