"""Each rule of the table has an example that it matches, and a near miss that it must not.

Where a rule goes by shape and not by words, the words are Finnish, which no list has.
"""

import dataclasses
import itertools
from collections.abc import Iterator

import pytest

from riskreg.documents.tables import Book
from riskreg.fmea.parsing import Overrides, survey
from riskreg.fmea.parsing.skipping import Footers, rules
from riskreg.fmea.parsing.skipping.body import Match
from riskreg.fmea.parsing.tables import find_tables
from tests.fmea.parsing.sheets import HEADER, sheet

ROWS = (
    "Pump|Leaks|Wet floor|8|Worn seal|3|2|48",
    "Fan|Seizes|No draught|6|Dry bearing|2|5|60",
    "Fan|Hums|Noise|4|Loose bolt|1|2|8",
)
TABLE = (HEADER, *ROWS)
TWICE_RATED = "Failure mode|Effect|S|Cause|O|D|Action|New S|New O|New D"
FMECA = "Item|Failure mode|Effect|Failure rate|Operating time"


def under(*lines):
    return [(*TABLE, *lines)]


def first(line):
    return [(HEADER, line, *ROWS)]


def with_ids(*ids):
    return (f"ID|{HEADER}", *(f"{key}|Pump|Leak {key}|Wet floor|8|Seal|3|2|48" for key in ids))


def paged(line):
    return [("Kone 7|Tehdas", *TABLE, line, *TABLE)]


# By rule: the sheets of an example, and those of a counter-example.
CASES = {
    "legend-down": (
        under("", "Severity|Meaning", "3|Injury", "2|Repair", "1|Nuisance"),
        [("Failure mode|Severity|Effect", "Leaks|1|Wet", "Seizes|2|Stops", "Bursts|3|Injury")],
    ),
    "legend-across": (
        under("", "Rating|1|2|3", "Severity|Nuisance|Repair|Injury"),
        under("", "Rating|3|1|2", "Severity|Nuisance|Repair|Injury"),
    ),
    "rating-ranges": (
        [("Effect|S|Cause|O|D|AP", "Very high|9-10|Often|8-10|7-10|H")],
        [("Effect|S|Cause|O|D|AP", "Fire|9-10|Short circuit|3|4|H")],
    ),
    "risk-levels": (
        [("Risk|Severity|Probability|Action", "High|4|4|Stop", "Low|1|1|Accept")],
        [("Risk|Severity|Probability|Action", "Late parts|4|4|Reorder", "Flood|1|1|Insure")],
    ),
    "unused-line": (under("-|-|-|0|-|0|0|0"), under("-|Sticks|-|0|-|0|0|0")),
    "preset-ratings": (under("|||1||1|1|1"), under("|||1|Dust|1|1|1")),
    "units": (
        [(FMECA, "|||FIT", "Pump|Leaks|Wet floor|500|100")],
        [(FMECA, "Fan|Hums|Noise|20 FIT|100 h", "Pump|Leaks|Wet floor|500 FIT|100 h")],
    ),
    "column-numbers": (first("1|2|3|4|5|6|7|8"), first("|||1||2|3")),
    "sample-row": (
        [(TWICE_RATED, "Vika|Seuraus|10|Syy|10|10|Toimi|10|10|10", "Leaks|Wet|8|Seal|3|2")],
        [(TWICE_RATED, "Vika|Seuraus|10|Syy|10|10|Toimi|10|10|10", "||10|Seal|3|2")],
    ),
    "instructions": (
        first("Mikä osa?|Mikä vika?|Mitä seuraa?||Miksi?"),
        first("Valve|Sticks|No flow||Dirt?"),
    ),
    "explanations": (
        first("Osa|Vika|Seuraus|Kuinka paha|Syy|Kuinka usein"),
        first("Valve|Sticks|No flow|unknown|Dirt"),
    ),
    "legend-in-table": (
        under("", "Severity", "|Someone is hurt||10", "|Nobody notices||1"),
        under("", "Valve|Sticks|No flow||Scale"),
    ),
    "repeated-title": (paged("Kone 7|Tehdas"), paged("Valve|Sticks")),
    "footer": (under("Approved by: quality manager"), under("Printer|Page 2|Lost text||Paper jam")),
    "totals": (under("Yhteensä|||18||6|9|116"), under("Yhteensä|||18||6|9|117")),
    "list-of-levels": (
        under("", *(f"|Taso|Haitta|{n}" for n in (10, 7, 4, 1))),
        under("", *(f"Valve|Sticks {n}|No flow|{n}|Dirt" for n in (10, 7, 4, 1))),
    ),
    "rated-block": (under("", "|Sticks||5||2"), under("", "|Sticks||5")),
    "table-of-figures": (
        under("", "|1-50|Pieni", "|51-100|Suuri"),
        under("", "Server|404|No page||Bad link"),
    ),
    "unrated-failure": (
        under("", "Valve|Sticks|No flow|unknown|Dirt"),
        under("", "Valve|Sticks||unknown"),
    ),
    "footer-block": (
        under("", "|Laatinut ______", "|Lomake QF-12"),
        under("", "|Sticks", "|Laatinut ______"),
    ),
    "partly-rated-table": (
        [(HEADER, "Valve|Sticks|No flow||Dirt", *ROWS, "", "Valve|Jams||unknown")],
        under("", "Valve|Jams||unknown"),
    ),
    "words-for-ratings": (under("", "Laatija|||Johtaja"), under("", "Valve|Jams||n/a")),
    "distant-text": (under("", "", "||Luottamuksellinen"), under("", "||Slippery floor")),
    "doubtful-block": (under("", "|Laatija|||Johtaja"), under("|Sticks|||Dirt")),
    "summary-by-id": (
        [with_ids("A1", "A2"), with_ids("B1", "B2"), with_ids("A1", "B2")],
        [with_ids("A1", "A2"), with_ids("B1", "B2"), with_ids("A1", "A2")],
    ),
    "extract": (
        [TABLE, ("Failure mode|S|O|D", "Leaks|8|3|2")],
        [TABLE, ("Failure mode|S|O|D", "Leaks|9|3|2")],
    ),
}


def reading(sheets):
    named = (sheet(*lines, name=f"Sheet{n}") for n, lines in enumerate(sheets))
    return survey(Book("test.xlsx", "xlsx", tuple(named)), Overrides())


def matches(monkeypatch, name, sheets):
    """Whether the rule matches anything while the whole table of rules reads the sheets."""
    (rule,), found = (rule for rule in rules.RULES if rule.name == name), []

    def watched(*args):
        result = rule.test(*args)
        result = list(result) if isinstance(result, Iterator) else result
        each = result if isinstance(result, list) else [result]
        found.extend(one.rows if isinstance(one, Match) else one for one in each)
        return result

    spy = dataclasses.replace(rule, test=watched)
    monkeypatch.setattr(rules, "RULES", [spy if r is rule else r for r in rules.RULES])
    reading(sheets)
    return any(found)


def test_every_rule_has_its_cases():
    assert [rule.name for rule in rules.RULES] == list(CASES)


def test_the_table_lists_each_class_of_rule_together():
    classes = [kind for kind, _rules in itertools.groupby(rules.RULES, type)]
    assert classes == rules.Rule.__subclasses__()


@pytest.mark.parametrize("name", CASES)
def test_a_rule_matches_its_example(monkeypatch, name):
    assert matches(monkeypatch, name, CASES[name][0])


@pytest.mark.parametrize("name", CASES)
def test_a_rule_does_not_match_its_counter_example(monkeypatch, name):
    assert not matches(monkeypatch, name, CASES[name][1])


@pytest.mark.parametrize("name", CASES)
def test_without_the_rule_its_example_reads_differently(monkeypatch, name):
    with_rule = reading(CASES[name][0])
    monkeypatch.setattr(rules, "RULES", [rule for rule in rules.RULES if rule.name != name])
    assert reading(CASES[name][0]) != with_rule


def test_the_released_class_still_answers():
    lines = (*TABLE, "Total|||18||6|9|116", "", "Laatija|||Johtaja")
    (table,) = find_tables(sheet(*lines), Overrides(), [])
    footers = Footers(table, [1, 2, 3, 4, 6])
    assert (list(footers.totals()), list(footers.tails({}))) == ([4], [[6]])
    assert footers.is_footer(table.sheet.rows[4]) and not footers.is_title_again(4)
