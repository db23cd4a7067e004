"""The one rule for who may write. Every save, delete and bulk write passes through it."""

from typing import Any

from django.apps import apps
from django.core.exceptions import PermissionDenied
from django.db import models
from django.utils.translation import gettext_lazy as _

from riskreg.errors import InputError
from riskreg.projects.records.changes import actor


class Role(models.TextChoices):
    """From least to most: each role may do all that the one before it may."""

    VIEWER = "viewer", _("Viewer")
    EDITOR = "editor", _("Editor")
    APPROVER = "approver", _("Approver")


class Conflict(InputError):
    """The record was changed or deleted after the writer read it."""


def roles_from(least: str) -> list[str]:
    return Role.values[Role.values.index(least) :]


def role_of(user: Any, project_id: int) -> str | None:
    """An administrator is an approver everywhere. None means that the project is hidden."""
    if not user.is_active:
        return None
    if user.is_superuser:
        return Role.APPROVER
    members = apps.get_model("projects.Membership").objects
    role: str | None = (
        members.filter(project_id=project_id, user=user).values_list("role", flat=True).first()
    )
    return role


def has_role(user: Any, project_id: int, least: str = Role.EDITOR) -> bool:
    return role_of(user, project_id) in roles_from(least)


def check_role(project_id: int, least: str = Role.EDITOR) -> None:
    user = actor().user
    if user is not None and not has_role(user, project_id, least):
        message = _("This needs the role of %(role)s in the project.")
        raise PermissionDenied(message % {"role": Role(least).label.lower()})


def check_version(record: Any, stored_version: int | None) -> None:
    """Refuse a write that is based on a version other than the stored one."""
    if stored_version == record.version:
        return
    if stored_version is None:
        message = _("Someone deleted this %(kind)s after you opened it.")
    else:
        message = _("Someone changed this %(kind)s after you opened it.")
    raise Conflict(message % {"kind": record._meta.verbose_name})
