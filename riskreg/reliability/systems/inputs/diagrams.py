"""Reads a stored block diagram, with the diagrams and components it uses, into a frozen one."""

from collections import Counter, defaultdict
from typing import Any

from django.utils.translation import gettext as _

from riskreg import limits
from riskreg.engine.systems import structure
from riskreg.errors import LimitError
from riskreg.i18n import Message
from riskreg.projects.models import Component, Record
from riskreg.projects.results.analysis import Gathered
from riskreg.reliability.systems.inputs.parts import Catalogue, model_of
from riskreg.reliability.systems.models import Block, BlockDiagram, Link

_UNNAMED = {
    "series": Message("Series"),
    "parallel": Message("Parallel"),
    "k_of_n": Message("k of n"),
    "standby": Message("Standby"),
    "network": Message("Network"),
    "junction": Message("Junction"),
}


def gather_diagram(record: BlockDiagram) -> Gathered[structure.Diagram]:
    freezer = Freezer(record)
    return Gathered(freezer.diagram, freezer.sources)


class Freezer:
    """A stored block's key is its `uid`. A separate copy's keys have its `scope` in front."""

    def __init__(self, record: BlockDiagram) -> None:
        self.component_of: dict[str, Component] = {}  # by the key of a part
        self._blocks: dict[str, structure.Block] = {}
        self._parts: dict[str, structure.Part] = {}
        self._names: Counter[str] = Counter()
        self._most = limits.GATES.value
        self._read(record)
        top = self._diagram(record, "", 0)
        blocks, parts = tuple(self._blocks.values()), tuple(self._parts.values())
        time, age = record.mission_time, record.age
        self.diagram = structure.Diagram(top, blocks, parts, time, age, record.repairs())

    def _read(self, record: BlockDiagram) -> None:
        self._diagrams = {record.pk: record}
        blocks: list[Block] = []
        new = {record.pk}
        while new:
            blocks += Block.objects.filter(diagram__in=new)
            new = {block.nested_id for block in blocks if block.nested_id} - self._diagrams.keys()
            self._diagrams |= BlockDiagram.objects.in_bulk(new)
        self._inside: dict[tuple[int, int | None], list[Block]] = defaultdict(list)
        for block in blocks:
            self._inside[block.diagram_id, block.parent_id].append(block)
        self._stored = {block.pk: block for block in blocks}
        links = list(Link.objects.filter(diagram__in=list(self._diagrams)))
        self._links: dict[int | None, list[Link]] = defaultdict(list)
        for link in links:
            self._links[self._stored[link.source_id or link.target_id or 0].parent_id].append(link)
        self._catalogue = Catalogue(block.component_id for block in blocks)
        self.sources: list[Record] = [*self._diagrams.values(), *blocks, *links]
        self.sources += self._catalogue.sources()

    def _add(self, key: str, name: str, kind: Any, inputs: Any = (), **options: Any) -> str:
        self._blocks[key] = structure.Block(key, name, kind, tuple(inputs), **options)
        if len(self._blocks) > self._most:
            raise limits.GATES.error(name)
        return key

    def _diagram(self, record: BlockDiagram, scope: str, depth: int) -> str:
        key = f"{scope}{record.uid}"
        if key not in self._blocks:
            inputs = [
                self._block(block, scope, depth + 1) for block in self._inside[record.pk, None]
            ]
            self._add(key, record.name, "series", inputs)
        return key

    def _block(self, block: Block, scope: str, depth: int) -> str:
        _check_depth(depth, block)
        key = f"{scope}{block.uid}"
        inner = f"{key}/" if block.separate else scope
        if block.component_id:
            part = self._catalogue.components[block.component_id]
            units = block.units or part.quantity
            return self._units(part, key, block.name, inner, depth, units, block.needed)
        if block.nested_id:
            nested = self._diagrams[block.nested_id]
            inputs = [self._diagram(nested, inner, depth + 1)]
            return self._add(key, block.name or nested.name, "diagram", inputs)
        inputs = [
            self._block(b, scope, depth + 1) for b in self._inside[block.diagram_id, block.pk]
        ]
        if block.kind == "standby":  # each unit of an assembly takes its own turn
            inputs = [unit for member in inputs for unit in self._turns(member)]
        ends = {None: structure.ENDS} | {
            member.pk: f"{scope}{member.uid}" for member in self._inside[block.diagram_id, block.pk]
        }
        links = tuple(
            structure.Link(ends[link.source_id], ends[link.target_id], link.two_way)
            for link in self._links[block.pk]
        )
        name, settings = block.name or _UNNAMED[block.kind], block.standby()
        if block.kind == "standby" and inputs and not block.name:  # it has a line in the tables
            name = Message("%(name)s with standby", name=self._blocks[inputs[0]].name)
        return self._add(
            key, name, block.kind, inputs, needed=block.needed, links=links, **settings
        )

    def _turns(self, key: str) -> tuple[str, ...]:
        member = self._blocks[key]
        return member.inputs if member.kind == "series" and member.units > 1 else (key,)

    def _units(
        self,
        part: Component,
        key: str,
        label: str,
        scope: str,
        depth: int,
        units: int,
        needed: int | None,
    ) -> str:
        _check_depth(depth, part)
        own = self._catalogue.label(part.pk)
        name = label or own
        if model_of(part) or not self._catalogue.children[part.pk]:
            found = self._part(part, scope, name if scope == f"{key}/" else own)
            return self._add(key, name, "part", part=found, units=units, needed=needed)
        if units == 1:
            return self._add(key, name, "diagram", [self._assembly(part, scope, depth)])
        copies = []
        for n in range(1, units + 1):
            whole = self._assembly(part, scope if n == 1 else f"{scope}{part.uid}#{n}/", depth)
            copies.append(self._add(f"{key}#{n}", f"{name} {n}", "diagram", [whole]))
        return self._add(
            key, name, "k_of_n" if needed else "series", copies, units=units, needed=needed
        )

    def _assembly(self, part: Component, scope: str, depth: int) -> str:
        key = f"{scope}{part.uid}:parts"
        if key not in self._blocks:
            inputs = [
                self._units(c, f"{scope}{c.uid}:in", "", scope, depth + 2, c.quantity, None)
                for c in self._catalogue.children[part.pk]
            ]
            self._add(key, self._catalogue.label(part.pk), "series", inputs)
        return key

    def _part(self, part: Component, scope: str, name: str) -> str:
        key, model = f"{scope}{part.uid}", model_of(part)
        if key not in self._parts:
            law = model.law().accelerated(self._catalogue.factor(model)) if model else None
            self._names[name] += 1
            if (count := self._names[name]) > 1:  # tables must tell them apart
                name = f"{name} ({count})"
            self._parts[key] = structure.Part(key, name, law, model.repair_time if model else None)
            self.component_of[key] = part
        return key


def _check_depth(depth: int, record: Record) -> None:
    if depth > structure.MAX_DEPTH:
        message = _("over the limit of %(most)s groups inside one another")
        raise LimitError(message % {"most": structure.MAX_DEPTH}, str(record))
