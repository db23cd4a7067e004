"""A record's history holds all that its row or form shows, in words."""

import re

import pytest
from django.core.exceptions import ValidationError

from riskreg.audit.models import AuditSettings
from riskreg.fmea.models import Action, Cause, CauseEffect, Effect, WearMechanism
from riskreg.projects.models import Component, FailureModel
from riskreg.projects.records.changes import change
from riskreg.projects.records.revisions import Past, WholeHistory, revision, row_before
from riskreg.projects.registry import record_models
from tests.examples import every_example
from tests.fmea.conftest import coded, filled, mode, worksheet  # noqa: F401


@pytest.fixture
def cause(request):
    return request.getfixturevalue("filled")["Seal jams"]


def store(record, **values):
    for name, value in values.items():
        setattr(record, name, value)
    record.save()


def edits(record):
    changed = (r for r in WholeHistory(record)[:] if r.act == "~")
    return [(r.name, d.label, d.before, d.after) for r in changed for d in r.differences]


def test_a_rows_history_has_its_effect_mode_and_actions(cause, client_as):
    store(cause.mode.effects.get(), severity=10)
    store(cause.mode, name="Dry")
    store(Action.objects.create(cause=cause, description="Flush"), cost=5)
    store(Effect.objects.get(end="Puddle"), severity=4)
    store(Cause.objects.get(description="Motor burns"), detection=1)
    assert edits(cause) == [
        ("Flush", "Cost", None, 5),
        ("Pump: Dry", "Failure mode", "No flow", "Dry"),
        ("Release", "Severity", 9, 10),
    ]
    asked = f"kind=fmea.cause&record={cause.uid}"
    for url in (f"/admin/fmea/cause/{cause.pk}/history/", f"/p/plant/history/?{asked}"):
        text = client_as("viewer").get(url).text
        assert "<td>Severity</td><td>9</td><td>10</td>" in text and "Puddle" not in text
    found = client_as("viewer").get(f"/api/v1/history/?project=plant&{asked}").json()["results"]
    assert found[3]["records"][0]["changes"] == {"severity": {"before": 9, "after": 10}}


def test_an_effect_counts_only_for_the_rows_that_had_it(cause):
    release, noise = cause.mode.effects.get(), Effect.objects.create(mode=cause.mode, end="Noise")
    store(noise, severity=2)
    link = CauseEffect.objects.create(cause=cause, effect=release)
    with change():
        late = Cause.objects.create(mode=cause.mode)
        CauseEffect.objects.create(cause=late, effect=release)
    store(noise, severity=3)
    link.delete()
    store(noise, severity=4)
    assert [after for *_edit, after in edits(cause)] == [4, 2]
    assert edits(late) == []


def test_a_rating_reads_as_on_the_worksheet(request):
    request.getfixturevalue("coded")
    effect = Effect.objects.create(mode=request.getfixturevalue("mode"), end="Fire", severity=1)
    store(effect, severity=4)
    assert edits(effect) == [("Fire", "Severity", "4 Negligible", "1 Catastrophic")]


def test_a_components_history_has_its_failure_model(project):
    fan = Component.objects.create(project=project, name="Fan")
    store(FailureModel.objects.create(component=fan, kind="exponential", rate=2), rate=3)
    assert [edit[2:] for edit in edits(fan)] == [(2, 3)]


def test_deleted_records_keep_their_names_and_values_are_words(project, cause, client_as):
    rust = WearMechanism.objects.create(project=project, name="Red rust")
    store(cause, wear_mechanism=rust, extra={"Line": "B"})
    store(AuditSettings.objects.create(project=project), self_approval=True)
    cause.mode.function.stored().delete()
    rust.delete()
    client = client_as("viewer")
    text = client.get(f"/p/plant/history/?record={cause.uid}").text
    assert "<td>Red rust</td>" in text and "<td>Line: B</td>" in text
    assert "<td>Failure mode</td><td>Pump: No flow</td>" in text
    assert "<td>No</td><td>Yes</td>" in client.get("/p/plant/history/").text


def test_the_whole_example_reads_in_words_once_it_is_deleted(db):
    project = every_example()
    for _round in range(6):
        for model in record_models():
            try:
                model.objects.filter(project=project).delete()
            except ValidationError:
                continue
    past, seen = Past(), 0
    for model in record_models():
        for row in model.history.filter(history_type="-")[:5]:
            told = revision(row, row_before(row), past)
            words = [told.name, *(str(d.before) for d in told.readable)]
            assert not [w for w in words if re.search(r"#\d|False|True|\{'|deleted", w)], model
            seen += 1
    assert seen > 80
