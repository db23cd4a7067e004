"""Reads a sheet that riskreg exported, after someone has edited it."""

import datetime
from collections import Counter
from dataclasses import dataclass, field

from django.utils import translation

from riskreg.documents.tables import Note, Sheet, text_of
from riskreg.fmea.importing.cells import CellReader
from riskreg.fmea.importing.lines import Line
from riskreg.fmea.importing.merging import Incoming
from riskreg.fmea.importing.stored import Held
from riskreg.fmea.models import Worksheet
from riskreg.fmea.reading.exported import Found


@dataclass
class Returned:
    rows: list[Incoming] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)


def read_returned(
    sheet: Sheet,
    found: Found,
    worksheet: Worksheet,
    base: dict[str, Held],
    site: dict[str, Held],
    order: str,
) -> Returned:
    """`base` holds the rows as exported. A cell that cannot be read counts as unchanged."""
    with translation.override(found.stamp.language or translation.get_language()):
        reader = CellReader(sheet, found, worksheet, order)
    numbers = [n for n in range(found.row + 1, len(sheet.rows)) if reader.is_filled(sheet.rows[n])]
    keys = _row_keys(reader, numbers, base, site)
    result = Returned(notes=reader.notes)
    for number in numbers:
        key = keys.get(number, "")
        old, now = base.get(key), site.get(key)
        if old and not reader.has_version(number, old.version):
            old = None  # pasted in from another export
        line = reader.line(number, (old or now).line if old or now else Line())  # type: ignore[union-attr]
        in_step = not (old and now) or all(
            getattr(now, name)[: len(getattr(old, name))] == getattr(old, name)
            for name in ("effect_ids", "action_ids")
        )
        result.rows.append(Incoming(number + 1, line, key, old.line if old else None, in_step))
    return result


def _row_keys(
    reader: CellReader, numbers: list[int], base: dict[str, Held], site: dict[str, Held]
) -> dict[int, str]:
    """The stored row that each row stands for. A copied row brings its id along, and is new."""
    rows, column = reader.sheet.rows, reader.found.id_column
    known = site | base
    counts = Counter(held.line.identity for held in known.values())
    by_name = {
        held.line.identity: key for key, held in known.items() if counts[held.line.identity] == 1
    }
    claims: dict[str, list[int]] = {}
    for number in numbers:
        key = text_of(rows[number][column]).replace("-", "")
        # A sort that left the hidden columns behind puts each id beside another row.
        key = by_name.get(reader.identity(number), key) if key in known else ""
        claims.setdefault(key, []).append(number)
    claims.pop("", None)
    return {
        rivals[0]
        if len(rivals) == 1
        else min(rivals, key=lambda n: reader.distance(n, known[key].line)): key
        for key, rivals in claims.items()
    }


def exported_at(found: Found) -> datetime.datetime | None:
    try:
        return datetime.datetime.fromisoformat(found.stamp.as_of).astimezone(datetime.UTC)
    except (ValueError, OverflowError):
        return None
