"""A project's history as plain values, and the way back."""

from collections.abc import Sequence
from typing import Any, TypedDict

from django.utils.translation import gettext as _

from riskreg.audit.snapshots.loading import Loader, check_shape
from riskreg.audit.snapshots.people import name_in_files, stand_in_name
from riskreg.audit.snapshots.tables import (
    PROJECTS,
    USERS,
    Table,
    column,
    read_table,
    stored_fields,
    user_names,
)
from riskreg.errors import InputError
from riskreg.projects.models import ChangeSet, Project
from riskreg.projects.records.bulk import insert
from riskreg.projects.records.history import ADDED, CHANGED, DELETED
from riskreg.projects.records.ids import reserve_ids
from riskreg.projects.registry import record_models

CHANGE_SETS = "projects.changeset"


class Entries(Table):
    """A copy of a record for each time that it was written, oldest first."""

    acts: list[str]
    change_sets: list[int]  # indexes into the history's change sets


class History(TypedDict):
    change_sets: Table
    tables: dict[str, Entries]


def _change_set_fields(model: Any) -> list[Any]:
    return [field for field in stored_fields(model) if field.name != "user"]


def read_history(project: Project) -> History:
    """Call it inside `one_moment`."""
    sets = ChangeSet.objects.filter(project=project)
    places = {pk: n for n, pk in enumerate(sets.order_by("pk").values_list("pk", flat=True))}
    change_sets = read_table(sets, _change_set_fields(ChangeSet), {})
    _rename(change_sets, name_in_files)
    queries = {model: model.history.filter(project_id=project.pk) for model in record_models()}
    queries[Project] = Project.history.filter(id=project.pk)  # type: ignore[index]
    spellings: dict[str, dict[int, Any]] = {USERS: user_names()}
    for model, query in queries.items():
        ever = query.order_by().values_list("id", "uid").distinct()
        spellings[model._meta.label_lower] = {pk: str(uid) for pk, uid in ever}
    tables: dict[str, Entries] = {}
    for model, query in queries.items():
        if stamps := list(query.order_by("pk").values_list("history_type", "change_set_id")):
            tables[model._meta.label_lower] = {
                **read_table(query, stored_fields(model), spellings),
                "acts": [act for act, _change_set in stamps],
                "change_sets": [places[change_set] for _act, change_set in stamps],
            }
    return {"change_sets": change_sets, "tables": tables}


def _rename(change_sets: Table, rename: Any) -> None:
    index = change_sets["fields"].index("username")
    change_sets["rows"] = [
        [*r[:index], rename(r[index]), *r[index + 1 :]] for r in change_sets["rows"]
    ]


def load_history(loader: Loader, history: History) -> None:
    """After the loader's records. Nobody here did these things, so names become stand-ins."""
    model = loader.apps.get_model(CHANGE_SETS)
    fields, change_sets = _change_set_fields(model), history["change_sets"].copy()
    check_shape(CHANGE_SETS, change_sets, fields)
    _rename(change_sets, stand_in_name)
    ids = reserve_ids(model, len(change_sets["rows"]))
    loader.add(model, change_sets, fields, ids)
    times = loader.values(CHANGE_SETS, change_sets, model._meta.get_field("when"))
    for label, entries in history["tables"].items():
        check_shape(label, entries, stored_fields(loader.model(label)))
        if label == PROJECTS:
            loader.ids[label] = dict.fromkeys(column(entries, "uid"), loader.project_id)
        loader.allot(label, column(entries, "uid"))
    for label, entries in history["tables"].items():
        _add_entries(loader, label, entries, list(zip(ids, times, strict=True)))


def _add_entries(loader: Loader, label: str, entries: Entries, stamps: Sequence[Any]) -> None:
    acts, places = entries["acts"], entries["change_sets"]
    if not (
        len(acts) == len(places) == len(entries["rows"])
        and set(acts) <= {ADDED, CHANGED, DELETED}
        and all(type(place) is int and 0 <= place < len(stamps) for place in places)
    ):
        raise InputError(_("its history is not valid"), label)
    model = loader.model(label)
    columns = {f.attname: loader.values(label, entries, f) for f in stored_fields(model)}
    columns["id"] = [loader.ids[label][uid] for uid in column(entries, "uid")]
    columns["history_type"] = acts
    columns["change_set_id"] = [stamps[place][0] for place in places]
    columns["history_date"] = [stamps[place][1] for place in places]
    if label != PROJECTS:
        columns["project_id"] = [loader.project_id] * len(acts)
    app, name = label.split(".")
    historical = loader.apps.get_model(app, f"historical{name}")
    insert(historical, list(columns), zip(*columns.values(), strict=True))
