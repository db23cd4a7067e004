"""Reads FMEA worksheets as people make them, with no template and no database.

`books` runs the steps: `headers` finds each table, `columns` gives its columns their roles,
`records` groups its rows, `scales` settles the rating scales, and `rows` reads the values.
`skipping.rules` lists what is left out on the way: legends, help text, footers and summaries.
"""

from riskreg.fmea.parsing.books import NoWorksheet, check_not_empty, read_worksheets, survey
from riskreg.fmea.parsing.overrides import Overrides
from riskreg.fmea.parsing.results import Action, ParsedRow, Reading, Row, Worksheet

__all__ = [
    "Action",
    "NoWorksheet",
    "Overrides",
    "ParsedRow",
    "Reading",
    "Row",
    "Worksheet",
    "check_not_empty",
    "read_worksheets",
    "survey",
]
