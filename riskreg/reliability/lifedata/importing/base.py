"""What the two importers share: a file fills one named study, and a newer file replaces it."""

import argparse
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from riskreg.documents.blocks import Block, Heading, Notice, Text
from riskreg.documents.tables import Book, Note, Table, add_column_flag
from riskreg.errors import InputError
from riskreg.i18n import translated
from riskreg.progress import Progress
from riskreg.projects.importing import Importer, Options, Source, Stored
from riskreg.projects.models import Component, Project
from riskreg.projects.models.components import namesakes
from riskreg.reliability.lifedata import rows
from riskreg.reliability.lifedata.parsing.columns import chosen_columns
from riskreg.reliability.lifedata.views import page_of

PREVIEWED_ROWS = 12
MOST_WARNINGS = 30


@dataclass(frozen=True)
class Parsed:
    model: Any
    name: str
    file: str
    told: dict[str, Any]  # fields that the file or the user gave
    assumed: dict[str, Any]  # fields for a new study only
    rows: list[rows.Values]
    summary: str
    how: Sequence[str]
    warnings: Sequence[Note]
    changes: tuple[int, int] | None = None  # added and removed, if the study exists

    @property
    def record_model(self) -> Any:
        return self.model.records.field.model


class StudyForm(forms.Form):
    name = forms.CharField(label=gettext_lazy("Name"), max_length=200, required=False)
    component = forms.ChoiceField(label=gettext_lazy("Component"), required=False)
    column = forms.CharField(
        label=gettext_lazy("Columns not recognised"),
        required=False,
        help_text=gettext_lazy("As role=column, such as time=Runtime, with semicolons between."),
    )

    def __init__(self, parsed: Parsed | None, project: Project, data: Any) -> None:
        initial = {"name": parsed.name, **parsed.told} if parsed else {}
        super().__init__(data, initial=initial)
        parts = Component.objects.filter(project=project).select_related("parent")
        apart = namesakes(project.pk)
        choices = [
            (str(c.uid), apart.get(c.pk) or (f"{c.parent.name} › {c.name}" if c.parent else c.name))
            for c in parts
        ]
        self.fields["component"].choices = [("", "—"), *choices]  # type: ignore[attr-defined]

    def clean_column(self) -> list[str]:
        return [pair for pair in self.cleaned_data["column"].split(";") if pair.strip()]


class StudyImporter(Importer[Parsed]):
    roles: str  # of its columns, for the help

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("--name", help="of what is stored; by default the file's")
        parser.add_argument("--component", metavar="NAME", help="that the data are of")
        add_column_flag(parser, self.roles)

    def preview(self, parsed: Parsed) -> Sequence[Block]:
        blocks: list[Block] = [Text(parsed.summary, "lead")]
        if parsed.changes:
            added, removed = parsed.changes
            text = _(
                "“%(name)s” exists, and will hold exactly this file's records: %(added)d added, "
                "%(removed)d removed. Give another name to keep both."
            )
            facts = {"name": parsed.name, "added": added, "removed": removed}
            blocks.append(Notice(text % facts, "warning" if removed else "info"))
        notes = parsed.warnings[:MOST_WARNINGS]
        blocks += [Notice(f"{note.where}: {translated(note.message)}") for note in notes]
        blocks += [Heading(_("How the file was read")), *map(Text, parsed.how)]
        first = parsed.rows[:PREVIEWED_ROWS]
        return [*blocks, rows.rows_table(parsed.record_model, first, _("The first records"))]

    def warnings(self, parsed: Parsed) -> Sequence[Note]:
        return parsed.warnings

    def store(self, project: Project, parsed: Parsed, progress: Progress) -> Stored:
        new = parsed.model(project=project, name=parsed.name, source=parsed.file, **parsed.assumed)
        study = existing(parsed.model, project, parsed.name) or new
        for name, value in parsed.told.items():
            setattr(study, name, value)
        study.save()
        added, removed = rows.replace_rows(study, parsed.rows)
        summary = _("“%(name)s”: records added: %(added)d; removed: %(removed)d.")
        return Stored(summary % {"name": study, "added": added, "removed": removed}, page_of(study))


def existing(model: Any, project: Project | None, name: str) -> Any:
    return model.objects.filter(project=project, name=name).first() if project else None


def changes_to(model: Any, project: Project | None, name: str, read: list[rows.Values]) -> Any:
    if not (study := existing(model, project, name)):
        return None
    new, surplus = rows.difference(study, read)
    return len(new), len(surplus)


def name_of(source: Source, options: Options) -> str:
    return str(options.get("name") or PurePath(source.name).stem).strip()[:200]


def columns_of(options: Options) -> dict[str, str]:
    return chosen_columns(options.get("column") or ())


def told(options: Options, project: Project | None, *names: str) -> dict[str, Any]:
    """The named options that were given, and the component."""
    found = {name: options[name] for name in names if options.get(name) not in (None, "")}
    if wanted := options.get("component"):
        parts = list(Component.objects.filter(project=project)) if project else []
        matches = [c for c in parts if wanted in (str(c.uid), c.name, c.reference)]
        if len(matches) != 1:
            message = _("No single component has the name or reference “%(name)s”.")
            raise InputError(message % {"name": wanted})
        found["component"] = matches[0]
    return found


def opening(source: Source, options: Options) -> Book:
    """The first rows of each sheet, which are enough to recognise a file by."""
    book = source.book(options)
    return replace(book, sheets=tuple(replace(s, rows=s.rows[:150]) for s in book.sheets))


def likeness(table: Table, telling: bool) -> float:
    """Higher the more of the columns are ours; a table of many others is some other list."""
    share = len(table.columns) / (len(table.columns) + len(table.other_columns))
    return (0.3 if telling else 0.05) + 0.55 * share
