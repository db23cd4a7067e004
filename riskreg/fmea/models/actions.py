"""What is done about a risk, and the ratings expected afterwards."""

from typing import Any

from django.conf import settings
from django.contrib.auth import get_user_model
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from riskreg.fmea.models.failures import Cause, InWorksheet, rating_field, short
from riskreg.fmea.scoring import RATINGS_AFTER
from riskreg.projects.models.fields import amount_field, fraction_field
from riskreg.projects.records import clock
from riskreg.projects.records.guard import has_role


def owner_name(user: Any) -> str:
    return str(user.get_full_name() or user.get_username())


def is_named(user: Any, owner: str) -> bool:
    names = {user.get_username().casefold(), user.get_full_name().casefold()} - {""}
    return owner.strip().casefold() in names


class Action(InWorksheet):
    """An action against one cause."""

    class Status(models.TextChoices):
        OPEN = "open", _("Open")
        IN_PROGRESS = "in_progress", _("In progress")
        DONE = "done", _("Done")
        CANCELLED = "cancelled", _("Cancelled")

    PENDING = (Status.OPEN, Status.IN_PROGRESS)

    cause = models.ForeignKey(
        Cause, models.CASCADE, related_name="actions", verbose_name=_("cause")
    )
    description = models.TextField(_("action"), blank=True)
    owner = models.TextField(_("owner"), blank=True, help_text=_("A person, role or team."))
    assignee = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("assigned member"),
        help_text=_("The action shows on this member's home page."),
    )
    due_on = models.DateField(_("due on"), null=True, blank=True)
    status = models.CharField(_("status"), max_length=12, choices=Status, default=Status.OPEN)
    taken = models.TextField(_("action taken"), blank=True)
    completed_on = models.DateField(_("completed on"), null=True, blank=True)
    cost = amount_field(_("cost"))
    severity_after = rating_field(_("severity after"))
    occurrence_after = rating_field(_("occurrence after"))
    detection_after = rating_field(_("detection after"))
    rate_remaining = fraction_field(
        _("share of the rate that remains"),
        _("Of the mode's failure rate, once this is done: 0.25 cuts it to a quarter."),
    )
    effect_probability_after = fraction_field(_("effect probability β after"))

    parent_field = "cause"

    class Meta:
        verbose_name = _("action")
        verbose_name_plural = _("actions")
        ordering = ["pk"]
        indexes = [models.Index(fields=["project", "status", "due_on"], name="actions_by_due_date")]

    def __str__(self) -> str:
        return short(self.description or self.taken)

    def get_absolute_url(self) -> str:
        return self.grid_url(self.cause_id)

    @property
    def shown_owner(self) -> str:
        """With the assigned member, where the owner is given as a role or team."""
        if self.assignee is None or is_named(self.assignee, self.owner):
            return self.owner
        member = owner_name(self.assignee)
        return f"{self.owner} ({member})" if self.owner else member

    @classmethod
    def overdue_now(cls) -> models.Q:
        return models.Q(status__in=cls.PENDING, due_on__lt=clock.today())

    def clean(self) -> None:
        super().clean()
        self.check_ratings(*RATINGS_AFTER)
        before = self.stored() or Action()
        if self.assignee and self.assignee_id != before.assignee_id:
            self._check_assignee(owner_given=self.owner != before.owner)
        self.align_owner(before)
        self.align_completion(before, dated_today=not self._state.adding)

    def _check_assignee(self, owner_given: bool) -> None:
        if not has_role(self.assignee, self.project_id):
            message = _("Choose an editor or approver of the project: no one else can complete it.")
            raise ValidationError({"assignee": message})
        if owner_given and not is_named(self.assignee, self.owner):
            members = get_user_model().objects.filter(memberships__project=self.project_id)
            if any(is_named(member, self.owner) for member in members):
                raise ValidationError({"assignee": _("The owner is another member.")})

    def align_owner(self, before: "Action") -> None:
        """The owner and the assigned member are one: whichever was edited, the other follows."""
        renamed, reassigned = self.owner != before.owner, self.assignee_id != before.assignee_id
        if self.assignee and not is_named(self.assignee, self.owner):
            if reassigned and not (renamed and self.owner):
                self.owner = owner_name(self.assignee)
            elif renamed and not reassigned:
                self.assignee = None
        elif reassigned and not self.assignee and is_named(before.assignee, self.owner):
            self.owner = self.owner if renamed else ""

    def align_completion(self, before: "Action", dated_today: bool = False) -> None:
        """A completion date makes an action done, and reopening takes the date away.

        With `dated_today`, an action that becomes done without a date gets today's.
        """
        restated, redated = self.status != before.status, self.completed_on != before.completed_on
        if redated and self.completed_on and self.status in self.PENDING:
            if restated:
                message = _("An action that is not done has no completion date.")
                raise ValidationError({"completed_on": message})
            if self.completed_on > clock.today():
                message = _("This day is still to come. Give it as the due date.")
                raise ValidationError({"completed_on": message})
            self.status = self.Status.DONE
        elif restated and not redated:
            if self.status != self.Status.DONE:
                self.completed_on = None
            elif dated_today and not self.completed_on:
                self.completed_on = clock.today()
