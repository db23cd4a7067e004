"""Imports, exports and edits files as a user would."""

import io

import openpyxl

from riskreg.codec import to_stored
from riskreg.documents.workbook import render_workbook
from riskreg.fmea.importing.choices import Choices
from riskreg.fmea.importing.importer import WorksheetImporter
from riskreg.fmea.models import Worksheet
from riskreg.fmea.rows import worksheet_rows
from riskreg.fmea.workbook import workbook_sections
from riskreg.progress import no_progress
from riskreg.projects.importing import Source, import_sources
from tests.fmea.parsing.sheets import csv_bytes

HEADER = "Item|Function|Failure mode|Effect|S|Cause|O|D|Action|Owner|S|O|D|Drawing"
SEAL = (
    "Pump|Move water|Leaks|Wet floor|8|Worn seal|3|2|Change the seal|Service 2025-03-25|8|1|2|D-1"
)
BOLT = "Pump|Move water|Leaks|Wet floor|8|Loose bolt|4|5||||||"
AIR = "Pump|Move water|Leaks|Noise|3|Air|2|2||||||"
FAN = "Fan|Move air|Seizes|No draught|6|Dry bearing|2|7||||||"
ROWS = (SEAL, BOLT, AIR, FAN)


def table(*rows):
    return csv_bytes(HEADER, *rows)


def store(project, data, name="line.csv", **choices):
    options = {"fmea": to_stored(Choices(**choices))}
    return import_sources(project, [Source(name, data)], options)[0].summary


def look(project, data, name="line.csv", **choices):
    options = {"fmea": to_stored(Choices(**choices))}
    return WorksheetImporter().read([Source(name, data)], options, project)


def stored(project):
    return [
        row for sheet in Worksheet.objects.filter(project=project) for row in worksheet_rows(sheet)
    ]


def ratings(project):
    return {row.cause: tuple(row.before[:3]) for row in stored(project)}


class Export:
    """The project's workbook, opened for editing. Rows are found by their cause."""

    def __init__(self, project, sections=None):
        self.data = render_workbook(sections or workbook_sections(project, no_progress))
        self.book = openpyxl.load_workbook(io.BytesIO(self.data))
        self.sheet = self.book.worksheets[0]
        header = next(r for r in self.sheet.iter_rows() if "riskreg id" in [c.value for c in r])
        self.top = header[0].row
        self.columns = {cell.value: cell.column for cell in reversed(header)}

    def row(self, cause):
        cells = self.sheet.iter_rows(self.top + 1, min_col=self.columns["Cause"])
        return next(row[0].row for row in cells if (row[0].value or "") == cause)

    def set(self, cause, changes):
        row = self.row(cause) if isinstance(cause, str) else cause
        for title, value in changes.items():
            self.sheet.cell(row, self.columns[title]).value = value
        return self

    def add(self, values):
        return self.set(self.sheet.max_row + 1, values)

    def values(self):
        return [list(row) for row in self.sheet.iter_rows(self.top + 1, values_only=True)]

    def replace(self, rows):
        self.sheet.delete_rows(self.top + 1, self.sheet.max_row)
        for number, row in enumerate(rows, self.top + 1):
            for column, value in enumerate(row, 1):
                self.sheet.cell(number, column, value)
        return self

    def saved(self):
        file = io.BytesIO()
        self.book.save(file)
        return file.getvalue()
