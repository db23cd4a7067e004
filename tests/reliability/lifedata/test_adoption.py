"""Oracle: the exponential estimate is failures over running time."""

import pytest
from django.core.exceptions import ValidationError

from riskreg.errors import InputError
from riskreg.projects import registry
from riskreg.projects.models import ChangeSet, FailureModel
from riskreg.reliability.lifedata import ratings
from riskreg.reliability.lifedata.adoption import adopt, standing
from riskreg.reliability.lifedata.models import (
    AcceleratedTest,
    Adoption,
    DetectionEvidence,
    InspectionStudy,
    LifeDataSet,
    LifeRecord,
)
from riskreg.trees.models import EventTree, FunctionalEvent
from riskreg.trees.services import split
from tests.trees.build import numbers

DATA = "time,status|100,F|300,F|600,S"


def edited(record, **fields):
    record.refresh_from_db()
    for name, value in fields.items():
        setattr(record, name, value)
    record.save()
    return record


def rate():
    return FailureModel.objects.get().law().rate


def state():
    return standing(Adoption.objects.get()).state


@pytest.fixture
def data_set(load, pump):
    return edited(load(LifeDataSet, DATA, component="Pump"), distribution="exponential")


def test_a_refit_reaches_the_failure_model_in_the_same_change(data_set, cause, load):
    adopt(data_set)
    assert rate() == pytest.approx(2 / 1000)
    LifeRecord.objects.create(data_set=data_set, time=500)
    assert rate() == pytest.approx(3 / 1500)
    assert "projects.failuremodel" in ChangeSet.objects.order_by("pk").last().counts
    load(LifeDataSet, f"{DATA}|3000,S")
    assert rate_in_fmea(cause) == pytest.approx(2 / 4000)
    assert FailureModel.objects.get().source.endswith("“data” (2 of 4 times complete).")
    assert state() == "current"


def rate_in_fmea(cause):
    return type(cause.mode).objects.get().item_law().rate


def test_figures_that_a_person_changed_are_left_alone_until_adopted_again(data_set):
    adopt(data_set)
    edited(FailureModel.objects.get(), rate=7.0)
    LifeRecord.objects.create(data_set=data_set, time=1000)
    assert (rate(), state()) == (pytest.approx(7e-6), "edited")
    adopt(data_set)
    assert (rate(), state()) == (pytest.approx(3 / 2000), "current")


def test_a_held_link_says_that_it_is_behind_and_catches_up_when_released(data_set, client_as):
    link = edited(adopt(data_set), follows=False)
    LifeRecord.objects.create(data_set=data_set, time=1000)
    assert (rate(), state()) == (pytest.approx(2 / 1000), "behind")
    for url in ("/p/plant/", f"/p/plant/results/life-data/{data_set.pk}/"):
        assert "are behind the data" in client_as("viewer").get(url).text
    edited(link, follows=True)
    assert (rate(), state()) == (pytest.approx(3 / 2000), "current")


def test_data_that_cannot_be_fitted_keep_the_old_figures_and_say_so(data_set):
    adopt(data_set)
    data_set.records.filter(status="failed").delete()
    assert (rate(), state()) == (pytest.approx(2 / 1000), "behind")


@pytest.mark.parametrize("law", ["exponential", "weibull", "lognormal", "normal"])
def test_units_are_converted_or_asked_for(data_set, law):
    adopt(edited(data_set, distribution=law))
    in_hours = FailureModel.objects.get().law()
    edited(data_set, unit="days")
    assert FailureModel.objects.get().law().reliability(24 * 200) == pytest.approx(
        in_hours.reliability(200), rel=1e-5
    )
    with pytest.raises(InputError, match="hours per unit"):
        adopt(edited(data_set, unit="km"))
    edited(data_set, hours_per_unit=0.02)
    assert FailureModel.objects.get().law().mean() == pytest.approx(in_hours.mean() / 50, rel=1e-5)


def test_repair_data_give_the_repair_time_and_keep_the_law(data_set, load):
    repairs = load(LifeDataSet, "repair time (min)|60|180", name="Repairs", component="Pump")
    with pytest.raises(InputError, match="failure model first"):
        adopt(edited(repairs, distribution="exponential"))
    adopt(data_set)
    adopt(LifeDataSet.objects.get(name="Repairs"))
    model = FailureModel.objects.get()
    assert (model.repair_time, rate()) == pytest.approx((2, 0.002))
    assert [line.split(":")[0] for line in model.source.split("\n")] == [
        "Failure distribution",
        "Repair time",
    ]


def test_data_of_one_mode_give_that_mode_its_rate_whatever_its_ratio(data_set, cause):
    adopt(edited(data_set, component=None, failure_mode=cause.mode))
    for ratio in (0.25, 0.5):
        mode = edited(cause.mode, ratio=ratio)
        mode.refresh_from_db()
        assert mode.item_law().rate * ratio == pytest.approx(2 / 1000)
    assert not FailureModel.objects.exists()


def test_an_accelerated_test_supplies_the_life_in_use(load, pump):
    text = "temperature,mean life|220,10|200,30|180,162|160,800"
    adopt(load(AcceleratedTest, text, component="Pump", use_stress=125))
    assert 1 / rate() == pytest.approx(19_584, abs=0.5)


def test_a_fit_in_use_can_be_neither_deleted_nor_moved(data_set):
    adopt(data_set)
    with pytest.raises(ValidationError, match="used by"):
        data_set.delete()
    with pytest.raises(ValidationError, match="Unlink"):
        edited(data_set, component=None)


def test_a_study_supplies_a_branch(project, load):
    tree = EventTree.objects.create(project=project, name="Crack")
    event = FunctionalEvent.objects.create(tree=tree, name="Inspection", probability=0.5)
    study = load(InspectionStudy, "size,trials,hits|1,20,10|3,20,18")
    with pytest.raises(InputError, match="size of interest"):
        adopt(study, event)
    adopt(edited(study, size_of_interest=3), event)
    cautious = FunctionalEvent.objects.get().probability
    edited(study, cautious=False)
    assert cautious > FunctionalEvent.objects.get().probability == pytest.approx(0.1)
    split(tree.branches.get(), event)
    found = numbers(registry.analyses()["event-tree"].current(tree).result.analysis)
    assert sorted(found.values()) == pytest.approx([0.1, 0.9])
    edited(study, repeats=[0.65, 0.75, 0.88, 0.57])
    assert FunctionalEvent.objects.get().probability == pytest.approx(1 - 0.995485)


def test_a_study_fills_an_empty_detection_rating_and_never_a_given_one(project, cause, client_as):
    study = InspectionStudy.objects.create(project=project, name="Twice", repeats=[0.9, 0.99])
    evidence = DetectionEvidence.objects.create(study=study, cause=cause)
    url = f"/p/plant/detection-evidence/{evidence.pk}/rate/"
    client_as("editor").post(url)
    cause.refresh_from_db()
    assert cause.detection == 4
    edited(cause, detection=2)
    page = client_as("editor").post(url, follow=True).text
    cause.refresh_from_db()
    assert cause.detection == 2
    assert "Rated better than the study shows" in page
    assert registry.analyses()["inspection"].outcome(study).state == "current"
    assert [ratings.suggested_rating(m, [1, 2, 3, 4, 5]) for m in (0, 0.01, 0.9)] == [1, 2, 5]


def test_only_an_editor_adopts_on_the_page_or_through_the_api(data_set, client_as, api_as):
    page = f"/p/plant/results/life-data/{data_set.pk}/adopt/"
    api = f"/api/v1/life-data-sets/{data_set.pk}/adopt/"
    for role, status in (("outsider", 404), ("viewer", 403)):
        assert (
            client_as(role).post(page).status_code == api_as(role).post(api).status_code == status
        )
    assert not FailureModel.objects.exists()
    assert "It follows each change" in client_as("editor").post(page, follow=True).text
    link = api_as("editor").post(api).json()
    assert (link["state"], link["figures"]["rate"]) == ("current", 2000)
    client_as("editor").post(f"/p/plant/adoptions/{link['id']}/", {"unlink": ""})
    assert not Adoption.objects.exists()
    assert rate() == pytest.approx(0.002)


def test_the_api_changes_only_whether_a_link_follows(data_set, api_as):
    link = adopt(data_set)
    body = {"follows": False, "figures": {"rate": 9}, "version": link.version}
    api_as("editor").patch(f"/api/v1/adoptions/{link.pk}/", body, format="json")
    assert (link.stored().follows, link.stored().figures) == (False, link.figures)
