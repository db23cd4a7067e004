"""What a project remembers of earlier imports."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from riskreg.projects.models import Project, Record
from riskreg.projects.models.base import VisibleQuerySet


class SavedMapping(Record):
    """Corrections that are applied to each later file with the same header."""

    name = models.TextField(_("saved from"))
    labels = models.JSONField(_("header"))  # the fullest header row, each label squeezed
    corrections = models.JSONField(_("corrections"), blank=True)

    class Meta:
        verbose_name = _("saved column mapping")
        verbose_name_plural = _("saved column mappings")
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name


class LastImport(models.Model):
    """A worksheet's rows as its file last had them: tells the file's edits from the site's."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    worksheet = models.UUIDField()  # its uid
    file_digest = models.CharField(max_length=64)
    sheet = models.TextField(blank=True)
    lines = models.BinaryField()  # compressed JSON
    keys = models.TextField()  # of the stored row that each line became, separated by spaces

    objects = VisibleQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["project", "worksheet"], name="one_last_import_each")
        ]

    def __str__(self) -> str:
        return str(self.worksheet)


class ReturnedFile(models.Model):
    """How an edited export differed from its download when it was last imported."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    worksheet = models.UUIDField()  # its uid
    download = models.TextField()  # from the file's stamp
    file_name = models.TextField()
    username = models.TextField(blank=True)
    content = models.BinaryField()  # compressed JSON

    objects = VisibleQuerySet.as_manager()

    def __str__(self) -> str:
        return self.file_name
