"""Baselines, the steps of their sign-off, and their signed reports. Rows are only ever added."""

import zlib
from typing import Any, ClassVar, NoReturn, TypeVar

from django.core.exceptions import PermissionDenied
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from riskreg.projects import files
from riskreg.projects.models import FileDigestField, Project
from riskreg.projects.models.base import VisibleQuerySet

M = TypeVar("M", bound=models.Model)


def _refuse(*args: Any, **kwargs: Any) -> NoReturn:
    raise PermissionDenied(_("A baseline and its sign-off cannot be changed."))


class AppendOnlyQuerySet(VisibleQuerySet[M]):
    update = bulk_update = delete = _refuse


class AppendOnly(models.Model):
    objects = AppendOnlyQuerySet.as_manager()

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            _refuse()
        super().save(force_insert=True)

    delete = _refuse


class Baseline(AppendOnly):
    """A project as it stood, with its results. The other columns repeat what the content says."""

    class State(models.TextChoices):
        DRAFT = "draft", _("Draft")
        IN_REVIEW = "in_review", _("In review")
        APPROVED = "approved", _("Approved")
        REJECTED = "rejected", _("Rejected")

    project = models.ForeignKey(Project, models.PROTECT, related_name="baselines")
    number = models.PositiveIntegerField()
    name = models.CharField(max_length=200)
    release = models.CharField(max_length=30)
    previous = models.CharField(max_length=64, blank=True)  # the digest of the baseline before
    digest = models.CharField(max_length=64)  # SHA-256 of the canonical JSON
    # Empty when the file store holds that JSON. Release 0.1.0 kept it here, compressed.
    packed = models.BinaryField()

    class Meta:
        verbose_name = _("baseline")
        verbose_name_plural = _("baselines")
        ordering = ["project_id", "number"]
        constraints = [
            models.UniqueConstraint(fields=["project", "number"], name="one_baseline_a_number")
        ]

    def __str__(self) -> str:
        return _("Baseline %(number)s: %(name)s") % {"number": self.number, "name": self.name}

    def get_absolute_url(self) -> str:
        return reverse("baseline", args=[self.project.key, self.number])

    def canonical(self) -> bytes:
        return zlib.decompress(self.packed) if self.packed else files.read(self.digest)

    @property
    def state(self) -> "Baseline.State":
        steps = list(self.steps.all())
        return STATE_AFTER.get(steps[-1].act if steps else "", self.State.DRAFT)


class Sealed(AppendOnly):
    """What an installation vouches for; see `baselines.seals`."""

    when = models.DateTimeField()
    installation = models.CharField(max_length=12)  # names the key behind `seal`
    digest = models.CharField(max_length=64)
    seal = models.CharField(max_length=64)
    receipt = models.CharField(max_length=64, blank=True, default="")  # if it came in an archive

    baseline: Any
    stated: ClassVar[tuple[str, ...]]  # what the digest covers, beside `when` and `installation`
    project_path = "baseline__project"

    class Meta:
        abstract = True


class SignOff(Sealed):
    """One step in a baseline's life. Its digest covers the step before, back to the content."""

    class Act(models.TextChoices):
        FROZEN = "frozen", _("Prepared")
        SUBMITTED = "submitted", _("Submitted for review")
        APPROVED = "approved", _("Approved")
        REJECTED = "rejected", _("Rejected")

    baseline = models.ForeignKey(Baseline, models.PROTECT, related_name="steps")
    position = models.PositiveSmallIntegerField()
    act = models.CharField(max_length=10, choices=Act)
    username = models.CharField(max_length=150, blank=True)  # empty for a command
    full_name = models.CharField(max_length=301, blank=True)
    # Tells a renamed account from a new one. It means nothing on another installation.
    account = models.BigIntegerField(null=True, blank=True)
    comment = models.TextField(blank=True)

    stated = ("position", "act", "username", "full_name", "account", "comment")

    class Meta:
        verbose_name = _("sign-off")
        verbose_name_plural = _("sign-offs")
        ordering = ["baseline_id", "position"]
        constraints = [
            models.UniqueConstraint(fields=["baseline", "position"], name="one_step_a_position")
        ]

    def __str__(self) -> str:
        return f"{self.get_act_display()}: {self.signer}"

    @property
    def signer(self) -> str:
        if self.full_name:
            return f"{self.full_name} ({self.username})"
        return self.username or str(_("Command line"))


class SignedReport(Sealed):
    """The PDF of an approved baseline, and how it was printed. Its digest covers the approval."""

    baseline = models.OneToOneField(Baseline, models.PROTECT, related_name="report")
    file = FileDigestField()
    at_approval = models.BooleanField()  # or else on first print, later
    release = models.CharField(max_length=30)
    language = models.CharField(max_length=10)
    paper = models.CharField(max_length=10)
    zone = models.CharField(max_length=64)  # the site's time zone

    stated = ("file", "at_approval", "release", "language", "paper", "zone")

    class Meta:
        verbose_name = _("signed report")
        verbose_name_plural = _("signed reports")

    def __str__(self) -> str:
        return self.file


STATE_AFTER: dict[str, Baseline.State] = {
    SignOff.Act.FROZEN: Baseline.State.DRAFT,
    SignOff.Act.SUBMITTED: Baseline.State.IN_REVIEW,
    SignOff.Act.APPROVED: Baseline.State.APPROVED,
    SignOff.Act.REJECTED: Baseline.State.REJECTED,
}
