"""Editable lists that help to describe a failure."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from riskreg.projects.models import Record
from riskreg.projects.models.fields import unique_name


class FailureClass(Record):
    """One value of a way to classify failures, such as “onset: wear-out”."""

    aspect = models.CharField(_("aspect"), max_length=100)
    name = models.CharField(_("name"), max_length=100)

    class Meta:
        verbose_name = _("failure class")
        verbose_name_plural = _("failure classes")
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["project", "aspect", "name"], name="failure_class_unique"
            )
        ]

    def __str__(self) -> str:
        return f"{self.aspect}: {self.name}"


class WearMechanism(Record):
    """A way in which parts wear, which suggests causes for a kind of part."""

    name = models.CharField(_("name"), max_length=200)
    signs = models.TextField(_("signs"), blank=True)
    typical_parts = models.TextField(_("typical parts"), blank=True)

    class Meta:
        verbose_name = _("wear mechanism")
        verbose_name_plural = _("wear mechanisms")
        ordering = ["pk"]
        constraints = [unique_name("wear_mechanism")]

    def __str__(self) -> str:
        return self.name
