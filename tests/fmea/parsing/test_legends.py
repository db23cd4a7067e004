"""Legends: kept out of the rows wherever they stand, and read for their scales."""

import itertools

import pytest

from tests.fmea.parsing.sheets import HEADER, ratings, read, read_sheets, rows, said, sheet

ROWS = (
    "Pump|Leaks|Wet floor|3|Worn seal|2|1|6",
    "Pump|Seizes|No flow|2|Dry bearing|3|3|18",
    "Fan|Rattles|Noise|3|Loose bolt|1|2|6",
)
RATED = [(3, 2, 1), (2, 3, 3), (3, 1, 2)]
SEVERITY = ("Severity|Meaning", "3|Injury", "2|Repair", "1|Nuisance")


def beside(legend, gap=""):
    pairs = itertools.zip_longest((HEADER, *ROWS), legend, fillvalue="|" * 7)
    return [f"{left}|{gap}{right}" for left, right in pairs]


def criteria(reading):
    return {found.kind: found.levels for found in reading.worksheets[0].criteria}


@pytest.mark.parametrize("gap", ["", "|"])
@pytest.mark.parametrize(
    "legend",
    [
        SEVERITY,
        ("Severity|Meaning|Occurrence|Meaning", "1|Low|1|Rare", "2|Some|2|Yearly", "3|Bad|3|Daily"),
        ("Severity|Occurrence|Detection", "1|1|1", "2|2|2", "3|3|3"),
        ("Severity|Occurrence", "1 - Low|1 - Rare", "2 - Some|2 - Yearly", "3 - Bad|3 - Daily"),
        ("Rating|Severity|Occurrence", "1|Low|Rare", "2|Some|Yearly", "3|Bad|Daily"),
    ],
)
def test_a_short_legend_beside_the_table_is_not_the_ratings_after_actions(legend, gap):
    reading = read(*beside(legend, gap))
    assert ratings(reading) == RATED
    assert [(row.actions, row.extra) for row in rows(reading)] == [((), ())] * 3
    assert "a legend" in said(reading, "J1" if gap else "I1")


def test_ratings_that_happen_to_count_up_are_ratings():
    reading = read(
        "Failure mode|Severity|Effect|Occurrence|Detection|Action|Sev|Occ|Det|Notes",
        "Leaks|1|Wet|1|1|Seal it|1|1|1|Soon",
        "Seizes|2|Stops|2|2|Oil it|2|1|2|Later",
        "Rattles|3|Noise|3|3|Bolt it|3|2|3|Never",
    )
    assert ratings(reading) == [(1, 1, 1), (2, 2, 2), (3, 3, 3)]
    assert [row.ratings_after for row in rows(reading)] == [(1, 1, 1), (2, 1, 2), (3, 2, 3)]


@pytest.mark.parametrize("indent", ["", "|", "|||"])
def test_a_legend_that_touches_the_foot_of_the_table(indent):
    reading = read(HEADER, *ROWS, *(indent + line for line in SEVERITY))
    assert [row.failure_mode for row in rows(reading)] == ["Leaks", "Seizes", "Rattles"]
    assert criteria(reading) == {"severity": (("Nuisance", ""), ("Repair", ""), ("Injury", ""))}


def test_legends_on_their_own_sheet_set_the_scale_and_its_criteria():
    scales = sheet(
        "Effect|Criteria: severity of effect|Rank|Likelihood|Criteria|Rank",
        "Hazard|Someone is hurt|9-10|High|Daily|10",
        "Major|The line stops|2-8|Some|Yearly|5",
        "None|Nobody notices|1|Low|Never|1",
        name="Tables",
    )
    reading = read_sheets(sheet(HEADER, *ROWS), scales)
    assert reading.worksheets[0].scale == (10, 10, 10)
    found = criteria(reading)
    assert found["severity"][7:9] == (("Major", "The line stops"), ("Hazard", "Someone is hurt"))
    assert found["occurrence"][3:5] == (("", ""), ("Some", "Yearly"))


def test_a_legend_that_the_ratings_outrun_or_another_contradicts_is_not_taken():
    reading = read(HEADER, "Pump|Bursts|Injury|9|Frost|2|2|36", "", *SEVERITY)
    assert (ratings(reading), criteria(reading)) == ([(9, 2, 2)], {})
    other = (line.replace("Injury", "Scrap") for line in SEVERITY)
    assert criteria(read(HEADER, *ROWS, "", *SEVERITY, "", *other)) == {}


def test_a_reversed_scale_turns_its_criteria_too():
    reading = read(HEADER, *ROWS, "", *SEVERITY, reversed=("severity",))
    assert ratings(reading)[0][0] == 1
    assert criteria(reading)["severity"][0] == ("Injury", "")


@pytest.mark.parametrize(
    "top",
    [
        ("Rating scale: 1-10", "", HEADER),
        (HEADER, "Name|The way|The harm|1-10|The reason|1-10|1-10"),
        (HEADER.replace("|S|", "|Severity (1 = none, 10 = hazard)|"),),
    ],
)
def test_low_ratings_stay_on_the_scale_that_the_file_states(top):
    assert read(*top, *ROWS).worksheets[0].scale == (10, 10, 10)


def test_a_legend_in_unknown_words_is_known_by_its_place_and_its_steps():
    legend = ("|||Aste|Selitys", *(f"|||{n}|Haitta {n}" for n in range(1, 6)))
    reading = read(HEADER, *ROWS, "", *legend)
    assert ratings(reading) == RATED and "as far as row 11" in said(reading, "6:6")


def test_rows_under_a_section_called_detection_are_kept():
    reading = read(HEADER, *ROWS, "", "Detection", "Sensor|Drifts|Missed leak||Dirt")
    assert rows(reading)[-1].failure_mode == "Drifts"


def test_a_legend_across_the_page():
    legend = (
        "Rating|1|2|3|4",
        "Severity|Nuisance|Repair|Stop|Injury",
        "Occurrence|Never|Rare|Yearly|Daily",
    )
    reading = read(HEADER, *ROWS, "", *legend)
    assert (ratings(reading), reading.worksheets[0].scale) == (RATED, (4, 4, 4))
    assert [levels[3][0] for levels in criteria(reading).values()] == ["Injury", "Daily"]
    assert "as far as E8" in said(reading, "A6")


def test_a_risk_matrix_is_no_legend():
    matrix = ("Severity|Rare|Yearly|Daily", "3|Low|High|High", "2|Low|Low|High", "1|Low|Low|Low")
    assert criteria(read_sheets(sheet(HEADER, *ROWS), sheet(*matrix, name="Matrix"))) == {}


@pytest.mark.parametrize(("letters", "rating"), [("a-worst", 5), ("a-best", 2)])
def test_a_legend_of_letters_gives_the_scale_its_length_and_its_words(letters, rating):
    legend = sheet("Probability|Meaning", *(f"{c}|Level {c}" for c in "ABCDEF"), name="Scales")
    table = sheet("Failure mode|Severity|Probability", "Leaks|II|B")
    reading = read_sheets(table, legend, letters=letters)
    (found,) = reading.worksheets[0].criteria
    assert ratings(reading)[0][1] == rating
    assert (found.codes[rating - 1], found.levels[rating - 1][0]) == ("B", "Level B")


def test_a_line_that_states_a_short_scale():
    assert read("Scale 1-4", HEADER, *ROWS).worksheets[0].scale == (4, 4, 4)


@pytest.mark.parametrize(
    "lines",
    [
        (
            "Effect|S|Cause occurring|O|D|AP",
            "Very high|9-10|Often|8-10|7-10|H",
            "None|1|Any|1-10|1|L",
        ),
        ("Risk|Severity|Probability|Action", "High|4|4|Stop", "Low|1|1|Accept"),
    ],
)
def test_a_table_of_priorities_is_no_worksheet(lines):
    assert ratings(read_sheets(sheet(HEADER, *ROWS), sheet(*lines, name="Levels"))) == RATED
