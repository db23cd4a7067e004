"""Puts tables of plain values back into a database, checking each value on the way."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.apps import apps as installed
from django.db import models
from django.utils.translation import gettext as _

from riskreg.audit.snapshots.tables import PROJECTS, USERS, Table, column, stored_fields, target
from riskreg.audit.snapshots.values import decoder, text
from riskreg.errors import InputError
from riskreg.projects.records.bulk import insert
from riskreg.projects.records.ids import reserve_ids

MEMBERSHIPS = "projects.membership"
RESPELLED = (models.DateField, models.BinaryField, models.FloatField)
# Gives the account that each user name is to stand for, or None for nobody.
People = Callable[[Collection[str]], Mapping[str, int | None]]


@dataclass
class Loader:
    """Loads into one project. `apps` holds today's models, or those of an earlier release."""

    project_id: int
    people: People
    apps: Any = installed
    trusted: bool = False  # records that this database held need no second check
    ids: dict[str, dict[Any, int]] = field(default_factory=dict)  # by label, then by uid

    def model(self, label: str) -> Any:
        try:
            model = self.apps.get_model(label)
        except (LookupError, ValueError):
            model = None
        names = {f.name for f in model._meta.concrete_fields} if model else set()
        is_history = "history_id" in names
        if not {"uid", "version"} <= names or is_history or model._meta.label_lower != label:
            raise InputError(_("this is no kind of record that riskreg keeps"), label)
        return model

    def add_records(self, tables: Mapping[str, Table]) -> None:
        """Past the guard and the history: the caller answers for both."""
        for label, table in tables.items():
            if label in (PROJECTS, MEMBERSHIPS):  # only their history is kept
                raise InputError(_("this table has no place among the records"), label)
            check_shape(label, table, stored_fields(self.model(label)))
            uids = column(table, "uid")
            self.allot(label, uids)
            if len(self.ids[label]) != len(uids):
                raise InputError(_("two records have the same id"), label)
        for label, table in tables.items():
            model = self.model(label)
            self.add(model, table, stored_fields(model), list(self.ids[label].values()))

    def allot(self, label: str, uids: Sequence[Any]) -> None:
        """Give rising ids to the uids that have none."""
        known = self.ids.setdefault(label, {})
        if not all(isinstance(uid, str) for uid in uids):
            raise InputError(_("the value is not valid"), f"{label}, uid")
        new = [uid for uid in dict.fromkeys(uids) if uid not in known]
        known.update(zip(new, reserve_ids(self.model(label), len(new)), strict=True))

    def add(self, model: Any, table: Table, fields: Sequence[Any], ids: Sequence[int]) -> None:
        label = model._meta.label_lower
        columns = {"id": ids} | {f.attname: self.values(label, table, f) for f in fields}
        if any(f.name == "project" for f in model._meta.concrete_fields):
            columns["project_id"] = [self.project_id] * len(ids)
        insert(model, list(columns), zip(*columns.values(), strict=True))

    def values(self, label: str, table: Table, field: Any) -> list[Any]:
        spelled = column(table, field.name)
        if self.trusted and not target(field) and not isinstance(field, RESPELLED):
            return spelled
        index = 0
        try:
            read = self._reader(field, spelled)
            for index, value in enumerate(spelled):
                if value is not None:
                    spelled[index] = read(value)
                elif not field.null:
                    raise ValueError
        except (KeyError, ValueError, TypeError) as error:
            missing = isinstance(error, KeyError)
            cause = _("it refers to a missing record") if missing else _("the value is not valid")
            raise InputError(cause, place(label, index, field.name)) from None
        return spelled

    def _reader(self, field: Any, spelled: list[Any]) -> Callable[[Any], Any]:
        if target(field) == USERS:
            names = {text(name, 150) for name in spelled if name is not None}
            return self.people(names).__getitem__
        return self.ids.get(target(field), {}).__getitem__ if target(field) else decoder(field)


def place(label: str, index: int, name: str) -> str:
    facts = {"table": label, "row": index + 1, "field": name}
    return _("%(table)s, row %(row)s, %(field)s") % facts


def check_shape(label: str, table: Any, fields: Sequence[Any]) -> None:
    names = [field.name for field in fields]
    if not isinstance(table, dict) or table.get("fields") != names:
        raise InputError(_("its fields are not those of this kind of record"), label)
    rows = table.get("rows")
    if not isinstance(rows, list) or any(type(r) is not list or len(r) != len(names) for r in rows):
        raise InputError(_("a row has the wrong number of values"), label)


take_ids = reserve_ids  # its name in 0.1.0
