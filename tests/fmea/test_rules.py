"""What the records refuse."""

import pytest
from django.core.exceptions import ValidationError

from riskreg.fmea.copying import copy_worksheet
from riskreg.fmea.models import Action, CauseEffect, Effect, RiskMatrix, Scale


def refused(record, why, **values):
    record = record.stored() or record
    for name, value in values.items():
        setattr(record, name, value)
    with pytest.raises(ValidationError, match=why):
        record.save()


def test_worksheets_scales_and_matrices(worksheet, filled):
    small = Scale.objects.get(name="Severity 1–5")
    refused(worksheet, "needs the same values", severity_scale=small)
    refused(worksheet, "needs the same values", detection_scale=None)
    refused(worksheet, "not a valid choice", severity_scale=worksheet.occurrence_scale)
    refused(worksheet, "10 occurrences by 10", matrix=RiskMatrix.objects.get(name="5 × 5"))
    refused(worksheet, "not a level", severity_threshold=11)
    refused(worksheet.severity_scale, "kind is fixed", kind="detection")
    matrix = worksheet.matrix
    refused(matrix, "equal length", cells=[[1], [1, 2]])
    refused(matrix, "rank of a level", cells=[[True]])
    refused(matrix, "must not fall", cells=[[2, 1]])
    refused(matrix, "size is fixed", cells=[[1]])
    refused(matrix, "no level of rank 5", cells=[[5] * 10] * 10)
    refused(matrix.levels.first(), "in use", rank=9)
    refused(matrix.levels.first(), "#rrggbb", colour="red")


def test_failures_and_actions(worksheet, mode, filled, member):
    seal, belt = filled["Seal jams"], filled["Belt breaks"]
    effect = mode.effects.get()
    refused(mode.function, "another worksheet", worksheet=copy_worksheet(worksheet))
    refused(effect, "another record", mode=belt.mode)
    refused(CauseEffect(cause=belt, effect=effect), "own failure mode")
    CauseEffect.objects.create(cause=seal, effect=effect)
    refused(seal, "Unlink", mode=belt.mode)
    refused(mode, "less than or equal to 1", ratio=1.1)
    refused(mode, "item_rate", item_rate=-1)
    refused(Effect(mode=mode), "less than or equal to 1", probability=2)
    refused(Action(cause=seal), "not a level", occurrence_after=0)
    refused(Action(cause=seal), "editor or approver", assignee=member("outsider"))
