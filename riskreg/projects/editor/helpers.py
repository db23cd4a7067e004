"""Small things that every kind of diagram needs."""

from collections.abc import Iterable
from typing import Any

from riskreg.documents.numbers import format_probability
from riskreg.projects.models import Component, Project


def number_in(text: str) -> int:
    """The id in a key; 0, which no record has, for anything else."""
    return int(text) if text.isascii() and text.isdecimal() and len(text) < 18 else 0


def shown(probability: float | None) -> str:
    return "" if probability is None else format_probability(probability)


def component_choices(project: Project) -> Any:
    rows = Component.objects.filter(project=project).order_by("name", "pk")
    return rows.values_list("pk", "name", "reference", "parent__name")


def moves(rows: Iterable[Any], row: Any, steps: int) -> list[Any]:
    """Move one of some ordered records, and return those whose `order` has to be stored."""
    ordered = list(rows)
    place = ordered.index(row)
    ordered.insert(max(0, place + steps), ordered.pop(place))
    changed = [(order, item) for order, item in enumerate(ordered) if item.order != order]
    for order, item in changed:
        item.order = order
    return [item for _order, item in changed]
