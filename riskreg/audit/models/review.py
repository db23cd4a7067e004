"""A project's choices about review, and the findings that it has waived."""

from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from riskreg.projects.models import Project, Record
from riskreg.projects.records import clock
from riskreg.projects.records.changes import actor
from riskreg.projects.records.guard import Role


class AuditSettings(Record):
    """How a project is signed off and printed. A project without one has the defaults."""

    logo = models.BinaryField(_("logo"), null=True, blank=True)
    self_approval = models.BooleanField(
        _("an approver may approve their own submission"),
        default=False,
        help_text=_("For someone who works alone. The report says when it has happened."),
    )

    write_role = Role.APPROVER

    class Meta:
        verbose_name = _("report settings")
        verbose_name_plural = _("report settings")
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["project"], name="one_audit_settings")]

    def __str__(self) -> str:
        return str(_("Logo and sign-off"))

    @classmethod
    def of(cls, project: Project) -> "AuditSettings":
        return cls.objects.filter(project=project).first() or cls(project=project)


class Waiver(Record):
    """Accepts one finding, for a reason, for as long as the finding's facts stay the same."""

    finding = models.CharField(_("finding"), max_length=200, editable=False)
    fingerprint = models.CharField(max_length=16, editable=False)
    summary = models.TextField(_("what was found"), editable=False)
    reason = models.TextField(_("reason"))
    waived_by = models.CharField(_("waived by"), max_length=150, blank=True, editable=False)
    waived_on = models.DateField(_("waived on"), editable=False)

    class Meta:
        verbose_name = _("waiver")
        verbose_name_plural = _("waivers")
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["project", "finding"], name="one_waiver_a_finding")
        ]

    def __str__(self) -> str:
        return self.summary

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.sign()
        super().save(*args, **kwargs)

    def sign(self) -> None:
        user = actor().user
        self.waived_by, self.waived_on = user.get_username() if user else "", clock.today()
