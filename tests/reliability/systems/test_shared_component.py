"""One component in a tree, a diagram and a prediction. Oracle: the closed form of a series."""

import math

import pytest

from riskreg.reliability.systems.analyses import DIAGRAM, PREDICTION
from riskreg.reliability.systems.models import Prediction
from riskreg.reliability.systems.services import make_fault_tree
from riskreg.trees.analyses import FAULT_TREE


def test_every_analysis_follows_each_edit_of_its_failure_model(part, diagram):
    skid = part("Skid")
    model = part("Pump", rate=1e-4, parent=skid, quantity=3).failure_model
    diagram.blocks.create(component=skid)
    tree = make_fault_tree(diagram)
    prediction = Prediction.objects.create(name="Skid", component=skid, mission_time=1000)

    def check(hazard_of_one):
        assert FAULT_TREE.outcome(tree).state != "current"
        top = FAULT_TREE.current(tree).result.analysis.fault_trees[0]
        found = [
            1 - top.answer.probability,
            DIAGRAM.outcome(diagram).result.indicators.reliability,
            PREDICTION.outcome(prediction).result.indicators.reliability,
        ]
        assert found == pytest.approx([math.exp(-3 * hazard_of_one)] * 3, rel=1e-9)
        assert "each of 3" in top.events[0].source

    check(0.1)
    model.set_rate(2, "per_year")
    model.save()
    check(2000 / 8760)
    correction = model.corrections.create(kind="factor", factor=1.5)
    check(3000 / 8760)
    model.kind, model.rate, model.shape, model.scale = "weibull", None, 2, 5000
    model.save()
    check((1500 / 5000) ** 2)
    correction.delete()
    check((1000 / 5000) ** 2)
