"""Deletes rows, and clears away what an edit has left with no row."""

from collections.abc import Iterable
from typing import Any

from riskreg.codec import to_stored
from riskreg.fmea.columns import columns_of
from riskreg.fmea.grid.draft import among
from riskreg.fmea.models import Cause, CauseEffect, Effect, FailureMode, Function, ModeClass
from riskreg.fmea.models.failures import links_to
from riskreg.fmea.rows import Row
from riskreg.projects.models import Component
from riskreg.projects.records.deletion import delete_records


def delete_rows(rows: Iterable[Row]) -> None:
    """A mode goes with its last row, and an effect with the last row that has it."""
    listed = list(rows)
    delete_records(among(Cause.objects, "pk", (row.id for row in listed)))
    modes = {row.mode_id for row in listed}
    delete_records(among(FailureMode.objects.filter(causes=None), "pk", modes))
    had = {effect.id for row in listed for effect in row.effects}
    linked = _values(CauseEffect.objects, "effect_id", had)
    open_to_all = _values(Cause.objects.filter(effect_links=None), "mode_id", modes)
    unused = among(Effect.objects, "pk", had - linked)
    delete_records([effect for effect in unused if effect.mode_id not in open_to_all])


def drop_left_modes(ids: set[int]) -> list[FailureMode]:
    """Of modes that every row has left, those with figures or uses are kept, and returned."""
    left = among(FailureMode.objects.filter(causes=None), "pk", ids)
    pks = {mode.pk for mode in left}
    held = _referred_to([*FailureMode.uses(), ModeClass._meta.get_field("mode")], pks)
    facts = [column for column in columns_of("mode") if not column.naming]
    held |= {mode.pk for mode in left if any(getattr(mode, c.field) != c.blank for c in facts)}
    delete_records([mode for mode in left if mode.pk not in held])
    return [mode for mode in left if mode.pk in held]


def drop_left_functions(ids: set[int]) -> None:
    delete_records(among(Function.objects.filter(modes=None), "pk", ids))


def drop_typed_items(ids: set[int], reason: str) -> None:
    """Only components that were typed into this grid, never edited, and are used by nothing."""
    unused = among(Component.objects.filter(version=1, functions=None), "pk", ids)
    pks = {component.pk for component in unused}
    origins = Component.history.filter(history_type="+")
    made = among(origins.values_list("id", "change_set__stored_reason"), "id", pks)
    typed = {pk for pk, why in made if why == to_stored(reason)}
    typed -= _referred_to(links_to(Component), typed)
    delete_records([component for component in unused if component.pk in typed])


def _referred_to(links: Iterable[Any], ids: set[int]) -> set[int]:
    return {pk for link in links for pk in _values(link.model.objects, link.attname, ids)}


def _values(found: Any, name: str, ids: set[int]) -> set[int]:
    return set(among(found.order_by().values_list(name, flat=True), name, ids))
