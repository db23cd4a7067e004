"""Imports Open-PSA files and tables of gates and events."""

import argparse
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from riskreg.documents.blocks import Block, Column, Facts, Notice, Section, Table
from riskreg.documents.tables import Note
from riskreg.errors import InputError
from riskreg.progress import Progress
from riskreg.projects.importing import Importer, Options, Source, Stored, table_options
from riskreg.projects.models import Project
from riskreg.projects.number_fields import NumberField
from riskreg.trees import frozen
from riskreg.trees.files import is_open_psa
from riskreg.trees.models.base import validate_name
from riskreg.trees.present.wording import listed
from riskreg.trees.stored import merging
from riskreg.trees.stored.storing import store_model
from riskreg.trees.table import SHEET, blank_table, has_events, has_gates, read_tables

MOST_PREVIEWED = 30


@dataclass(frozen=True)
class Parsed:
    model: frozen.Model
    comparison: merging.Comparison
    notes: tuple[str, ...]
    replace: bool


class OptionsForm(forms.Form):
    mission_time = NumberField(
        label=gettext_lazy("Mission time, h"),
        min_value=0,
        help_text=gettext_lazy("If empty, the file's own, or else 8,760 h."),
        required=False,
    )
    tree_prefix = forms.CharField(
        label=gettext_lazy("Prefix for every name"),
        help_text=gettext_lazy("Keeps this model apart from one that uses the same names."),
        validators=[validate_name],
        required=False,
    )
    replace_trees = forms.BooleanField(
        label=gettext_lazy("Replace what the project defines in another way"), required=False
    )


class TreeImporter(Importer[Parsed]):
    takes_several = True

    def parse(
        self, sources: Sequence[Source], options: Options, mission_time: float | None
    ) -> tuple[frozen.Model, tuple[str, ...]]:
        raise NotImplementedError

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        add = parser.add_argument
        add("--mission-time", type=float, metavar="H", help="hours (default: the file's, or 8760)")
        add("--tree-prefix", metavar="TEXT", help="put this before every name of a tree model")
        about = "overwrite gates, events and trees that the project defines in another way"
        add("--replace-trees", action="store_true", help=about)

    def options_form(self, parsed: Parsed | None, project: Project, data: Any) -> forms.Form:
        return OptionsForm(data)

    def read(self, sources: Sequence[Source], options: Options, project: Project | None) -> Parsed:
        form = OptionsForm(options)
        for field, errors in form.errors.items():
            raise InputError(str(errors[0]), "--" + field.replace("_", "-"))
        chosen = form.cleaned_data
        model, notes = self.parse(sources, options, hours := chosen["mission_time"])
        if hours is not None:
            model = merging.with_mission_time(model, hours)
        if chosen["tree_prefix"]:
            model = merging.with_prefix(model, chosen["tree_prefix"])
        comparison = merging.compare(project, merging.storable(model))
        if not (comparison.new or comparison.same or comparison.different):
            raise InputError(_("the model defines nothing"), sources[0].name)
        if linked := merging.linked(project, comparison):
            text = _("If replaced, these no longer follow their component or mode: %(names)s.")
            notes += (text % {"names": listed(linked)},)
        return Parsed(model, comparison, notes, chosen["replace_trees"])

    def warnings(self, parsed: Parsed) -> Sequence[Note]:
        model, notes = parsed.model, list(parsed.notes)
        members = {name for g in model.common_cause_groups if g.probability for name in g.members}
        empty = [e.name for e in model.basic_events if not e.expression and e.name not in members]
        if empty:
            notes.append(
                _("These events are given no value: %(names)s.") % {"names": listed(empty)}
            )
        if names := sorted({name for _kind, name in parsed.comparison.different}):
            text = _("The project defines these in another way: %(names)s.")
            advice = _("They will be replaced.") if parsed.replace else _("Replace or prefix them.")
            notes.append(f"{text % {'names': listed(names)}} {advice}")
        return [Note("", note) for note in notes]

    def preview(self, parsed: Parsed) -> Sequence[Block]:
        model = parsed.model
        counts = [
            (_("Fault trees"), model.fault_trees),
            (_("Gates"), model.gates),
            (_("Basic events"), model.basic_events),
            (_("House events"), model.house_events),
            (_("Parameters"), model.parameters),
            (_("Common-cause groups"), model.common_cause_groups),
            (_("Event trees"), model.event_trees),
            (_("Sequences"), model.sequences),
        ]
        rows = [[_("Fault tree"), t.name, t.top, t.mission_time] for t in model.fault_trees]
        for tree in model.event_trees:
            starts = [s.name for s in model.initiating_events if s.event_tree == tree.name]
            rows.append([_("Event tree"), tree.name, listed(starts), tree.mission_time])
        columns = [Column(_("Kind")), Column(_("Name")), Column(_("Top gate or initiating event"))]
        columns.append(Column(_("Mission time, h"), "number"))
        return [
            *(Notice(note.message) for note in self.warnings(parsed)),
            Facts([(title, len(items)) for title, items in counts if items]),
            Table(columns, rows[:MOST_PREVIEWED]),
        ]

    def store(self, project: Project, parsed: Parsed, progress: Progress) -> Stored:
        found = store_model(project, parsed.model, replace=parsed.replace)
        summary = _("Definitions: %(new)s added, %(changed)s replaced, %(same)s already there.")
        counts = {"new": len(found.new), "changed": len(found.different), "same": len(found.same)}
        return Stored(summary % counts, reverse("trees", args=[project.key]))


class OpenPsaImporter(TreeImporter):
    key = "open-psa"
    title = gettext_lazy("Open-PSA model")

    def confidence(self, source: Source, options: Options) -> float:
        return float(is_open_psa(source.name, source.data))

    def parse(
        self, sources: Sequence[Source], options: Options, mission_time: float | None
    ) -> tuple[frozen.Model, tuple[str, ...]]:
        from riskreg.trees.openpsa import read_open_psa

        return read_open_psa([(source.name, source.data) for source in sources], mission_time)


class TableImporter(TreeImporter):
    key = "fault-tree-table"
    title = gettext_lazy("Table of gates and events")

    def confidence(self, source: Source, options: Options) -> float:
        """A table of events alone may be the second file of a model."""
        book = source.book(options)
        if has_gates(book):
            return 0.95
        return 0.1 * has_events(book)

    def parse(
        self, sources: Sequence[Source], options: Options, mission_time: float | None
    ) -> tuple[frozen.Model, tuple[str, ...]]:
        books = [source.book(options) for source in sources]
        return read_tables(books, mission_time, table_options(options))

    def blank(self) -> Sequence[Section]:
        return [Section(SHEET, [blank_table()])]
