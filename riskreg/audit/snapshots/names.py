"""Names frozen records as the site names stored ones, with no database."""

from typing import Any

from django.apps import apps

from riskreg.audit.snapshots.tables import PROJECTS, USERS, Records, rows_of, stored_fields, target
from riskreg.audit.snapshots.values import decoder

DEPTH = 4  # references followed for a name; a component tree may be far deeper


class Names:
    def __init__(self, records: Records) -> None:
        self.tables = records["tables"]
        self._rows: dict[str, dict[str, dict[str, Any]]] = {PROJECTS: {"": records["project"]}}
        self._built: dict[tuple[str, str, int], Any] = {}

    def rows(self, label: str) -> dict[str, dict[str, Any]]:
        if label not in self._rows:
            self._rows[label] = {row["uid"]: row for row in rows_of(self.tables.get(label))}
        return self._rows[label]

    def name(self, label: str, uid: str) -> str:
        if label == PROJECTS:
            return str(self.rows(label)[uid]["name"])
        return str(self.record(label, uid))

    def record(self, label: str, uid: str, depth: int = DEPTH) -> Any:
        if (label, uid, depth) not in self._built:
            model = apps.get_model(label)
            record = model(pk=-1 - len(self._built))  # no stored record has a negative id
            for field in stored_fields(model):
                value, other = self.rows(label)[uid][field.name], target(field)
                if not other:
                    setattr(record, field.name, value if value is None else decoder(field)(value))
                elif value is not None and other != USERS and depth:
                    setattr(record, field.name, self.record(other, value, depth - 1))
            self._built[label, uid, depth] = record
        return self._built[label, uid, depth]
