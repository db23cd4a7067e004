"""What stands under a table, in words that no list has. The made-up words are Finnish."""

import pytest

from tests.fmea.parsing.sheets import HEADER, ratings, read, read_sheets, rows, said, sheet

TABLE = (
    HEADER,
    "Pump|Leaks|Wet floor|8|Worn seal|3|2|48",
    "Fan|Seizes|No draught|6|Dry bearing|2|5|60",
    "Fan|Hums|Noise|4|Loose bolt|1|2|8",
)
RATED = [(8, 3, 2), (6, 2, 5), (4, 1, 2)]
UNDER = {
    "to be signed": ("|Laatija:|||Johtaja:",),
    "a line to sign on, and more": ("", "|Laatinut ______", "|Lomake QF-12"),
    "words under the ratings": ("", "Laatija|||Johtaja|||Tarkastaja"),
    "far below, under the effects": ("", "", "||Luottamuksellinen"),
    "sums": ("Yhteensä|||18||6|9|116",),
    "the sum of the RPNs": ("|Yhteensä||||||116",),
    "means": ("", ["", "", "Keskiarvo", "6", "", "2", "3", 38.7]),
    "some levels": ("", "|Asteikko", *(f"|Taso|Haitta|{n}" for n in (10, 7, 4, 1))),
    "three levels under a caption": ("", "|Asteikko", *(f"|Taso|Haitta|{n}" for n in (1, 2, 3))),
    "three ladders": ("", "|||Aste||Usein|Taso", *(f"|Taso||{n}||{n}|{4 - n}" for n in (1, 2, 3))),
    "letters": ("", *(f"|Taso||||{letter}" for letter in "ABCD")),
    "levels on the left": ("", *(f"{n}|Haitta|Usein||Vaikea" for n in range(1, 6))),
    "bands": ("", "|1-50|Pieni", "|51-100|Suuri", "|>100|Vakava"),
    "a matrix": ("", "|Riski|1|2|3|4", "|1|1|2|3|4", "|2|2|4|6|8"),
    "ratings preset to 1": ("|||1||1|1|1", "|||1||1|1|1"),
}


@pytest.mark.parametrize("case", UNDER)
def test_it_makes_no_row_and_is_named(case):
    reading = read(*TABLE, *UNDER[case])
    assert (ratings(reading), rows(reading)[-1].effect) == (RATED, "Noise")
    first = len(TABLE) + 1 + next(n for n, line in enumerate(UNDER[case]) if line)
    assert said(reading, f"{first}:{first}")


@pytest.mark.parametrize(
    "line",
    [
        "Valve|Sticks|No flow||Scale",
        "Valve|Sticks|||Scale",
        "Valve|Sticks|No flow|unknown|Dirt",
        "1. Valve|1. Sticks|1. No flow",
        "|Sticks",
    ],
)
def test_an_unrated_failure_after_a_gap_stays(line):
    assert rows(read(*TABLE, "", line))[-1].failure_mode.endswith("Sticks")


@pytest.mark.parametrize(
    "lines",
    [
        ("", *(f"Valve|Sticks {n}|No flow|{n}|Dirt" for n in (9, 7, 4, 1))),
        ("", "Server|404|No page||Bad link", "Server|500|No site||Bug"),
        ("|Flow too low:", "||Slow|6|Dirt|3|2|36"),
    ],
)
def test_failures_that_look_like_a_legend_or_a_form_stay(lines):
    assert len(rows(read(*TABLE, *lines))) == len(RATED) + sum(map(bool, lines))


def test_a_row_that_may_be_either_is_kept_and_named():
    reading = read(*TABLE, "", "|Laatija|||Johtaja")
    assert len(rows(reading)) == 4 and "no footer or legend" in said(reading, "6:6")


def test_a_cause_whose_ratings_happen_to_be_sums_stays():
    lines = ("Failure mode|Cause|S|O", "Leaks|Seal|1|1", "|Bolt|2|1", "|Frost|3|2")
    assert len(rows(read(*lines))) == 3


@pytest.mark.parametrize("mark", ["-", "0"])
def test_the_unused_lines_of_a_form(mark):
    unused = [f"{n}{f'|{mark}' * 8}" for n in range(2, 9)]
    (row,) = rows(read(f"No.|{HEADER}", f"1|{TABLE[1]}", *unused))
    assert (row.reference, row.failure_mode) == ("1", "Leaks")


def test_a_form_with_only_its_row_of_help_is_empty():
    form = sheet(HEADER, "Osa|Vika|Seuraus|Kuinka paha|Syy|Kuinka usein|Kuinka vaikea", name="Form")
    assert ratings(read_sheets(sheet(*TABLE), form)) == RATED
