import pytest

from riskreg.fmea import built_in
from riskreg.fmea.models import FailureMode, Function, RiskMatrix, Scale, Worksheet
from riskreg.projects.models import Component


@pytest.fixture
def worksheet(project):
    scales = {scale.name: scale for scale in Scale.objects.filter(project=project)}
    return Worksheet.objects.create(
        project=project,
        name="Design",
        severity_scale=scales[built_in.SEVERITY_10],
        occurrence_scale=scales[built_in.OCCURRENCE_10],
        detection_scale=scales[built_in.DETECTION_10],
        matrix=RiskMatrix.objects.get(project=project, name="10 × 10"),
    )


@pytest.fixture
def mode(worksheet):
    pump = Component.objects.create(project=worksheet.project, name="Pump")
    function = Function.objects.create(worksheet=worksheet, component=pump, name="Deliver liquor")
    return FailureMode.objects.create(function=function, name="No flow")
