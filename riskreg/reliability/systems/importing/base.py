"""What the importers of this app share."""

from collections.abc import Iterable, Sequence
from pathlib import PurePath

from django.utils.translation import gettext as _

from riskreg.documents.blocks import Block, Column, Notice, Section, Table, Text
from riskreg.documents.tables import Book, Field, Note
from riskreg.documents.tables.labels import squeeze
from riskreg.documents.tables.units import name_in_label
from riskreg.i18n import translated
from riskreg.projects.importing import Source

PREVIEW_ROWS = 200
MOST_NOTES = 50
_HEADER_WITHIN_ROWS = 100


def stem(source: Source) -> str:
    return PurePath(source.name).stem[:200]


def headers(book: Book, fields: Sequence[Field]) -> tuple[set[str], float]:
    """The fields named in the likeliest header row, and their share of its cells.

    Only labels are looked at, so a bad cell cannot hide what kind of table a file holds.
    """
    keys = {squeeze(label): f.key for f in reversed(fields) for label in (f.key, *f.labels)}
    best: tuple[set[str], float] = set(), 0.0
    for row in (row for sheet in book.sheets for row in sheet.rows[:_HEADER_WITHIN_ROWS]):
        labels = [cell for cell in row if isinstance(cell, str) and len(cell) < 200]
        found = [keys.get(squeeze(x)) or keys.get(squeeze(name_in_label(x))) for x in labels]
        named = set(filter(None, found))
        if len(named) > len(best[0]):
            best = named, sum(map(bool, found)) / len(found)
    return best


def preview(
    columns: Sequence[str], rows: Sequence[Sequence[object]], notes: Iterable[Note]
) -> list[Block]:
    texts = [f"{note.where}: {translated(note.message)}" for note in notes]
    blocks: list[Block] = [*map(Notice, texts[:MOST_NOTES])]
    if len(texts) > MOST_NOTES:
        blocks.append(
            Notice(_("Further warnings: %(count)s.") % {"count": len(texts) - MOST_NOTES})
        )
    blocks.append(Table([*map(Column, columns)], rows[:PREVIEW_ROWS]))  # type: ignore[arg-type]
    if len(rows) > PREVIEW_ROWS:
        text = _("The first %(shown)s of %(count)s rows are shown.")
        blocks.append(Text(text % {"shown": PREVIEW_ROWS, "count": len(rows)}, "note"))
    return blocks


def blank_sheet(title: str, *columns: str | Column) -> list[Section]:
    """Labels stay in English, which is how they are recognised."""
    found = [Column(column, width=16) if isinstance(column, str) else column for column in columns]
    return [Section(title, [Table(found, [])])]
