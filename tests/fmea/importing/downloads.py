"""A worksheet downloaded from its page, as rows of cells to edit and save again."""

import csv
import io

import openpyxl
from django.urls import reverse

from riskreg.fmea.models import Worksheet


class Download:
    """`rows` are dicts by exported title. `titles` gives the columns to save, and their titles."""

    def __init__(self, client, extension="xlsx", query=""):
        worksheet = Worksheet.objects.get()
        url = reverse("worksheet-export", args=[worksheet.project.key, worksheet.pk, extension])
        self.data, self.name = client.get(url + query).getvalue(), f"plant.{extension}"
        if extension == "csv":
            cells = list(csv.reader(io.StringIO(self.data.decode("utf-8-sig"), newline="")))
        else:
            sheet = openpyxl.load_workbook(io.BytesIO(self.data)).worksheets[0]
            cells = [list(row) for row in sheet.iter_rows(values_only=True)]
        top = next(n for n, row in enumerate(cells) if "riskreg id" in row)
        header = cells[top]
        self.preamble = cells[: max(0, top - 2)]
        self.keys = dict(zip(header, cells[top - 2], strict=True)) if top else {}
        self.titles = {title: title for title in header}
        self.rows = [dict(zip(header, row, strict=True)) for row in cells[top + 1 :] if any(row)]

    def row(self, cause):
        (found,) = (row for row in self.rows if (row.get("Cause") or "") == cause)
        return found

    def copy(self, cause, ids=True, **changes):
        """Paste the row at the end, with or without its hidden cells."""
        cells = {k: v for k, v in self.row(cause).items() if ids or not k.startswith("riskreg")}
        self.rows.append(cells | changes)
        return self.rows[-1]

    def saved(self):
        table = [list(self.titles.values())]
        table += [[row.get(title) for title in self.titles] for row in self.rows]
        if self.name.endswith("csv"):
            csv.writer(text := io.StringIO(newline="")).writerows(table)
            return text.getvalue().encode("utf-8-sig")
        book = openpyxl.Workbook()
        for row in (*self.preamble, [self.keys.get(title) for title in self.titles], [], *table):
            book.active.append(row)
        book.save(file := io.BytesIO())
        return file.getvalue()
