"""A project keeps an approver, and the site an administrator, so that rights can still be given."""

from typing import Any

from django.contrib.auth import get_user_model
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.db.models.signals import pre_delete, pre_save
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from riskreg.projects.models import Membership, Project
from riskreg.projects.records.changes import actor, records_changed
from riskreg.projects.records.guard import Role
from riskreg.projects.records.revisions import row_before

LAST_APPROVER = _("The project needs an approver. Make another member an approver first.")
LAST_ADMINISTRATOR = _(
    "This is the only administrator. Make another active user an administrator first."
)


def approvers() -> Any:
    return Membership.objects.filter(role=Role.APPROVER, user__is_active=True)


def approved_only_by(user: Any) -> Any:
    others = approvers().exclude(user=user).values("project_id")
    own = approvers().filter(user=user).values("project_id")
    return Project.objects.filter(pk__in=own).exclude(pk__in=others)


@receiver(records_changed)
def keep_an_approver(change_set: Any, models: set[type], **kwargs: Any) -> None:
    """Checked as the change ends, so that one change can hand the role over."""
    if Membership not in models or change_set.user_id is None:
        return
    # The lock keeps two approvers from each removing the other.
    list(QuerySet(Project).select_for_update(no_key=True).filter(pk=change_set.project_id))
    if approvers().filter(project=change_set.project_id).exists():
        return
    for before in map(row_before, Membership.history.filter(change_set=change_set)):
        if before and before.role == Role.APPROVER and before.user.is_active:
            raise ValidationError(LAST_APPROVER, code="last_approver")


def check_not_last_administrator(user: Any) -> None:
    administrators = get_user_model().objects.filter(is_superuser=True, is_active=True)
    if list(administrators.values_list("pk", flat=True)[:2]) == [user.pk]:
        raise ValidationError(LAST_ADMINISTRATOR, code="last_administrator")


@receiver([pre_save, pre_delete], sender=get_user_model())
def keep_an_administrator(instance: Any, signal: Any, **kwargs: Any) -> None:
    """A command is not held to this: it can make a new administrator."""
    stays = signal is pre_save and instance.is_superuser and instance.is_active
    if actor().user is not None and not stays:
        check_not_last_administrator(instance)
