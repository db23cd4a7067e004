import math

import pytest
from django.core.exceptions import ValidationError
from scipy import stats

from riskreg.engine.trees.analysis import analyse
from riskreg.errors import InputError
from riskreg.fmea import built_in
from riskreg.fmea.models import FailureMode, Function, RiskMatrix, Scale, Worksheet
from riskreg.projects import exporting
from riskreg.projects.importing import Source, import_sources
from riskreg.projects.models import ChangeSet, Component, FailureModel
from riskreg.trees import models, services
from riskreg.trees.analyses import EVENT_TREE, FAULT_TREE
from riskreg.trees.importing.importer import OpenPsaImporter
from riskreg.trees.openpsa import read_model
from tests.trees import build
from tests.trees.build import MODELS, events, gate, numbers, tree, xml

ALL = MODELS | {"mixed": build.MIXED}


def imported(project, data, name="model.xml", **options):
    return import_sources(project, [Source(name, data)], options)[0]


def stored_numbers(project):
    found = {}
    for record in FAULT_TREE.records(project):
        found |= numbers(FAULT_TREE.current(record).result.analysis)
    for record in EVENT_TREE.records(project).filter(initiating_events__isnull=False):
        found |= numbers(EVENT_TREE.current(record).result.analysis)
    return found


@pytest.mark.parametrize("name", ALL)
def test_a_stored_model_gives_the_numbers_of_its_file(project, name):
    expected = pytest.approx(numbers(analyse(read_model([("m", ALL[name])]))), rel=1e-12)
    imported(project, ALL[name])
    assert stored_numbers(project) == expected
    assert numbers(analyse(read_model([("m", exporting.export(project, "xml"))]))) == expected
    changes = ChangeSet.objects.count()
    for again in (ALL[name], exporting.export(project, "xml")):
        assert imported(project, again).summary.startswith("Definitions: 0 added, 0 replaced")
    assert ChangeSet.objects.count() == changes


def test_a_clash_is_refused_replaced_or_prefixed(project):
    first = xml(tree(gate("top", "or", "a", "b"), events(a=0.1, b=0.2)))
    second = xml(tree(gate("top", "and", "a", "b"), events(a=0.5, b=0.2)))
    imported(project, first)
    with pytest.raises(InputError, match="another way: a, top"):
        imported(project, second)
    imported(project, second, tree_prefix="New-")
    assert stored_numbers(project) == pytest.approx({"top": 0.28, "New-top": 0.1})
    imported(project, second, replace_trees=True)
    assert stored_numbers(project) == pytest.approx({"top": 0.1, "New-top": 0.1})


@pytest.mark.parametrize("name", ["rules", "named-branch", "linked"])
def test_event_trees_take_a_prefix_and_can_be_replaced(project, name):
    imported(project, ALL[name])
    before = stored_numbers(project)
    branch = models.Branch.objects.filter(parent__isnull=False).last()
    branch.state = "renamed"
    branch.save()
    assert "1 replaced" in imported(project, ALL[name], replace_trees=True).summary
    imported(project, ALL[name], tree_prefix="X")
    assert sorted(stored_numbers(project).values()) == pytest.approx(sorted([*before.values()] * 2))


def test_the_workbook_s_table_imports_into_another_project(project, other_project):
    imported(project, MODELS["MGL"])
    data = exporting.export(project, "xlsx", exporting.Choices(["fault-trees"]))
    imported(other_project, data, "trees.xlsx")
    assert stored_numbers(other_project) == pytest.approx(stored_numbers(project))


def test_a_replaced_group_has_only_the_file_s_members(project):
    def model(members):
        return xml(tree(gate("top", "and", "a", "b")), build.group("MGL", members, 0.1, 0.5))

    imported(project, model("abc"))
    imported(project, model("ab"), replace_trees=True)
    assert stored_numbers(project) == pytest.approx({"top": 0.05 + 0.95 * 0.05**2})


def test_inputs_in_another_order_are_the_same_gate(project):
    for inputs in ("ab", "ba"):
        done = imported(project, xml(tree(gate("top", "or", *inputs), events(a=0.1, b=0.2))))
    assert done.summary.startswith("Definitions: 0 added, 0 replaced")


def test_a_replaced_event_tree_keeps_its_source(project):
    imported(project, ALL["rules"])
    record = models.EventTree.objects.first()
    record.source = "Study of 2019"
    record.save()
    imported(project, ALL["rules"], replace_trees=True, mission_time=5)
    record.refresh_from_db()
    assert (record.source, record.mission_time) == ("Study of 2019", 5)


def one_event(project, **fields):
    record = models.FaultTree.objects.create(project=project, name="Top", mission_time=1000)
    event = models.Event.objects.create(project=project, name="A", **fields)
    services.add_inputs(record.top, ["A"])
    return record, event


def result(record):
    return FAULT_TREE.current(record).result.analysis.fault_trees[0]


def pump(project, **law):
    component = Component.objects.create(project=project, name="Pump")
    FailureModel.objects.create(component=component, **law)
    return component


def test_an_export_comes_back_as_nothing_new_until_it_is_edited(project):
    event = one_event(project, component=pump(project, rate=100))[1]
    event.name = "Pump 1"
    event.save()
    export = exporting.export(project, "xml")
    assert imported(project, export).summary.startswith("Definitions: 0 added, 0 replaced")
    imported(project, export.replace(b'"0.0001"', b'"0.0002"'))
    assert stored_numbers(project) == pytest.approx({"Top": -math.expm1(-0.2)})


def test_replacing_a_linked_event_is_warned_of(project):
    one_event(project, component=pump(project, rate=100))
    model = xml(tree(gate("Other", "or", "A"), events(A=0.5)))
    parsed = OpenPsaImporter().read([Source("m.xml", model)], {}, project)
    assert parsed.notes == ("If replaced, these no longer follow their component or mode: A.",)


def mode_of(component, ratio):
    scales = {
        "severity_scale": Scale.objects.get(name=built_in.SEVERITY_10),
        "occurrence_scale": Scale.objects.get(name=built_in.OCCURRENCE_10),
        "matrix": RiskMatrix.objects.get(name="10 × 10"),
    }
    sheet = Worksheet.objects.create(project=component.project, name="Sheet", **scales)
    function = Function.objects.create(worksheet=sheet, component=component)
    return FailureMode.objects.create(function=function, name="Seizes", ratio=ratio)


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"rate": 100}, -math.expm1(-0.1)),
        ({"shape": 2, "scale": 1000, "location": 500}, -math.expm1(-0.25)),
        ({"rate": 1000, "repair_time": 10}, 1 - 0.990099),
        ({"rate": 100, "test_interval": 300}, -math.expm1(-0.01)),
        ({"formula": "time / 4000"}, 0.25),
    ],
)
def test_an_event_s_own_value(project, fields, expected):
    assert result(one_event(project, **fields)[0]).answer.probability == pytest.approx(
        expected, 1e-5
    )


@pytest.mark.parametrize(
    ("law", "survival"),
    [
        ({"rate": 100}, math.exp(-0.1)),
        ({"kind": "weibull", "shape": 2, "scale": 2000}, math.exp(-0.25)),
        ({"kind": "normal", "mu": 1500, "sigma": 400}, stats.norm.sf(-1.25)),
        (
            {"kind": "lognormal", "mu": 7, "sigma": 0.5},
            stats.lognorm.sf(1000, 0.5, scale=math.e**7),
        ),
    ],
)
def test_a_component_gives_its_law_and_a_mode_its_share_of_the_hazard(project, law, survival):
    component = pump(project, **law)
    record, event = one_event(project, component=component)
    assert result(record).answer.probability == pytest.approx(1 - survival)
    assert result(record).curve.peak == pytest.approx(1 - survival)
    event.component, event.failure_mode = None, mode_of(component, 0.4)
    event.save()
    assert result(record).answer.probability == pytest.approx(1 - survival**0.4)


def test_a_changed_failure_model_makes_the_result_stale(project):
    component = pump(project, rate=100)
    record, _event = one_event(project, component=component)
    result(record)
    component.failure_model.rate = 200
    component.failure_model.save()
    outcome = FAULT_TREE.outcome(record)
    assert (outcome.state, outcome.causes) == ("stale", ["Failure model “Pump” was changed."])


def test_what_is_missing_is_listed(project):
    record, _event = one_event(project, failure_mode=mode_of(pump(project, rate=1), None))
    services.add_inputs(record.top, ["Empty"], "and")
    assert (result(record).missing, result(record).answer.probability) == (("A", "Empty"), None)


@pytest.mark.parametrize(
    "fields",
    [
        {"probability": 0.1, "rate": 1},
        {"probability": 0.1, "test_interval": 10},
        {"kind": "or", "probability": 0.1},
        {"kind": "atleast"},
        {"shape": 2},
        {"formula": "import os"},
    ],
)
def test_a_value_that_would_be_ignored_is_refused(project, fields):
    with pytest.raises(ValidationError):
        models.Event.objects.create(project=project, name="A", **fields)


def test_no_cycle_and_no_deleting_an_event_in_use(project):
    record, event = one_event(project, kind="and")
    with pytest.raises(ValidationError, match="A → Top → A"):
        services.add_inputs(event, ["Top"])
    with pytest.raises(ValidationError, match="used by"):
        event.delete()


@pytest.fixture
def fire(project):
    record = models.EventTree.objects.create(project=project, name="Fire")
    models.InitiatingEvent.objects.create(tree=record, name="Ignition", frequency=2)
    for name, value in (("Alarm", 0.1), ("Sprinkler", 0.3)):
        models.FunctionalEvent.objects.create(tree=record, name=name, probability=value)
    return record


def frequencies(record):
    found = EVENT_TREE.current(record).result.analysis.event_trees[0]
    return {s.name: s.frequency.probability for s in found.sequences}, found.missing


def test_drawing_every_combination_and_then_skipping_an_event(fire):
    assert frequencies(fire) == ({}, ("a sequence after Fire",))
    services.draw_all(fire)
    assert frequencies(fire)[0] == pytest.approx({"S1": 1.26, "S2": 0.54, "S3": 0.14, "S4": 0.06})
    services.merge(fire.branches.get(functional_event__name="Alarm", state="works"))
    assert frequencies(fire)[0] == pytest.approx({"S1": 1.8, "S3": 0.14, "S4": 0.06})
    assert fire.sequences.count() == 3


def test_a_fork_of_three_states_needs_a_value_for_the_third(fire):
    states = services.split(fire.branches.get(), fire.functional_events.first(), ["a", "b", "c"])
    assert set(frequencies(fire)[0].values()) == {None}
    states[1].probability = 0.25
    states[1].save()
    assert frequencies(fire) == (pytest.approx({"S1": 1.3, "S2": 0.5, "S3": 0.2}), ())
    states[1].probability = 0.95
    with pytest.raises(ValidationError, match="fork on “Alarm” after “Start”"):
        states[1].save()


def test_success_and_failure_share_each_sample(fire):
    column = fire.functional_events.first()
    column.probability, column.formula = None, "uniform_deviate(0, 1)"
    column.save()
    state = models.EndState.objects.create(project=fire.project, name="Any")
    for branch in services.split(fire.branches.get(), column):
        branch.sequence.end_state = state
        branch.sequence.save()
    found = EVENT_TREE.current(fire).result.analysis.event_trees[0]
    assert found.sequences[0].uncertainty.deviation == pytest.approx(2 / 12**0.5, rel=0.03)
    assert found.end_states[0].uncertainty.deviation == pytest.approx(0, abs=1e-12)


def test_a_functional_event_named_by_a_number_keeps_its_own_formula(fire):
    first, second = fire.functional_events.all()
    second.name, second.probability, second.formula = "4", None, "0.6 / 2"
    second.save()
    works, fails = services.split(fire.branches.get(), first)
    services.split(works, second)
    fails.formula = "0.2 / 2"  # the branch at place 4
    fails.save()
    assert frequencies(fire)[0] == pytest.approx({"S1": 1.26, "S3": 0.54, "S2": 0.2})


def test_an_imported_name_that_cannot_be_typed_does_not_block_an_edit(project):
    imported(project, b'Name,Type,Inputs,P\n"No flow, train A",OR,a,\na,,,0.1', "m.csv")
    record = models.FaultTree.objects.get()
    record.mission_time = 24
    record.save()
    record.name = "No flow, train B"
    with pytest.raises(ValidationError, match="cannot hold"):
        record.save()
