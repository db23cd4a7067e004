"""Reads a sheet that riskreg exported, after someone has edited it."""

import datetime
from collections import Counter
from collections.abc import Iterator, Sequence

from riskreg.documents.tables import Note, Sheet, text_of
from riskreg.fmea.importing import matching
from riskreg.fmea.importing.cells import CellReader
from riskreg.fmea.importing.columns import Columns
from riskreg.fmea.importing.earlier import Earlier
from riskreg.fmea.importing.lines import CONTEXT, Line
from riskreg.fmea.importing.merging import Incoming, numbers_of
from riskreg.fmea.importing.stored import Held
from riskreg.fmea.importing.unread import not_read_back
from riskreg.fmea.models import Cause, Worksheet
from riskreg.fmea.parsing.exported import Found
from riskreg.projects.models.components import namesakes
from riskreg.projects.records.history import DELETED


def read_returned(
    sheet: Sheet,
    found: Found,
    worksheet: Worksheet,
    base: dict[str, Held],
    site: dict[str, Held],
    order: str,
    notes: list[Note],
    earlier: Earlier | None = None,
    columns: Columns | None = None,
) -> list[Incoming]:
    """`base` holds the rows as exported. A cell that cannot be read counts as unchanged.

    Call it in the export's language.
    """
    reader, last = CellReader(sheet, found, worksheet, order, columns), earlier or Earlier()
    numbers = [n for n in range(found.row + 1, len(sheet.rows)) if reader.is_filled(sheet.rows[n])]
    keys = _row_keys(reader, numbers, base, site, last)
    if not base:  # a baseline's workbook: a row that was deleted since must not return unasked
        deleted = _deleted_keys(worksheet).difference(site, keys.values())
        first = {reader.id_of(n): n for n in reversed(numbers) if n not in keys}
        keys |= {number: key for key, number in first.items() if key in deleted}

    def read(number: int, key: str) -> Incoming:
        old, now = base.get(key), site.get(key)
        if old and key == reader.id_of(number) and not reader.has_version(number, old.version):
            old = None  # pasted in from another export
        known = old or (now if key == reader.id_of(number) else None)
        said, said_numbers = last.rows.get(key), last.numbers.get(key)
        line, own = reader.numbered(number, known.line if known else Line(), said, said_numbers)
        before = said or (old.line if old else None)
        if key in last.absent and not now:
            before = None  # put back, after an earlier version of the file had lost it
        marks = said_numbers or (numbers_of(old.line) if old else None)
        return Incoming(number + 1, line, key, before, True, own, marks, old)

    rows = [read(number, keys.get(number, "")) for number in numbers]
    modes = {held.mode_id for held in site.values()}
    for n, row in enumerate(rows):
        if _has_gained_causes(row, site, modes) and _own_part(row.line) != _own_part(Line()):
            rows[n] = Incoming(row.row, row.line, numbers=row.numbers)
    matched = _known_again(rows, base, last)
    rows = [
        row if key == row.key else read(row.row - 1, key)
        for row, key in zip(rows, matched, strict=True)
    ]
    taken = base.keys() | last.rows.keys() | set(matched)
    rows = _with_components(reader, rows, base or site, worksheet)
    rows = matching.adopt(rows, {key: site[key].line for key in site if key not in taken}, site)
    notes += dict.fromkeys(reader.notes)
    return rows


def _deleted_keys(worksheet: Worksheet) -> set[str]:
    gone = Cause.history.filter(project_id=worksheet.project_id, history_type=DELETED)
    living = Cause.objects.filter(project_id=worksheet.project_id).values("uid")
    return {uid.hex for uid in gone.exclude(uid__in=living).values_list("uid", flat=True)}


def _own_part(line: Line) -> tuple[object, ...]:
    return line.of_cause, line.actions, line.extra


def _has_gained_causes(row: Incoming, site: dict[str, Held], modes: set[int]) -> bool:
    """The row of a mode that had no cause, and has one on the site by now."""
    was = row.exported
    return bool(was and not was.cause_id and row.key not in site and was.mode_id in modes)


def with_stand_ins(
    rows: Sequence[Incoming], site: dict[str, Held], ids: Sequence[str], base: dict[str, Held]
) -> Iterator[Incoming]:
    """Edits to a mode that had no cause go to a row that it has now. `ids` are the rows' own."""
    taken = {row.key for row in rows}
    free = {held.mode_id: key for key, held in reversed(site.items()) if key not in taken}
    modes = {held.mode_id for held in site.values()}
    for row, own in zip(rows, ids, strict=True):
        was = base.get(own)
        gained = _has_gained_causes(row._replace(key=own, exported=was), site, modes)
        if was and gained and (key := free.pop(was.mode_id, None)):
            line, before = (
                site[key].line._replace(**{n: getattr(side, n) for n in (*CONTEXT, "effects")})
                for side in (row.line, row.base or was.line)
            )
            yield Incoming(row.row, line, key, before, exported=was)
        if not (gained and row.key == own):
            yield row


def _row_keys(
    reader: CellReader,
    numbers: list[int],
    base: dict[str, Held],
    site: dict[str, Held],
    last: Earlier,
) -> dict[int, str]:
    """The stored row that each row stands for. A copied row brings its id along, and is new."""
    exported = {key: held.line for key, held in (base or site).items()}
    known = {key: held.line for key, held in site.items()} | exported | last.rows
    named = exported | last.rows
    counts = Counter(line.identity for line in named.values())
    by_name = {line.identity: key for key, line in named.items() if counts[line.identity] == 1}
    names = {number: reader.identity(number, known.get(reader.id_of(number))) for number in numbers}

    def remoteness(number: int, key: str) -> tuple[bool, int]:
        lines = known[key], exported.get(key, known[key])
        is_renamed = all(names[number] != line.identity for line in lines)
        return is_renamed, reader.distance(number, known[key])

    claims: dict[str, list[int]] = {}
    for number in numbers:
        key = reader.id_of(number)
        if key not in known:
            continue
        other = by_name.get(names[number], key)
        # A sort that left the hidden columns behind puts each id beside another row.
        if other != key and remoteness(number, other) < remoteness(number, key):
            claims.setdefault(other, []).append(number)
        elif key not in last.absent or not remoteness(number, key)[0]:
            claims.setdefault(key, []).append(number)
    keys = {}
    for key, rivals in claims.items():
        if len(rivals) > 1:
            rivals = [min((remoteness(n, key), reader.id_of(n) != key, n) for n in rivals)[-1]]
        keys[rivals[0]] = key
    return keys


def _known_again(rows: list[Incoming], base: dict[str, Held], last: Earlier) -> list[str]:
    """Each row's key. One with none may have been added before, or have lost its id."""
    taken = {row.key for row in rows}
    added = {key: line for key, line in last.rows.items() if key not in base and key not in taken}
    rows = matching.adopt(rows, added)
    lost = {key: last.rows.get(key, base[key].line) for key in base if key not in taken}
    rows = matching.adopt(rows, {k: line for k, line in lost.items() if base[k].cause_id})
    if last.own or any(last.rows.get(row.key) == row.line for row in rows):
        taken = {row.key for row in rows}
        rows = matching.reworded(rows, {k: line for k, line in added.items() if k not in taken})
    return [row.key for row in rows]


def _with_components(
    reader: CellReader, rows: list[Incoming], base: dict[str, Held], worksheet: Worksheet
) -> list[Incoming]:
    """Where several components have a row's item as their name, which one the row means."""
    labels = namesakes(worksheet.project_id)
    if not labels:
        return rows
    column, cells = reader.columns.get("place"), reader.sheet.rows
    by_label = {" ".join(label.split()): pk for pk, label in labels.items()}
    result = []
    for row in rows:
        text = "" if column is None else " ".join(text_of(cells[row.row - 1][column]).split())
        item = " ".join(row.line.item.split())
        named = by_label.get(text) if text == item or text.startswith(f"{item} ") else None
        source = row.exported or base.get(reader.id_of(row.row - 1))
        copied = source.component_id if source and source.line.item == row.line.item else None
        if row.exported and copied and named not in (None, copied):
            reader.notes.append(not_read_back(reader.sheet, row.row - 1, column or 0))
            named = None
        result.append(row._replace(component=named or copied))
    return result


def exported_at(found: Found) -> datetime.datetime | None:
    try:
        return datetime.datetime.fromisoformat(found.stamp.as_of).astimezone(datetime.UTC)
    except (ValueError, OverflowError):
        return None
