import pytest

from riskreg.fmea.mode_rates import ModeRate
from riskreg.fmea.models import Cause, Scale
from riskreg.fmea.occurrence import suggest, suggested_occurrences


def levels(project, name):
    return list(Scale.objects.get(project=project, name=name).levels.all())


@pytest.mark.parametrize(
    ("rate", "expected"), [(0, 1), (9e-10, 1), (1.1e-9, 2), (1e-6, 5), (1e-5, 6), (1, 10)]
)
def test_by_probability_within_the_operating_time(project, rate, expected):
    found = suggest(levels(project, "Occurrence 1–10"), ModeRate(1, rate, "", 1000))
    assert found.occurrence == expected


@pytest.mark.parametrize(("hours", "expected"), [(1e5, 1), (8760, 4), (8000, 5), (168, 8), (1, 10)])
def test_by_time_between_failures(project, hours, expected):
    found = suggest(levels(project, "Occurrence 1–10, by time"), ModeRate(1, 1 / hours, "", None))
    assert found.occurrence == expected


def test_no_suggestion_without_figures(project):
    assert suggest(levels(project, "Occurrence 1–10"), ModeRate(1, 1e-6, "", None)) is None
    assert suggest(levels(project, "Occurrence 1–10"), ModeRate(1, None, "", 10)) is None
    assert suggest(levels(project, "Severity 1–10"), ModeRate(1, 1e-6, "", 10)) is None


def test_a_suggestion_leaves_the_rating_alone(worksheet, mode):
    Cause.objects.create(mode=mode, occurrence=2)
    mode.item_rate, mode.operating_time = 30, 1000
    mode.save()
    found = suggested_occurrences(worksheet)[mode.pk]
    assert (found.occurrence, found.at_most, Cause.objects.get().occurrence) == (7, True, 2)
    mode.ratio = 0.1
    mode.save()
    found = suggested_occurrences(worksheet)[mode.pk]
    assert (found.occurrence, found.at_most) == (6, False)
