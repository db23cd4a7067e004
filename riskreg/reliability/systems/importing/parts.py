"""Parts lists, and lists of rates for the library."""

import argparse
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from riskreg.documents.blocks import Block, Column, Facts, Section
from riskreg.documents.tables import Field, Note
from riskreg.documents.tables.labels import fold
from riskreg.engine.life.distributions import KIND_NAMES, short
from riskreg.engine.life.rates import UNITS, unit_label
from riskreg.errors import InputError
from riskreg.fmea.libraries import spellings
from riskreg.i18n import grouped
from riskreg.progress import Progress
from riskreg.projects.importing import Importer, Options, Source, Stored, table_options
from riskreg.projects.importing.part_tree import Node, arrange, walk
from riskreg.projects.importing.parts import effect, store_parts
from riskreg.projects.models import Project
from riskreg.projects.models.fields import translated_choices
from riskreg.projects.parsing.columns import fields_for
from riskreg.projects.parsing.parts import PartRow, PartsList, Rate, read_parts
from riskreg.reliability.systems.importing import base
from riskreg.reliability.systems.models import LibraryRate, Prediction
from riskreg.reliability.systems.services import STARTER_RATES, STARTER_SOURCE

_WORKSHEET = Field("mode", ("failure mode", "potential failure mode", "severity", "rpn", "inputs"))
_LIBRARY = Field("type_of_part", ("type of part",))
_UNIT_COLUMN = Column("Rate unit", width=14, choices=tuple(UNITS.values()))


@dataclass(frozen=True)
class Listing:
    parts: PartsList
    under: str
    file: str
    tops: list[Node]


class UnitForm(forms.Form):
    rate_unit = forms.ChoiceField(
        label=gettext_lazy("Unit of failure rates"),
        help_text=gettext_lazy("For rates that name none."),
        required=False,
        choices=[("", gettext_lazy("As in the file")), *translated_choices(UNITS)],
    )


class PartsForm(UnitForm):
    under = forms.CharField(label=gettext_lazy("Put the parts in this assembly"), required=False)


def library_of(project: Project | None) -> dict[str, Rate]:
    starters = [
        LibraryRate(name=n, rate=r, source=STARTER_SOURCE) for n, r in STARTER_RATES.items()
    ]
    entries = LibraryRate.objects.filter(project=project) if project else starters
    rates = {fold(e.name): Rate(e.rate, e.rate_unit, e.citation()) for e in entries}
    # A built-in entry answers to its name in every language.
    for name in STARTER_RATES:
        names = [fold(spelling) for spelling in spellings(name)]
        if known := next((rates[name] for name in names if name in rates), None):
            rates = dict.fromkeys(names, known) | rates
    return rates


def _read(source: Source, options: Options, library: dict[str, Rate]) -> PartsList:
    unit = options.get("rate_unit") or ""
    return read_parts(source.book(options), table_options(options), unit, library)


def _figure(row: PartRow) -> str:
    if row.rate:
        return f"{grouped(short(row.rate.value))} {unit_label(row.rate.unit)}"
    return row.law.describe() if row.law else ""


class PartsImporter(Importer[Listing]):
    key = "parts-list"
    title = gettext_lazy("Parts list")

    def confidence(self, source: Source, options: Options) -> float:
        book = source.book(options)
        found, share = base.headers(book, [*fields_for(book), _WORKSHEET])
        if "name" not in found or "mode" in found or len(found) < 2:
            return 0
        return 0.35 + 0.45 * share if found & {"rate", "mtbf", "library", "shape"} else 0.5 * share

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("--under", metavar="ASSEMBLY", help="that a parts list's parts go in")
        parser.add_argument("--rate-unit", metavar="UNIT", help="of failure rates, such as FIT")

    def options_form(self, parsed: Listing | None, project: Project, data: Any) -> forms.Form:
        return PartsForm(data)

    def read(self, sources: Sequence[Source], options: Options, project: Project | None) -> Listing:
        parts = _read(sources[0], options, library_of(project))
        under, file = options.get("under") or "", base.stem(sources[0])
        return Listing(parts, under, file, arrange(parts.rows, project, under, file))

    def warnings(self, parsed: Listing) -> Sequence[Note]:
        return parsed.parts.warnings

    def preview(self, parsed: Listing) -> Sequence[Block]:
        words = {"new": _("New"), "changed": _("Changed"), "same": _("Already there")}
        rows = []
        for _depth, node in walk(parsed.tops):
            row, holder = node.row, node.parent.row.name if node.parent else ""
            figures = row.quantity or "", _figure(row), row.factor or ""
            repair = grouped(short(row.repair_time)) if row.repair_time else ""
            rows.append((row.name, row.reference, holder, *figures, repair, words[effect(node)]))
        titles = _("Component"), _("Reference"), _("Part of"), _("Quantity"), _("Failure model")
        read = Facts([(_("Columns read"), ", ".join(parsed.parts.labels.values()))])
        last = "K", _("Repair time, h"), _("State")
        return [read, *base.preview((*titles, *last), rows, parsed.parts.warnings)]

    def store(self, project: Project, parsed: Listing, progress: Progress) -> Stored:
        # Arranged again, since an earlier file of the same import may have added components.
        tops = arrange(parsed.parts.rows, project, parsed.under, parsed.file)
        counts = Counter(effect(node) for _depth, node in walk(tops))
        store_parts(project, tops)
        predictions = [_prediction(project, top, parsed.parts) for top in tops]
        summary = _("Components: %(new)s new, %(changed)s changed, %(same)s already there.")
        url = reverse("analysis", args=[project.key, "prediction", predictions[0].pk])
        return Stored(summary % {key: counts[key] for key in ("new", "changed", "same")}, url)

    def blank(self) -> Sequence[Section]:
        law = Column("Law", width=16, choices=tuple(KIND_NAMES.values()))
        names = "Component", "Reference", "Part of", "Quantity", "Failure rate", _UNIT_COLUMN
        others = "Library", "Factor", "Repair time (h)", "Cost", "Weight", "Volume", "Source"
        laws = law, "Shape", "Scale (h)", "Location γ (h)", "Mu", "Sigma", "Probability of failure"
        return base.blank_sheet("Parts list", *names, *others, *laws)


def _prediction(project: Project, top: Node, parts: PartsList) -> Prediction:
    known = Prediction.objects.filter(project=project)
    if found := known.filter(component=top.component).first():
        return found
    names = (top.row.name[:190] + (f" ({n})" if n > 1 else "") for n in range(1, known.count() + 2))
    made = Prediction(project=project, component=top.component)
    made.name = next(name for name in names if not known.filter(name=name).exists())
    if units := Counter(row.rate.unit for row in parts.rows if row.rate):
        made.rate_unit = units.most_common(1)[0][0]
    made.save()
    return made


class LibraryImporter(Importer[PartsList]):
    key = "rate-library"
    title = gettext_lazy("Rate library")

    def confidence(self, source: Source, options: Options) -> float:
        book = source.book(options)
        found, _share = base.headers(book, [_LIBRARY, *fields_for(book)])
        return 0.85 * (
            "type_of_part" in found
            and bool(found & {"rate", "mtbf"})
            and not found & {"name", "quantity"}
            and len(book.sheets) < 3
        )

    def options_form(self, parsed: PartsList | None, project: Project, data: Any) -> forms.Form:
        return UnitForm(data)

    def read(
        self, sources: Sequence[Source], options: Options, project: Project | None
    ) -> PartsList:
        parts, seen = _read(sources[0], options, {}), set()
        for row in parts.rows:
            if not row.rate:
                raise InputError(_("a library entry needs a failure rate"), row.where)
            if row.factor not in (None, 1):
                message = _("a library entry holds no factor; put it on the component")
                raise InputError(message, row.where)
            if fold(row.name) in seen or len(row.name) > 200:
                raise InputError(_("this name is too long, or was used above"), row.where)
            seen.add(fold(row.name))
        return parts

    def warnings(self, parsed: PartsList) -> Sequence[Note]:
        return parsed.warnings

    def preview(self, parsed: PartsList) -> Sequence[Block]:
        rows = [(row.name, _figure(row), row.source) for row in parsed.rows]
        return base.preview(
            (_("Type of part"), _("Failure rate"), _("Source")), rows, parsed.warnings
        )

    def store(self, project: Project, parsed: PartsList, progress: Progress) -> Stored:
        known = {fold(entry.name): entry for entry in LibraryRate.objects.filter(project=project)}
        for row in parsed.rows:
            entry = known.get(fold(row.name)) or LibraryRate(project=project, name=row.name)
            if row.rate:
                entry.rate, entry.rate_unit, entry.source = (
                    row.rate.value,
                    row.rate.unit,
                    row.source or "",
                )
                entry.save()
        summary = _("Rates now in the library from this file: %(count)s.") % {
            "count": len(parsed.rows)
        }
        return Stored(summary, reverse("rate-library", args=[project.key]))

    def blank(self) -> Sequence[Section]:
        return base.blank_sheet(
            "Rate library", "Type of part", "Failure rate", _UNIT_COLUMN, "Source"
        )
