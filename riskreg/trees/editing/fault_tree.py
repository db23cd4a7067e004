"""A fault tree in the editor. A node's key is the id of its event."""

import itertools
from dataclasses import replace
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from riskreg.documents.numbers import format_value, notation_of
from riskreg.engine.trees import model as frozen
from riskreg.i18n import translated
from riskreg.projects.editor import Editor, Item, Selection, Summary, View, gone, number_in, shown
from riskreg.trees import analyses
from riskreg.trees.editing import fault_edits as edits
from riskreg.trees.inputs.values import Values
from riskreg.trees.inputs.wiring import Wiring, reach
from riskreg.trees.models import Event, FaultTree, GateInput
from riskreg.trees.present import wording

MOST_DRAWN_WHOLE = 80
FIRST_DRAWN = 12
MOST_DRAWN = 400
MOST_CUT_SETS = 100


def _struck(name: str, model: frozen.Model) -> tuple[str, ...]:
    """The events that fail: a common cause is named by its members, which may hold spaces."""
    for group in model.common_cause_groups if name.startswith("[") else ():
        members = sorted(member for member in group.members if member in name)
        for size in range(len(members), 0, -1):
            for some in itertools.combinations(members, size):
                if name == f"[{' '.join(some)}]":
                    return some
    return (name,)


class FaultTreeEditor(Editor):
    analysis = analyses.FAULT_TREE

    @cached_property
    def wiring(self) -> Wiring:
        return Wiring(self.project)

    @cached_property
    def members(self) -> set[int]:
        return reach([self.record.top_id], self.wiring.inputs)

    @cached_property
    def keys(self) -> dict[str, str]:
        """By name, for the events of this tree."""
        rows = Event.objects.filter(project=self.project).values_list("name", "pk")
        return {name: str(pk) for name, pk in rows if pk in self.members}

    @cached_property
    def _frozen(self) -> frozen.Model:
        return analyses.frozen_tree(self.record)[0]

    def _model(self, result: Any) -> frozen.Model:
        return result.model if result else self._frozen

    def size(self) -> int:
        return len(self.members)

    def _gaps(self, model: frozen.Model) -> dict[str, str]:
        """What each unfinished gate and event lacks, by name."""
        totals = {
            m for group in model.common_cause_groups if group.probability for m in group.members
        }
        gaps = {gate.name: _("no inputs yet") for gate in model.gates if not gate.inputs}
        for event in model.basic_events:
            if event.expression is None and event.name not in totals:
                gaps[event.name] = translated(event.reason) or _("no value yet")
        return {name: gap for name, gap in gaps.items() if name in self.keys}

    def drawing(self, result: Any, view: View) -> Any:
        from riskreg.trees.drawing import fault_tree_drawing
        from riskreg.trees.present.pictures import fault_nodes

        model, keys = self._model(result), self.keys
        gaps, solved = self._gaps(model), result and result.analysis.fault_trees[0]
        nodes = {
            keys[name]: replace(
                node,
                inputs=tuple(keys[below] for below in node.inputs if below in keys),
                value=gaps.get(name, node.value),
            )
            for name, node in fault_nodes(model, solved).items()
            if name in keys
        }
        top = view.top if view.top in nodes else str(self.record.top_id)
        closed = set(map(str, self._closed(view, int(top))))
        return fault_tree_drawing(nodes, top, collapsed=closed, most_nodes=MOST_DRAWN)

    def _closed(self, view: View, top: int) -> set[int]:
        """A large tree starts with its first gates open. The ways to what is lit always are."""
        collapsed, expanded, lit = (
            set(map(number_in, keys)) for keys in (view.collapsed, view.expanded, view.lit)
        )
        order, above = [top], {top: 0}  # level by level, each with the first gate that it feeds
        first = set()
        for gate in order:
            if len(order) < FIRST_DRAWN:
                first.add(gate)
            for event in self.wiring.inputs[gate]:
                if event not in above:
                    above[event] = gate
                    order.append(event)
        if len(order) <= MOST_DRAWN_WHOLE:
            gates = self.wiring.gates
            return collapsed - reach((gate for event in lit for gate in gates[event]), gates)
        ways = reach(lit, {event: [gate] for event, gate in above.items()}) - lit
        return (collapsed | set(order) - first - expanded) - ways

    def summary(self, result: Any) -> Summary:
        gaps = self._gaps(self._model(result))
        missing = [Item(name, gap, [self.keys[name]]) for name, gap in gaps.items()]
        if not result:
            return Summary(missing)
        solved, settings = result.analysis.fault_trees[0], result.analysis.settings
        if solved.missing:
            missing = missing or [Item(name) for name in solved.missing]
            return Summary(missing, warnings=solved.warnings)
        facts = {"time": wording.hours(settings), "method": wording.method_name(solved.answer)}
        note = _("At %(time)s; %(method)s.")
        if solved.average:
            note = _("The diagram and the cut sets are for %(time)s; %(method)s.")
        notes = [note % facts]
        cuts = solved.cut_sets.most_probable[:MOST_CUT_SETS] if solved.cut_sets else ()
        if solved.cut_sets and len(cuts) < solved.cut_sets.count:
            counts = {"shown": len(cuts), "count": format_value(solved.cut_sets.count)}
            notes.append(
                _("The %(shown)s most probable of %(count)s cut sets are listed.") % counts
            )
        way = notation_of((cut.probability for cut in cuts), "probability")
        items = [
            Item(
                wording.cut_set_text(cut), shown(cut.probability, way), self._lit(cut, result.model)
            )
            for cut in cuts
        ]
        warnings = (
            *result.analysis.warnings,
            *solved.warnings,
            *wording.xor_warnings(result.model),
        )
        return Summary(missing, _("Minimal cut sets"), items, notes, warnings)

    def _lit(self, cut: Any, model: frozen.Model) -> list[str]:
        names = (member for name in cut.events for member in _struck(name, model))
        return [self.keys[name] for name in names if name in self.keys]

    def select(self, key: str, parent: str) -> Selection:
        if number_in(key) not in self.members:
            raise gone()
        event, link = Event.objects.get(pk=key), None
        if parent:
            link = GateInput.objects.filter(gate=number_in(parent), event=event).first()
            if link is None or link.gate_id not in self.members:
                raise gone()
        offered: list[Any] = [edits.AddInput, edits.Reuse] if event.is_gate else []
        offered += [edits.Change]
        offered += [edits.InsertGate] if link or event.pk == self.record.top_id else []
        if link:
            beside = self.wiring.inputs[link.gate_id]
            offered += [edits.Remove]
            offered += [edits.MoveLeft] if beside[0] != event.pk else []
            offered += [edits.MoveRight] if beside[-1] != event.pk else []
        links = [(_("Full record and history"), event.admin_url())]
        if group := event.common_cause_group:
            links.append((_("Open %(name)s") % {"name": group}, group.admin_url()))
        developed = bool(self.wiring.inputs[event.pk])
        return Selection(
            edits.Spot(event, link),
            event.get_kind_display(),
            event.name,
            self._facts(event),
            offered,
            links,
            collapsible=developed,
            top=key if developed and link else "",
            records=[event],
        )

    def _facts(self, event: Event) -> list[tuple[Any, Any]]:
        """Where else it is used matters, since a change reaches those places too."""
        above = reach([event.pk], self.wiring.gates)
        trees = FaultTree.objects.filter(project=self.project).exclude(pk=self.record.pk)
        others = [name for name, top in trees.values_list("name", "top_id") if top in above]
        gates = list(event.uses.values_list("gate__name", flat=True))
        is_basic = not event.is_gate and event.kind != "house"
        return [
            (_("description"), event.label),
            (_("probability"), shown(event.probability)),
            (_("formula"), event.formula),
            (_("source"), translated(Values().basic_event(event).source) if is_basic else ""),
            (_("common-cause group"), event.common_cause_group),
            (_("Shared by gates"), wording.listed(gates, 8) if len(gates) > 1 else ""),
            (_("Also in trees"), wording.listed(others, 8)),
        ]
