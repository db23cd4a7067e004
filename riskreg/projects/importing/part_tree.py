"""Arranges the rows of a parts list as a tree, and finds the components that they stand for."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from riskreg.errors import InputError
from riskreg.i18n import _
from riskreg.projects.models import Component, Project
from riskreg.projects.parsing.parts import PartRow


@dataclass(eq=False)
class Node:
    row: PartRow
    implied: bool = False  # named only as a parent
    parent: "Node | None" = None
    children: list["Node"] = field(default_factory=list)
    component: Component | None = None


def walk(tops: Sequence[Node]) -> Iterator[tuple[int, Node]]:
    """Each node after its parent, with its depth."""
    waiting = [(0, node) for node in reversed(tops)]
    while waiting:
        depth, node = waiting.pop()
        yield depth, node
        waiting += [(depth + 1, child) for child in reversed(node.children)]


def arrange(
    rows: Sequence[PartRow], project: Project | None, under: str = "", loose: str = ""
) -> list[Node]:
    """The top nodes. All go into the assembly `under`; else several new ones go into `loose`."""
    nodes = [Node(row) for row in rows]
    nodes += _link_by_name(nodes) if any(row.parent for row in rows) else _link_by_level(nodes)
    for node in nodes:
        if node.parent:
            node.parent.children.append(node)
    tops = [node for node in nodes if not node.parent]
    reached = {node for _depth, node in walk(tops)}
    if looped := next((node for node in nodes if node not in reached), None):
        raise InputError(_("this part is, through its parents, part of itself"), looped.row.where)
    stored = _Stored(project)
    new = tops if under else [top for top in tops if not (top.children and stored.named(top))]
    if under or (loose and (len(new) > 1 or any(not top.children for top in new))):
        holder = Node(PartRow("", under or loose), implied=True, children=new)
        for node in new:
            node.parent = holder
        tops = [top for top in tops if not top.parent] + [holder]
    stored.match(tops)
    return tops


def _link_by_name(nodes: list[Node]) -> list[Node]:
    """A parent is the nearest row above with that reference or name, or a path "A > B"."""
    latest = {k: n for n in reversed(nodes) for k in _keys(n.row)}
    inside: dict[tuple[Node | None, str], Node] = {}
    implied: list[Node] = []
    for node in nodes:
        holder = None
        for name in filter(None, map(str.strip, node.row.parent.split(" > "))):
            key = name.casefold()
            found = inside.get((holder, key)) if holder else latest.get(key)
            if found in (None, node):
                found = inside.get((holder, key))
            if found is None:
                found = Node(PartRow(node.row.where, name), implied=True, parent=holder)
                inside[holder, key] = found
                implied.append(found)
            holder = found
        node.parent = holder
        for key in _keys(node.row):
            if not holder or key != holder.row.name.casefold():
                latest[key] = node
            inside[holder, key] = node
    return implied


def _keys(row: PartRow) -> list[str]:
    return [text.casefold() for text in (row.name, row.reference) if text]


def _link_by_level(nodes: list[Node]) -> list[Node]:
    """Levels are depths (0, 1, 2 or .1, ..2), or outline numbers (1, 1.1, 1.2)."""
    if not any(node.row.level for node in nodes):
        return []
    outline = any(re.fullmatch(r"\d+(\.\d+)+", node.row.level) for node in nodes)
    above: list[tuple[int, Node]] = []
    for node in nodes:
        level = node.row.level.strip(". ")
        if not re.fullmatch(r"[0-9]+(\.[0-9]+)*" if outline else r"[0-9]{1,4}", level):
            raise InputError(_("the level must be a number such as 2 or 1.3"), node.row.where)
        depth = level.count(".") if outline else int(level)
        while above and above[-1][0] >= depth:
            above.pop()
        node.parent = above[-1][1] if above else None
        above.append((depth, node))
    return []


class _Stored:
    def __init__(self, project: Project | None) -> None:
        self.inside: dict[tuple[int | None, str], list[Component]] = defaultdict(list)
        self.anywhere: dict[str, list[Component]] = defaultdict(list)
        found = Component.objects.filter(project=project).select_related("failure_model")
        for part in found.prefetch_related("failure_model__corrections") if project else ():
            self.inside[part.parent_id, part.name.casefold()].append(part)
            self.anywhere[part.name.casefold()].append(part)

    def named(self, top: Node) -> list[Component]:
        key = top.row.name.casefold()
        alone = self.anywhere[key] if len(self.anywhere[key]) == 1 else []
        return self.inside[None, key] or (alone if top.children else [])

    def match(self, tops: list[Node]) -> None:
        """By place, name and reference. Rows that are alike take stored twins in order."""
        twins: dict[tuple[int | None, str, str], list[Component]] = defaultdict(list)
        for (parent, name), parts in self.inside.items():
            for part in reversed(parts):
                twins[parent, name, part.reference].append(part)
        for _depth, node in walk(tops):
            if not node.parent:
                node.component = next(iter(self.named(node)), None)
            elif holder := node.parent.component:
                place = holder.pk, node.row.name.casefold()
                found = twins[*place, node.row.reference] or twins[*place, ""]
                if not found and not node.row.reference and len(self.inside[place]) == 1:
                    found = twins[*place, self.inside[place][0].reference]
                node.component = found.pop() if found else None
