"""The stages of a redundancy study, and a measured surface profile."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from riskreg.documents.blocks import Block, Section
from riskreg.documents.tables import Field, Note, Record, Table, find_table
from riskreg.documents.tables.labels import fold
from riskreg.documents.tables.measures import Measures
from riskreg.documents.tables.units import NAMED, PLAIN
from riskreg.engine.life.surfaces import Contact
from riskreg.errors import InputError
from riskreg.i18n import Message
from riskreg.progress import Progress
from riskreg.projects.importing import Importer, Options, Source, Stored, table_options
from riskreg.projects.models import Project
from riskreg.reliability.systems.importing import base
from riskreg.reliability.systems.models import AllocationStudy, ContactSurface, Stage

STAGE_FIELDS = (
    Field("name", ("stage", "subsystem", "component", "element"), required=True),
    Field("reliability", ("unit reliability", "r"), "measure", required=True, has_unit=True),
    Field("cost", ("unit cost", "price"), "number"),
    Field("weight", ("mass",), "number"),
    Field("volume", (), "number"),
    Field("needed", ("k",), "integer"),
    Field("min_units", ("at least", "minimum"), "integer"),
    Field("max_units", ("at most", "maximum"), "integer"),
)
PROFILE_FIELDS = (
    Field("height", ("profile height", "profile", "z"), "measure", required=True, has_unit=True),
    Field("position", ("distance", "x"), "measure", has_unit=True),
)
_TOTALS = {"total", "totals", "system", "system total", "overall", "sum"}
DEFAULT_TARGET = 0.99


@dataclass(frozen=True)
class Rows:
    name: str
    values: list[dict[str, Any]]
    notes: tuple[Note, ...]


class StagesImporter(Importer[Rows]):
    key = "redundancy-stages"
    title = gettext_lazy("Stages of a redundancy study")

    def confidence(self, source: Source, options: Options) -> float:
        marked = [replace(STAGE_FIELDS[0], labels=("stage",), key="stage"), *STAGE_FIELDS[1:]]
        found, share = base.headers(source.book(options), marked)
        return 0.4 + 0.45 * share if {"stage", "reliability"} <= found else 0

    def read(self, sources: Sequence[Source], options: Options, project: Project | None) -> Rows:
        table = find_table(sources[0].book(options), STAGE_FIELDS, table_options(options))
        records, notes = list(table.records), list(table.warnings)
        if records and fold(records[-1]["name"] or "") in _TOTALS:
            notes.append(Note(records.pop().where(), Message("a total; skipped")))
        if not records:
            raise InputError(_("the table has no rows"), table.sheet.where())
        name = options.get("name") or base.stem(sources[0])
        measures = table.measures({"reliability": "share"})
        for column, label in table.other_columns.items():
            if column in measures.unit_columns:
                continue
            message = Message("the column “%(label)s” is not read", label=label)
            notes.append(Note(table.sheet.where(table.header_row, column), message))
        stages = [_stage(table, measures, record) for record in records]
        numbers = {record.row: record["reliability"] or 0 for record in records}
        notes += measures.small_percentages(table.columns["reliability"], numbers)
        return Rows(name, stages, (*notes, *measures.notes))

    def warnings(self, parsed: Rows) -> Sequence[Note]:
        return parsed.notes

    def preview(self, parsed: Rows) -> Sequence[Block]:
        titles = _("Stage"), _("Reliability"), _("Cost"), _("Weight"), _("Volume"), _("Needed")
        rows = [list(values.values()) for values in parsed.values]
        return base.preview((*titles, _("At least"), _("At most")), rows, parsed.notes)

    def store(self, project: Project, parsed: Rows, progress: Progress) -> Stored:
        costed = all(values["cost"] is not None for values in parsed.values)
        aim = {"aim": "cost_for_target" if costed else "count_for_target", "target": DEFAULT_TARGET}
        study, made = AllocationStudy.objects.get_or_create(
            project=project, name=parsed.name, defaults=aim
        )
        if list(study.stages.values(*parsed.values[0])) != parsed.values:
            study.stages.all().delete()
            for values in parsed.values:
                Stage.objects.create(study=study, **values)
        summary = _("Stages of “%(name)s”: %(count)s.") % {
            "name": study,
            "count": len(parsed.values),
        }
        if made:
            summary += " " + _("Its target is 0.99 until you edit it.")
        return Stored(summary, reverse("analysis", args=[project.key, "redundancy", study.pk]))

    def blank(self) -> Sequence[Section]:
        titles = "Stage", "Reliability", "Cost", "Weight", "Volume", "Needed", "At least", "At most"
        return base.blank_sheet("Stages", *titles)


def _stage(table: Table, measures: Measures, record: Record) -> dict[str, Any]:
    needed = 1 if record["needed"] is None else record["needed"]
    values = record.values | {"name": record["name"] or "", "needed": needed}
    if record["reliability"]:
        unit = table.unit(measures, record, "reliability") or PLAIN
        values["reliability"] = round(unit.convert(record["reliability"]), 15)
    try:
        Stage(**values).full_clean(exclude=["project", "study"])
    except ValidationError as error:
        field, messages = next(iter(error.message_dict.items()))
        raise InputError(messages[0], record.where(field)) from None
    return values


class ProfileImporter(Importer[Rows]):
    key = "surface-profile"
    title = gettext_lazy("Surface profile")

    def confidence(self, source: Source, options: Options) -> float:
        found, share = base.headers(source.book(options), PROFILE_FIELDS)
        return 0.7 * share if "height" in found and share > 0.6 else 0

    def read(self, sources: Sequence[Source], options: Options, project: Project | None) -> Rows:
        table = find_table(sources[0].book(options), PROFILE_FIELDS, table_options(options))
        heights = _lengths(table, "height", "μm")
        length = _length(table) if "position" in table.columns and len(heights) > 1 else None
        try:
            Contact(tuple(heights), length)
        except InputError as error:
            raise InputError(error.message, table.sheet.where()) from None
        values = {"heights": "\n".join(f"{height:.12g}" for height in heights), "length": length}
        return Rows(options.get("name") or base.stem(sources[0]), [values], table.warnings)

    def warnings(self, parsed: Rows) -> Sequence[Note]:
        return parsed.notes

    def preview(self, parsed: Rows) -> Sequence[Block]:
        (values,) = parsed.values
        row = parsed.name, len(values["heights"].split()), values["length"]
        return base.preview((_("Name"), _("Points"), _("Length, mm")), [row], parsed.notes)

    def store(self, project: Project, parsed: Rows, progress: Progress) -> Stored:
        found: dict[str, Any] = {"project": project, "name": parsed.name}
        surface, _made = ContactSurface.objects.update_or_create(**found, defaults=parsed.values[0])
        url = reverse("analysis", args=[project.key, "contact-surface", surface.pk])
        return Stored(_("The profile is stored as “%(name)s”.") % {"name": surface}, url)

    def blank(self) -> Sequence[Section]:
        return base.blank_sheet("Profile", "Position (mm)", "Height (µm)")


def _lengths(table: Table, key: str, usual: str) -> list[float]:
    """A column in µm. Where the file names no unit, it is the `usual` one."""
    if empty := next((record for record in table.records if record[key] is None), None):
        raise InputError(_("a profile cannot have a gap"), empty.where(key))
    measures = table.measures({"position": "length", "height": "length"})
    return [(table.unit(measures, r, key) or NAMED[usual]).convert(r[key]) for r in table.records]


def _length(table: Table) -> float:
    places = _lengths(table, "position", "mm")
    step = (places[-1] - places[0]) / (len(places) - 1)
    for at, place in enumerate(places):
        if abs(place - places[0] - at * step) > 0.25 * abs(step):
            raise InputError(_("the steps must be even"), table.records[at].where("position"))
    return abs(places[-1] - places[0]) / 1e3
