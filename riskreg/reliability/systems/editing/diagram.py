"""A block diagram in the editor. A node's key is the `uid` of its block, or of the diagram."""

from collections import defaultdict
from dataclasses import replace
from functools import cached_property
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext as _

from riskreg.documents.numbers import format_value
from riskreg.engine.systems import structure
from riskreg.i18n import translated
from riskreg.projects.editor import Editor, Item, Selection, Summary, View, gone
from riskreg.reliability.systems import analyses
from riskreg.reliability.systems.editing import edits
from riskreg.reliability.systems.inputs.diagrams import Freezer
from riskreg.reliability.systems.models import Block, Link
from riskreg.reliability.systems.present.notices import no_repair_time

MOST_LISTED = 50


class DiagramEditor(Editor):
    analysis = analyses.DIAGRAM

    @cached_property
    def blocks(self) -> dict[str, Block]:
        rows = self.record.blocks.select_related("component", "nested")
        return {str(block.uid): block for block in rows}

    @cached_property
    def inside(self) -> dict[int | None, list[Block]]:
        found = defaultdict(list)
        for block in self.blocks.values():
            found[block.parent_id].append(block)
        return found

    @cached_property
    def frozen(self) -> structure.Diagram:
        return Freezer(self.record).diagram

    def links(self, block: Block) -> list[Link]:
        """Those inside a network, or else those of one of its blocks."""
        inner = "__parent" if block.kind == "network" else ""
        ends = Q(**{f"source{inner}": block}) | Q(**{f"target{inner}": block})
        return list(self.record.links.filter(ends))

    def size(self) -> int:
        return len(self.frozen.blocks)

    def drawing(self, result: Any, view: View) -> Any:
        from riskreg.reliability.systems.drawing import diagram_drawing

        diagram = self.frozen
        holders = {key for key in view.collapsed if key in diagram.block}
        closed = {key for key in holders if not view.lit & self._under(key) - {key}}
        top = view.top if view.top in self.blocks and view.top in diagram.block else diagram.top
        values = result.blocks if result else ()
        return diagram_drawing(replace(diagram, top=top), values, collapsed=closed)

    def _under(self, key: str) -> set[str]:
        return {block.key for block in self.frozen.under(key)}

    @cached_property
    def _showing(self) -> dict[str, list[str]]:
        """By the name of a part or a standby group, the keys of the blocks that stand for it."""
        diagram, found = self.frozen, defaultdict(list)
        for key, stored in self.blocks.items():
            if key in diagram.block and stored.kind in ("component", "diagram"):
                for part in {block.part for block in diagram.under(key) if block.part}:
                    found[diagram.part[part].name].append(key)
            elif key in diagram.block and stored.kind == "standby":
                found[diagram.block[key].name].append(key)
        return found

    def summary(self, result: Any) -> Summary:
        groups: list[Any] = [(str(self.record.uid), self.record, None)]
        groups += [(key, b, b.pk) for key, b in self.blocks.items() if b.kind in Block.GROUPS]
        missing = [
            Item(str(group), _("No blocks yet"), [key])
            for key, group, pk in groups
            if not self.inside[pk]
        ]
        missing += [
            Item(part.name, _("no failure model yet"), self._showing[part.name])
            for part in self.frozen.parts
            if part.law is None
        ]
        if not result:
            return Summary(missing)
        items = [
            Item(
                translated(row.name),
                "" if row.criticality is None else format_value(row.criticality, "percent"),
                self._showing.get(row.name) or self._showing[row.name.rpartition(" #")[0]],
            )
            for row in result.importance[:MOST_LISTED]
        ]
        unrepaired = result.without_repair_time
        notes = [no_repair_time(unrepaired)] if unrepaired else []
        # With no repair time at all, the system is meant to have none.
        if any(part.repair_time is not None for part in self.frozen.parts):
            missing += [Item(n, _("no repair time yet"), self._showing[n]) for n in unrepaired]
        return Summary(missing, _("Criticality"), items, notes, result.warnings)

    def select(self, key: str, parent: str) -> Selection:
        if key == str(self.record.uid):
            offered: list[Any] = [edits.AddComponent, edits.Reuse, edits.AddGroup]
            return Selection(None, _("The main series"), self.record.name, edits=offered)
        block = self.blocks.get(key.partition("#")[0])  # the units of an assembly are numbered
        if block is None:
            raise gone()
        filled = bool(self.inside[block.pk])
        return Selection(
            block,
            block.get_kind_display(),
            str(block),
            self._facts(block),
            self._edits(block),
            self._addresses(block),
            collapsible=filled,
            top=key if filled else "",
            records=[getattr(block.component, "failure_model", None)],
        )

    def _edits(self, block: Block) -> list[Any]:
        offered: list[Any] = [edits.AddComponent, edits.Reuse, edits.AddGroup, edits.Change]
        if part := block.component:
            lacking = not hasattr(part, "failure_model") and not part.children.exists()
            offered.insert(0 if lacking else len(offered), edits.ChangeFailureModel)
        if (network := edits.network_of(block)) and self.inside[network.pk]:
            offered += [edits.AddLink, edits.RemoveLink] if self.links(block) else [edits.AddLink]
        beside = self.inside[block.parent_id]
        offered += [edits.Remove]
        offered += [edits.MoveEarlier] if block != beside[0] else []
        offered += [edits.MoveLater] if block != beside[-1] else []
        alone = len(self.inside[block.pk]) == 1 and block.kind in ("series", "parallel")
        return offered + ([edits.Dissolve] if alone else [])

    def _facts(self, block: Block) -> list[tuple[Any, Any]]:
        model = getattr(block.component, "failure_model", None)
        return [
            (_("component"), block.component if block.name else None),
            (_("failure model"), model and translated(model.describe())),
            (_("needed, k"), block.needed),
            (_("units, n"), block.units),
        ]

    def _addresses(self, block: Block) -> list[tuple[Any, str]]:
        found = [(_("Full record and history"), block.admin_url())]
        if block.nested:
            found.append((_("Open %(name)s") % {"name": block.nested}, block.nested.editor_url()))
        return found
