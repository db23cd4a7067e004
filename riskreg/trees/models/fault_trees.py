"""A fault tree is a top event and all that lies below it."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from riskreg.engine.trees.model.order import LoopError, inputs_first
from riskreg.projects.models import Record
from riskreg.projects.models.fields import unique_name
from riskreg.projects.records.changes import change
from riskreg.trees.models.base import Analysed
from riskreg.trees.models.events import Event


class GateInput(Record):
    """One input of a gate. Inputs are drawn by `order`, then as they were added."""

    gate = models.ForeignKey(Event, models.CASCADE, related_name="inputs", verbose_name=_("gate"))
    event = models.ForeignKey(Event, models.RESTRICT, related_name="uses", verbose_name=_("input"))
    order = models.PositiveIntegerField(_("order"), default=0)

    class Meta:
        verbose_name = _("gate input")
        verbose_name_plural = _("gate inputs")
        ordering = ["order", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["gate", "event"],
                name="gate_input_unique",
                violation_error_message=_("The gate already has this input."),
            )
        ]

    def __str__(self) -> str:
        return f"{self.event} → {self.gate}"

    def clean(self) -> None:
        gate, event = getattr(self, "gate", None), getattr(self, "event", None)
        if gate and not gate.is_gate:
            raise ValidationError(_("Only a gate has inputs."))
        if not (gate and event and event.is_gate):
            return
        inputs: dict[str, list[str]] = {gate.name: [event.name]}
        others = GateInput.objects.filter(project_id=event.project_id).exclude(pk=self.pk)
        for above, below in others.values_list("gate__name", "event__name"):
            inputs.setdefault(above, []).append(below)
        try:
            inputs_first([gate.name], inputs)
        except LoopError as error:
            raise ValidationError({"event": f"{capfirst(error.message)}."}) from None


class FaultTree(Analysed):
    """A top event to be solved. Saved with none, it gets a new OR gate of its own name."""

    top = models.ForeignKey(
        Event,
        models.RESTRICT,
        blank=True,
        related_name="fault_trees",
        verbose_name=_("top gate"),
        help_text=_("Leave it empty to start with a new gate."),
    )
    safety_function = models.BooleanField(
        _("safety function"),
        default=False,
        help_text=_("The top event is its failure on demand. Adds PFDavg and its SIL band."),
    )

    class Meta:
        verbose_name = _("fault tree")
        verbose_name_plural = _("fault trees")
        ordering = ["pk"]
        constraints = [unique_name("fault_tree")]

    def save(self, *args: Any, **kwargs: Any) -> None:
        with change():
            if not getattr(self, "top", None):
                self.check_write()
                self.full_clean()
                named = {"name": self.name, "label": self.label}
                self.top = Event.objects.create(project_id=self.project_id, kind="or", **named)
            super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("analysis", args=[self.project.key, "fault-tree", self.pk])

    def clean(self) -> None:
        top = getattr(self, "top", None)
        if top and not top.is_gate:
            raise ValidationError({"top": _("Choose a gate.")})
        if not top and Event.objects.filter(project_id=self.project_id, name=self.name).exists():
            message = _("A gate or event has this name already. Choose it, or another name.")
            raise ValidationError({"top": message})
