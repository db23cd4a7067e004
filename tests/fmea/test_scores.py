"""The stored scores against a recomputation from scratch, after every kind of edit."""

import random

import pytest
from django.core.exceptions import ValidationError

from riskreg.fmea.models import Action, Cause, CauseEffect, Effect, FailureMode, RiskMatrix, Scale
from riskreg.fmea.rows import worksheet_rows


def test_a_row_takes_its_own_effects_else_its_modes_worst(worksheet, mode):
    mild = Effect.objects.create(mode=mode, end="Noise", severity=3)
    Effect.objects.create(mode=mode, end="Release", severity=9)
    linked = Cause.objects.create(mode=mode, occurrence=4, detection=5)
    CauseEffect.objects.create(cause=linked, effect=mild)
    Cause.objects.create(mode=mode, occurrence=4, detection=5)
    assert [(row.effect, *row.before) for row in worksheet_rows(worksheet)] == [
        ("Noise", 3, 4, 5, 60, "L", 1),
        ("Noise\nRelease", 9, 4, 5, 180, "H", 3),
    ]


def test_unrated_stays_unknown_and_a_bare_mode_still_shows(worksheet, mode):
    Cause.objects.create(mode=mode, occurrence=4)
    FailureMode.objects.create(function=mode.function, name="Leaks")
    rated, bare = worksheet_rows(worksheet)
    assert rated.before == (None, 4, None, None, None, None)
    assert (bare.id, bare.failure_mode) == (None, "Leaks")


def test_scores_follow_random_edits(worksheet, mode):
    chance = random.Random(7)
    modes = [mode, FailureMode.objects.create(function=mode.function, name="Leaks")]

    def rating():
        return chance.choice([None, *range(1, 11)])

    for _ in range(80):
        causes, effects = list(Cause.objects.all()), list(Effect.objects.all())
        everything = [*causes, *effects, *CauseEffect.objects.all(), *Action.objects.all()]
        step = chance.randrange(7)
        if step == 0 or not causes:
            Cause.objects.create(mode=chance.choice(modes), occurrence=rating(), detection=rating())
        elif step == 1 or not effects:
            Effect.objects.create(mode=chance.choice(modes), severity=rating())
        elif step == 2:
            effect = chance.choice(effects)
            effect.severity = rating()
            effect.save()
        elif step in (3, 4):
            cause, effect = chance.choice(causes), chance.choice(effects)
            if cause.mode_id == effect.mode_id:
                CauseEffect.objects.get_or_create(cause=cause, effect=effect)
        elif step == 5:
            Action.objects.create(
                cause=chance.choice(causes), occurrence_after=chance.randint(1, 10)
            )
        else:
            chance.choice(everything).delete()
        for cause in Cause.objects.all():
            own = [link.effect for link in cause.effect_links.all()] or cause.mode.effects.all()
            severity = max((effect.severity for effect in own if effect.severity), default=None)
            action = cause.actions.last()
            after = (severity, action.occurrence_after) if action else (None, None)
            assert (cause.score.severity, cause.score.occurrence) == (severity, cause.occurrence)
            assert (cause.score.severity_after, cause.score.occurrence_after) == after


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
