"""Blocks as plain text for a terminal. Pictures are left out."""

import itertools
import shutil
import textwrap
import unicodedata
from collections.abc import Iterable, Sequence

from riskreg.documents.blocks import Block, Column, Facts, Heading, Notice, Table, Text
from riskreg.documents.cells import cell_text, notice_text, numeric_columns, one_line, plain, shown

GAP = "  "
NARROWEST = 14  # below this a wrapped column is harder to read than a long line


def render_text(blocks: Iterable[Block], width: int | None = None) -> str:
    """Text wrapped to `width` characters, by default the terminal's. Nothing is cut off."""
    width = width or shutil.get_terminal_size((160, 24)).columns
    parts = ("\n".join(line.rstrip() for line in _block(block, width)) for block in blocks)
    return "\n\n".join(filter(None, parts))


def _block(block: Block, width: int) -> list[str]:
    match block:
        case Heading():
            title = one_line(block.text)
            return [title, "=-."[block.level - 1] * min(width, _width(title))]
        case Text():
            return _wrap(plain(block.text), min(width, 100))
        case Notice():
            return _wrap(notice_text(block), width)
        case Facts():
            rows = [[one_line(label), cell_text(value)] for label, value in block.items]
            return _caption(block.caption) + _grid(rows, [False, False], width)
        case Table():
            return _caption(block.caption) + _table(shown(block), width)
    return []


def _caption(caption: str) -> list[str]:
    return [one_line(caption)] if caption else []


def _title(column: Column) -> str:
    return "\n".join(filter(None, (plain(column.group), plain(column.title))))


def _table(table: Table, width: int) -> list[str]:
    if not table.rows and table.empty:
        return _wrap(plain(table.empty), width)
    rows = [[_title(column) for column in table.columns]]
    rows += [
        [cell_text(item, column.format) for item, column in zip(row, table.columns, strict=True)]
        for row in table.rows
    ]
    return _grid(rows, numeric_columns(table), width, header=True)


def _grid(rows: list[list[str]], right: list[bool], width: int, header: bool = False) -> list[str]:
    widths = _fit(rows, right, width)
    lines = []
    for index, row in enumerate(rows):
        cells = [_wrap(text, room) for text, room in zip(row, widths, strict=True)]
        for parts in itertools.zip_longest(*cells, fillvalue=""):
            lines.append(GAP.join(map(_pad, parts, widths, right)))
        if header and index == 0:
            lines.append(GAP.join("-" * room for room in widths))
    return lines


def _fit(rows: Sequence[Sequence[str]], right: list[bool], width: int) -> list[int]:
    """Column widths, with the widest text columns narrowed until the table fits."""
    natural = [
        max(1, *(_width(line) for text in column for line in text.split("\n")))
        for column in zip(*rows, strict=True)
    ]
    widths = natural
    for cap in range(width, NARROWEST - 1, -1):
        widths = [w if keep else min(w, cap) for w, keep in zip(natural, right, strict=False)]
        if sum(widths) + len(GAP) * (len(widths) - 1) <= width:
            break
    return widths


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1
        for c in text
    )


def _wrap(text: str, width: int) -> list[str]:
    lines = []
    for line in text.expandtabs(4).split("\n"):
        if _width(line) <= width:
            lines.append(line)
        else:
            wide = _width(line) > len(line)
            lines += textwrap.wrap(line, max(1, width // 2) if wide else width)
    return lines


def _pad(text: str, width: int, right: bool) -> str:
    padding = " " * (width - _width(text))
    return padding + text if right else text + padding
