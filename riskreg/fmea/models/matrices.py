"""Risk matrices: ordered levels and a look-up grid."""

from django.core.exceptions import ValidationError
from django.core.validators import MinValueValidator, RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from riskreg.projects.models import Record
from riskreg.projects.models.fields import unique_name


class RiskMatrix(Record):
    """Gives the risk level of each pair of occurrence and severity."""

    name = models.CharField(_("name"), max_length=200)
    source = models.TextField(_("source"), blank=True)
    cells = models.JSONField(
        _("cells"),
        help_text=_(
            "The rank of each cell's level: a row for each occurrence and a column for each "
            "severity, both from the least to the worst."
        ),
    )

    class Meta:
        verbose_name = _("risk matrix")
        verbose_name_plural = _("risk matrices")
        ordering = ["pk"]
        constraints = [unique_name("matrix")]

    def __str__(self) -> str:
        return self.name

    @property
    def size(self) -> tuple[int, int]:
        """The numbers of occurrence levels and of severity levels."""
        return len(self.cells), len(self.cells[0])

    def ranks(self) -> set[int]:
        return {rank for row in self.cells for rank in row}

    def clean(self) -> None:
        if self.cells is None:
            return
        rows = self.cells if isinstance(self.cells, list) else []
        if not rows or not all(isinstance(r, list) and r and len(r) == len(rows[0]) for r in rows):
            raise ValidationError({"cells": _("Give rows of equal length.")})
        if not all(type(rank) is int and 1 <= rank <= 100 for row in rows for rank in row):
            raise ValidationError({"cells": _("Each cell must hold the rank of a level, from 1.")})
        lines = [*rows, *map(list, zip(*rows, strict=True))]
        if any(line != sorted(line) for line in lines):
            message = _("The risk level must not fall as severity or occurrence rises.")
            raise ValidationError({"cells": message})
        stored = self.stored()
        if stored and stored.worksheets.exists():
            if stored.size != self.size:
                message = _("A worksheet uses this matrix, so its size is fixed.")
                raise ValidationError({"cells": message})
            self.check_levels("cells")

    def check_levels(self, field: str) -> None:
        if missing := self.ranks() - {level.rank for level in self.levels.all()}:
            message = _("The matrix has no level of rank %(rank)s. Add the level first.")
            raise ValidationError({field: message % {"rank": min(missing)}})


class RiskLevel(Record):
    """One level of a risk matrix."""

    matrix = models.ForeignKey(
        RiskMatrix, models.CASCADE, related_name="levels", verbose_name=_("risk matrix")
    )
    rank = models.PositiveSmallIntegerField(
        _("rank"), validators=[MinValueValidator(1)], help_text=_("1 is the lowest risk.")
    )
    name = models.CharField(_("name"), max_length=50)
    colour = models.CharField(
        _("colour"),
        max_length=7,
        validators=[RegexValidator(r"\A#[0-9a-fA-F]{6}\Z", _("Write a colour as #rrggbb."))],
    )
    needs_action = models.BooleanField(_("needs action"), default=False)

    class Meta:
        verbose_name = _("risk level")
        verbose_name_plural = _("risk levels")
        ordering = ["matrix_id", "rank"]
        constraints = [models.UniqueConstraint(fields=["matrix", "rank"], name="one_level_a_rank")]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        stored = self.stored()
        if stored and (stored.matrix_id, stored.rank) != (self.matrix_id, self.rank):
            stored.check_delete()

    def check_delete(self) -> None:
        if self.rank in self.matrix.ranks() and self.matrix.worksheets.exists():
            message = _("Cells of a matrix that is in use have this level.")
            raise ValidationError(message, code="in_use")
