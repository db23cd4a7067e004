"""Who is acting, and the change set that their writes belong to."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from django.apps import apps
from django.db import router, transaction
from django.dispatch import Signal

from riskreg.codec import to_stored

if TYPE_CHECKING:
    from riskreg.projects.models import ChangeSet

# Sent before a change commits, with `change_set` and the `models` written, so that whatever is
# derived from them is updated in the same transaction.
records_changed = Signal()


@dataclass(frozen=True)
class Actor:
    """A person, or with no `user` whoever runs a command, who has the database anyway."""

    user: Any = None
    source: str = "command"


@dataclass
class Change:
    reason: str
    change_sets: dict[int, "ChangeSet"] = field(default_factory=dict)
    counts: Counter[tuple[int, str, str]] = field(default_factory=Counter)
    unsettled: set[tuple[int, type]] = field(default_factory=set)

    def change_set(self, project_id: int) -> "ChangeSet":
        if project_id not in self.change_sets:
            who = actor()
            self.change_sets[project_id] = apps.get_model("projects.ChangeSet").objects.create(
                project_id=project_id,
                user=who.user,
                username=who.user.get_username() if who.user else "",
                source=who.source,
                stored_reason=to_stored(self.reason),
            )
        return self.change_sets[project_id]

    def count(self, project_id: int, model: Any, kind: str, number: int) -> None:
        self.counts[project_id, model._meta.label_lower, kind] += number
        self.unsettled.add((project_id, model))

    def settle(self) -> None:
        while self.unsettled:
            written, self.unsettled = self.unsettled, set()
            for project_id in sorted({project_id for project_id, _model in written}):
                models = {model for owner, model in written if owner == project_id}
                records_changed.send(Change, change_set=self.change_sets[project_id], models=models)

    def close(self) -> None:
        self.settle()
        for (project_id, label, kind), number in self.counts.items():
            self.change_sets[project_id].counts.setdefault(label, {})[kind] = number
        for change_set in self.change_sets.values():
            change_set.save()


_actor: ContextVar[Actor | None] = ContextVar("actor", default=None)
_change: ContextVar[Change | None] = ContextVar("change", default=None)


def actor() -> Actor:
    return _actor.get() or Actor()


@contextmanager
def acting_as(user: Any, source: str = "page") -> Iterator[None]:
    """Writes inside the block are this user's: checked against their role, and in their name."""
    token = _actor.set(Actor(user, source))
    try:
        yield
    finally:
        _actor.reset(token)


@contextmanager
def change(reason: str = "") -> Iterator[Change]:
    """One transaction, which reads as one change in the history. Nested blocks join the outer.

    Give the reason as an `i18n.Message`, so that each reader gets it in their language.
    """
    atomic = transaction.atomic(using=router.db_for_write(apps.get_model("projects.ChangeSet")))
    if outer := _change.get():
        kept = dict(outer.change_sets), outer.counts.copy(), set(outer.unsettled)
        if not outer.reason and not outer.change_sets:
            outer.reason = reason
        try:
            with atomic:
                yield outer
        except BaseException:
            outer.change_sets, outer.counts, outer.unsettled = kept
            raise
        return
    opened = Change(reason)
    with atomic:
        token = _change.set(opened)
        try:
            yield opened
            opened.close()
        finally:
            _change.reset(token)


def settle() -> None:
    """Bring derived data up to date now, for code that reads it before its change has ended."""
    if opened := _change.get():
        opened.settle()
