"""Rules for sheets that list other sheets' rows again, and would make them count twice."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from riskreg.documents.tables import Cell, Note, text_of
from riskreg.fmea.parsing.layout import Table
from riskreg.fmea.parsing.ratings import number_in
from riskreg.fmea.parsing.records import Part
from riskreg.i18n import Message

_Key = tuple[object, ...]
_NAMING = ("item", "failure_mode", "cause")


class Summary(NamedTuple):
    sources: list[str]  # the sheets that have its rows
    lost: list[Note]  # a warning for each row that they lack


class Sheets:
    def __init__(self, parts: dict[str, list[Part]]) -> None:
        self.parts = parts
        self.ids = {name: set(_keys(own, ("reference",))) for name, own in parts.items()}

    def reason(self, name: str, summary: Summary) -> Note:
        message = Message(
            "%(count)s of the sheet's %(rows)s rows are also on %(sheets)s, with the same "
            "ratings; skipped as a summary (--all-sheets reads it)",
            count=_count(self.parts[name]) - len(summary.lost),
            rows=_count(self.parts[name]),
            sheets=", ".join(summary.sources),
        )
        return Note(name, message)


def _count(parts: list[Part]) -> int:
    return sum(len(records) for _table, records in parts)


def _key(table: Table, cells: list[Cell], roles: tuple[str, ...]) -> _Key:
    """Running numbers start again on each sheet, so only texts with a letter in them count."""
    texts = ["\n".join(text_of(cells[n]) for n in table.columns(role)) for role in roles]
    is_named = any(re.search(r"[^\W\d]", text) for text in texts)
    return (*texts, *(number_in(cells[n]) for n in table.ratings)) if is_named else ()


def _keys(parts: list[Part], roles: tuple[str, ...]) -> list[_Key]:
    keys = (_key(table, record.cells, roles) for table, records in parts for record in records)
    return list(filter(None, keys))


_FEWEST_SOURCES = 2  # a sheet that repeats just one other may be a variant of the product
_REPEATED_SHARE = 0.5  # of a sheet's rows, exceeded; a summary may be partly out of date


def summary_by_id(sheets: Sheets, name: str) -> Summary | None:
    """The sources must share no IDs with each other, and have more rows than their summary."""
    ids, rows = sheets.ids, _count(sheets.parts[name])
    sources = [other for other in ids if other != name and ids[name] & ids[other]]
    pool = set().union(*(ids[source] for source in sources))
    are_distinct = len(pool) == sum(len(ids[source]) for source in sources)
    has_most = len(ids[name] & pool) > _REPEATED_SHARE * rows
    if len(sources) >= _FEWEST_SOURCES and are_distinct and has_most and rows < len(pool):
        return Summary(sources, list(_only_here(sheets.parts[name], pool)))
    return None


_EXTRACT_WIDTH = 0.7  # at most, as a share of the source's columns; a variant has nearly all


def extract(sheets: Sheets, name: str) -> Summary | None:
    parts = sheets.parts
    table = parts[name][0][0]
    widths = {other: len(parts[other][0][0].by_role) for other in parts}
    wider = [other for other in parts if widths[name] <= widths[other] * _EXTRACT_WIDTH]
    roles = tuple(role for role in _NAMING if table.columns(role))
    own = _keys(parts[name], roles) if wider else []
    shared = {other: set(own).intersection(_keys(parts[other], roles)) for other in wider}
    is_whole = len(own) == _count(parts[name]) and set(own) == set().union(*shared.values())
    sources = [other for other in wider if shared[other]]
    return Summary(sources, []) if is_whole and sources else None


def _only_here(parts: list[Part], pool: set[_Key]) -> Iterator[Note]:
    for table, records in parts:
        names = table.columns("reference", "failure_mode")
        for record in records:
            if _key(table, record.cells, ("reference",)) not in pool:
                message = Message(
                    "“%(text)s” was left out with this summary sheet, but no other sheet has it "
                    "with these ratings (--all-sheets reads it)",
                    text=" ".join(text_of(record.cells[n]) for n in names).strip()[:80],
                )
                yield Note(table.sheet.address(record.row), message)


def overlaps(sheets: dict[str, list[Part]]) -> Iterator[Note]:
    """A warning for each sheet that mostly repeats the ones before it, as a copy does."""
    seen: set[_Key] = set()
    for name, parts in sheets.items():
        keys = _keys(parts, _NAMING)
        if (count := sum(key in seen for key in keys)) > _REPEATED_SHARE * len(keys):
            message = Message(
                "%(count)s of the sheet's %(rows)s rows are also on earlier sheets, and now count "
                "twice; if it is a copy, leave it out (--skip-sheet)",
                count=count,
                rows=_count(parts),
            )
            yield Note(name, message)
        seen.update(keys)
