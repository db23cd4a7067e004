"""Saves a user's corrections, and applies them to the next file with the same header."""

import dataclasses
from typing import Any

from riskreg.documents.tables import Book, Cell, Sheet, text_of
from riskreg.documents.tables.labels import squeeze
from riskreg.fmea.importing.models import SavedMapping
from riskreg.fmea.parsing import Overrides, Reading
from riskreg.fmea.parsing.results import Layout
from riskreg.fmea.parsing.roles import SHARED
from riskreg.projects.models import Project

_WITHIN_ROWS = 60
_SETTINGS = ("scale", "letters", "reversed", "ratings", "rate_unit")


def _labels(row: list[Cell]) -> list[str]:
    labels = [squeeze(text_of(cell)[:200]) for cell in row]
    while labels and not labels[-1]:
        labels.pop()
    return labels


def save(project: Project, book: Book, reading: Reading, overrides: Overrides) -> None:
    sheets = {sheet.name: sheet for sheet in book.sheets}
    saved = list(SavedMapping.objects.filter(project=project))
    for worksheet in reading.worksheets:
        labels, corrections = _describe(sheets[worksheet.sheet], worksheet.layouts[0], overrides)
        mapping = next((m for m in saved if m.labels == labels), None)
        if mapping is None:
            saved.append(mapping := SavedMapping(project=project, labels=labels))
        mapping.name, mapping.corrections = book.name, corrections
        mapping.save()


def _describe(
    sheet: Sheet, layout: Layout, overrides: Overrides
) -> tuple[list[str], dict[str, Any]]:
    first, last = layout.header_rows
    fullest = min(range(first, last + 1), key=lambda number: sheet.rows[number - 1].count(None))
    keys = {c.letter: overrides.key_of(sheet, c.index, c.label) for c in layout.columns}
    corrections = {name: getattr(overrides, name) for name in _SETTINGS}
    corrections["reversed"] = list(overrides.reversed)
    corrections["columns"] = {letter: overrides.columns[key] for letter, key in keys.items() if key}
    corrections["header"] = [first - fullest, last - fullest] if overrides.header_of(sheet) else []
    return _labels(sheet.rows[fullest - 1]), corrections


def fits(project_key: str, book: Book) -> bool:
    project = Project.objects.filter(key__iexact=project_key).first()
    return bool(project and apply(project, book, Overrides())[1])


def apply(project: Project, book: Book, given: Overrides) -> tuple[Overrides, list[str]]:
    """The given overrides laid over the saved ones that fit, and the names of those."""
    saved = {tuple(m.labels): m for m in SavedMapping.objects.filter(project=project)}
    names = []
    for sheet in book.sheets if saved else ():
        rows = enumerate(sheet.rows[:_WITHIN_ROWS], 1)
        found = ((number, saved.get(tuple(_labels(row)))) for number, row in rows)
        if fitting := next(((number, mapping) for number, mapping in found if mapping), None):
            given = _with(given, sheet, fitting[0], fitting[1].corrections)
            names.append(fitting[1].name)
    return given, list(dict.fromkeys(names))


def _with(given: Overrides, sheet: Sheet, row: int, saved: dict[str, Any]) -> Overrides:
    settings = {name: getattr(given, name) or saved[name] for name in _SETTINGS}
    settings["reversed"] = tuple(settings["reversed"])
    header = given.header_rows
    if saved["header"] and not given.header_of(sheet):
        header = header | {sheet.name: (max(1, row + saved["header"][0]), row + saved["header"][1])}
    given_roles = set(given.columns.values()) - SHARED
    columns = {
        f"{sheet.name}!{letter}": role
        for letter, role in saved["columns"].items()
        if role not in given_roles and letter not in given.columns
    }
    return dataclasses.replace(
        given, header_rows=header, columns=columns | given.columns, **settings
    )
