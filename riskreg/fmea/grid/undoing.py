"""Takes back one change of the grid, from the history. Undoing that in turn is a redo."""

from collections import Counter
from graphlib import TopologicalSorter
from typing import Any, NamedTuple

from django.apps import apps
from django.core import signing
from django.utils.translation import gettext as _

from riskreg.fmea.grid.draft import among
from riskreg.fmea.models import Cause, CauseEffect, Worksheet
from riskreg.fmea.models.failures import InWorksheet
from riskreg.fmea.present.legend import Legend
from riskreg.fmea.scoring import Ratings
from riskreg.projects.models import ChangeSet
from riskreg.projects.records import bulk, guard
from riskreg.projects.records.changes import actor, change
from riskreg.projects.records.deletion import delete_records
from riskreg.projects.records.history import ADDED, DELETED, write_history

Values = dict[str, Any]


class Step(NamedTuple):
    before: Values | None
    now: Any  # the record, or None if the change deleted it
    version: int


def token(worksheet: Worksheet, change_set: ChangeSet) -> str:
    """Lets the same person undo this change of this worksheet, and no other."""
    return _signer(worksheet).sign(str(change_set.pk))


def _signer(worksheet: Worksheet) -> signing.Signer:
    user = getattr(actor().user, "pk", None)
    return signing.Signer(salt=f"riskreg.fmea.undo.{worksheet.uid}.{worksheet.pk}.{user}")


def _overtaken() -> guard.Conflict:
    return guard.Conflict(_("This cannot be undone, since what it changed has been changed again."))


def undo(legend: Legend, signed: str) -> None:
    """Records come back with their own ids. Nobody's later work is ever overwritten or removed."""
    project = legend.worksheet.project
    guard.check_role(project.pk)
    try:
        change_set = ChangeSet.objects.get(pk=_signer(legend.worksheet).unsign(signed))
    except (signing.BadSignature, ChangeSet.DoesNotExist):
        raise _overtaken() from None
    written = _parents_first({apps.get_model(label) for label in change_set.counts})
    steps = {model: _steps(model, change_set) for model in written}
    for model in written:
        _check_fit(legend, model, [step.before for step in steps[model].values() if step.before])
        _restore(project, model, steps[model])
    for model in reversed(written):
        added = [step.now for step in steps[model].values() if step.now and not step.before]
        if delete_records(added)[0] > len(added) * (2 if model is Cause else 1):  # with its score
            raise _overtaken()
    links = CauseEffect.objects.values_list("cause__mode_id", "effect__mode_id")
    crossed = among(links, "cause_id", steps.get(Cause, ()))
    crossed += among(links, "pk", steps.get(CauseEffect, ()))
    if any(of_cause != of_effect for of_cause, of_effect in crossed):
        raise _overtaken()


def _parents_first(models: set[Any]) -> list[Any]:
    """Of any app: deleting a row also deletes other analyses' links to it."""
    parents = {
        model: {link.related_model for link in model.references()} & (models - {model})
        for model in sorted(models, key=lambda model: model._meta.label)
    }
    return list(TopologicalSorter(parents).static_order())


def _names(model: Any) -> list[str]:
    return [f.attname for f in model._meta.concrete_fields if f.name not in ("id", "version")]


def _steps(model: Any, change_set: ChangeSet) -> dict[int, Step]:
    """Each record that the change wrote, provided that it still is as the change left it."""
    names = _names(model)
    ids = set(model.history.filter(change_set=change_set).values_list("id", flat=True))
    stamps = "id", "version", "history_type", "change_set_id"
    revisions = model.history.order_by("history_id").values_list(*stamps, *names)
    before: dict[int, Values | None] = dict.fromkeys(ids)
    after: dict[int, Values | None] = {}
    versions: Counter[int] = Counter()
    for pk, version, kind, written_by, *values in among(revisions, "id", ids):
        state = None if kind == DELETED else dict(zip(names, values, strict=True))
        versions[pk] = max(versions[pk], version)
        if written_by == change_set.pk:
            after[pk] = state
        elif pk not in after:
            before[pk] = state
    records = {record.pk: record for record in among(model.objects, "pk", ids)}
    for pk in ids:
        now = {name: getattr(records[pk], name) for name in names} if pk in records else None
        if now != after[pk]:
            raise _overtaken()
    return {pk: Step(before[pk], records.get(pk), versions[pk]) for pk in sorted(ids)}


def _check_fit(legend: Legend, model: Any, states: list[Values]) -> None:
    """What the old values refer to must still exist, and their ratings be on the scales."""
    for link in model.references():
        wanted = {state[link.attname] for state in states} - {None}
        found = among(link.related_model.objects.values_list("pk", flat=True), "pk", wanted)
        if len(found) != len(wanted):
            raise _overtaken()
    for name in _names(model) if issubclass(model, InWorksheet) else ():
        kind = name.removesuffix("_after")
        given = {state[name] for state in states} if kind in Ratings._fields else set()
        if given - {None, *legend.marks.get(kind, ())}:
            raise _overtaken()
    if model is CauseEffect:
        pairs = {(state["cause_id"], state["effect_id"]) for state in states}
        stored = model.objects.values_list("cause_id", "effect_id")
        if pairs & set(among(stored, "cause_id", (pair[0] for pair in pairs))):
            raise _overtaken()


def _restore(project: Any, model: Any, steps: dict[int, Step]) -> None:
    names = _names(model)
    deleted = {pk: (s.before, s.version) for pk, s in steps.items() if s.before and not s.now}
    rows = ([pk, version + 1, *state.values()] for pk, (state, version) in deleted.items())
    with change() as opened:
        bulk.insert(model, ["id", "version", *names], rows)
        write_history(opened, model, project.pk, list(deleted), ADDED)
    changed = [step for step in steps.values() if step.before and step.now]
    for step in changed:
        vars(step.now).update(step.before or {})
    bulk.update_all(project, [step.now for step in changed], names)
