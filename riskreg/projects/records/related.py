"""Related managers, such as `cause.actions`, that write through the guard and into the history.

Django's own link records with a plain UPDATE, which would skip both.
"""

from collections.abc import Iterable
from typing import Any

from riskreg.projects.records.changes import change


class _Guarded:
    """Each call is one change. `bulk` and `clear` are accepted, and make no difference."""

    model: Any
    field: Any
    instance: Any

    def __call__(self, *, manager: str) -> Any:
        return _guarded(type(super().__call__(manager=manager)))(self.instance)  # type: ignore[misc]

    def add(self, *objs: Any, bulk: bool = True) -> None:
        self._link(objs, self.instance)

    def set(self, objs: Iterable[Any], *, bulk: bool = True, clear: bool = False) -> None:
        with change():
            self._remove_prefetched_objects()  # type: ignore[attr-defined]
            super().set(objs)  # type: ignore[misc]

    add.alters_data = set.alters_data = True  # type: ignore[attr-defined]

    def _link(self, records: Iterable[Any], owner: Any) -> None:
        self._check_fk_val()  # type: ignore[attr-defined]
        self._remove_prefetched_objects()  # type: ignore[attr-defined]
        with change():
            for record in records:
                if not isinstance(record, self.model):
                    raise TypeError(f"'{self.model.__name__}' instance expected, got {record!r}")
                setattr(record, self.field.name, owner)
                record.save(update_fields=None if record._state.adding else [self.field.name])


class _GuardedOptional(_Guarded):
    def remove(self, *objs: Any, bulk: bool = True) -> None:
        for record in objs:
            if getattr(record, self.field.attname, None) != self.instance.pk:
                raise self.instance.DoesNotExist(f"{record!r} is not related to {self.instance!r}.")
        self._link(objs, None)

    def clear(self, *, bulk: bool = True) -> None:
        self._link(self.model.objects.filter(**{self.field.name: self.instance}), None)

    remove.alters_data = clear.alters_data = True  # type: ignore[attr-defined]


def _guarded(manager: type) -> Any:
    mixin = _GuardedOptional if hasattr(manager, "remove") else _Guarded
    return type(manager.__name__, (mixin, manager), {})


def guard_related_managers(models: Iterable[Any]) -> None:
    for model in models:
        for field in model._meta.concrete_fields:
            if field.many_to_one and not field.remote_field.hidden:
                link = getattr(field.related_model, field.remote_field.get_accessor_name())
                if not issubclass(link.related_manager_cls, _Guarded):
                    link.related_manager_cls = _guarded(link.related_manager_cls)
