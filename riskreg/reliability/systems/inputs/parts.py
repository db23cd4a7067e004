"""Components with all their parts, as the engine's items."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from django.utils.translation import gettext as _

from riskreg.engine.life.distributions import Law
from riskreg.engine.life.stress import total_factor
from riskreg.engine.systems import prediction
from riskreg.engine.systems.prediction import Item
from riskreg.errors import InputError
from riskreg.projects.models import Component, FailureModel, Record, StressCorrection
from riskreg.projects.models.components import namesakes
from riskreg.projects.records.history import batches


def model_of(component: Component) -> FailureModel | None:
    return getattr(component, "failure_model", None)


class Catalogue:
    """Reads the given components and all below them, in a few queries for each level."""

    def __init__(self, ids: Iterable[int | None]) -> None:
        self.components: dict[int, Component] = {}
        self.children: dict[int | None, list[Component]] = defaultdict(list)
        self._corrections: dict[int, list[StressCorrection]] = defaultdict(list)
        found = self._read("pk", sorted(set(filter(None, ids))))
        while found:
            found = self._read("parent", found)
        for pk in sorted(self.components):
            self.children[self.components[pk].parent_id].append(self.components[pk])

    def _read(self, field: str, ids: list[int]) -> list[int]:
        rows = Component.objects.select_related("failure_model")
        found = (part for batch in batches(ids) for part in rows.filter(**{f"{field}__in": batch}))
        new = {part.pk: part for part in found if part.pk not in self.components}
        self.components |= new
        # Few models have corrections, and a prefetch would make a query set for every one.
        for batch in batches(list(new)):
            found_here = StressCorrection.objects.filter(failure_model__component__in=batch)
            for correction in found_here:
                self._corrections[correction.failure_model_id].append(correction)
        return list(new)

    @cached_property
    def _namesakes(self) -> dict[int, str]:
        return namesakes(next(iter(self.components.values())).project_id)

    def label(self, pk: int) -> str:
        """A component's name, with what tells it from others of that name."""
        return self._namesakes.get(pk, self.components[pk].name)

    def sources(self) -> list[Record]:
        models = filter(None, map(model_of, self.components.values()))
        corrections = (found for own in self._corrections.values() for found in own)
        return [*self.components.values(), *models, *corrections]

    def factor(self, model: FailureModel) -> float:
        return total_factor(found.stress() for found in self._corrections.get(model.pk, ()))

    def items(self, pk: int) -> tuple[Item, ...]:
        """The component and its parts, each after its parent."""
        items: list[Item] = []
        waiting: list[tuple[Component, int | None]] = [(self.components[pk], None)]
        while waiting:
            part, parent = waiting.pop()
            waiting += [(child, len(items)) for child in reversed(self.children[part.pk])]
            model = model_of(part)
            items.append(_item(part, parent, self.factor(model) if model else 1.0))
        return tuple(items)

    def law(self, pk: int) -> Law | None:
        """A component's own law, or the sum of its parts' constant rates. None if unknown."""
        items = self.items(pk)
        if prediction.missing_data(items):
            return None
        counts = prediction.law_counts(items)
        if items[0].law:
            return next(iter(counts))
        if any(law.rate is None for law in counts):
            message = _("its parts do not all have constant rates; give it a failure model")
            raise InputError(message, items[0].name)
        return Law("exponential", rate=sum(law["rate"] * n for law, n in counts.items()))


def _item(part: Component, parent: int | None, factor: float) -> Item:
    model = model_of(part)
    return Item(
        part.name,
        parent,
        part.quantity,
        model.law() if model else None,
        factor,
        model.repair_time if model else None,
        part.cost,
        part.weight,
        part.volume,
        part.reference,
        model.source if model else "",
    )
