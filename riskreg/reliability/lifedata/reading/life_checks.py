"""Columns of a life-data table that would change the answer if they were misread or passed over."""

import re
from collections.abc import Iterator

from riskreg.documents.tables import Cell, Note, Table
from riskreg.errors import InputError
from riskreg.i18n import Message, _
from riskreg.reliability.lifedata.reading import columns, status
from riskreg.reliability.lifedata.reading.life_columns import (
    HEAD_COUNT_WORDS,
    STRESS,
    VAGUE_COUNTS,
)
from riskreg.reliability.lifedata.reading.values import NO, YES, word

_COUNT_LIKE = re.compile(r"(number|no|num|nr|#) of .*|#|amount|wt|number|numar|nombre")
_MEASURED = re.compile(r"(weight|freq\w*)\W*[(\[]", re.IGNORECASE)
_INSPECTED = frozenset(("inspection", "inspected", "readout"))
_STATES = {"status", "failed", "suspended"}


def _unread(table: Table) -> Iterator[tuple[int, str, set[Cell]]]:
    labels = dict(table.other_columns)
    if "end_date" in table.columns and "in_service" not in table.columns:  # such as "removed"
        labels[table.columns["end_date"]] = table.labels["end_date"]
    for column, label in labels.items():
        yield column, label, set(columns.other_cells(table, column)) - {None}


def is_no_count(table: Table) -> bool:
    """Whether a column taken for counts holds serial numbers, or a measure such as kg or Hz."""
    label = table.labels.get("count", "")
    if _MEASURED.match(label):
        return True
    if word(label) not in VAGUE_COUNTS:
        return False
    texts = [word(cell) for cell in columns.cells(table, "count")]
    if not all(text.isdecimal() or not text for text in texts):
        return True
    numbers = [int(text or 0) for text in texts]
    if len(numbers) > 2 and numbers == list(range(1, len(numbers) + 1)):
        return True
    if len(numbers) <= 4 or len(set(numbers)) < len(numbers):
        return False
    return numbers == sorted(numbers) or max(numbers) < 2 * min(numbers)


def refuse_what_is_missed(table: Table) -> None:
    if "entry" in table.columns and any(
        c not in (None, 0, "0") for c in columns.cells(table, "entry")
    ):
        message = _("units that entered the study late (left truncation) are not supported")
        raise InputError(message, table.sheet.where(column=table.columns["entry"]))
    for key in ("start", "end"):
        if "censored" in word(table.labels.get(key, "")).split():
            message = _(
                "give the kind of censoring in a column “status”, as F, S, left or interval"
            )
            raise InputError(message, table.sheet.where(column=table.columns[key]))
    if "failed" in table.columns and not table.columns.keys() & {"suspended", "status"}:
        for column, label in table.other_columns.items():
            if HEAD_COUNT_WORDS & set(word(label).split()):
                message = _(
                    "in place of “%(label)s”, give a column “suspended”: the units last seen "
                    "working at each time, each counted once"
                )
                raise InputError(message % {"label": label}, table.sheet.where(column=column))
    if not table.columns.keys() & {*_STATES, "end", "failure_date"}:
        _refuse_unread_states(table)


def _refuse_unread_states(table: Table) -> None:
    for column, label, cells in _unread(table):
        words = set(map(word, cells))
        coded = len(words) > 1 and words <= YES | NO | status.WORDS.keys()
        if coded or any(len(w) > 5 and status.WORDS.get(w) == status.SUSPENDED for w in words):
            message = _(
                "“%(label)s” may say which units failed; label it “status” (--column "
                "status=LABEL), or remove it"
            )
            raise InputError(message % {"label": label}, table.sheet.where(column=column))


def doubts(table: Table) -> Iterator[Note]:
    """Warnings, where the reading is the likelier of two."""
    keys, labels = table.columns.keys(), table.labels
    for column, label, cells in _unread(table):
        where, name = table.sheet.where(column=column), word(label)
        if "count" not in keys and _COUNT_LIKE.fullmatch(name):
            yield Note(where, Message("not read; if it counts units, label it “count”"))
        elif len(cells) > 1 and set(name.split()) & {*STRESS.words.split(), "humidity"}:
            yield Note(where, Message("this stress varies too, and is left out of the fit"))
    if "start" not in keys and _INSPECTED & set(word(labels.get("time", "")).split()):
        text = Message("read as exact times; for inspections, add a column “last seen working”")
        yield Note(table.sheet.where(column=table.columns["time"]), text)
    spell = {"start", "begin"} & set(word(labels.get("start", "")).split())
    if spell and "end" in keys and keys & _STATES and "count" not in keys:
        text = Message("read as “last seen working”; for times in service, give one column “time”")
        yield Note(table.sheet.where(column=table.columns["start"]), text)
