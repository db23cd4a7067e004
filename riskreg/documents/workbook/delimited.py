"""A table as CSV."""

import csv
import io

from riskreg.documents.blocks import Cell, Table
from riskreg.documents.cells import as_cell, plain
from riskreg.documents.numbers import Value
from riskreg.documents.workbook.values import FORMULA_STARTS


def render_csv(table: Table) -> bytes:
    """UTF-8 with the mark that Excel needs. Numbers keep every digit; unknown is empty."""
    file = io.StringIO(newline="")
    writer = csv.writer(file)
    writer.writerow(_field(column.title) for column in table.columns)
    writer.writerows(map(_field, row) for row in table.rows)
    return file.getvalue().encode("utf-8-sig")


def _field(item: Value | Cell) -> Value:
    value = as_cell(item).value
    if not isinstance(value, str):
        return None if value != value else value
    text = plain(value)
    # CSV has no types, so only an apostrophe stops a spreadsheet from running the text.
    return "'" + text if text.lstrip().startswith(FORMULA_STARTS) else text
