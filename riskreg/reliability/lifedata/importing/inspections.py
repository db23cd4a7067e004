"""Imports the trials of an inspection study."""

import argparse
from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from riskreg.documents.blocks import Column, Section, Table, Text
from riskreg.i18n import Message
from riskreg.projects.entry.number_fields import NumberField
from riskreg.projects.importing import Options, Source, table_options
from riskreg.projects.models import Project
from riskreg.reliability.lifedata.importing import base
from riskreg.reliability.lifedata.importing.base import Parsed, StudyForm, StudyImporter
from riskreg.reliability.lifedata.models import InspectionRecord, InspectionStudy
from riskreg.reliability.lifedata.parsing import INSPECTION_ROLES
from riskreg.reliability.lifedata.parsing.inspections import (
    find_inspection_table,
    read_inspections,
)
from riskreg.reliability.lifedata.rows import rows_of


class InspectionForm(StudyForm):
    threshold = NumberField(label=_("Decision threshold, for signals"), required=False)
    size_of_interest = NumberField(label=_("Flaw size of interest"), required=False)

    field_order = ["name", "component", "threshold", "size_of_interest"]


class InspectionImporter(StudyImporter):
    key = "inspections"
    title = _("Inspection trials")
    roles = INSPECTION_ROLES

    def confidence(self, source: Source, options: Options) -> float:
        found = find_inspection_table(base.opening(source, options), table_options(options), {})
        return base.likeness(found[0], telling=True) if found else 0.0

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        super().add_arguments(parser)
        add = parser.add_argument_group("inspection trials").add_argument
        add("--threshold", type=float, metavar="SIGNAL", help="the signal that counts as a hit")
        add("--size-of-interest", type=float, metavar="SIZE", help="give the POD there")

    def options_form(self, parsed: Parsed | None, project: Project, data: Any) -> forms.Form:
        return InspectionForm(parsed, project, data)

    def read(self, sources: Sequence[Source], options: Options, project: Project | None) -> Parsed:
        (source,), chosen = sources, base.columns_of(options)
        reading = read_inspections(source.book(options), table_options(options), chosen)
        in_file = {"unit": reading.unit, "threshold": reading.threshold}
        name, read = base.name_of(source, options), rows_of(reading, InspectionRecord)
        summary = Message(
            "Inspection trials. On flaws: %(flaws)d; on sound parts: %(sound)d.",
            flaws=sum(o.trials for o in reading.observations if o.size),
            sound=sum(o.trials for o in reading.observations if not o.size),
        )
        return Parsed(
            InspectionStudy,
            name,
            source.name,
            {key: value for key, value in in_file.items() if value}
            | base.told(options, project, "threshold", "size_of_interest"),
            {"unit": ""},
            read,
            summary,
            reading.how,
            reading.warnings,
            base.changes_to(InspectionStudy, project, name, read),
        )

    def blank(self) -> Sequence[Section]:
        columns = [
            Column("Size (mm)", width=14),
            Column("Detected", width=14, choices=("hit", "miss")),
        ]
        columns += [Column(label, width=16) for label in ("Signal", "Measured size", "Inspector")]
        help_text = _(
            "One row a trial, with a hit or miss, or a signal. A sound part has size 0, and a hit "
            "on it is a false alarm."
        )
        return [Section(str(self.title), [Text(str(help_text), "note"), Table(columns, [])])]
