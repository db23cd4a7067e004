"""One small worksheet for each way in which real ones depart from a plain table."""

# A header is easier to read on one line.
# ruff: noqa: E501
import datetime

import pytest

from riskreg.documents.tables import Broken
from riskreg.errors import InputError
from riskreg.fmea.parsing import NoWorksheet
from tests.fmea.parsing.sheets import (
    HEADER,
    csv_bytes,
    ratings,
    read,
    read_file,
    read_sheets,
    roles,
    rows,
    said,
    sheet,
)

LEAKS = "Pump|Leaks|Wet floor|8|Worn seal|3|2|48"
SEIZES = "Fan|Seizes|No draught|6|Dry bearing|2|5|60"
BOTH = [(8, 3, 2), (6, 2, 5)]


def test_title_block_above_the_header():
    reading = read(
        "Process FMEA for the filling line",
        "Item:|Filler||FMEA number: F-12||Prepared by|Quality",
        "Core team: Design, Quality|||Key date|||Rev. B",
        "",
        HEADER,
        LEAKS,
    )
    assert reading.worksheets[0].title_block == {
        "title": "Process FMEA for the filling line",
        "subject": "Filler",
        "number": "F-12",
        "prepared_by": "Quality",
        "team": "Design, Quality",
        "revision": "B",
    }
    assert reading.worksheets[0].kind == "process"
    assert [row.row for row in rows(reading)] == [6]


@pytest.mark.parametrize("merges", ["", "A1:A4 B1:B4 C1:F1 H1:K1"])
def test_stacked_letters_under_group_labels(merges):
    reading = read(
        "Failure mode|Cause|Existing conditions||||Action|Action results",
        "||S|O|D|R||S|O|D|R",
        "||e|c|e|P||e|c|e|P",
        "||v|c|t|N||v|c|t|N",
        "Leaks|Seal|8|3|2|48|Change|8|1|2|16",
        merges=merges,
    )
    assert [(row.ratings, row.ratings_after) for row in rows(reading)] == [((8, 3, 2), (8, 1, 2))]


def test_label_split_over_two_rows():
    reading = read(
        "Process|Potential Failure|Potential||||",
        "Step|Mode|Causes|SEV|OCC|DET",
        "Fill|Leaks|Seal|8|3|2",
    )
    assert roles(reading) == [
        "item",
        "failure_mode",
        "cause",
        "severity",
        "occurrence",
        "detection",
    ]


def test_empty_first_ratings_do_not_give_way_to_the_second():
    reading = read("Failure mode|S|O|D|Action|S|O|D", "Leaks||||Change|8|1|2")
    assert ratings(reading) == [(None, None, None)]


def test_merges_give_context_and_make_no_rows():
    reading = read(
        HEADER,
        LEAKS,
        "",
        "||||Loose bolt|4|2|64",
        "",
        merges="A2:A5 B2:B5 C2:C5 D2:D5 E2:E3 F2:F3 G2:G3 H2:H3 E4:E5",
    )
    assert [(r.item, r.failure_mode, r.cause) for r in rows(reading)] == [
        ("Pump", "Leaks", "Worn seal"),
        ("Pump", "Leaks", "Loose bolt"),
    ]
    assert ratings(reading) == [(8, 3, 2), (8, 4, 2)]


def test_blanks_and_ditto_marks_mean_the_same_as_above():
    reading = read(
        HEADER,
        LEAKS,
        "||||Loose bolt|4|2",
        "",
        '"|Cracks|〃|〃|Frost|1|1',
        "|Rusts|Stain||Rain|2|2",
    )
    assert ratings(reading) == [(8, 3, 2), (8, 4, 2), (8, 1, 1), (None, 2, 2)]
    assert {row.item for row in rows(reading)} == {"Pump"}
    assert [row.effect for row in rows(reading)] == ["Wet floor"] * 3 + ["Stain"]


def test_a_cause_with_no_effect_takes_the_worst_severity_unless_the_rpn_says_otherwise():
    start = (HEADER, LEAKS, "||Noise|3|Air|2|2|12")
    assert ratings(read(*start, "||||Bolt|4|2"))[2] == (8, 4, 2)
    assert "highest" in said(read(*start, "||||Bolt|4|2"), "D4")
    assert ratings(read(*start, "||||Bolt|4|2|24"))[2] == (3, 4, 2)


def test_further_lines_of_text_join_the_row_above():
    reading = read(
        HEADER + "|Action", LEAKS + "|Change seal", "||Slip hazard||||||Add a tray", SEIZES
    )
    first = rows(reading)[0]
    assert first.effect == "Wet floor\nSlip hazard"
    assert [action.text for action in first.actions] == ["Change seal", "Add a tray"]
    assert ratings(reading) == BOTH


def test_headings_and_structure_rows():
    reading = read(HEADER, "Wet end", "Pump", "|Leaks|Wet floor|8|Seal|3|2", merges="A2:H2")
    (row,) = rows(reading)
    assert (row.item, row.extra) == ("Pump", (("Section", "Wet end"),))
    assert said(reading, "2:2") and said(reading, "3:3")


def test_a_first_item_that_sounds_like_a_label():
    assert rows(read(HEADER, "Control system", "|Hangs|Stop|8|Bug|3|2"))[0].item == "Control system"


def test_repeated_header_with_its_title_block_and_footers():
    title = "Filling line|Drawing 12|Plant 2"
    reading = read(
        title,
        HEADER,
        LEAKS,
        "Page 1 of 2",
        title,
        HEADER,
        SEIZES,
        "Total|||14||5|7|108",
        "|Approved by:|||Signature",
    )
    assert ratings(reading) == BOTH
    assert all(said(reading, f"{n}:{n}") for n in (4, 5, 6, 8, 9))


def test_a_second_table_with_other_columns():
    reading = read(
        HEADER, LEAKS, "", "Cause|Failure mode|Detection|Occurrence|Severity", "Dry|Seizes|5|2|6"
    )
    assert ratings(reading) == BOTH


def test_failures_that_sound_like_labels_or_footers_stay_rows():
    reading = read(
        "Component|Failure mode|Effect|Cause",
        "Control system|Detection failure|No effect|Component fault",
        "Printer|Page 2 missing|Total loss|Operation error",
    )
    assert [row.item for row in rows(reading)] == ["Control system", "Printer"]


def test_help_row_with_ratings():
    help_row = (
        "What is the step?|In what ways can it go wrong?|What is the impact?|10|Why?|10|10|1000"
    )
    reading = read(HEADER, help_row, LEAKS)
    assert ratings(reading) == [(8, 3, 2)]
    assert "help text with ratings" in said(reading, "D2")


def test_specimen_ratings_in_the_first_row():
    lines = (
        "Failure mode|S|O|D|Action|S|O|D",
        "The way it fails|10|10|10|The cure|10|10|10",
        "Leaks|8|3|2",
    )
    assert ratings(read(*lines)) == [(8, 3, 2)]
    assert "--header-rows" in said(read(*lines), "B2")
    assert len(rows(read(*lines, header_rows={"": (1, 1)}))) == 2
    assert ratings(read(HEADER, "Pump|Bursts|Injury|10|Frost|10|10|1000")) == [(10, 10, 10)]


@pytest.mark.parametrize(
    "line", ["1|2|3|4|5|6|7|8", "Name|The way|The harm|1-10|The reason|1-10|1-10"]
)
def test_rows_that_number_or_explain_the_columns(line):
    assert ratings(read(HEADER, line, LEAKS, SEIZES)) == BOTH


def test_legend_under_the_table():
    legend = ["", "|Severity scale", "|Hazardous|Injury|10", "|Minor|Annoys|2"]
    reading = read(HEADER, LEAKS, SEIZES, *legend)
    assert ratings(reading) == BOTH
    assert "legend" in said(reading, "5:5")


def test_legend_that_runs_down_the_rating_columns():
    legend = [f"||Harm {n}|{n}|Often {n}|{n}|{n}" for n in range(5, 0, -1)]
    assert ratings(read(HEADER, LEAKS, SEIZES, "", *legend)) == BOTH


def test_legend_above_and_beside_the_table():
    reading = read(
        "Rating|Severity|Occurrence|Detection",
        "1|None|Never|Certain",
        "",
        HEADER + "||Severity|Criteria",
        LEAKS + "||10|Injury",
        SEIZES + "||9|Damage",
        "|||||||||8|Stop",
    )
    assert ratings(reading) == BOTH
    assert all(not row.actions and not row.extra for row in rows(reading))
    assert "beside the table" in said(reading, "J:J")


def test_legend_with_some_levels_only():
    legend = [
        "",
        "|||Severity||Occurrence|Detection",
        *(f"|Level|Harm|{n}|Often|{n}|{n}" for n in (10, 7, 1)),
    ]
    assert ratings(read(HEADER, LEAKS, *legend, SEIZES)) == BOTH


def test_legend_that_touches_the_table_gives_no_ratings_after_actions():
    reading = read(HEADER + "|Action|Severity", *(f"{LEAKS}|Fix|{n}" for n in range(5, 0, -1)))
    assert {row.ratings_after for row in rows(reading)} == {(None, None, None)}


def test_effects_worded_as_grades_do_not_take_the_place_of_severity():
    (row,) = rows(read("Failure mode|Effect|Severity|O|D", "Leaks|Minor|3|2|2"))
    assert (row.effect, row.ratings) == ("Minor", (3, 2, 2))


def test_other_sheets_are_passed_over_by_name():
    legend = sheet("Effect|Criteria: severity of effect|Ranking", "Hazard|Injury|10", name="Scales")
    form = sheet(HEADER, "|||||||0", "|||0||0|0|0", name="Blank")
    reading = read_sheets(legend, sheet(HEADER, LEAKS), form, sheet(HEADER, SEIZES, name="Fans"))
    assert ratings(reading) == BOTH
    assert "no FMEA header" in said(reading, "Scales")
    assert "empty form" in said(reading, "Blank")


def test_a_summary_of_other_sheets_is_not_counted_twice():
    def part(name, *ids):
        return sheet("ID|" + HEADER, *(f"{key}|{LEAKS}" for key in ids), name=name)

    sheets = part("Top", "P1", "F1"), part("Pumps", "P1", "P2"), part("Fans", "F1", "F2")
    assert len(rows(read_sheets(*sheets))) == 4
    assert "summary" in said(read_sheets(*sheets), "Top")
    assert len(rows(read_sheets(*sheets, sheets={"": True}))) == 6
    assert len(rows(read_sheets(*(part(name, "R1", "R2") for name in "ABC")))) == 6


def test_a_short_list_of_top_risks_is_not_counted_twice():
    top = sheet("Failure mode|S|O|D|RPN", "Seizes|6|2|5|60", name="Top")
    assert ratings(read_sheets(sheet(HEADER, LEAKS, SEIZES), top)) == BOTH


def test_numbered_lists_are_text_and_numbered_ratings_are_numbers():
    reading = read(
        "Failure mode|Effect|Cause|Severity|Occurrence|Detection|Action",
        "1. Leaks|1) Wet floor|1 - Worn seal|8 - Stops the line|3 - Monthly|2 - Gauge|1. Change it",
    )
    (row,) = rows(reading)
    assert (row.failure_mode, row.effect, row.cause) == (
        "1. Leaks",
        "1) Wet floor",
        "1 - Worn seal",
    )
    assert (row.ratings, row.actions[0].text) == ((8, 3, 2), "1. Change it")


def test_rated_rows_are_not_taken_for_totals_or_signatures():
    reading = read(
        "Failure mode|S|O|D|Notes", "Total failure|8|3|2", "Seizes|6|2|5|Approved by: Design"
    )
    assert ratings(reading) == BOTH


def test_a_sheet_of_rating_criteria_is_no_worksheet():
    legend = sheet(
        "Effect|Criteria: Severity of Effect|Rank|Likelihood of Failure|Criteria: Occurrence of Cause",
        "Failure to meet safety rules|Potential failure mode affects safe use|ten|High|No known cause",
        name="Scales",
    )
    assert len(read_sheets(sheet(HEADER, LEAKS), legend).worksheets) == 1


def test_hidden_columns_are_read_and_said():
    reading = read_sheets(sheet(HEADER, LEAKS, hidden_columns=frozenset({6})))
    assert ratings(reading) == [(8, 3, 2)]
    assert "hidden" in said(reading, "G:G")


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        (datetime.date(2025, 3, 4), "is a date"),
        ("04/03/2025", "is a date"),
        (7.5, "not a whole number"),
        ("7,5", "not a whole number"),
        ("3/4", "not a rating"),
        ("7-8", "not a rating"),
        ("7\n8", "not a rating"),
        ("8 (plant)\n5 (user)", "not a rating"),
        ("4 - plant, 9 - user", "not a rating"),
        (True, "not a rating"),
        (11.0, "off the scale"),
        (0.0, "off the scale"),
        (Broken("#REF!"), "#REF!"),
        (Broken(), "no stored result"),
    ],
)
def test_a_bad_rating_is_named_and_left_unrated(cell, cause):
    reading = read(HEADER, SEIZES, ["Pump", "Leaks", "Wet", cell, "Seal", "3", "2"])
    assert ratings(reading)[1] == (None, 3, 2)
    assert cause in said(reading, "D3")


@pytest.mark.parametrize(
    "text", ["8.0", "8,0", "8 - High", "8 High", "High (8)", "８", "08", "8: 1 in 50", "8점"]
)
def test_ratings_as_text(text):
    assert ratings(read(HEADER, f"Pump|Leaks|Wet|{text}|Seal|3|2")) == [(8, 3, 2)]


def test_letters_wait_for_their_direction():
    lines = ("Failure mode|Severity|Probability", "Leaks|I|A", "Seizes|III|D")
    assert ratings(read(*lines)) == [(None, None, None)] * 2
    assert "--letters" in said(read(*lines), "B2")
    assert dict(rows(read(*lines))[1].extra) == {"Severity": "III", "Probability": "D"}
    assert ratings(read(*lines, letters="a-worst")) == [(4, 5, None), (2, 2, None)]
    assert ratings(read(*lines, letters="a-best")) == [(1, 1, None), (3, 4, None)]


def test_words_wait_for_their_numbers():
    lines = ("Failure mode|Severity|Occurrence|Detection", "Leaks|High|low|Low")
    assert "--rating" in said(read(*lines), "D2")
    assert ratings(read(*lines, ratings={"High": 3, "Low": 1})) == [(3, 1, 1)]


def test_reversed_scale():
    lines = ("Failure mode|S|O", "Leaks|1 - Catastrophic|2", "Seizes|4 - Minor|3")
    assert "--reversed" in said(read(*lines), "B2")
    assert ratings(read(*lines, scale=4, reversed=("severity",))) == [(4, 2, None), (1, 3, None)]


def test_action_priority_needs_a_scale_of_ten():
    low = "Leaks|4|4|4"
    for header, overrides, priority in [
        ("Failure mode|S|O|D", {}, None),
        ("Failure mode|S|O|D", {"scale": 10}, "L"),
        ("Failure mode|S (1-10)|O|D", {}, "L"),
    ]:
        (worksheet,) = read(header, low, **overrides).worksheets
        assert worksheet.action_priority(worksheet.rows[0].ratings) == priority


def test_the_files_scores_are_checked():
    reading = read(HEADER + "|AP", "Pump|Leaks|Wet|9|Seal|6|5|200|L", "Fan|Seizes||||||0")
    assert said(reading, "H2") == "the file says 200, but 9 × 6 × 5 is 270"
    assert "gives H" in said(reading, "I2")
    assert len(reading.warnings) == 2


def test_ragged_csv_rows_never_give_shifted_ratings():
    lines = [
        "Failure mode,Cause,S,O,D,Notes",
        "Leaks,Seal,8,3,2,",
        "Cracks,Frost, ice,7,4,2,",
        "Seizes,Dry,6,2,5,a, b",
    ]
    reading = read_file("\n".join(lines).encode())
    assert ratings(reading) == [(8, 3, 2), (None, None, None), (6, 2, 5)]
    assert "7 fields" in said(reading, "G3") and "7 fields" in said(reading, "G4")


@pytest.mark.parametrize(
    ("encoding", "header", "mode"),
    [
        (
            "cp1250",
            "Mod de defectare|Cauză|Gravitate|Frecvenţă|Detecţie",
            "Scurgere la îmbinări şi flanşă",
        ),
        (
            "cp1250",
            "Możliwa awaria|Przyczyna|Dotkliwość|Prawdopodobieństwo|Wykrywalność",
            "Pęknięcie",
        ),
        ("cp1252", "Mode de défaillance|Cause|Gravité|Fréquence|Détection", "Déréglé"),
        ("cp1252", "Modo de Falha|Causa|Severidade|Ocorrência|Detecção", "Corrosão"),
        ("gbk", "失效模式|原因|严重度|频度|探测度", "泄漏"),
        ("cp949", "고장형태|원인|심각도|발생도|검출도", "누유"),
        ("utf-16", "Fehlerart|Ursache|B|A|E", "Überhitzt"),
    ],
)
def test_code_pages(encoding, header, mode):
    reading = read_file(csv_bytes(header, f"{mode}|x|8|3|2", separator=";", encoding=encoding))
    assert [(row.failure_mode, row.ratings) for row in rows(reading)] == [(mode, (8, 3, 2))]


def test_owner_and_date_in_one_cell():
    header = "Failure mode|S|Action|Responsibility & Target Date|Status"
    reading = read(
        header,
        "A leak|8|Fix|Quality, 01/02/2025|In progress",
        "A crack|8|Fix|Design (25/03/2025)|Closed",
        "Rust|8|None|N/A",
    )
    assert [(a.owner, str(a.due), a.status) for row in rows(reading) for a in row.actions] == [
        ("Quality", "2025-02-01", "in_progress"),
        ("Design", "2025-03-25", "done"),
    ]
    unsure = read(header, "A leak|8|Fix|Quality, 01/02/2025")
    assert rows(unsure)[0].actions[0].due is None
    assert "--date-order" in said(unsure, "D2")


def test_criticality_worksheet():
    header = "Item|Failure mode|Severity class|Failure effect probability (β)|Failure mode ratio (α) %|Failure rate λp (FPMH)|Operating time (t)|Failure mode criticality Cm"
    reading = read(header, "Relay|Open|II|1|60|2,5|1000|0,0015", "|Short|III|0,5|40")
    numbers = [
        (r.effect_probability, r.mode_ratio, r.failure_rate, r.operating_time)
        for r in rows(reading)
    ]
    assert numbers == [(1, 0.6, 2.5e-6, 1000), (0.5, 0.4, 2.5e-6, 1000)]
    assert reading.worksheets[0].kind == "fmeca"


def test_failure_rates_with_no_unit_are_not_guessed():
    lines = ("Failure mode|Effect|λ|α|β|t", "Open|Stop|25|1|1|10")
    assert rows(read(*lines))[0].failure_rate is None
    assert "--rate-unit" in said(read(*lines), "C:C")
    assert rows(read(*lines, rate_unit="fit"))[0].failure_rate == pytest.approx(25e-9)


def test_header_rows_and_columns_can_be_given():
    lines = ("Logo", "Vika|Syy|Vakavuus|Esiintyvyys|Löydettävyys", "Vuoto|Tiiviste|8|3|2")
    with pytest.raises(NoWorksheet, match="--header-rows"):
        read(*lines)
    columns = {
        "A": "failure_mode",
        "FMEA!C": "severity",
        "esiintyvyys": "occurrence",
        "E": "detection",
    }
    assert ratings(read(*lines, header_rows={"": (2, 2)}, columns=columns)) == [(8, 3, 2)]
    with pytest.raises(InputError, match="only one column"):
        read(HEADER, LEAKS, columns={"D": "severity", "F": "severity"})


@pytest.mark.parametrize(
    "lines",
    [
        ("Name|Price", "Bolt|3"),
        ("Part|Quantity|Failure rate", "Relay|2|0.1"),
        ("Time|Failure mode|State", "120|Wear|failed"),
        ("Severity|Occurrence|Detection|AP", "1|1|1|L"),
        (HEADER,),
    ],
)
def test_files_with_no_fmea_rows(lines):
    with pytest.raises(NoWorksheet):
        read(*lines)


def test_a_row_that_only_the_summary_has_is_named():
    def part(name, *ids):
        return sheet("ID|" + HEADER, *(f"{key}|{LEAKS}" for key in ids), name=name)

    others = part("Pumps", "P1", "P2"), part("Fans", "F1", "F2")
    reading = read_sheets(part("Top", "P1", "F1", "X9"), *others)
    assert "X9" in said(reading, "Top!4:4") and not said(reading, "Top!2:2")


def test_a_worst_case_first_row_with_a_second_cause_is_no_help_row():
    header = "Failure mode|S|Cause|O|D|Action|S|O|D"
    reading = read(header, "Bursts|10|Frost|10|10|None known|10|10|10", "|10|Rust|2|3")
    assert ratings(reading) == [(10, 10, 10), (10, 2, 3)]


def test_labels_split_over_rows_with_a_list_beside_them():
    reading = read(
        "Potential|Potential|S|Potential|P|D|R.||Status list",
        "Failure|Effect(s) of|e|Cause(s) /|r|e|P.||Open|3",
        "Mode|Failure|v|of Failure|o|t|N.||Closed|7",
        "||||b",
        "Leaks|Wet floor|8|Worn seal|3|2|48",
    )
    assert (
        " ".join(roles(reading)[:7])
        == "failure_mode effect severity cause occurrence detection rpn"
    )
    assert ratings(reading) == [(8, 3, 2)]


@pytest.mark.parametrize(
    "first",
    [
        "Process 1|Failure A|Effect A||Cause A",
        "Pump|Bursts|Injury|8\n6|Frost|3\n2|2\n2",
        "FM-01|Bursts|Injury||Frost",
        "Login|List is empty|How to pay?|8|Enter key stuck|3|2|48",
    ],
)
def test_a_first_row_that_resembles_labels_or_help_is_a_row(first):
    reading = read(HEADER, first, LEAKS, SEIZES)
    assert [row.row for row in rows(reading)] == [2, 3, 4] and ratings(reading)[1:] == BOTH


def test_of_two_columns_for_one_rating_the_other_is_named():
    reading = read(
        "Failure mode|Severity|Cost severity|Frequency|Occurrence score", "Leaks|8|2|0.001|3"
    )
    assert ratings(reading) == [(8, 3, None)] and "could be" in said(reading, "C:C")


def test_a_short_csv_row_whose_ratings_slid_left_is_unrated():
    data = csv_bytes(
        "Failure mode|Effect|Cause|S|O|D|RPN", "Leaks|Wet|Seal|8|3|2|48", "Hums|Bolt|4|2|1|8"
    )
    assert ratings(read_file(data)) == [(8, 3, 2), (None, None, None)]


def test_ratings_labelled_as_new_may_stand_left_of_the_first_ones():
    (row,) = rows(
        read("New Det|New Occ|New Sev|Action|Det|Occ|Sev|Failure mode", "1|2|7|Fix|3|4|8|Leaks")
    )
    assert (row.ratings, row.ratings_after) == ((8, 4, 3), (7, 2, 1))


def test_a_long_csv_row_whose_ratings_slid_right_is_unrated():
    data = b"Failure mode,S,O,D,Cost\nLeaks,8,3,2,50\nLeaks at joints 1,2,8,3,2,50"
    assert ratings(read_file(data)) == [(8, 3, 2), (None, None, None)]


def test_columns_named_like_those_of_our_own_workbook_are_kept():
    (row,) = rows(read(f"No.|{HEADER}|Risk level", f"7|{LEAKS}|Amber"))
    assert (row.reference, row.extra) == ("7", (("Risk level", "Amber"),))


def test_an_rpn_with_no_ratings_is_kept_and_said():
    reading = read("Failure mode|Effect|RPN", "Leaks|Wet|120")
    assert rows(reading)[0].extra == (("RPN", "120"),) and "--column" in said(reading, "C:C")


def test_a_third_group_of_ratings_is_named():
    reading = read("Failure mode|S|O|Action|S|O|Action|S|O", "Leaks|8|5|Fix|8|3|More|8|1")
    assert "could be “Occurrence”" in said(reading, "I:I")


def test_a_second_table_beside_the_first_is_not_its_ratings_after_actions():
    reading = read("Failure mode|S|O|D||Failure mode|S|O|D", "Leaks|8|3|2||Seizes|6|2|5")
    assert not rows(reading)[0].actions and "beside the table" in said(reading, "F:F")


def test_an_empty_row_inside_the_header():
    reading = read("Failure mode|Cause|Initial rating", "", "||S|O|D", "Leaks|Seal|8|3|2")
    assert ratings(reading) == [(8, 3, 2)]


def test_modes_listed_under_an_effect_on_their_left_share_it():
    lines = ("Item|Effect|S|Failure mode|Cause|O|D", "Pump|Wet|8|Leaks|Seal|3|2")
    found = rows(read(*lines, "|||Cracks|Frost|2|5", "Fan|||Hums|Bolt|1|1"))
    assert [(row.effect, row.ratings[0]) for row in found] == [("Wet", 8), ("Wet", 8), ("", None)]


def test_hidden_rows_are_read_and_said():
    reading = read_sheets(sheet(HEADER, LEAKS, SEIZES, hidden_rows=frozenset({2})))
    assert ratings(reading) == BOTH and "hidden" in said(reading, "3:3")


def test_a_narrow_sheet_with_a_like_failure_of_another_item_is_no_summary():
    other = sheet("Item|Failure mode|S|O|D", "Compressor|Leaks|8|3|2", name="Air")
    assert len(rows(read_sheets(sheet(HEADER, LEAKS, SEIZES), other))) == 3


def test_a_copy_of_a_sheet_is_read_and_said():
    reading = read_sheets(sheet(HEADER, LEAKS), sheet(HEADER, LEAKS, name="Copy"))
    assert len(rows(reading)) == 2 and "count twice" in said(reading, "Copy")


@pytest.mark.parametrize("status", ["Done 50%", "Termin offen", "Realizacja", "Complete: partly"])
def test_an_unfinished_action_is_never_done(status):
    reading = read("Failure mode|S|Action|Status", f"Leaks|8|Fix|{status}")
    assert rows(reading)[0].actions[0].status == "open" and said(reading, "D2")


@pytest.mark.parametrize(
    ("labels", "rate", "hours"),
    [
        ("λ (x10^-6/h)|Operating time (s)", 2e-9, 2),
        ("λ (10^-4 /h)|Operating time (cycles)", 2e-7, None),
        ("Failure rate per demand|Betriebszeit (Tage)", None, 172_800),
        ("Mode failure rate (FIT)|Operating time (1000 h)", None, None),
    ],
)
def test_units_of_rates_and_times(labels, rate, hours):
    (row,) = rows(read(f"Failure mode|α|{labels}", "Open|0.5|0.002|7200"))
    assert (row.failure_rate, row.operating_time) == (rate, hours)
