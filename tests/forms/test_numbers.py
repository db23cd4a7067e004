"""Numbers as they are typed, and rates that no part has."""

import re

import pytest
from django.contrib import admin
from django.urls import reverse

from riskreg.documents.text import render_text
from riskreg.engine.life.distributions import Law
from riskreg.engine.life.plausible import life_warning, rate_warning
from riskreg.engine.life.rates import UNITS, from_per_hour, to_per_hour
from riskreg.projects.models import Component, Record
from riskreg.projects.results.analysis import analyses_of
from riskreg.reliability.lifedata.models import CompliancePlan
from riskreg.reliability.systems import models as systems
from riskreg.trees import models as trees
from tests.forms.admin import entries, send, type_into
from tests.forms.cases import CASES, add, mode_of, part, tree_over
from tests.projects.editing import Session, words

LOW = "implausibly low"


@pytest.fixture
def editor(client_as):
    return client_as("editor")


def shown(record):
    analysis = analyses_of(type(record))[0]
    return " ".join(render_text(analysis.blocks(record, analysis.current(record))).split())


def test_no_admin_page_has_a_browsers_number_box(project, editor):
    models = [model for model in admin.site._registry if issubclass(model, Record)]
    boxes = 0
    for model in models:
        url = reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_add")
        page = editor.get(url, {"project": project.pk}, follow=True).content.decode()
        assert not re.findall(r'<input type="number"[^>]*', page), model
        boxes += page.count('inputmode="decimal"')
    assert boxes > 100


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ("0,5", 0.5),
        ("2,5", 2.5),
        ("2.5", 2.5),
        ("0,125", 0.125),
        ("1,5e-3", 0.0015),
        ("1 000", 1000),
        ("1.125", 1.125),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
    ],
)
def test_a_decimal_comma_or_point_is_read(project, editor, typed, read):
    event = add(trees.Event, project)
    assert not type_into(editor, event, rate=typed).refused
    assert event.rate == read


@pytest.mark.parametrize(
    ("field", "typed", "why"),
    [
        ("cost", "1,000", "two ways"),
        ("cost", "5 h", "not a number"),
        ("cost", "-0,5", "greater than or equal to 0"),
        ("cost", "inf", "not a number"),
        ("quantity", "2,5", "whole number"),
        ("quantity", "1.000", "two ways"),
        ("quantity", "1,000", "two ways"),
        ("failure_model-0-rate", "5%", "only the number"),
    ],
)
def test_a_doubtful_number_is_refused(project, editor, field, typed, why):
    assert why in type_into(editor, part(project, rate=1), **{field: typed}).refused


def test_a_number_in_place_of_a_formula_may_have_a_comma(project, editor):
    group = add(trees.CommonCauseGroup, project, model="MGL", factors="0.1")
    type_into(editor, group, factors="0,1; 0,25", formula="0,5")
    assert (group.factors, group.formula) == ("0.1; 0.25", "0.5")
    assert "two ways" in type_into(editor, group, formula="1,000").refused


@pytest.mark.parametrize("unit", UNITS)
def test_the_plausible_range_is_the_same_in_every_unit(unit):
    def doubted(per_hour):
        return bool(rate_warning(to_per_hour(from_per_hour(per_hour, unit), unit)))

    assert list(map(doubted, (2e-12, 1e-10, 2e-6, 0.1, 2))) == [True, False, False, False, True]


def test_a_life_is_judged_like_a_rate():
    assert life_warning(Law("lognormal", mu=5000, sigma=1))  # the mean life, typed as μ
    assert life_warning(Law("weibull", shape=2, scale=3))  # years, typed as hours
    assert not life_warning(Law("weibull", shape=2, scale=30_000))
    assert not life_warning(Law("probability", probability=1e-15))


def test_every_form_that_takes_a_rate_warns(project, editor):
    pump = part(project, rate=2)
    standby = CASES["block standby"](project)[1][1]
    forms = [
        (pump, "failure_model-0-rate"),
        (part(project, "Fan", rate=2).failure_model, "rate"),
        (part(project, "Seal", add(Component, project), rate=2).parent, "children-0-rate"),
        (add(trees.Event, project), "rate"),
        (add(systems.LibraryRate, project, rate=2), "rate"),
        (standby, "dormant_rate"),
        (mode_of(project, pump, ratio=1), "item_rate"),
    ]
    for record, field in forms:
        assert type_into(editor, record, **{field: "3"}) == ("", []), field
        assert LOW in " ".join(type_into(editor, record, **{field: "2e-6"}).warnings), field
        assert LOW in editor.get(record.admin_url()).content.decode(), field


def test_an_mtbf_and_a_formula_warn_too(project, editor):
    model = part(project, rate=2).failure_model
    assert "implausibly high" in type_into(editor, model, rate_unit="mtbf_hours").warnings[0]
    plan = add(CompliancePlan, project, mtbf=5000, units=10)
    assert "implausibly high" in type_into(editor, plan, mtbf="2e-6").warnings[0]
    event = add(trees.Event, project)
    assert LOW in type_into(editor, event, formula="exponential(2e-12, time)").warnings[0]


def test_a_new_record_warns(project, editor):
    url = f"{reverse('admin:trees_event_add')}?project={project.pk}"
    assert (
        LOW in send(editor, url, entries(editor, url) | {"name": "A", "rate": "2e-6"}).warnings[0]
    )


def test_results_warn(project):
    pump = part(project, rate=2e-6)
    diagram = add(systems.BlockDiagram, project)
    systems.Block.objects.create(diagram=diagram, component=pump)
    prediction = add(systems.Prediction, project, component=pump)
    spares = add(systems.SparesStudy, project, component=pump, period=100)
    for record in (pump.failure_model, diagram, prediction, spares):
        assert LOW in shown(record), record


def test_the_editors_warn(project, editor):
    tree = tree_over(project)
    session = Session(editor, "fault-tree", tree)
    reply = session.send(session.form(tree.top_id, "add"), name="A", basis="rate", rate="2e-6")
    assert LOW in reply.json()["warnings"][0]
    assert LOW in words(session.panel(trees.Event.objects.get(name="A").pk))
    diagram = add(systems.BlockDiagram, project)
    session = Session(editor, "block-diagram", diagram)
    assert LOW in words(session.panel(session.edit(diagram.uid, "add", name="B", rate="2e-6")))
    assert LOW in session.results()
