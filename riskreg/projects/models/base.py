"""What every stored record has: a project, a lasting id, a version and a history."""

import math
import uuid
from collections.abc import Collection
from typing import TYPE_CHECKING, Any, ClassVar, NoReturn, Self, TypeVar

from django.core.exceptions import ValidationError
from django.db import models
from django.db.backends.base.operations import BaseDatabaseOperations
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from riskreg.projects.records import guard
from riskreg.projects.records.changes import change
from riskreg.projects.records.deletion import delete_records
from riskreg.projects.records.history import ADDED, CHANGED, History, write_history

M = TypeVar("M", bound=models.Model)

FOREIGN_RECORD = _("This belongs to another project.")


def check_size(field: Any, value: Any) -> None:
    """Refuse what does not fit the column in PostgreSQL, whichever database this is."""
    if isinstance(value, str) and field.max_length and len(value) > field.max_length:
        message = _("“%(start)s…” is longer than %(most)s characters.")
        facts = {"start": value[:40], "most": field.max_length}
        raise ValidationError({field.name: message % facts})
    ranges = BaseDatabaseOperations.integer_field_ranges
    limits = ranges.get(field.get_internal_type())
    if limits and isinstance(value, int) and not limits[0] <= value <= limits[1]:
        message = _("%(value)s is not between %(least)s and %(most)s.")
        facts = {"value": value, "least": limits[0], "most": limits[1]}
        raise ValidationError({field.name: message % facts})


class VisibleQuerySet(models.QuerySet[M]):
    def visible_to(self, user: Any, role: str = guard.Role.VIEWER) -> Self:
        """The one rule for who sees what: rows of projects where the user has at least `role`."""
        if not user.is_active:
            return self.none()
        if user.is_superuser:
            return self.all()
        projects = user.memberships.filter(role__in=guard.roles_from(role)).values("project_id")
        return self.filter(**{f"{getattr(self.model, 'project_path', 'project')}__in": projects})


class TrackedQuerySet(VisibleQuerySet[M]):
    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("This would skip the guard and the history: use projects.records.bulk.")

    update = bulk_create = bulk_update = _refuse

    def delete(self) -> tuple[int, dict[str, int]]:
        with change():
            return delete_records(list(self.all()))

    delete.queryset_only = True  # type: ignore[attr-defined]


class Revision(models.Model):
    """The base of every history table."""

    change_set = models.ForeignKey("projects.ChangeSet", models.PROTECT, related_name="+")

    class Meta:
        abstract = True


class Tracked(models.Model):
    """A record whose every write is validated, guarded and kept in the history."""

    # Unlike `id`, this survives an archive, a baseline and a trip through a workbook.
    uid = models.UUIDField(default=uuid.uuid4, editable=False)
    version = models.PositiveIntegerField(default=1, editable=False)

    history = History(inherit=True, bases=[Revision])
    objects = TrackedQuerySet.as_manager()

    write_role: ClassVar[str] = guard.Role.EDITOR

    if TYPE_CHECKING:
        project_id: int

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        """Store every field, or only `update_fields`.

        Raises PermissionDenied, guard.Conflict or ValidationError.
        """
        if (names := kwargs.get("update_fields")) is not None:
            self._save_only(set(names))
            return
        with change() as opened:
            adding = self._state.adding
            self.check_write()
            if not adding and not self._lock_and_compare():
                return
            self.full_clean()
            self.version += 0 if adding else 1
            super().save(force_insert=adding)
            write_history(
                opened, type(self), self.project_id, [self.pk], ADDED if adding else CHANGED
            )

    def _save_only(self, names: set[str]) -> None:
        """The rules are checked on the row as it will be stored, not on this object."""
        fields = [f for f in self._meta.concrete_fields if {f.name, f.attname} & names]
        if unknown := names - {name for f in fields for name in (f.name, f.attname)}:
            raise ValueError(f"update_fields names no stored field: {', '.join(sorted(unknown))}")
        if not fields:
            return
        if self._state.adding:
            raise ValueError("A record that is not stored yet cannot take update_fields.")
        with change():
            self.check_write()
            row: Any = self.stored()
            guard.check_version(self, row.version if row else None)
            self._prepare_related_fields_for_save("save", fields)  # type: ignore[attr-defined]
            for field in fields:
                setattr(row, field.attname, getattr(self, field.attname))
            row.save()
        self.version = row.version

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        return delete_records([self])

    def check_write(self) -> None:
        guard.check_role(self.project_id, self.write_role)

    def check_delete(self) -> None:
        """Raise ValidationError to refuse deletion, direct or by cascade."""

    def stored(self) -> Self | None:
        """This record as the database has it, for rules about what may change."""
        return None if self._state.adding else type(self)._base_manager.filter(pk=self.pk).first()

    def admin_url(self) -> str:
        return reverse(
            f"admin:{self._meta.app_label}_{self._meta.model_name}_change", args=[self.pk]
        )

    def clean_fields(self, exclude: Collection[str] | None = None) -> None:
        super().clean_fields(exclude)
        for field in self._meta.concrete_fields:
            value = getattr(self, field.attname)
            if isinstance(value, float) and not math.isfinite(value):
                raise ValidationError({field.name: _("Enter a finite number.")})
            if field.name not in (exclude or ()):
                check_size(field, value)

    def _lock_and_compare(self) -> bool:
        """Check the version under a row lock, and say whether any value differs."""
        stored = models.QuerySet(type(self)).select_for_update().filter(pk=self.pk).first()
        guard.check_version(self, stored.version if stored else None)
        if stored is None or stored.project_id != self.project_id:
            raise ValidationError(_("A record cannot move to another project."))
        self._prepare_related_fields_for_save("save")
        names = [field.attname for field in self._meta.concrete_fields]
        return any(getattr(self, name) != getattr(stored, name) for name in names)


class Record(Tracked):
    """A record that belongs to a project, and refers only to records of that project."""

    project = models.ForeignKey(
        "projects.Project", models.CASCADE, related_name="+", verbose_name=_("project")
    )

    class Meta:
        abstract = True

    @property
    def heading(self) -> str:
        """Its title on pages and in reports."""
        return str(self)

    @classmethod
    def references(cls) -> list[Any]:
        """The fields that point to other records."""
        related = ((field, field.related_model) for field in cls._meta.concrete_fields)
        return [field for field, to in related if isinstance(to, type) and issubclass(to, Record)]

    def check_write(self) -> None:
        if self.project_id is None:
            parents = (getattr(self, field.name, None) for field in self.references())
            self.project_id = next((parent.project_id for parent in parents if parent), None)
        if self.project_id is None:
            raise ValidationError({"project": _("This field is required.")})
        super().check_write()

    def clean_fields(self, exclude: Collection[str] | None = None) -> None:
        for field in self.references():
            if field.name not in (exclude or ()):
                other = getattr(self, field.name, None)
                if other and other.project_id != self.project_id:
                    raise ValidationError({field.name: FOREIGN_RECORD})
        super().clean_fields(exclude)
