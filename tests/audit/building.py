"""Small models, built as a user would build them."""

from contextlib import contextmanager

from django.db import connection
from django.test import RequestFactory

from riskreg.audit import triggers
from riskreg.audit.baselines import signing
from riskreg.audit.checks.review import review
from riskreg.fmea import built_in
from riskreg.fmea.models import (
    Cause,
    CauseEffect,
    Effect,
    FailureMode,
    Function,
    RiskMatrix,
    Scale,
    ScaleLevel,
    Worksheet,
)
from riskreg.projects.models import Component, FailureModel
from riskreg.projects.records.changes import acting_as
from riskreg.trees import models as trees
from riskreg.trees import services
from tests.conftest import PASSWORD


def add_worksheet(project, name="Design", **fields):
    scales = {scale.name: scale for scale in Scale.objects.filter(project=project)}
    return Worksheet.objects.create(
        project=project,
        name=name,
        severity_scale=scales[built_in.SEVERITY_10],
        occurrence_scale=scales[built_in.OCCURRENCE_10],
        detection_scale=scales[built_in.DETECTION_10],
        matrix=RiskMatrix.objects.get(project=project, name="10 × 10"),
        **fields,
    )


def severity(project, value, scale=built_in.SEVERITY_10):
    return ScaleLevel.objects.get(project=project, scale__name=scale, value=value)


def add_part(project, name, rate=None, source="Maker's data sheet"):
    part = Component.objects.create(project=project, name=name)
    if rate is not None:
        FailureModel.objects.create(component=part, rate=rate, rate_unit="per_hour", source=source)
    return part


def add_mode(worksheet, part, name, **fields):
    function = Function.objects.create(worksheet=worksheet, component=part)
    return FailureMode.objects.create(function=function, name=name, **fields)


def add_row(mode, cause, s, o, d, effect=None, control="Alarm", beta=None):
    text = effect or f"Effect of {cause}"
    made = Effect.objects.create(mode=mode, end=text, severity=s, probability=beta)
    row = Cause.objects.create(
        mode=mode, description=cause, occurrence=o, detection=d, detection_control=control
    )
    CauseEffect.objects.create(cause=row, effect=made)
    return row


def add_event(project, name, **fields):
    return trees.Event.objects.create(project=project, name=name, **{"source": "Log"} | fields)


def add_gate(project, name, kind, *inputs, **fields):
    gate = add_event(project, name, kind=kind, **fields)
    for event in inputs:
        trees.GateInput.objects.create(gate=gate, event=event)
    return gate


def add_tree(project, name, kind, *inputs, **fields):
    top = add_gate(project, name, kind, *inputs)
    return trees.FaultTree.objects.create(name=name, top=top, trials=0, **fields)


def add_event_tree(project, name, frequency, barrier, end_state, **fields):
    """One barrier, a probability or an event; `end_state` is reached when it fails."""
    tree = trees.EventTree.objects.create(
        project=project, name=name, trials=0, source="Log", **fields
    )
    trees.InitiatingEvent.objects.create(tree=tree, name=f"{name} starts", frequency=frequency)
    value = {"event" if isinstance(barrier, trees.Event) else "probability": barrier}
    column = trees.FunctionalEvent.objects.create(tree=tree, name="Barrier", source="Log", **value)
    _works, fails = services.split(tree.branches.get(), column)
    fails.sequence.end_state = end_state
    fails.sequence.save()
    return tree


def edit(record, **values):
    record.refresh_from_db()
    for name, value in values.items():
        setattr(record, name, value)
    record.save()
    return record


def found(project, check):
    return [finding for finding in review(project) if finding.check == check]


def decide(baseline, user, approve=True, password=PASSWORD, comment=""):
    with acting_as(user):
        return signing.decide(RequestFactory().post("/"), baseline, approve, password, comment)


def approved(project, member, name="Design review"):
    with acting_as(member("editor")):
        baseline = signing.freeze(project, name)
        signing.submit(baseline, "Ready")
    decide(baseline, member("approver"))
    return baseline


@contextmanager
def database_owner():
    """Someone who can write SQL, and so can drop the triggers."""
    connection.check_constraints()  # PostgreSQL alters no table while checks are pending
    triggers.remove()
    with connection.cursor() as cursor:
        yield cursor
    connection.check_constraints()
    triggers.install()
