"""Makes a fit a record's figures, and keeps them in step with the data.

A refit is written in the same change as the edit that caused it, so the history shows both. It is
held back when someone has edited the figures since, when the link is paused, or when the new data
cannot be fitted; the link then says that it is behind.
"""

import contextlib
from dataclasses import dataclass
from typing import Any, Literal

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.translation import gettext as _

from riskreg.errors import InputError
from riskreg.fmea.models import FailureMode
from riskreg.i18n import Message, translated
from riskreg.projects.models import FailureModel, Project
from riskreg.projects.records.changes import change
from riskreg.reliability.lifedata import models
from riskreg.reliability.lifedata.models import Adoption
from riskreg.reliability.lifedata.models.adoption import SUPPLIERS
from riskreg.reliability.lifedata.offers import Offer, offer
from riskreg.trees.models import FunctionalEvent

Part = Adoption.Part
# For each model, the adoptions that a change to it can bear on.
AFFECTS = {
    models.LifeDataSet: "data_set",
    models.LifeRecord: "data_set",
    FailureMode: "failure_mode",  # through its ratio
    models.AcceleratedTest: "accelerated_test",
    models.AcceleratedRecord: "accelerated_test",
    models.StressStep: "accelerated_test",
    models.InspectionStudy: "study",
    models.InspectionRecord: "study",
}


@dataclass(frozen=True)
class Standing:
    state: Literal["current", "behind", "edited"]
    reason: str = ""  # why it is not current


def destination(supplier: Any) -> tuple[str, str, Any]:
    """What a data set or test supplies: the part, the link's field, and the record (maybe new)."""
    if mode := getattr(supplier, "failure_mode", None):
        return Part.MODE_RATE, "failure_mode", mode
    model = FailureModel.objects.filter(component=supplier.component).first()
    part = Part.REPAIR_TIME if getattr(supplier, "repair", False) else Part.LAW
    return part, "failure_model", model or FailureModel(component_id=supplier.component_id)


def adopt(supplier: Any, functional_event: FunctionalEvent | None = None) -> Adoption:
    """Write the fit's figures now, in place of any there, and link them."""
    offered = offer(supplier)
    with change(Message("Adopt the figures of %(name)s", name=supplier.name)):
        if not isinstance(supplier, models.InspectionStudy):
            part, field, target = destination(supplier)
        elif functional_event and functional_event.project_id == supplier.project_id:
            part, field, target = Part.BRANCH, "functional_event", functional_event
        else:
            raise InputError(_("Choose a functional event of this project."))
        links = target.adoptions if target.pk else Adoption.objects.none()
        link = links.filter(part=part).first() or Adoption(part=part)
        if part != Part.REPAIR_TIME and hasattr(target, "source") and not _holds(target, link):
            # The old source spoke of the old figures.
            target.source = "\n".join(other.note for other in links.exclude(part=part))
        for name in SUPPLIERS:
            own = isinstance(supplier, Adoption._meta.get_field(name).related_model)  # type: ignore[arg-type]
            setattr(link, name, supplier if own else None)
        setattr(link, field, target)
        link.follows = True
        _write(link, offered)
    return link


def _holds(target: Any, link: Adoption) -> bool:
    """Whether the target still has the figures that the link wrote."""
    return bool(link.figures) and all(getattr(target, k) == v for k, v in link.figures.items())


def _write(link: Adoption, offered: Offer) -> None:
    target = link.target
    for name, value in offered.figures.items():
        setattr(target, name, value)
    if hasattr(target, "source"):
        if link.note and link.note in target.source:
            target.source = target.source.replace(link.note, offered.note)
        else:
            target.source = f"{target.source}\n{offered.note}".strip()
    target.save()
    link.figures, link.note, link.project_id = offered.figures, offered.note, target.project_id
    link.save()


def standing(link: Adoption) -> Standing:
    if not _holds(link.target, link):
        return Standing("edited", _("Someone has changed them there, so refits leave them alone."))
    try:
        offered = offer(link.supplier)
    except InputError as error:
        message = _("The present data give no figures. %(why)s")
        return Standing("behind", message % {"why": translated(error.message)})
    if offered.figures == link.figures:
        return Standing("current")
    return Standing("behind", _("The data or the settings have changed since."))


def not_current(project: Project) -> list[tuple[Adoption, Standing]]:
    found = ((link, standing(link)) for link in Adoption.objects.filter(project=project))
    return [(link, state) for link, state in found if state.state != "current"]


def follow_changes(change_set: Any, models: set[type], **_signal: Any) -> None:
    """Receives `records_changed`."""
    affected = Q()
    for field in {AFFECTS[model] for model in models if model in AFFECTS}:
        affected |= Q(**{f"{field}__isnull": False})
    if not affected and Adoption not in models:
        return
    links = Adoption.objects.filter(project_id=change_set.project_id, follows=True)
    for link in links if Adoption in models else links.filter(affected):
        # Data that cannot be fitted are still stored, and `standing` says what that did.
        with contextlib.suppress(InputError, ValidationError):
            if _holds(link.target, link):
                offered = offer(link.supplier)
                if (offered.figures, offered.note) != (link.figures, link.note):
                    with change():
                        _write(link, offered)
