"""Sections as an Excel workbook, and a table as CSV. Text never becomes a formula in either."""

from riskreg.documents.workbook.book import XLSX_TYPE, render_workbook
from riskreg.documents.workbook.delimited import render_csv

__all__ = ["XLSX_TYPE", "render_csv", "render_workbook"]
