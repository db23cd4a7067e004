"""Projects, their members, and the change sets that group their history."""

from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models.functions import Lower
from django.dispatch import Signal
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from riskreg.codec import from_stored
from riskreg.i18n import translated
from riskreg.projects.models.base import Record, Tracked, VisibleQuerySet
from riskreg.projects.records.changes import acting_as, actor, change
from riskreg.projects.records.guard import Role

needs_libraries = Signal()  # sent with a new `project`


class Project(Tracked):
    key = models.SlugField(
        _("key"), max_length=40, help_text=_("A short name for addresses and commands.")
    )
    name = models.CharField(_("name"), max_length=200)
    description = models.TextField(_("description"), blank=True)
    organisation = models.CharField(
        _("organisation"), max_length=200, blank=True, help_text=_("Printed on reports.")
    )

    project_path = "pk"
    write_role = Role.APPROVER

    class Meta:
        verbose_name = _("project")
        verbose_name_plural = _("projects")
        ordering = ["name", "pk"]
        constraints = [
            models.UniqueConstraint(
                Lower("key"),
                name="project_key_unique",
                violation_error_message=_("Another project has this key."),
            )
        ]

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, seed: bool = True, **kwargs: Any) -> None:
        """A new project gets its maker as approver and, with `seed`, the built-in libraries."""
        adding = self._state.adding
        with change():
            super().save(*args, **kwargs)
            if adding and (maker := actor().user):
                with acting_as(None):  # the maker has no role until this write, in their change set
                    Membership.objects.create(project=self, user=maker, role=Role.APPROVER)
            if adding and seed:
                needs_libraries.send(Project, project=self)

    def get_absolute_url(self) -> str:
        return reverse("project", args=[self.key])

    @property
    def project_id(self) -> int:  # type: ignore[override]
        return self.pk

    def check_write(self) -> None:
        maker = actor().user
        if not self._state.adding or (maker is not None and not maker.is_active):
            super().check_write()

    def check_delete(self) -> None:
        raise ValidationError(_("A project cannot be deleted: its history would go with it."))


class Membership(Record):
    # A person who leaves is made inactive, so that the history keeps their name.
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="memberships", verbose_name=_("user")
    )
    role = models.CharField(
        _("role"),
        max_length=10,
        choices=Role,
        default=Role.EDITOR,
        help_text=_(
            "A viewer reads. An editor also writes. An approver also signs, and adds members."
        ),
    )

    write_role = Role.APPROVER

    class Meta:
        verbose_name = _("member")
        verbose_name_plural = _("members")
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["project", "user"],
                name="one_role_a_member",
                violation_error_message=_("This user is already a member."),
            )
        ]

    def __str__(self) -> str:
        return f"{self.user} ({self.get_role_display()})"

    def clean(self) -> None:
        user, stored = getattr(self, "user", None), self.stored()
        joins = user and (stored is None or stored.user_id != user.pk)
        if joins and not self.user.is_active and actor().user is not None:
            raise ValidationError({"user": _("This account is not active.")})


class ChangeSet(models.Model):
    """One act, such as a save or an import, however many records it wrote."""

    class Source(models.TextChoices):
        PAGE = "page", _("Page")
        ADMIN = "admin", _("Admin")
        API = "api", _("API")
        COMMAND = "command", _("Command")
        JOB = "job", _("Job")

    project = models.ForeignKey(Project, models.PROTECT, related_name="change_sets")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    username = models.CharField(max_length=150, blank=True)  # as it was then
    when = models.DateTimeField(default=timezone.now)
    source = models.CharField(max_length=10, choices=Source)
    stored_reason = models.JSONField(default=str, blank=True)
    counts = models.JSONField(default=dict)  # {"fmea.cause": {"+": 60, "~": 2, "-": 1}}

    objects = VisibleQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.reason or f"#{self.pk}"

    @property
    def reason(self) -> str:
        return translated(from_stored(self.stored_reason, str))
