"""Refuses life-data tables that would give a wrong answer however they were read."""

from collections.abc import Iterator

from riskreg.documents.tables import Table, text_of
from riskreg.documents.tables.measures import is_unit_column
from riskreg.errors import InputError
from riskreg.i18n import _
from riskreg.reliability.lifedata.parsing import columns, status
from riskreg.reliability.lifedata.parsing.values import NO, YES, word
from riskreg.reliability.lifedata.units import life_unit

# Beside numbers of failures, these may be running totals or withdrawals: a guess would be wrong.
_HEAD_COUNTS = (
    "inspected tested risk survivors surviving survived working remaining sample population"
)
_RUNNING_TOTALS = "cumulative cumulated cum % percent percentage fraction share rate"
Refusal = tuple[int, str]  # the column, and why


def refuse_what_is_missed(table: Table) -> None:
    for column, why in (*_unsupported(table), *_unread_states(table)):
        raise InputError(why, table.sheet.where(column=column))


def _has(label: str, words: str) -> bool:
    return not set(words.split()).isdisjoint(word(label).split())


def _unsupported(table: Table) -> Iterator[Refusal]:
    at, labels = table.columns, table.labels
    if any(cell not in (None, 0, "0") for cell in columns.cells(table, "entry")):
        yield (
            at["entry"],
            _("units that entered the study late (left truncation) are not supported"),
        )
    if _has(labels.get("suspended", ""), "left interval"):
        why = _("give the kind of censoring in a column “status”, as F, S, left or interval")
        yield at["suspended"], why
    for key in ("failed", "suspended", "count"):
        if _has(labels.get(key, ""), _RUNNING_TOTALS):
            yield (
                at[key],
                _("give the number of units at each time, not a running total or a share"),
            )
    if "failed" in at and not at.keys() & {"suspended", "status"}:
        for column, label in table.other_columns.items():
            if _has(label, _HEAD_COUNTS):
                why = _(
                    "in place of “%(label)s”, give a column “suspended”: the units last seen "
                    "working at each time, each counted once. If the failures were found at "
                    "inspections, add “last seen working”, with 0 for a unit's first inspection"
                )
                yield column, why % {"label": label}


def _unread_states(table: Table) -> Iterator[Refusal]:
    at, unread = table.columns, dict(table.other_columns)
    if at.keys() & {*status.COLUMNS, "end", "failure_date"}:
        return
    if "end_date" in at and "in_service" not in at:  # such as "removed", with yes and no
        unread[at["end_date"]] = table.labels["end_date"]
    for column, label in unread.items():
        words = set(map(word, set(columns.other_cells(table, column)))) - {""}
        coded = len(words) > 1 and words <= YES | NO | status.WORDS.keys()
        if coded or any(len(w) > 3 and status.WORDS.get(w) == status.SUSPENDED for w in words):
            why = _(
                "“%(label)s” may say which units failed; label it “status” (--column "
                "status=LABEL), or remove it"
            )
            yield column, why % {"label": label}
    watched = "seen as observation observed suspension censor censoring report"
    if "time" not in at and _has(table.labels.get("end_date", ""), watched):
        why = _("nothing says which units failed; add a column “failure date” or “status”")
        yield at["end_date"], why


def units_in_column(table: Table, column: int) -> set[str]:
    """The units of time that a column such as "unit" gives the rows."""
    if not is_unit_column(table.other_columns[column]):
        return set()
    cells = set(columns.other_cells(table, column)) - {None}
    units = {life_unit(text_of(cell)) for cell in cells}
    return set() if "other" in units else units
