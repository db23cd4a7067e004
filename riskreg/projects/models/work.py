"""What riskreg keeps while and after it works. People type none of it, so it has no history."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from riskreg.codec import from_stored
from riskreg.i18n import translated
from riskreg.projects.models.base import VisibleQuerySet
from riskreg.projects.models.project import Project


class StoredResult(models.Model):
    """The last result of one analysis, and what it was computed from."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=50)
    subject = models.UUIDField()  # the analysed record's uid
    digest = models.CharField(max_length=64)  # of the frozen input
    sources = models.JSONField(default=dict)  # {"projects.failuremodel": {uid: version}}
    # Text, since PostgreSQL's JSON type reorders keys and respells numbers.
    result = models.TextField(blank=True)
    error = models.TextField(blank=True)
    cut_short = models.BooleanField(default=False)  # by a limit of time or size
    release = models.CharField(max_length=30)
    computed_at = models.DateTimeField(default=timezone.now)

    objects = VisibleQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["project", "kind", "subject"], name="one_result_each")
        ]

    def __str__(self) -> str:
        return f"{self.kind} {self.subject}"


class Installation(models.Model):
    """The one row that names the release whose code filled the derived tables."""

    release = models.CharField(max_length=30)

    def __str__(self) -> str:
        return self.release


class Job(models.Model):
    """Long work, done by a worker. Files travel in the row, since workers share no disk."""

    class State(models.TextChoices):
        QUEUED = "queued", _("Waiting for a worker")
        RUNNING = "running", pgettext_lazy("job", "Running")
        DONE = "done", pgettext_lazy("job", "Done")
        FAILED = "failed", pgettext_lazy("job", "Failed")
        CANCELLED = "cancelled", pgettext_lazy("job", "Cancelled")

    OPEN = (State.QUEUED, State.RUNNING)

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")
    handler = models.CharField(max_length=200)
    arguments = models.JSONField(default=dict)
    topic = models.CharField(max_length=100, blank=True)  # one open job a topic is enough
    stored_title = models.JSONField()
    language = models.CharField(max_length=10, blank=True)
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    progress = models.FloatField(default=0)
    stage = models.TextField(blank=True)
    message = models.TextField(blank=True)  # what came of it, or why it failed
    cancel_requested = models.BooleanField(default=False)
    attempts = models.PositiveSmallIntegerField(default=0)
    created_at = models.DateTimeField(default=timezone.now)
    heartbeat_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)
    next_url = models.TextField(blank=True)
    file_name = models.TextField(blank=True)
    file = models.BinaryField(null=True)

    objects = VisibleQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.project.key, self.pk])

    @property
    def title(self) -> str:
        return translated(from_stored(self.stored_title, str))

    @property
    def is_open(self) -> bool:
        return self.state in self.OPEN


class Upload(models.Model):
    """A file that waits between its preview and its import."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    batch = models.UUIDField(db_index=True)  # files that were sent together
    name = models.TextField()
    data = models.BinaryField()
    created_at = models.DateTimeField(default=timezone.now)

    objects = VisibleQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name
