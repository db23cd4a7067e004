"""The component tree in reading order."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from riskreg.documents.blocks import Column, Table
from riskreg.projects.models import Component, Project


def outline(project: Project) -> Iterator[tuple[str, Component]]:
    """Each component after its parent, with its number in the tree, such as 2.1."""
    children = defaultdict(list)
    components = Component.objects.filter(project=project).select_related("failure_model")
    for component in components.prefetch_related("failure_model__corrections"):
        children[component.parent_id].append(component)

    def below(prefix: str, parent_id: int | None) -> list[tuple[str, Component]]:
        return [(f"{prefix}{n}", child) for n, child in enumerate(children[parent_id], 1)][::-1]

    waiting = below("", None)
    while waiting:
        number, component = waiting.pop()
        yield number, component
        waiting.extend(below(f"{number}.", component.pk))


def component_table(project: Project) -> Table:
    columns = [
        Column(_("No.")),
        Column(_("Component"), width=30),
        Column(_("Reference")),
        Column(_("Quantity"), "integer"),
        Column(_("Failure model, with stress corrections"), width=40),
        Column(_("Repair time, h")),
        Column(_("Source"), width=40),
    ]
    rows: list[Any] = []
    for number, part in outline(project):
        model = getattr(part, "failure_model", None)
        figures = (model.describe(), model.repair_time, model.source) if model else ("",) * 3
        rows.append((number, part.name, part.reference, part.quantity, *figures))
    return Table(columns, rows)
