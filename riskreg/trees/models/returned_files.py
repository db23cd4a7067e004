"""What a project remembers of its own exports that came back edited."""

from django.db import models

from riskreg.projects.models import Project
from riskreg.projects.models.base import VisibleQuerySet


class ReturnedFile(models.Model):
    """One person's copy of one export, as last imported: a cell that is set back is then an edit.

    Other copies of the export know nothing of those edits, and must not undo them.
    """

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    copy = models.CharField(max_length=64)  # a digest of the export, the user and the file's name
    origins = models.JSONField(default=list)

    objects = VisibleQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "copy"], name="one_return_each")]

    def __str__(self) -> str:
        return self.copy
