"""Column widths in characters, and row heights in points."""

import math
import re
from collections.abc import Sequence

from riskreg.documents.blocks import Column, Table
from riskreg.documents.cells import cell_text, plain, sample_rows

WIDEST = 46
FILLER = 14  # a column that no table uses
NARROWEST_SHEET = 90
TALLEST_ROW = 409  # Excel's limit
NEARLY_ONE = "0." + "9" * 16  # Excel spells out what other renderers print as 1 − x
_FIGURE = re.compile(r"[\d.,:%e -]{1,24}")  # a number or a date, which Excel cannot wrap
_DOUBLE_WIDTH = re.compile("[\u2e80-\U0010ffff]")


def column_widths(tables: Sequence[Table]) -> list[float]:
    """Widths that suit every table on a sheet, with room for the text around them."""
    widths: list[float] = []
    for table in tables:
        rows = sample_rows(table)
        visible = [(i, column) for i, column in enumerate(table.columns) if not column.hidden]
        widths += [0] * (len(visible) - len(widths))
        for place, (index, column) in enumerate(visible):
            texts = [cell_text(row[index], column.format) for row in rows if index < len(row)]
            texts = [NEARLY_ONE if text.startswith("1 − ") else text for text in texts]
            widths[place] = max(widths[place], _width(column, texts))
    while sum(widths) < NARROWEST_SHEET:
        widths.append(FILLER)
    return widths


def _width(column: Column, texts: list[str]) -> float:
    word = max(map(len, plain(column.title).split()), default=0)
    title = min(word, 20) + 4  # with room for the filter button
    if column.width:
        figures = (len(text) + 2 for text in texts if _FIGURE.fullmatch(text))
        return max(column.width, title, *figures)
    lengths = sorted(max(map(len, text.split("\n"))) for text in texts) or [0]
    longest = lengths[-1]
    content = longest if longest <= 24 else max(24, 0.7 * lengths[len(lengths) * 9 // 10])
    return min(WIDEST, max(title, content + 2, len(plain(column.title)) / 3 + 4))


def text_lines(text: str, width: float) -> int:
    """About how many lines the text takes in a column `width` digits wide."""
    if "\n" in text:
        return sum(text_lines(line, width) for line in text.split("\n"))
    length = len(text) if text.isascii() else len(text) + len(_DOUBLE_WIDTH.findall(text))
    if length <= 1.05 * width:
        return 1
    # Letters are narrower than digits, but each line loses part of a word at its end.
    return max(2, math.ceil(length / max(1, 0.9 * width, 1.08 * width - 3)))


def fits_a_row(lines: int, size: float = 10) -> bool:
    return row_height(lines, size) < TALLEST_ROW


def row_height(lines: int, size: float = 10) -> float:
    return min(TALLEST_ROW, lines * size * 1.28 + 2.2)
