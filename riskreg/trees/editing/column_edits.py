"""The edits of an event tree's headings: its initiating event and its functional events."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from riskreg.projects.editor import Edit, moves
from riskreg.projects.records import bulk
from riskreg.trees import services
from riskreg.trees.editing.fault_edits import event_choices
from riskreg.trees.models import FunctionalEvent, InitiatingEvent
from riskreg.trees.models.base import given
from riskreg.trees.models.forks import check_order

BASES = {
    "probability": _("A probability"),
    "event": _("A fault tree or event"),
    "formula": _("A formula"),
}


class ColumnForm(Edit):
    when: Any = {name: {"basis": [name]} for name in BASES}
    rare = ("source",)

    def take_column(self, column: FunctionalEvent) -> None:
        self.take(column, "name", "label")
        self.ask("basis", _("Value from"), BASES.items(), next(iter(given(column, *BASES)), ""))
        self.take(column, *BASES, "source", event=event_choices(self.project))

    def add_column(self, place: int) -> FunctionalEvent:
        column: FunctionalEvent = self.fill(FunctionalEvent(tree=self.editor.record))
        column.save()
        columns = [*self.editor.columns, column]
        changed = moves(columns, column, place - len(self.editor.columns))
        bulk.update_all(self.project, changed, ["order"])
        return column


class AddColumn(ColumnForm):
    slug, title, button, shortcut = "add", _("Add a functional event"), _("Add"), "A"
    about = _("It becomes the next column.")
    repeats = True

    def prepare(self) -> None:
        self.take_column(FunctionalEvent())

    def apply(self) -> str:
        columns = self.editor.columns
        place = columns.index(self.subject) + 1 if self.subject in columns else 0
        return f"column-{self.add_column(place).pk}"


class ChangeColumn(ColumnForm):
    slug, title, shortcut = "change", _("Change"), "Enter"

    def prepare(self) -> None:
        self.take_column(self.subject)

    def apply(self) -> str:
        self.fill(self.subject).save()
        return ""


class RemoveColumn(Edit):
    slug, title, button, shortcut = "remove", _("Remove"), _("Remove"), "Delete"
    about = _("A functional event can be removed once no path forks on it.")
    removes = True

    def apply(self) -> str:
        self.subject.delete()
        return ""


class MoveLeft(Edit):
    slug, title, instant = "left", _("Move left"), True
    step = -1

    def apply(self) -> str:
        moved = moves(self.editor.columns, self.subject, self.step)
        check_order(self.editor.record, moved)
        bulk.update_all(self.project, moved, ["order"])
        return ""


class MoveRight(MoveLeft):
    slug, title, step = "right", _("Move right"), 1


class ChangeInitiator(Edit):
    slug, title, shortcut = "initiator", _("Initiating event"), "Enter"
    rare = ("gate", "error_factor", "formula")

    def prepare(self) -> None:
        tree = self.editor.record
        self.start = self.editor.initiator or InitiatingEvent(tree=tree, name=tree.name)
        events = event_choices(self.project)
        self.take(self.start, "name", "label", "frequency", *self.rare, gate=events)

    def apply(self) -> str:
        self.fill(self.start).save()
        return ""


class DrawAll(Edit):
    slug, title, instant = "all", _("Draw every combination"), True

    def apply(self) -> str:
        services.draw_all(self.editor.record)
        return ""


class Renumber(Edit):
    slug, title, instant = "renumber", _("Number the sequences from the top"), True

    def apply(self) -> str:
        services.renumber(self.editor.record)
        return ""


class AddStart(Edit):
    slug, title, instant = "start", _("Add the start"), True

    def apply(self) -> str:
        return str(self.editor.record.branches.create().pk)
