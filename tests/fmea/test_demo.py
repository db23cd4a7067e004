from riskreg.fmea.analyses import criticality
from riskreg.fmea.demo import add_worksheets
from riskreg.fmea.models import Cause, Worksheet
from riskreg.fmea.occurrence import suggested_occurrences
from riskreg.projects.demo import demo_folder
from riskreg.projects.models import Component
from riskreg.projects.module import add_components


def test_the_example_is_whole_and_agrees_with_its_failure_rates(project):
    add_components(project, demo_folder())
    add_worksheets(project, demo_folder())
    assert [sheet.kind for sheet in Worksheet.objects.all()] == ["design", "process", "fmeca"]
    assert Cause.objects.count() == 60
    assert not Cause.objects.exclude(extra={}).exists()
    assert Component.objects.filter(name="Fan").count() == 1
    fmeca = Worksheet.objects.get(kind="fmeca")
    result = criticality(fmeca)
    assert (result.complete, result.warnings) == (True, ())
    assert any(line.critical and not line.critical_after for line in result.modes)
    suggested = suggested_occurrences(fmeca)
    rated = Cause.objects.filter(score__worksheet=fmeca)
    assert [c.occurrence for c in rated] == [suggested[c.mode_id].occurrence for c in rated]
