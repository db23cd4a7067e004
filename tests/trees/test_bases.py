"""Stored trees: their basis, the safety-function mark, and what makes a result incomplete."""

import io
import math

import openpyxl
import pytest
from django.urls import reverse
from pypdf import PdfReader

from riskreg.audit.checks.review import review
from riskreg.audit.links import matrix, ranking
from riskreg.audit.links.cuts import rank
from riskreg.audit.models import ActionRanking
from riskreg.codec import to_stored
from riskreg.documents.text import render_text
from riskreg.engine.logic import Budget
from riskreg.engine.trees.analysis import Settings, analyse
from riskreg.errors import InputError
from riskreg.progress import no_progress
from riskreg.projects.importing import Source, import_sources
from riskreg.projects.models import Component, Project
from riskreg.trees import models, report, services
from riskreg.trees.analyses import EVENT_TREE, FAULT_TREE
from riskreg.trees.importing import merging
from riskreg.trees.parsing.files import read_any
from tests.trees.build import (
    collect,
    end,
    event_tree,
    events,
    fork,
    formula,
    gate,
    op,
    read,
    solve,
    top,
    tree,
)
from tests.trees.test_averages import RATE, mean

INSTANT, AVERAGE = -math.expm1(-RATE * 24), mean(RATE, 4368)


@pytest.fixture
def trip(project):
    found = models.FaultTree.objects.create(project=project, name="Trip")
    fields = {"rate": RATE, "rate_unit": "per_hour", "test_interval": 4368}
    services.add_input(found.top, models.Event.objects.create(project=project, name="V", **fields))
    return found


def layered(trip, name="Layers", **settings):
    project = trip.project
    found = models.EventTree.objects.create(project=project, name=name, **settings)
    models.InitiatingEvent.objects.create(project=project, name=name, tree=found, frequency=0.1)
    column = models.FunctionalEvent.objects.create(tree=found, name="Trip", event=trip.top)
    for branch, (state, size) in zip(
        services.split(found.branches.get(), column), (("Held", 0), ("Spill", 10)), strict=True
    ):
        key = {"project": project, "name": state, "consequence": size}
        states = models.EndState.objects
        branch.sequence.end_state = states.filter(**key).first() or states.create(**key)
        branch.sequence.save()
    return found


def findings(project, check):
    return [f"{f.message} {f.detail}" for f in review(project) if f.key.startswith(check)]


def spills(tree):
    totals = EVENT_TREE.current(tree).result.analysis.end_states
    return next(t for t in totals if t.end_state.name == "Spill").frequency.probability


def test_a_tree_made_by_a_program_is_instant_until_its_page_switches_it(
    trip, client_as, api_as, run_jobs
):
    layers = layered(trip)
    assert spills(layers) == pytest.approx(0.1 * INSTANT)
    assert "S2" in findings(trip.project, "instant-below-average")[-1]
    titles = [title for title, _cell in EVENT_TREE.headline(EVENT_TREE.current(layers).result)]
    assert titles[:2] == ["Spill, per year", "Spill, per year (average over whole test cycles)"]
    switch = reverse("tree-switch", args=["plant", "event-tree", layers.pk])
    assert client_as("viewer").post(switch, {"to": "on"}).status_code == 403
    editor = client_as("editor")
    assert "Use the average" in editor.get(layers.get_absolute_url()).text
    for _twice in range(2):
        assert editor.post(switch, {"to": "on"}).url == layers.get_absolute_url()
    run_jobs()
    found = api_as("viewer").get(f"/api/v1/event-trees/{layers.pk}/quantified/").json()
    spill = found["end_states"]["Spill"]
    assert (found["state"], spill["frequency"]) == ("current", pytest.approx(0.1 * AVERAGE))
    assert spill["instant_frequency"] == pytest.approx(0.1 * INSTANT)
    assert not [text for text in findings(trip.project, "instant-below") if "S2" in text]


def test_a_new_event_tree_s_form_offers_the_average(project, client_as):
    url = f"{reverse('admin:trees_eventtree_add')}?project={project.pk}"
    assert client_as("editor").get(url).context["adminform"].form["averaged"].value() is True


@pytest.mark.parametrize("marked", [False, True])
def test_the_band_is_only_for_a_safety_function(trip, client_as, run_jobs, marked):
    client = client_as("editor")
    if marked:
        client.post(reverse("tree-switch", args=["plant", "fault-tree", trip.pk]), {"to": "on"})
        trip.refresh_from_db()
    FAULT_TREE.current(trip)
    assert bool(findings(trip.project, "instant-below-average")) != marked

    def file(extension):
        url = reverse("analysis-file", args=["plant", "fault-tree", trip.pk, extension])
        response = client.get(url)
        return io.BytesIO(response.getvalue())

    cells = [c for sheet in openpyxl.load_workbook(file("xlsx")) for r in sheet.values for c in r]
    printed = " ".join(page.extract_text() for page in PdfReader(file("pdf")).pages)
    for text in (client.get(trip.get_absolute_url()).text, printed, cells):
        assert ("SIL 2" in text) == marked


def test_totals_and_the_action_ranking_take_each_tree_on_its_basis(trip):
    layered(trip), layered(trip, "Other", averaged=True)
    text = render_text(report.risk_profile(trip.project, no_progress))
    assert "each tree on its own basis" in text
    assert text.splitlines()[3].split()[-3:] == ["4.403e-4", "8.711e-4", "9.600e-6"]
    record = ActionRanking(project=trip.project)
    found = rank(ranking.gather(record).value, no_progress)
    assert found.frequency == pytest.approx(0.1 * (INSTANT + AVERAGE))
    assert found.average == pytest.approx(0.2 * AVERAGE)
    assert (found.instant, found.averaged) == (("Layers",), ("Other",))
    held, spill, _top = matrix.hazards(trip.project)
    assert (held.average, spill.average.probability) == (None, pytest.approx(0.2 * AVERAGE))


def test_both_settings_and_a_staggered_group_survive_an_export(trip):
    project = trip.project
    group = models.CommonCauseGroup.objects.create(project=project, name="G", factors="0.1")
    fields = {"rate": RATE, "rate_unit": "per_hour", "test_interval": 4368, "first_test": 2184}
    services.add_input(trip.top, models.Event.objects.create(project=project, name="W", **fields))
    for event in models.Event.objects.filter(kind="basic"):
        event.common_cause_group = group
        event.save()
    trip.safety_function = True
    trip.save()
    expected = {t.name: spills(t) for t in (layered(trip), layered(trip, "Mean", averaged=True))}
    files = [Source("all.xml", report.export_project(project, no_progress))]
    assert not merging.compare(project, read_any([(files[0].name, files[0].data)])[0]).different
    other = Project.objects.create(key="other", name="Other")
    import_sources(other, files, {})
    assert models.FaultTree.objects.get(project=other).safety_function
    copies = models.EventTree.objects.filter(project=other)
    assert {t.name: spills(t) for t in copies} == pytest.approx(expected)


def test_what_if_shows_the_average_beside_the_instant(trip, client_as):
    url = reverse("what-if", args=["plant", "event-tree", layered(trip).pk])
    page = client_as("viewer").get(url, {"true": "V"}).text
    assert "Spill (end state), per year (average over whole test cycles)" in page


def test_a_path_with_no_end_state_leaves_every_total_unknown(trip):
    layers, other = layered(trip), layered(trip, "Other")
    assert not findings(trip.project, "path-without-end-state")
    lost = layers.sequences.get(end_state__name="Spill")
    lost.end_state = None
    lost.save()
    study = EVENT_TREE.current(layers).result
    assert study.analysis.event_trees[0].missing == ("the end state of S2",)
    assert [cell.value for _title, cell in EVENT_TREE.headline(study)] == ["incomplete"]
    assert "S2" in findings(trip.project, "path-without-end-state")[0]
    assert spills(other) == pytest.approx(0.1 * INSTANT)
    text = render_text(report.risk_profile(trip.project, no_progress))
    assert "incomplete, so totals are missing: Layers" in text
    assert "e-6" not in text
    assert [h.answer.probability for h in matrix.hazards(trip.project)[:2]] == [None, None]
    with pytest.raises(InputError, match="incomplete"):
        rank(ranking.gather(ActionRanking(project=trip.project)).value, no_progress)


def test_the_path_on_which_all_works_takes_no_total_away(trip):
    layers = layered(trip)
    held = layers.sequences.get(end_state__name="Held")
    other, held.end_state = held.end_state, None
    held.save()
    assert spills(layers) == pytest.approx(0.1 * INSTANT)
    assert not EVENT_TREE.current(layers).result.analysis.event_trees[0].missing
    assert not findings(trip.project, "path-without-end-state")
    column = models.FunctionalEvent.objects.create(tree=layers, name="B", probability=0.1, order=1)
    spill = models.EndState.objects.get(name="Spill")
    ends = services.split(layers.branches.get(sequence__end_state=spill), column)
    for branch, state in zip(ends, (other, spill), strict=True):
        branch.sequence.end_state = state
        branch.sequence.save()
    assert spills(layers) == pytest.approx(0.01 * INSTANT)
    assert EVENT_TREE.headline(EVENT_TREE.current(layers).result)[0][1].value == "incomplete"
    assert held.name in findings(trip.project, "path-without-end-state")[0]


def test_an_event_that_cannot_be_solved_says_why(trip):
    part = Component.objects.create(project=trip.project, name="Pump")
    event = models.Event.objects.create(project=trip.project, name="P", component=part, source="X")
    services.add_input(trip.top, event)
    text = render_text(FAULT_TREE.present(trip, FAULT_TREE.current(trip).result))
    assert "P (Pump has no failure model)" in text
    assert "Pump has no failure model" in findings(trip.project, "event-without-value")[0]


def test_k_of_n_needs_a_k_of_one_but_a_cardinality_may_start_at_zero():
    values = events(a=0.1, b=0.2)
    with pytest.raises(InputError):
        read(tree(gate("top", "atleast", "a", "b", min=0), values))
    found = top(gate("top", "", formula("cardinality", "a", "b", min=0, max=1)), values)
    assert found.answer.probability == pytest.approx(0.98)


def forked(**values):
    inner = fork("G", **{state: collect(value) + end("S") for state, value in values.items()})
    return event_tree("E", "F G", "S", fork("F", no=collect(1) + inner))


def test_a_fork_over_one_is_named():
    with pytest.raises(InputError, match=r"“G” after Start → F: no add up to 1\.1, "):
        read(forked(a=0.5, b=0.6, rest=op("sub", 1, 0.5, 0.6)))
    with pytest.raises(InputError, match=r"1\.2 is outside \[0, 1\] \(Start → F: no → G: a\)"):
        read(forked(a=op("mul", 3, 0.4)))
    warnings = solve(forked(a=0.5, b=0.6)).event_trees[0].warnings
    assert warnings[1] == "The branches of “G” after F: no add up to 1.1."


@pytest.mark.parametrize(
    ("law", "doubtful"),
    [
        (op("exponential", 2e-12, "t"), True),
        (op("periodic-test", 2e-12, 720, 720, "t"), True),
        (op("GLM", 0, 5, 0.1, "t"), True),
        (op("Weibull", 1e12, 2, 0, "t"), True),
        (op("GLM", 0, 2e-6, 5, "t"), False),
        (op("exponential", 0, "t"), False),
    ],
)
def test_an_implausible_rate_is_named(law, doubtful):
    warnings = solve(tree(gate("top", "", "a"), events(a=law))).warnings
    assert [text[:3] for text in warnings if "implausib" in text] == ["a: "] * doubtful


def test_a_result_says_by_flag_whether_a_budget_shaped_it(trip):
    assert to_stored(FAULT_TREE.current(trip).result)["cut_short"] is False
    model = read(tree(gate("top", "atleast", *"abcd", min=2), events(a=0.1, b=0.2, c=0.3, d=0.4)))
    assert not analyse(model, Settings(cut_sets=3, importance=True)).cut_short
    assert analyse(model, Settings(cut_sets=3), budget=Budget(seconds=0)).cut_short
