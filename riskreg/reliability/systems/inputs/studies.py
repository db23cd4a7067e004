"""Reads each kind of study into the engine's frozen input."""

from typing import Any

from django.utils.translation import gettext as _

from riskreg.engine.life.maintenance import ownership
from riskreg.engine.systems import prediction, stages
from riskreg.errors import InputError
from riskreg.projects.results.analysis import Gathered
from riskreg.reliability.systems import models
from riskreg.reliability.systems.inputs.parts import Catalogue
from riskreg.reliability.systems.models.base import frozen
from riskreg.reliability.systems.models.maintenance import ComponentStudy


def gather_prediction(record: models.Prediction) -> Gathered[prediction.Prediction]:
    parts = Catalogue([record.component_id])
    items = parts.items(record.component_id)
    return Gathered(prediction.Prediction(items, record.mission_time), parts.sources())


def gather_allocation(record: models.AllocationStudy) -> Gathered[stages.Allocation]:
    rows = list(record.stages.all())
    parts = Catalogue(row.component_id for row in rows)
    found = tuple(_stage(row, parts, record.mission_time) for row in rows)
    return Gathered(frozen(record, stages.Allocation, stages=found), [*rows, *parts.sources()])


def _stage(row: models.Stage, parts: Catalogue, time: float) -> stages.Stage:
    figures: dict[str, Any] = {"unreliability": None}
    if row.component_id:
        items = parts.items(row.component_id)
        empty = [name for name in stages.RESOURCES if getattr(row, name) is None]
        figures |= {name: prediction.total(items, name) for name in empty}
        figures["name"] = row.name or parts.label(row.component_id)
        figures["unreliability"] = prediction.unreliability(items, time)
    if row.reliability is not None:
        figures["unreliability"] = 1 - row.reliability
    return frozen(row, stages.Stage, **figures)


def gather_decision(record: ComponentStudy) -> Gathered[Any]:
    parts = Catalogue([record.component_id])
    law = parts.law(record.component_id)
    if law is None:
        names = ", ".join(prediction.missing_data(parts.items(record.component_id))[:20])
        raise InputError(
            _("Incomplete. There is no failure data for: %(names)s.") % {"names": names}
        )
    try:
        return Gathered(record.frozen(law), parts.sources())
    except InputError as error:
        raise InputError(error.message, str(record.component)) from None


def gather_ownership(record: models.OwnershipStudy) -> Gathered[ownership.Ownership]:
    rows = list(record.designs.all())
    parts = Catalogue(row.component_id for row in rows)
    designs = tuple(_design(row, parts) for row in rows)
    return Gathered(frozen(record, ownership.Ownership, designs=designs), [*rows, *parts.sources()])


def _design(row: models.Design, parts: Catalogue) -> ownership.Design:
    items = parts.items(row.component_id)
    figures: dict[str, Any] = {
        "name": row.name or parts.label(row.component_id),
        "law": parts.law(row.component_id),
    }
    if row.purchase_cost is None:
        figures["purchase_cost"] = prediction.total(items, "cost")
    if row.repair_time is None:
        figures["repair_time"] = prediction.mean_repair_time(items)
    try:
        return frozen(row, ownership.Design, **figures)
    except InputError as error:
        raise InputError(error.message, figures["name"]) from None
