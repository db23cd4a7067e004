"""The record behind each definition of a model."""

import datetime
from typing import Any

from riskreg.projects.models import Project
from riskreg.trees import models
from riskreg.trees.renaming import Key

# Each comes before those that it refers to.
TABLES: dict[str, Any] = {
    "fault-tree": models.FaultTree,
    "initiating-event": models.InitiatingEvent,
    "event-tree": models.EventTree,
    "rule": models.Rule,
    "end-state": models.EndState,
    "event": models.Event,
    "group": models.CommonCauseGroup,
    "parameter": models.Parameter,
}


def uids(project: Project) -> dict[Key, str]:
    return {
        (kind, name): uid.hex
        for kind, table in TABLES.items()
        for name, uid in table.objects.filter(project=project).values_list("name", "uid")
    }


def written_since(project: Project, when: datetime.datetime | None) -> dict[str, set[str]]:
    """What history says of each uid since then, or ever: added (+), changed (~), deleted (-)."""
    found: dict[str, set[str]] = {}
    for table in TABLES.values():
        rows = table.history.filter(project=project)
        rows = rows.filter(history_date__gt=when) if when else rows
        for uid, act in rows.order_by().values_list("uid", "history_type").distinct():
            found.setdefault(uid.hex, set()).add(act)
    return found
