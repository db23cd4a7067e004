"""Sheets that list other sheets' rows again, and would make them count twice."""

import re
from collections.abc import Iterator

from riskreg.documents.tables import Cell, Note, text_of
from riskreg.fmea.parsing.ratings import number_in
from riskreg.fmea.parsing.records import Part
from riskreg.fmea.parsing.tables import Table
from riskreg.i18n import Message

_Key = tuple[object, ...]
_NAMING = ("item", "failure_mode", "cause")
_NARROW = 0.7  # an extract has at most this share of its source's columns


def find_summaries(sheets: dict[str, list[Part]], notes: list[Note]) -> dict[str, list[Note]]:
    """For each summary: the reason to pass it over, then a warning for each row that is lost.

    Sheets that merely share rows, as the variants of a product do, all stay; `notes` says so.
    """
    by_id = {name: set(_keys(parts, ("reference",))) for name, parts in sheets.items()}
    summaries = {}
    for name, parts in sheets.items():
        if sources := _digested(name, by_id, _count(parts)):
            pool = set().union(*(by_id[source] for source in sources))
            lost = list(_only_here(parts, pool))
        elif sources := _extracted(name, sheets):
            lost = []
        else:
            continue
        reason = Message(
            "%(count)s of the sheet's %(rows)s rows are also on %(sheets)s, with the same "
            "ratings; passed over as a summary (--all-sheets reads it)",
            count=_count(parts) - len(lost),
            rows=_count(parts),
            sheets=", ".join(sources),
        )
        summaries[name] = [Note(name, reason), *lost]
    notes += _overlaps({name: parts for name, parts in sheets.items() if name not in summaries})
    return summaries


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


def _digested(name: str, by_id: dict[str, set[_Key]], rows: int) -> list[str]:
    """Two or more sheets that share no row IDs with each other, and have most of this one's."""
    sources = [other for other in by_id if other != name and by_id[name] & by_id[other]]
    pool = set().union(*(by_id[source] for source in sources))
    are_apart = len(pool) == sum(len(by_id[source]) for source in sources)
    has_most = len(by_id[name] & pool) * 2 > rows
    return sources if len(sources) > 1 and are_apart and has_most and rows < len(pool) else []


def _extracted(name: str, sheets: dict[str, list[Part]]) -> list[str]:
    """Sheets with far more columns, that have each of this one's rows in the same words."""
    table = sheets[name][0][0]
    wider = [n for n, p in sheets.items() if len(table.by_role) <= len(p[0][0].by_role) * _NARROW]
    roles = tuple(role for role in _NAMING if table.columns(role))
    own = _keys(sheets[name], roles) if wider else []
    shared = {other: set(own).intersection(_keys(sheets[other], roles)) for other in wider}
    is_whole = len(own) == _count(sheets[name]) and set(own) == set().union(*shared.values())
    return [other for other in wider if shared[other]] if is_whole else []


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


def _overlaps(sheets: dict[str, list[Part]]) -> Iterator[Note]:
    """A warning for each sheet that mostly repeats the ones before it, as a copy does."""
    seen: set[_Key] = set()
    for name, parts in sheets.items():
        keys = _keys(parts, _NAMING)
        if (count := sum(key in seen for key in keys)) * 2 > len(keys):
            message = Message(
                "%(count)s of the sheet's %(rows)s rows are also on earlier sheets, and now count "
                "twice; if it is a copy, leave it out (--skip-sheet)",
                count=count,
                rows=_count(parts),
            )
            yield Note(name, message)
        seen.update(keys)
