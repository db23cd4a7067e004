"""Reads FMEA worksheets as people make them, with no template and no database.

cells → `legends` out → `headers` → `columns` → `clutter` out → `records` → `scales` → `rows`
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
