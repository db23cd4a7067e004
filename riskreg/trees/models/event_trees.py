"""An event tree, what starts it, its column headings and its outcomes."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from riskreg.engine.trees.model.order import LoopError, inputs_first
from riskreg.fmea.models import ScaleLevel
from riskreg.projects.models.fields import amount_field, fraction_field, unique_name
from riskreg.projects.records.changes import change
from riskreg.trees.models.base import (
    Analysed,
    Described,
    Named,
    at_most_one,
    cut_sets_field,
    error_factor_field,
    formula_field,
    instructions_field,
    link,
)
from riskreg.trees.models.events import Event
from riskreg.trees.models.forks import check_column


def unique_in_tree(model: str) -> models.UniqueConstraint:
    message = _("The event tree already has one with this name.")
    return models.UniqueConstraint(
        fields=["tree", "name"], name=f"{model}_name_unique", violation_error_message=message
    )


def check_tree_kept(record: Any) -> None:
    stored = record.stored()
    if stored and record.tree_id not in (None, stored.tree_id):
        raise ValidationError(_("This cannot move to another event tree."))


class EventTree(Analysed):
    """What can follow an initiating event. A new one gets its first branch, the start."""

    cut_sets = cut_sets_field(_("cut sets to list for each sequence"), 5)
    # Off by default, so that a program gets the figures it always got. The site's form ticks it.
    averaged = models.BooleanField(
        _("average the layers over whole test cycles"),
        default=False,
        help_text=_(
            "A demand can come at any time between two tests. Without this, tested events are "
            "taken at the end of the mission time, which may be just after a test."
        ),
    )
    source = models.TextField(
        _("source of the figures"), blank=True, help_text=_("Of the frequencies and branches.")
    )

    class Meta:
        verbose_name = _("event tree")
        verbose_name_plural = _("event trees")
        ordering = ["pk"]
        constraints = [unique_name("event_tree")]

    def save(self, *args: Any, **kwargs: Any) -> None:
        adding = self._state.adding
        with change():
            super().save(*args, **kwargs)
            if adding:
                self.branches.create()

    def get_absolute_url(self) -> str:
        return reverse("analysis", args=[self.project.key, "event-tree", self.pk])


class InitiatingEvent(Named):
    """What starts an event tree, and how often."""

    tree = link(EventTree, models.CASCADE, _("event tree"), "initiating_events")
    frequency = amount_field(_("frequency per year"))
    error_factor = error_factor_field()
    formula = formula_field(_("formula for the frequency"), _("In place of a number."))
    gate = link(
        Event,
        models.RESTRICT,
        _("fault tree"),
        help_text=_(
            "Its top gate. With a frequency, that counts demands and the gate must be true too. "
            "Alone, its probability over the mission time is scaled to a year."
        ),
    )

    class Meta:
        verbose_name = _("initiating event")
        verbose_name_plural = _("initiating events")
        ordering = ["pk"]
        constraints = [unique_name("initiating_event")]

    def clean(self) -> None:
        at_most_one(self, "frequency", "formula")
        if self.error_factor and self.frequency is None:
            raise ValidationError({"error_factor": _("This needs a frequency.")})


class FunctionalEvent(Named):
    """A column of an event tree. Its value is that of its failure, on every path."""

    tree = models.ForeignKey(
        EventTree, models.CASCADE, related_name="functional_events", verbose_name=_("event tree")
    )
    order = models.PositiveIntegerField(_("order"), default=0)
    probability = fraction_field(_("probability of failure"))
    event = link(Event, models.RESTRICT, _("fault tree or event"), help_text=_("True on failure."))
    formula = formula_field(_("formula"), _("In place of a number."))
    source = models.TextField(_("source of the figures"), blank=True)

    class Meta:
        verbose_name = _("functional event")
        verbose_name_plural = _("functional events")
        ordering = ["order", "pk"]
        constraints = [unique_in_tree("functional_event")]

    def clean(self) -> None:
        check_tree_kept(self)
        at_most_one(self, "probability", "event", "formula")
        check_column(self)


class EndState(Described):
    """An outcome that sequences of any event tree can end in."""

    consequence = amount_field(
        _("consequence"), _("Its size each time, such as lives lost or cost.")
    )
    unit = models.CharField(_("unit of the consequence"), max_length=50, blank=True)
    severity = link(ScaleLevel, models.RESTRICT, _("severity"), "end_states")
    severity_text = models.CharField(
        _("severity in words"), max_length=200, blank=True, help_text=_("If not from a scale.")
    )

    class Meta:
        verbose_name = _("end state")
        verbose_name_plural = _("end states")
        ordering = ["pk"]
        constraints = [unique_name("end_state")]

    def clean(self) -> None:
        at_most_one(self, "severity", "severity_text")
        if self.severity and self.severity.scale.kind != "severity":
            raise ValidationError({"severity": _("Choose a level of a severity scale.")})


class Sequence(Named):
    """Where paths end: in an end state, or at the start of another event tree."""

    tree = models.ForeignKey(
        EventTree, models.CASCADE, related_name="sequences", verbose_name=_("event tree")
    )
    end_state = link(EndState, models.RESTRICT, _("end state"), "sequences")
    linked_tree = link(EventTree, models.RESTRICT, _("goes on in event tree"), "linking_sequences")
    instructions = instructions_field()

    class Meta:
        verbose_name = _("sequence")
        verbose_name_plural = _("sequences")
        ordering = ["pk"]
        constraints = [unique_in_tree("sequence")]

    def clean(self) -> None:
        check_tree_kept(self)
        at_most_one(self, "end_state", "linked_tree")
        tree = getattr(self, "tree", None)
        if not (tree and self.linked_tree):
            return
        links = {tree.name: [self.linked_tree.name]}
        others = Sequence.objects.filter(project_id=tree.project_id, linked_tree__isnull=False)
        for start, end in others.exclude(pk=self.pk).values_list("tree__name", "linked_tree__name"):
            links.setdefault(start, []).append(end)
        try:
            inputs_first([tree.name], links)
        except LoopError as error:
            raise ValidationError({"linked_tree": error.message}) from None


class Rule(Named):
    """Open-PSA instructions that branches and sequences call by name."""

    instructions = instructions_field()

    class Meta:
        verbose_name = _("rule")
        verbose_name_plural = _("rules")
        ordering = ["pk"]
        constraints = [unique_name("rule")]
