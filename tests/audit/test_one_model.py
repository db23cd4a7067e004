"""Data measured once reach every analysis. The oracle is the exponential estimate r / Σt."""

import math

import pytest

from riskreg.audit.checks.review import review
from riskreg.fmea.analyses import ANALYSIS as CRITICALITY
from riskreg.fmea.occurrence import suggested_occurrences
from riskreg.projects import registry
from riskreg.reliability.lifedata import models as life
from riskreg.reliability.lifedata.adoption import adopt
from riskreg.reliability.systems.analyses import DIAGRAM
from riskreg.reliability.systems.models import Block, BlockDiagram
from riskreg.trees.analyses import EVENT_TREE, FAULT_TREE
from tests.audit import building as b


@pytest.fixture
def data(plant):
    data = life.LifeDataSet.objects.create(
        name="Field", component=plant.pump, distribution="exponential", source="Work orders"
    )
    life.LifeRecord.objects.create(data_set=data, time=50_000, count=2)
    life.LifeRecord.objects.create(data_set=data, time=100_000, count=19, status="suspended")
    adopt(data)
    return data


def test_a_refit_reaches_every_analysis(plant, data, client_as, run_jobs):
    b.edit(plant.sheet, kind="fmeca")
    b.edit(plant.mode.effects.get(), probability=0.5)
    diagram = BlockDiagram.objects.create(project=plant.project, name="Cooling", mission_time=1000)
    Block.objects.create(diagram=diagram, kind="component", component=plant.pump)

    def check(rate, occurrence):
        failed = -math.expm1(-rate * 1000)
        (mode,) = CRITICALITY.outcome(plant.sheet).result.modes
        assert mode.criticality == pytest.approx(0.5 * rate * 1000)
        assert suggested_occurrences(plant.sheet)[plant.mode.pk].occurrence == occurrence
        assert DIAGRAM.outcome(diagram).result.indicators.reliability == pytest.approx(1 - failed)
        (top,) = FAULT_TREE.outcome(plant.tree).result.analysis.fault_trees
        assert top.answer.probability == pytest.approx(failed)
        (state,) = EVENT_TREE.outcome(plant.events).result.analysis.end_states
        assert state.frequency.probability == pytest.approx(2 * failed)

    def one_click():
        client_as("editor").post("/p/plant/results/recompute/")
        run_jobs()

    one_click()
    check(2 / 2_000_000, 5)
    life.LifeRecord.objects.create(data_set=data, time=1000, count=60)
    for analysis, tree in ((FAULT_TREE, plant.tree), (EVENT_TREE, plant.events)):
        outcome = analysis.outcome(tree)
        assert (outcome.state, outcome.causes) == ("stale", ["Failure model “Pump” was changed."])
    assert len(b.found(plant.project, "stale-result")) == 2
    one_click()
    check(62 / 2_060_000, 7)
    plant.row.refresh_from_db()
    assert plant.row.occurrence == 5
    assert [finding.check for finding in review(plant.project)] == ["occurrence-contradicts-rate"]


def test_figures_typed_over_a_fit_are_found(plant, data):
    assert review(plant.project) == []
    b.edit(plant.pump.failure_model, rate=1.2e-6, rate_unit="per_hour")
    assert [finding.check for finding in review(plant.project)] == ["figures-behind-data"]


def test_a_detection_rating_better_than_its_study_is_found(plant):
    study = life.InspectionStudy.objects.create(
        project=plant.project, name="Visual", repeats=[0.7], source="Trial"
    )
    life.DetectionEvidence.objects.create(study=study, cause=plant.row)
    registry.analyses()["inspection"].current(study)
    (finding,) = review(plant.project)
    assert finding.message == "Detection is rated 4, but “Visual” supports 9."
