"""Imports life data as a data set or, with several stress levels, as an accelerated test."""

import argparse
import datetime
from collections.abc import Iterator, Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from riskreg.documents import tables
from riskreg.documents.blocks import Column, Section, Table, Text
from riskreg.engine.life.acceleration.laws import LAWS
from riskreg.errors import InputError
from riskreg.i18n import Message
from riskreg.projects.entry.number_fields import NumberField
from riskreg.projects.importing import Options, Source, table_options
from riskreg.projects.models import Project
from riskreg.reliability.lifedata.importing import base
from riskreg.reliability.lifedata.importing.base import Parsed, StudyForm, StudyImporter
from riskreg.reliability.lifedata.models import AcceleratedTest, LifeDataSet
from riskreg.reliability.lifedata.parsing import LIFE_ROLES
from riskreg.reliability.lifedata.parsing.life import (
    LifeOptions,
    LifeReading,
    find_life_table,
    read_life,
)
from riskreg.reliability.lifedata.parsing.life_columns import TIMES
from riskreg.reliability.lifedata.rows import rows_of
from riskreg.reliability.lifedata.units import UNITS

POOLED = "none"


def _choice(model: Any, name: str, *more: tuple[str, Any]) -> forms.ChoiceField:
    field = model._meta.get_field(name)
    choices = [("", "—"), *field.choices, *more]
    return forms.ChoiceField(label=field.formfield().label, choices=choices, required=False)


class LifeForm(StudyForm):
    measures = _choice(LifeDataSet, "measures")
    origin = _choice(LifeDataSet, "origin")
    unit = _choice(LifeDataSet, "unit")
    failed = forms.CharField(
        label=_("Statuses that mean failed"),
        required=False,
        help_text=_("With semicolons between. All others then mean suspended."),
    )
    as_of = forms.DateField(
        label=_("Units with no end date were working on"),
        required=False,
        widget=forms.DateInput({"type": "date"}),
    )
    hours_a_day = NumberField(label=_("Running hours a day, for dates"), required=False)
    law = _choice(AcceleratedTest, "law", (POOLED, _("None: pool the stress levels")))
    use_stress = NumberField(label=_("Stress in use"), required=False)

    field_order = ["name", "component", "measures", "origin", "unit", "law", "use_stress"]

    def __init__(self, parsed: Parsed | None, project: Project, data: Any) -> None:
        super().__init__(parsed, project, data)
        if parsed and parsed.model is AcceleratedTest:
            del self.fields["measures"], self.fields["origin"]
        elif parsed:
            del self.fields["law"], self.fields["use_stress"]

    def clean_failed(self) -> list[str]:
        return [text.strip() for text in self.cleaned_data["failed"].split(";") if text.strip()]

    def clean_as_of(self) -> str:
        return str(self.cleaned_data["as_of"] or "")


class LifeImporter(StudyImporter):
    key = "life-data"
    title = _("Life data")
    roles = LIFE_ROLES

    def confidence(self, source: Source, options: Options) -> float:
        found = find_life_table(base.opening(source, options), table_options(options), {})
        if not found or not _has_times(found[0]):
            return 0.0
        telling = {"status", "failed", "suspended", "start", "in_service", "mean"}
        return base.likeness(found[0], bool(found[0].columns.keys() & telling))

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        super().add_arguments(parser)
        add = parser.add_argument_group("life data").add_argument
        add("--measures", choices=LifeDataSet.Measures.values, help="times to failure or to repair")
        add("--origin", choices=LifeDataSet.Origin.values, help="field by default")
        add("--time-unit", dest="unit", choices=list(UNITS), help="if the file names none")
        add("--failed", action="append", metavar="TEXT", help="a status that means failed")
        add(
            "--as-of",
            type=datetime.date.fromisoformat,
            metavar="YYYY-MM-DD",
            help="when units with no end date were working",
        )
        add("--hours-a-day", type=float, metavar="H", help="to turn dates into hours")
        add("--law", choices=[*LAWS, POOLED], help="of life against stress")
        add("--at", dest="use_stress", type=float, metavar="X", help="the stress in use")

    def options_form(self, parsed: Parsed | None, project: Project, data: Any) -> forms.Form:
        return LifeForm(parsed, project, data)

    def read(self, sources: Sequence[Source], options: Options, project: Project | None) -> Parsed:
        (source,), as_of, daily = sources, options.get("as_of"), options.get("hours_a_day")
        life = LifeOptions(
            base.columns_of(options),
            tuple(options.get("failed") or ()),
            datetime.date.fromisoformat(str(as_of)) if as_of else None,
            24.0 if daily is None else daily,
        )
        reading = read_life(source.book(options), table_options(options), life)
        name = base.name_of(source, options)
        levels = len({row.stress for row in reading.rows} - {None})
        stepped = not levels and base.existing(AcceleratedTest, project, name)
        accelerated = (levels > 1 or stepped) and options.get("law") != POOLED
        model, own, assumed = (_as_test if accelerated else _as_data_set)(reading)
        told = ({"unit": reading.unit} if reading.unit else {}) | base.told(options, project, *own)
        if reading.dated and told["unit"] != "hours":
            raise InputError(str(_("Times from dates are in hours: leave the unit as it is.")))
        read = rows_of(reading, model.records.field.model)
        stored = base.existing(model, project, name)
        guesses = [] if stored else [tables.Note(source.name, g) for g in _guesses(told, assumed)]
        return Parsed(
            model,
            name,
            source.name,
            told,
            assumed,
            read,
            _summary(reading, stored or model(**assumed), told),
            reading.how,
            (*reading.warnings, *guesses),
            base.changes_to(model, project, name, read),
        )

    def blank(self) -> Sequence[Section]:
        status = Column("Status", width=14, choices=("failed", "suspended"))
        columns = [Column("Time (h)", width=14), status]
        columns += [Column(label, width=20) for label in ("Count", "Last seen working", "Stress")]
        help_text = _(
            "One row a unit, or a group with its count. A unit still working is suspended. For a "
            "failure found at an inspection, say when it was last seen working. Fill in the stress "
            "only for an accelerated test."
        )
        return [Section(str(self.title), [Text(str(help_text), "note"), Table(columns, [])])]


def _has_times(table: tables.Table) -> bool:
    """A word such as "life" in some sentence does not make a header."""
    texts = [str(record[key]) for record in table.records for key in TIMES if record[key]]
    return sum(any(map(str.isdigit, text[:5])) for text in texts) >= len(texts) / 2 and (
        bool(texts) or len(table.columns) > 1
    )


def _as_test(reading: LifeReading) -> tuple[Any, tuple[str, ...], dict[str, Any]]:
    """The model, the options that are its fields, and what a new one assumes."""
    label = reading.stress_label[:100]
    hot = "temp" in label.lower() or "°c" in label.lower()
    assumed = {"stress_name": label, "law": "arrhenius" if hot else "power", "means": reading.means}
    return AcceleratedTest, ("unit", "law", "use_stress"), assumed


def _as_data_set(reading: LifeReading) -> tuple[Any, tuple[str, ...], dict[str, Any]]:
    assumed = {"measures": "repair", "distribution": "lognormal"} if reading.repair else {}
    return LifeDataSet, ("unit", "measures", "origin"), assumed


def _guesses(told: dict[str, Any], assumed: dict[str, Any]) -> Iterator[str]:
    """What a new study's result depends on, and neither the file nor the user has said."""
    if "unit" not in told:
        yield Message("no unit of time is named, so hours are assumed; set it (--time-unit)")
    if "law" in assumed and "law" not in told:
        law = LAWS[assumed["law"]]
        yield Message("the life-stress law is assumed: %(law)s; choose it (--law)", law=law)
    if "law" in assumed and "use_stress" not in told:
        yield Message("there is no result until the stress in use is given (--at)")


def _summary(reading: LifeReading, study: Any, told: dict[str, Any]) -> str:
    for name, value in told.items():
        setattr(study, name, value)
    kind = str(_("An accelerated test"))
    if isinstance(study, LifeDataSet):
        kind = study.get_measures_display()
    tally = reading.data.sample.tally
    return Message(
        "%(kind)s, in %(unit)s. Units: %(units)d; failed: %(failed)d; suspended: %(suspended)d.",
        kind=kind,
        unit=UNITS[study.unit],
        units=tally.units,
        failed=tally.failures,
        suspended=tally.suspended,
    )
