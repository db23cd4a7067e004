"""The state of one edit while it is worked out, and its writes in bulk."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from riskreg.fmea.models import Action, Cause, FailureMode, Function
from riskreg.fmea.rows import RowEffect
from riskreg.projects.models import Project, Record
from riskreg.projects.records.bulk import create_all, update_all
from riskreg.projects.records.history import batches


class Wording(NamedTuple):
    """What makes two effects of a mode the same."""

    local: str = ""
    next_level: str = ""
    end: str = ""
    severity: int | None = None


class Wish(NamedTuple):
    """An effect that a row is to have, and the one that it takes the place of."""

    wording: Wording
    old: RowEffect | None = None

    @classmethod
    def to_keep(cls, effect: RowEffect) -> "Wish":
        return cls(Wording(effect.local, effect.next_level, effect.end, effect.severity), effect)


@dataclass(eq=False)
class RowDraft:
    """One row being edited. A new row's function and mode are at first those that it is like."""

    key: Any
    cells: dict[str, str]
    cause: Cause
    is_new: bool
    function: Function | None = None
    mode: FailureMode | None = None
    path: dict[str, str] = field(default_factory=dict)  # item, function and mode, as wanted
    effects: list[Wish] = field(default_factory=list)
    had: list[int] = field(default_factory=list)  # the ids of its effects before the edit
    actions: list[Action] = field(default_factory=list)
    moved: bool = False  # to another mode
    typed: frozenset[str] | None = None  # while it is being entered: the columns given so far
    # The requirement and symptoms that tell its function and mode from others of the same name.
    marks: dict[str, str] = field(default_factory=dict)

    @property
    def is_entered(self) -> bool:
        return self.typed is not None


Line = RowDraft  # its name in 0.1.0


class Writes:
    """Gathers new and changed records, so that a paste costs a few queries however long it is."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self._new: dict[type[Record], list[Record]] = defaultdict(list)
        self._changed: dict[type[Record], dict[int, Record]] = defaultdict(dict)
        self._names: dict[type[Record], set[str]] = defaultdict(set)

    def add(self, record: Any) -> Any:
        self._new[type(record)].append(record)
        return record

    def set(self, record: Record, **values: Any) -> None:
        for name, value in values.items():
            if getattr(record, name) != value:
                setattr(record, name, value)
                if record.pk:
                    self._changed[type(record)][record.pk] = record
                    self._names[type(record)].add(name)

    def flush(self) -> None:
        for records in self._new.values():
            create_all(self.project, records)
        for model, changed in self._changed.items():
            update_all(self.project, list(changed.values()), sorted(self._names[model]))
        for pending in (self._new, self._changed, self._names):
            pending.clear()


def among(found: Any, name: str, values: Iterable[Any]) -> list[Any]:
    """What the query gives for any number of values of one field."""
    distinct = sorted(set(values) - {None})
    return [one for batch in batches(distinct) for one in found.filter(**{f"{name}__in": batch})]
