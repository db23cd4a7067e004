"""Imports Open-PSA files and tables of gates and events."""

import argparse
import dataclasses
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from riskreg.documents.blocks import Block, Column, Facts, Notice, Section, Table
from riskreg.documents.tables import Note
from riskreg.engine.trees import model as frozen
from riskreg.errors import InputError
from riskreg.progress import Progress
from riskreg.projects.entry.number_fields import NumberField
from riskreg.projects.importing import Importer, Options, Source, Stored, recognise, table_options
from riskreg.projects.models import Project
from riskreg.trees.importing import merging
from riskreg.trees.importing.returning import applying, preview
from riskreg.trees.importing.returning.merge import Choices, Merge, Returned
from riskreg.trees.importing.returning.origins import Marks
from riskreg.trees.importing.storing import refuse_clashes, store_model
from riskreg.trees.models import EventTree
from riskreg.trees.models.base import validate_name
from riskreg.trees.parsing import SHEET, has_events, has_gates, marks, read_tables
from riskreg.trees.parsing.files import is_open_psa
from riskreg.trees.present.table import blank_table
from riskreg.trees.present.wording import listed

MOST_PREVIEWED = 30
NOTHING = merging.Comparison(frozenset(), frozenset(), frozenset())


@dataclass(frozen=True)
class Parsed:
    model: frozen.Model
    comparison: merging.Comparison
    notes: tuple[str, ...]
    replace: bool
    merge: Merge | None = None  # of the project's own export
    skipped: str = ""  # why the trees of a workbook that has other sheets too are left out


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
    average = forms.BooleanField(
        label=gettext_lazy("Average the layers of new event trees over whole test cycles"),
        help_text=gettext_lazy("For those whose file does not say."),
        initial=True,
        required=False,
    )
    tree_conflicts = forms.ChoiceField(
        label=gettext_lazy("Where both the file and the site changed a tree"),
        choices=[
            ("", "—"),
            ("site", gettext_lazy("Keep the site's")),
            ("file", gettext_lazy("Take the file's")),
        ],
        required=False,
    )
    delete_from_trees = forms.BooleanField(
        label=gettext_lazy("Delete the gates and events that the file no longer has"),
        required=False,
    )
    restore_trees = forms.BooleanField(
        label=gettext_lazy("Undo what was changed in these trees on the site since the export"),
        required=False,
    )

    def leave_out(self, *names: str) -> None:
        for name in names:
            del self.fields[name]


class TreeImporter(Importer[Parsed]):
    takes_several = True

    def parse_marked(
        self, sources: Sequence[Source], options: Options, mission_time: float | None
    ) -> tuple[frozen.Model, tuple[str, ...], Marks] | None:
        """The model, not yet validated, of files that carry an export's marks."""
        return None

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
        about = "take the project's own export as it stands, undoing later changes to its trees"
        add("--restore-trees", action="store_true", help=about)
        about = "average the layers of new event trees over whole test cycles"
        add("--average", action="store_true", help=about)

    def options_form(self, parsed: Parsed | None, project: Project, data: Any) -> forms.Form:
        form = OptionsForm(data)
        if parsed and not parsed.merge:
            form.leave_out("tree_conflicts", "delete_from_trees", "restore_trees")
        elif parsed:
            form.leave_out("mission_time", "replace_trees")
        if parsed and all(tree.averaged is not None for tree in parsed.model.event_trees):
            form.leave_out("average")
        return form

    def read(self, sources: Sequence[Source], options: Options, project: Project | None) -> Parsed:
        form = OptionsForm({"average": options.get("previewing"), **options})
        for field, errors in form.errors.items():
            raise InputError(str(errors[0]), "--" + field.replace("_", "-"))
        chosen = form.cleaned_data
        as_it_stands = chosen["tree_prefix"] or chosen["restore_trees"]
        if (
            project
            and not as_it_stands
            and (own := self._read_own(sources, options, project, chosen))
        ):
            return own
        chosen["replace_trees"] |= chosen["restore_trees"]
        if len(sources) > 1 or recognise(sources[0], options).key == self.key:
            return self._read_other(sources, options, project, chosen)
        # A workbook's worksheets must not be held up by a sheet of trees that cannot be merged.
        try:
            parsed = self._read_other(sources, options, project, chosen)
            if not parsed.replace:
                refuse_clashes(parsed.comparison)
        except InputError as error:
            text = _("The sheet “%(sheet)s” is not imported: %(cause)s")
            text %= {"sheet": SHEET, "cause": error}
            return Parsed(frozen.Model(), NOTHING, (text,), False, skipped=text)
        return parsed

    def _read_own(
        self, sources: Sequence[Source], options: Options, project: Project, chosen: Options
    ) -> Parsed | None:
        if not (found := self.parse_marked(sources, options, hours := chosen["mission_time"])):
            return None
        model = merging.storable(found[0])
        model = model if hours is None else merging.with_mission_time(model, hours)
        model = _averaged(model, project) if chosen["average"] else model
        file = Returned(", ".join(source.name for source in sources), model, found[2])
        if not applying.is_own(project, file):
            return None
        side = chosen["tree_conflicts"] or options.get("conflicts") or ""
        delete = chosen["delete_from_trees"] or bool(options.get("delete_missing"))
        choices = Choices(side or "file" * chosen["replace_trees"], delete)
        merge = applying.plan(project, file, choices)
        return Parsed(model, NOTHING, found[1], False, merge)

    def _read_other(
        self, sources: Sequence[Source], options: Options, project: Project | None, chosen: Options
    ) -> Parsed:
        model, notes = self.parse(sources, options, hours := chosen["mission_time"])
        if project and not chosen["tree_prefix"] and is_open_psa(sources[0].name, sources[0].data):
            model = merging.under_project_names(project, model)
        if hours is not None:
            model = merging.with_mission_time(model, hours)
        if chosen["tree_prefix"]:
            model = merging.with_prefix(model, chosen["tree_prefix"])
        model = _averaged(model, project) if chosen["average"] else model
        comparison = merging.compare(project, merging.storable(model))
        if not (comparison.new or comparison.same or comparison.different):
            raise InputError(_("the model defines nothing"), sources[0].name)
        if linked := merging.linked(project, comparison):
            text = _("If replaced, these no longer follow their component or mode: %(names)s.")
            notes += (text % {"names": listed(linked)},)
        return Parsed(model, comparison, notes, chosen["replace_trees"])

    def warnings(self, parsed: Parsed) -> Sequence[Note]:
        model, notes = parsed.model, list(parsed.notes)
        if parsed.merge:
            return [Note("", note) for note in (*notes, *preview.warnings(parsed.merge))]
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
        if parsed.merge or parsed.skipped:
            edits = preview.blocks(parsed.merge) if parsed.merge else ()
            return [*edits, *map(Notice, parsed.notes)]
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
        averaged = [tree.name for tree in model.event_trees if tree.averaged]
        text = _("These average their layers over whole test cycles: %(names)s.")
        columns = [Column(_("Kind")), Column(_("Name")), Column(_("Top gate or initiating event"))]
        columns.append(Column(_("Mission time, h"), "number"))
        return [
            *(Notice(note.message) for note in self.warnings(parsed)),
            *([Notice(text % {"names": listed(averaged)}, "info")] if averaged else ()),
            Facts([(title, len(items)) for title, items in counts if items]),
            Table(columns, rows[:MOST_PREVIEWED]),
        ]

    def store(self, project: Project, parsed: Parsed, progress: Progress) -> Stored:
        url = reverse("trees", args=[project.key])
        if parsed.skipped:
            return Stored(parsed.skipped, url)
        if merge := parsed.merge:
            counts = preview.counts(applying.store(project, merge.file, merge.choices))
        else:
            found = store_model(project, parsed.model, replace=parsed.replace)
            counts = Counter(new=len(found.new), changed=len(found.different), same=len(found.same))
        summary = _("Definitions: %(new)s added, %(changed)s replaced, %(same)s already there.")
        if counts["deleted"]:
            summary += " " + _("Deleted: %(deleted)s.")
        return Stored(summary % counts, url)


def _averaged(model: frozen.Model, project: Project | None) -> frozen.Model:
    """Trees that the project has keep their basis, as do those whose file states one."""
    held = set(EventTree.objects.filter(project=project).values_list("name", flat=True))
    trees = (
        dataclasses.replace(t, averaged=True) if t.averaged is None and t.name not in held else t
        for t in model.event_trees
    )
    return dataclasses.replace(model, event_trees=tuple(trees))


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

    def parse_marked(
        self, sources: Sequence[Source], options: Options, mission_time: float | None
    ) -> tuple[frozen.Model, tuple[str, ...], Marks] | None:
        from riskreg.trees.openpsa.marks import ORIGIN
        from riskreg.trees.openpsa.reader import read_marked

        if not any(ORIGIN.encode() in source.data.replace(b"\0", b"") for source in sources):
            return None
        return read_marked([(source.name, source.data) for source in sources], mission_time)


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
        books = [marks.without_marks(source.book(options)) for source in sources]
        return read_tables(books, mission_time, table_options(options))

    def parse_marked(
        self, sources: Sequence[Source], options: Options, mission_time: float | None
    ) -> tuple[frozen.Model, tuple[str, ...], Marks] | None:
        books = [source.book(options) for source in sources]
        marked = any(map(marks.has_marks, books))
        return marks.read_marked(books, table_options(options)) if marked else None

    def has_own_sheet(self, source: Source, options: Options) -> bool:
        book = source.book(options)
        return marks.has_marks(book) or any(sheet.name == SHEET for sheet in book.sheets)

    def blank(self) -> Sequence[Section]:
        return [Section(SHEET, [blank_table()])]
