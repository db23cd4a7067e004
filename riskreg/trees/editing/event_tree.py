"""An event tree in the editor, as it is entered. A node's key is the id of its branch."""

from collections import defaultdict
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from riskreg.documents.cells import dotted
from riskreg.documents.numbers import notation_of
from riskreg.i18n import translated
from riskreg.projects.editor import Editor, Item, Selection, Summary, View, gone, number_in, shown
from riskreg.trees import analyses, services
from riskreg.trees.editing import branch_edits, column_edits
from riskreg.trees.editing.figures import Figures
from riskreg.trees.inputs.branches import in_drawing_order, takes_column_value
from riskreg.trees.inputs.pitfalls import passed_over
from riskreg.trees.inputs.wiring import Wiring, reach
from riskreg.trees.models import Branch, FunctionalEvent, InitiatingEvent

MOST_DRAWN = 400
MOST_LISTED = 100
INITIATOR, NO_START = "initiator", "start"


def _own_value(row: Any) -> str:
    if row.event:
        return f"¬{row.event}" if getattr(row, "negated", False) else str(row.event)
    return str(row.formula or shown(row.probability))


def _outcome(row: Branch) -> str:
    end = row.sequence
    return f"→ {end.linked_tree}" if end and end.linked_tree else str(end and end.end_state or "")


class EventTreeEditor(Editor):
    analysis = analyses.EVENT_TREE
    grows = "right"

    def __init__(self, record: Any) -> None:
        super().__init__(record)
        self.columns: list[FunctionalEvent] = list(record.functional_events.all())
        self.initiator: InitiatingEvent | None = record.initiating_events.first()

    @cached_property
    def branches(self) -> dict[int, Branch]:
        related = "event", "functional_event__event", "continues"
        outcomes = "sequence__end_state", "sequence__linked_tree"
        rows = in_drawing_order(self.record.branches.select_related(*related, *outcomes))
        return {row.pk: row for row in rows}

    @cached_property
    def children(self) -> dict[int | None, list[Branch]]:
        found = defaultdict(list)
        for row in self.branches.values():
            found[row.parent_id].append(row)
        return found

    @cached_property
    def start(self) -> Branch | None:
        return next((row for row in self.children[None] if not row.name), None)

    @cached_property
    def _takers(self) -> set[int]:
        return takes_column_value(self.branches.values())

    def size(self) -> int:
        events = [row.event_id for row in (*self.branches.values(), *self.columns)]  # type: ignore[attr-defined]
        return len(self.branches) + len(reach(filter(None, events), Wiring(self.project).inputs))

    def _entered(self, row: Branch) -> str:
        """The branch's probability as it was given, or "" where that is missing."""
        words = {"rest": _("the rest"), "all": _("certain")}.get(row.share, "")
        return words or _own_value(row.functional_event if row.pk in self._takers else row)

    def _figures(self, result: Any) -> Figures:
        """For the first initiating event."""
        trees = result.analysis.event_trees if result else ()
        return Figures(next(iter(trees), None), self.branches.values())

    def _way_to(self, row: Branch) -> list[str]:
        keys = [str(row.pk)]
        while row.parent_id:
            row = self.branches[row.parent_id]
            keys.append(str(row.pk))
        return keys[::-1]

    def _shown(self, view: View) -> tuple[list[Branch], set[str]]:
        """The branches from the top of the view, parents first, and those drawn closed."""
        top = self.branches.get(number_in(view.top), self.start)
        rows, closed = [top] if top else [], set()
        for row in rows:
            key = str(row.pk)
            if (key in view.collapsed or len(rows) > MOST_DRAWN) and key not in view.lit:
                closed.add(key)
            if str(row.parent_id) not in closed:
                rows += self.children[row.pk]
            else:
                closed.add(key)
        return rows, closed

    def drawing(self, result: Any, view: View) -> Any:
        from riskreg.trees.drawing import EventPath, EventTreeDiagram, event_tree_drawing
        from riskreg.trees.present.pictures import columns_of

        rows, closed = self._shown(view)
        figures = self._figures(result)
        places: dict[int | None, int] = {row.pk: index for index, row in enumerate(rows)}
        named: Any = {c.pk: (f"column-{c.pk}", c.label or c.name) for c in self.columns}
        headings = list(named.values())
        steps = [(places.get(b.parent_id), named.get(b.functional_event_id)) for b in rows]
        notation = notation_of((figures.of_path(r) for r in rows if r.sequence_id), "probability")
        paths = []
        for row, column in zip(rows, columns_of(headings, steps), strict=True):
            value = shown(figures.conditional(row))
            size = shown(figures.of_path(row), notation if row.sequence_id else "")
            if row.parent_id:
                value = value or self._entered(row) or _("no value yet")
            elif figures.per_year and size:
                value = _("%(frequency)s a year") % {"frequency": size}
            outcome = (str(row.sequence or ""), _outcome(row), size)
            path = EventPath(
                places.get(row.parent_id),
                column,
                row.state or str(row),
                value,
                outcome if row.sequence else (),
                str(row.continues or ""),
                key=str(row.pk),
            )
            paths.append(path)
        start = self.initiator or self.record
        diagram = EventTreeDiagram(
            start.label or start.name,
            tuple(title for _key, title in headings),
            tuple(paths) or (EventPath(state=_("Start"), key=NO_START),),
            (
                _("Sequence"),
                _("End state"),
                _("Per year") if figures.per_year else _("Probability"),
            ),
            (INITIATOR, *(key for key, _title in headings)),
        )
        return event_tree_drawing(diagram, collapsed=closed)

    def _missing(self, result: Any) -> list[Item]:
        found: dict[str, Item] = {}
        for row in self.branches.values():
            key, name = str(row.pk), str(row)
            if not (self.children[row.pk] or row.sequence or row.continues):
                found[key] = Item(name, _("split it, or give it an outcome"), [key])
            if row.parent_id and not self._entered(row):
                if row.pk in self._takers:
                    key, name = f"column-{row.functional_event_id}", str(row.functional_event)
                found[key] = Item(name, _("no value yet"), [key])
        if found or not result:
            return list(found.values())
        tree = result.analysis.event_trees[0]
        ends = {row.sequence: row for row in self.branches.values() if row.sequence}
        unended = [
            Item(end.name, _("no end state yet"), [str(row.pk)])
            for end, row in ends.items()
            if tree.open_ends and not (end.end_state_id or end.linked_tree_id)
        ]
        reasons = dict(tree.reasons)
        return unended + [
            Item(name, translated(reasons.get(name, "")) or _("no value yet"))
            for name in tree.missing
            if not (unended and name in tree.open_ends)
        ]

    def summary(self, result: Any) -> Summary:
        figures, ends = self._figures(result), defaultdict(list)
        for row in self.branches.values():
            if row.sequence:
                ends[row.sequence.name].append(row)
        notation = notation_of(map(figures.of_sequence, ends.values()), "probability")
        items = [
            Item(
                dotted(name, _outcome(rows[0])),
                shown(figures.of_sequence(rows), notation),
                list(dict.fromkeys(key for row in rows for key in self._way_to(row))),
            )
            for name, rows in list(ends.items())[:MOST_LISTED]
        ]
        notes = [note] if (note := analyses.basis_note(result)) else []
        trees: Any = result.analysis.event_trees if result else ()
        if len(trees) > 1:
            text = _("The diagram shows %(name)s. The totals are of all initiating events.")
            notes.append(text % {"name": trees[0].name})
        warnings = (*result.analysis.warnings, *trees[0].warnings) if trees else ()
        warnings = (*passed_over(self.record), *warnings)
        return Summary(self._missing(result), _("Sequences"), items, notes, warnings)

    def select(self, key: str, parent: str) -> Selection:
        if key == INITIATOR:
            start = self.initiator
            facts = [(_("frequency per year"), start and shown(start.frequency))]
            edits = [column_edits.ChangeInitiator, column_edits.AddColumn]
            title = str(start or self.record)
            return Selection(None, _("initiating event"), title, facts, edits, records=[start])
        if key == NO_START and not self.start:
            return Selection(None, _("branch"), _("Start"), edits=[column_edits.AddStart])
        for column in self.columns:
            if key == f"column-{column.pk}":
                return self._column(column)
        if number_in(key) not in self.branches:
            raise gone()
        return self._branch(self.branches[int(key)])

    def _column(self, column: FunctionalEvent) -> Selection:
        edits = [column_edits.ChangeColumn, column_edits.AddColumn, column_edits.RemoveColumn]
        edits += [column_edits.MoveLeft] if column != self.columns[0] else []
        edits += [column_edits.MoveRight] if column != self.columns[-1] else []
        facts = [(_("description"), column.label), (_("Failure"), _own_value(column))]
        links = [(_("Full record and history"), column.admin_url())]
        return Selection(column, _("functional event"), column.name, facts, edits, links)

    def _branch(self, row: Branch) -> Selection:
        forks = bool(self.children[row.pk])
        edits: list[Any] = [branch_edits.AddState if forks else branch_edits.Split]
        edits += [] if forks or row.continues else [branch_edits.SetOutcome]
        if row.parent_id:
            edits.insert(0 if forks else len(edits), branch_edits.ChangeBranch)
        if row == self.start:
            edits.insert(0 if forks else len(edits), column_edits.ChangeInitiator)
            edits += [column_edits.Renumber] if forks else []
            if not forks and 1 < len(self.columns) <= services.MOST_COLUMNS_DRAWN:
                edits.append(column_edits.DrawAll)
        edits += [branch_edits.InsertFork, branch_edits.RemoveFork] if forks else []
        if row.parent_id and len(self.children[row.parent_id]) > 2:
            edits.append(branch_edits.RemoveState)
        facts = [
            (_("probability"), self._entered(row) if row.parent_id else ""),
            (_("sequence"), row.sequence),
            (_("Outcome"), _outcome(row)),
            (_("continues at named branch"), row.continues),
        ]
        links = [(_("Full record and history"), row.admin_url())]
        top = row.continues_id or (row.pk if forks and row.parent_id else "")
        return Selection(row, _("branch"), str(row), facts, edits, links, forks, str(top))
