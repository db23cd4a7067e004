"""Writes one value into one cell, with its type, number format and look."""

import datetime
import math
from typing import Any

from riskreg.documents import colours
from riskreg.documents.blocks import Cell
from riskreg.documents.cells import is_text, plain
from riskreg.documents.numbers import Format, Value, digits_short_of_one, format_value
from riskreg.i18n import _

FORMULA_STARTS = ("=", "+", "-", "@")
LONGEST_TEXT = 32_767  # Excel's limit, in UTF-16 units
EXACT_INTEGERS = 10**15  # Excel keeps 15 digits
GAP = "_)"  # as wide as a bracket: it keeps a number off the text in the next cell

_CELL = {"border": 1, "border_color": colours.RULE}
_TITLE = _CELL | {"bold": True, "valign": "vcenter"}
LOOKS: dict[str, dict[str, Any]] = {
    "cell": _CELL,
    "centred": _CELL | {"align": "center"},
    "header": _TITLE | {"bg_color": colours.HEADER},
    "header centred": _TITLE | {"bg_color": colours.HEADER, "align": "center"},
    # The indent leaves room for a filter button.
    "header right": _TITLE | {"bg_color": colours.HEADER, "align": "right", "indent": 1},
    "band": _TITLE | {"bg_color": colours.ACCENT, "font_color": colours.WHITE, "align": "center"},
    "label": _CELL | {"bg_color": colours.WASH},
    "fact": _CELL | {"align": "left"},
    "title": {"bold": True, "font_size": 15, "font_color": colours.ACCENT},
    "heading": {"bold": True, "font_size": 12, "font_color": colours.ACCENT},
    "caption": {"bold": True},
    "lead": {"font_size": 11},
    "body": {},
    "note": {"font_size": 9, "font_color": colours.MUTED},
    **{level: {"bg_color": fill} for level, (_edge, fill) in colours.NOTICES.items()},
}


def number_format(value: float, kind: Format) -> str:
    """Excel's nearest spelling of what `numbers.format_value` prints."""
    size = abs(value)
    if kind == "integer" or (isinstance(value, int) and kind == "auto"):
        return "#,##0"
    if kind == "percent" and (digits := digits_short_of_one(value)):
        return "0.0" + "#" * max(1, digits - 3) + "%"
    if kind == "percent":
        return "0.00E+00%" if 0 < size < 1e-5 else "0.0###%" if size < 0.01 else "0.0#%"
    if size and not 1e-3 <= size < 1e9:
        return "0.000E+00"
    if size >= 1e4 or value == round(value):
        return "#,##0"
    if kind == "probability" and size < 1:
        return "0.0" + "#" * max(digits_short_of_one(size), 4 - math.floor(math.log10(size)))
    return "#,##0.0" + "#" * (3 - math.floor(math.log10(size)))


class _AllDigits(float):
    """XlsxWriter formats a number with 16 digits, and some need 17."""

    def __format__(self, spec: str) -> str:
        text = super().__format__(spec)
        return text if float(text) == self else repr(self)


class Writer:
    """Shares one Excel format among all the cells that look alike."""

    def __init__(self, book: Any) -> None:
        self._book = book
        self._formats: dict[tuple[str, str, bool, str], Any] = {}

    def format(self, look: str, colour: str = "", bold: bool = False, number: str = "") -> Any:
        key = look, colour, bold, number
        if key not in self._formats:
            style = {"text_wrap": True, "valign": "top", "font_color": colours.INK} | LOOKS[look]
            if colours.valid(colour):
                style |= {"bg_color": colour, "font_color": colours.ink_on(colour)}
            if bold:
                style["bold"] = True
            if number.startswith("yyyy"):
                style.setdefault("align", "left")
            if number:  # the quote prefix keeps text as text when someone edits the cell
                style |= {"quote_prefix": True} if number == "'" else {"num_format": number}
            self._formats[key] = self._book.add_format(style)
        return self._formats[key]

    def write(
        self, sheet: Any, row: int, at: int, item: Value | Cell, look: str, kind: Format = "auto"
    ) -> str:
        """Returns the text written, if the value was text."""
        colour, bold = "", False
        if isinstance(item, Cell):
            kind, colour, bold = item.format or kind, item.colour, item.bold
            item = item.value
        if is_text(item):
            item = plain(item)
        if item is None or item == "" or item != item:
            sheet.write_blank(row, at, None, self.format(look, colour, bold))
        elif isinstance(item, str):
            text = _fitted(item)
            quote = "'" if text.startswith(FORMULA_STARTS) else ""
            sheet.write_string(row, at, text, self.format(look, colour, bold, quote))
            return text
        elif isinstance(item, datetime.date):
            pattern = "yyyy-mm-dd hh:mm" if isinstance(item, datetime.datetime) else "yyyy-mm-dd"
            if item.year > 1900:
                sheet.write_datetime(row, at, item, self.format(look, colour, bold, pattern))
            else:
                sheet.write_string(row, at, format_value(item), self.format(look, colour, bold))
        elif abs(item) < (EXACT_INTEGERS if isinstance(item, int) else math.inf):
            style = self.format(look, colour, bold, number_format(item, kind) + GAP)
            sheet.write_number(row, at, _AllDigits(item), style)
        else:
            sheet.write_string(row, at, format_value(item), self.format(look, colour, bold))
        return ""


def _fitted(text: str) -> str:
    """The text, or as much as a cell holds, with a mark that says it was cut."""
    if 2 * len(text) <= LONGEST_TEXT or len(units := text.encode("utf-16-le")) <= 2 * LONGEST_TEXT:
        return text
    mark = " " + _("[cut: too long for a cell]")
    return units[: 2 * (LONGEST_TEXT - len(mark))].decode("utf-16-le", "ignore") + mark
