"""Reads trees from tables of gates and events."""

from riskreg.trees.parsing.rows import SHEET, has_events, has_gates
from riskreg.trees.parsing.table import read_tables

__all__ = ["SHEET", "has_events", "has_gates", "read_tables"]
