"""What ties the trees to the FMEA, beyond the failure rates that they share."""

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from riskreg.fmea.models import Cause, Effect, ScaleLevel
from riskreg.projects.models import Record
from riskreg.projects.models.fields import unique_name
from riskreg.trees.models import EndState, Event, FaultTree
from riskreg.trees.models.base import at_most_one, link


class TopEvent(Record):
    """How severe a fault tree's top event is, which puts it on the risk matrix."""

    fault_tree = models.OneToOneField(
        FaultTree, models.CASCADE, related_name="top_event", verbose_name=_("fault tree")
    )
    effect = link(
        Effect, models.RESTRICT, _("FMEA effect"), help_text=_("The severity follows the effect’s.")
    )
    severity = link(
        ScaleLevel, models.RESTRICT, _("severity"), help_text=_("If it is no effect in an FMEA.")
    )

    class Meta:
        verbose_name = _("severity of a top event")
        verbose_name_plural = _("severities of top events")
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.fault_tree)

    def level(self) -> ScaleLevel | None:
        if self.effect is None:
            return self.severity
        levels = self.effect.find_worksheet().severity_scale.levels
        return levels.filter(value=self.effect.severity).first()

    def clean(self) -> None:
        at_most_one(self, "effect", "severity")
        if self.severity and self.severity.scale.kind != "severity":
            raise ValidationError({"severity": _("Choose a level of a severity scale.")})


class EventRow(Record):
    """Says that a basic event is a row of an FMEA. The event keeps its own value."""

    event = models.ForeignKey(
        Event, models.CASCADE, related_name="fmea_rows", verbose_name=_("basic event")
    )
    cause = models.ForeignKey(
        Cause, models.CASCADE, related_name="tree_events", verbose_name=_("FMEA row")
    )

    class Meta:
        verbose_name = _("FMEA row of an event")
        verbose_name_plural = _("FMEA rows of events")
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["event", "cause"], name="event_row_unique")]

    def __str__(self) -> str:
        return f"{self.event} = {self.cause}"


class ActionRanking(Record):
    """Ranks pending actions by how far each cuts the frequency of end states, for its cost."""

    name = models.CharField(_("name"), max_length=200)
    end_state = link(
        EndState,
        models.RESTRICT,
        _("end state"),
        help_text=_("Leave it empty for the worst: by severity, or else by consequence."),
    )

    class Meta:
        verbose_name = _("action ranking")
        verbose_name_plural = _("action rankings")
        ordering = ["pk"]
        constraints = [unique_name("action_ranking")]

    def __str__(self) -> str:
        return self.name
