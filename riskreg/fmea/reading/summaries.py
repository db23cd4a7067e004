"""Sheets that list other sheets' rows again, and would make them count twice."""

import re
from collections.abc import Iterator

from riskreg.documents.tables import Note, text_of
from riskreg.fmea.reading.ratings import number_in
from riskreg.fmea.reading.records import Part
from riskreg.fmea.reading.roles import RATINGS
from riskreg.i18n import Message

_Keys = dict[str, set[tuple[object, ...]]]


def find_summaries(sheets: dict[str, list[Part]]) -> dict[str, tuple[Message, list[Note]]]:
    """For each summary, the reason to pass it over and a warning for each row that is then lost.

    Two sheets of one layout may well share rows, as variants of a product do. They both stay.
    """
    by_id = {name: _keys(parts, "reference") for name, parts in sheets.items()}
    by_mode = {name: _keys(parts, "failure_mode") for name, parts in sheets.items()}
    widths = {name: len(parts[0][0].by_role) for name, parts in sheets.items()}
    summaries = {}
    for name, parts in sheets.items():
        rows = sum(len(records) for _table, records in parts)
        wider = [other for other in sheets if widths[name] <= widths[other] * 0.7]
        count, sources = _digest_of_several(name, by_id, rows) or _extract(name, by_mode, wider)
        if sources:
            reason = Message(
                "%(count)s of the sheet's %(rows)s rows are also on %(sheets)s, with the same "
                "ratings; passed over as a summary (--all-sheets reads it)",
                count=count or rows,
                rows=rows,
                sheets=", ".join(sources),
            )
            pool = set().union(*(by_id[source] for source in sources))
            summaries[name] = reason, list(_only_here(parts, pool)) if count else []
    return summaries


def _only_here(parts: list[Part], pool: set[tuple[object, ...]]) -> Iterator[Note]:
    for table, records in parts:
        ratings, names = table.columns(*RATINGS), table.columns("reference", "failure_mode")
        for record in records:
            rated = [number_in(record.cells[n]) for n in ratings]
            if not any((record.cells[n], *rated) in pool for n in table.columns("reference")):
                message = Message(
                    "“%(text)s” was left out with this summary sheet, but no other sheet has it "
                    "with these ratings (--all-sheets reads it)",
                    text=" ".join(text_of(record.cells[n]) for n in names).strip()[:80],
                )
                yield Note(table.sheet.address(record.row), message)


def _digest_of_several(name: str, keys: _Keys, rows: int) -> tuple[int, list[str]] | None:
    """Most of its IDs are found on two or more sheets, which share none with each other."""
    sources = [other for other in keys if other != name and keys[name] & keys[other]]
    pool = set().union(*(keys[source] for source in sources))
    apart = len(pool) == sum(len(keys[source]) for source in sources)
    count = len(keys[name] & pool)
    return (count, sources) if len(sources) > 1 and apart and count * 2 > rows < len(pool) else None


def _extract(name: str, keys: _Keys, wider: list[str]) -> tuple[int, list[str]]:
    """It has far fewer columns than other sheets, and no failure mode that they lack."""
    sources = [other for other in wider if keys[name] & keys[other]]
    return 0, sources if keys[name] <= set().union(*(keys[s] for s in sources)) else []


def _keys(parts: list[Part], role: str) -> set[tuple[object, ...]]:
    """Running numbers start again on each sheet, so only cells with a letter in them count."""
    keys: set[tuple[object, ...]] = set()
    for table, records in parts:
        ratings = table.columns(*RATINGS)
        for column in table.columns(role):
            named = (r.cells for r in records if re.search(r"[^\W\d]", text_of(r.cells[column])))
            keys |= {(cells[column], *(number_in(cells[n]) for n in ratings)) for cells in named}
    return keys
