"""People named in a file. A name from elsewhere never becomes a local person's."""

from collections.abc import Iterable
from typing import Any

from django.contrib.auth import get_user_model
from django.contrib.auth.hashers import make_password

from riskreg.projects.models import Membership, Project
from riskreg.projects.records.history import batches

# No account can be given this ending: a user name holds no space or bracket.
FROM_ARCHIVE = " (archive)"
LONGEST = 150


def name_in_files(username: str) -> str:
    return username.removesuffix(FROM_ARCHIVE)


def stand_in_name(name: str) -> str:
    return name and name_in_files(name)[: LONGEST - len(FROM_ARCHIVE)] + FROM_ARCHIVE


def members_of(project: Project) -> dict[str, int]:
    members = Membership.objects.filter(project=project)
    return dict(members.values_list("user__username", "user_id"))


def accounts(usernames: Iterable[str], users: Any = None) -> dict[str, int]:
    """The id of each name's account. One that is missing is made, inactive and with no password."""
    manager = (users or get_user_model())._base_manager
    found: dict[str, int] = {}
    for names in batches(sorted(set(usernames))):
        known = manager.filter(username__in=names).values_list("username", "pk")
        missing = sorted(set(names) - dict(known).keys())
        manager.bulk_create(
            manager.model(username=name, is_active=False, password=make_password(None))
            for name in missing
        )
        found.update(known.all())
    return found
