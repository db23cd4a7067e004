"""Warnings about a life-data table that could be read in two ways."""

from collections.abc import Iterator, Sequence

from riskreg.documents.tables import Note, Table
from riskreg.i18n import Message
from riskreg.reliability.lifedata.parsing import columns
from riskreg.reliability.lifedata.parsing.life_columns import ROLES
from riskreg.reliability.lifedata.parsing.life_rows import LifeRow, RowReader
from riskreg.reliability.lifedata.parsing.values import word

_INSPECTED = frozenset(("inspection", "inspected", "readout"))
_IDENTIFIERS = frozenset(("id", "serial", "sn", "tag", "asset"))
Doubt = tuple[int, str]  # the column, and the warning


def doubts(table: Table, reader: RowReader, rows: Sequence[LifeRow]) -> Iterator[Note]:
    found = [d for column in table.other_columns for d in _of_unread(table, reader, column)]
    found += [*_of_times(table, reader, rows), *_of_codes(table, reader, rows)]
    return (Note(table.sheet.where(column=column), warning) for column, warning in found)


def _of_unread(table: Table, reader: RowReader, column: int) -> Iterator[Doubt]:
    name, cells = word(table.other_columns[column]), columns.other_cells(table, column)
    words, different = set(name.split()), set(cells)
    if "count" not in table.columns and columns.may_count(table, column):
        yield column, Message("not read; if it counts units, label it “count”")
    elif len(different) < 2:
        return
    elif words & {*ROLES["stress"].words.split(), "humidity"}:
        yield column, Message("this stress varies too, and is left out of the fit")
    elif words & _IDENTIFIERS:
        if len(different - {None}) < len(cells) - cells.count(None) and not reader.dated:
            yield column, Message(
                "a unit has several rows; each is read as a life from new, which is wrong for the "
                "ages of a repaired unit"
            )  # fmt: skip
    elif not reader.tells_states and (None in different or len(different) < len(cells)):
        yield column, Message(
            "not read, so every unit counts as failed; if it says which failed, name it "
            "(--column status=LABEL)"
        )  # fmt: skip
    elif name in ROLES["time"].labels.split(", ") and not reader.dated:
        yield column, Message("not read; if these are the times, name it (--column time=LABEL)")


def _of_times(table: Table, reader: RowReader, rows: Sequence[LifeRow]) -> Iterator[Doubt]:
    at, labels = table.columns, table.labels
    inspected = _INSPECTED & set(word(labels.get("time", "")).split())
    grouped = reader.counted and "time" in at and all(r.lower == r.upper for r in rows)
    if "start" not in at and (inspected or grouped):
        text = Message("read as exact times; for inspections, add a column “last seen working”")
        yield at["time"], text
    if reader.exact_among_intervals:
        text = Message(
            "failures with nothing here were read as exact; write 0 for one found at the first "
            "inspection. Rows: %(rows)d",
            rows=reader.exact_among_intervals,
        )
        yield at["start"], text
    if reader.counted and "suspended" not in at:
        text = Message("only failures are counted; add any units still working as “suspended”")
        yield at["failed"], text
    spell = {"start", "begin"} & set(word(labels.get("start", "")).split())
    if spell and reader.states and "count" not in at:
        text = Message("read as “last seen working”; for times in service, give one column “time”")
        yield at["start"], text
    if reader.dated and not reader.tells_states and "end_date" in at:
        text = Message("every removal was read as a failure; if some were not, add “status”")
        yield at["end_date"], text


def _of_codes(table: Table, reader: RowReader, rows: Sequence[LifeRow]) -> Iterator[Doubt]:
    if not reader.states:
        return
    for key in {"failed", "suspended"}.intersection(reader.unused):
        if any(word(c).isdecimal() and int(word(c)) > 1 for c in set(columns.cells(table, key))):
            yield table.columns[key], Message("not read; if it counts units, label it “count”")
    # A test ends with its survivors at one time. Failures piled up there suggest swapped codes.
    longest = max(row.lower for row in rows)
    last = [row for row in rows if row.lower == longest]
    piled_up = all(row.upper == longest for row in last) and sum(r.units for r in last) >= 3
    coded = all(text.isdecimal() for text, _state in reader.states.seen)
    if piled_up and coded and len(reader.states.seen) > 1:
        yield table.columns[reader.states.key], Message(
            "the longest time has several failures and no survivor; if the codes are the other "
            "way round, say which means failed (--failed)"
        )  # fmt: skip
