"""Deleting a row takes other analyses' links to it along, and undoing brings them back."""

from riskreg.fmea.models import FailureClass, ModeClass
from riskreg.reliability.lifedata.models import (
    Adoption,
    DetectionEvidence,
    InspectionStudy,
    LifeDataSet,
)


def test_undo_and_redo_take_in_a_rows_links(grid, project, filled):
    belt = filled["Belt breaks"]
    study = InspectionStudy.objects.create(project=project, name="Round", repeats=[0.9])
    data = LifeDataSet.objects.create(project=project, name="Belts")
    DetectionEvidence.objects.create(study=study, cause=belt)
    Adoption.objects.create(data_set=data, part="mode_rate", failure_mode=belt.mode, follows=False)
    ModeClass.objects.create(mode=belt.mode, failure_class=FailureClass.objects.first())

    def links():
        models = DetectionEvidence, Adoption, ModeClass
        return [row | {"version": 0} for model in models for row in model.objects.values()]

    rows, before = grid.rows(), links()
    answer = grid.send(rows=[grid.at(3)], delete=True)
    for _round in range(2):
        assert links() == []
        answer = grid.send(undo=answer["undo"])
        assert (grid.rows(), links()) == (rows, before)
        answer = grid.send(undo=answer["undo"])
    study.delete()
    assert grid.post("edit", undo=answer["undo"]).status_code == 409
    assert len(grid.rows()) == 3
