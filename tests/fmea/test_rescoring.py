"""What a row scores, and which edits rescore it."""

import pytest
from django.core.exceptions import ValidationError

from riskreg.fmea.models import Cause, CauseEffect, Effect, FailureMode, RiskMatrix, Scale
from riskreg.fmea.rows import worksheet_rows
from riskreg.projects.records.changes import change, settle
from tests.fmea.oracle import expected_scores, stored_scores


def test_a_row_takes_its_own_effects_else_its_modes_worst(worksheet, mode):
    mild = Effect.objects.create(mode=mode, end="Noise", severity=3)
    Effect.objects.create(mode=mode, end="Release", severity=9)
    linked = Cause.objects.create(mode=mode, occurrence=4, detection=5)
    CauseEffect.objects.create(cause=linked, effect=mild)
    Cause.objects.create(mode=mode, occurrence=4, detection=5)
    assert [([e.end for e in row.effects], *row.before) for row in worksheet_rows(worksheet)] == [
        (["Noise"], 3, 4, 5, 60, "L", 1),
        (["Noise", "Release"], 9, 4, 5, 180, "H", 3),
    ]


@pytest.mark.parametrize(("severity", "level"), [(8, "Low"), (9, "Medium"), (10, "Medium")])
def test_the_rarest_harm_to_people_is_not_low(worksheet, mode, severity, level):
    Effect.objects.create(mode=mode, severity=severity)
    rank = Cause.objects.create(mode=mode, occurrence=1).score.level
    assert worksheet.matrix.levels.get(rank=rank).name == level


def test_unrated_stays_unknown_and_a_bare_mode_still_shows(worksheet, mode):
    Cause.objects.create(mode=mode, occurrence=4)
    FailureMode.objects.create(function=mode.function, name="Leaks")
    rated, bare = worksheet_rows(worksheet)
    assert rated.before == (None, 4, None, None, None, None)
    assert (bare.id, bare.failure_mode) == (None, "Leaks")


def test_a_threshold_that_is_set_and_taken_back_in_one_change_leaves_no_trace(worksheet, filled):
    with change():
        for threshold in (1, None):
            worksheet.rpn_threshold = threshold
            worksheet.save()
            settle()
    assert stored_scores() == expected_scores()


def test_thresholds_and_matrix_edits_rescore(worksheet, mode):
    Effect.objects.create(mode=mode, severity=2)
    Cause.objects.create(mode=mode, occurrence=5, detection=10)
    assert not next(worksheet_rows(worksheet)).needs_action
    worksheet.rpn_threshold = 100
    worksheet.save()
    assert next(worksheet_rows(worksheet)).needs_action
    matrix = RiskMatrix.objects.get(pk=worksheet.matrix_id)
    matrix.cells = [[2] * 10] * 10
    matrix.save()
    assert next(worksheet_rows(worksheet)).before.level == 2


def test_a_scale_in_use_keeps_the_meaning_of_its_ratings(worksheet, mode):
    Effect.objects.create(mode=mode, severity=7)
    levels = worksheet.severity_scale.levels
    used, unused = levels.get(value=7), levels.get(value=2)
    used.criterion = unused.criterion = "Something else"
    unused.save()
    for forbidden in (used.save, unused.delete, lambda: levels.create(value=11)):
        with pytest.raises(ValidationError, match="Ratings were given"):
            forbidden()
    worksheet.severity_scale = Scale.objects.get(name="Severity 1–5")
    with pytest.raises(ValidationError, match="same values"):
        worksheet.save()


def test_a_rating_must_be_on_its_scale(mode):
    with pytest.raises(ValidationError, match="11 is not a level"):
        Cause.objects.create(mode=mode, occurrence=11)
