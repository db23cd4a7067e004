"""Column widths in characters, and row heights in points."""

import math
import textwrap
from collections.abc import Sequence

from riskreg.documents.blocks import Column, Table
from riskreg.documents.cells import cell_text, plain, sample_rows

WIDEST = 46
FILLER = 14  # a column that no table uses
NARROWEST_SHEET = 90
TALLEST_ROW = 409  # Excel's limit


def column_widths(tables: Sequence[Table]) -> list[float]:
    """Widths that suit every table on a sheet, with room for the text around them."""
    widths: list[float] = []
    for table in tables:
        rows = sample_rows(table)
        visible = [(i, column) for i, column in enumerate(table.columns) if not column.hidden]
        widths += [0] * (len(visible) - len(widths))
        for place, (index, column) in enumerate(visible):
            texts = [cell_text(row[index], column.format) for row in rows if index < len(row)]
            widths[place] = max(widths[place], _width(column, texts))
    while sum(widths) < NARROWEST_SHEET:
        widths.append(FILLER)
    return widths


def _width(column: Column, texts: list[str]) -> float:
    word = max(map(len, plain(column.title).split()), default=0)
    title = min(word, 20) + 4  # with room for the filter button
    if column.width:
        return max(column.width, title)
    lengths = sorted(max(map(len, text.split("\n"))) for text in texts) or [0]
    longest = lengths[-1]
    content = longest if longest <= 24 else max(24, 0.7 * lengths[len(lengths) * 9 // 10])
    return min(WIDEST, max(title, content + 2, len(plain(column.title)) / 3 + 4))


def text_height(text: str, width: float, size: float = 10) -> float:
    """Excel fits a row to its text, but not to merged cells; those are sized with this."""
    room = max(1, math.floor(width * 10.5 / size))
    lines = sum(
        max(
            1, len(textwrap.wrap(line, room if max(line, default="") < "\u2e80" else room // 2 + 1))
        )
        for line in text[:5000].split("\n")
    )
    return min(TALLEST_ROW, lines * size * 1.3 + 3)
