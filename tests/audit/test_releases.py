"""What one release froze, a later one still reads."""

import copy

import pytest
from django.db import migrations

from riskreg.audit.baselines import agreement, signing
from riskreg.audit.baselines.content import Headline, Result, content_of
from riskreg.audit.frozen import scratch
from riskreg.audit.frozen.tables import read_records
from riskreg.audit.frozen.values import canonical, encoder
from riskreg.fmea.models import Cause
from tests.audit import building as b


def test_records_of_an_earlier_schema_are_migrated_forward(plant, monkeypatch):
    """The earlier release called a cause's `description` its `summary`."""
    today = read_records(plant.project)
    last = ("fmea", today["schema"]["fmea"])
    build_graph = migrations.loader.MigrationLoader.build_graph

    def with_two_renames(loader):
        build_graph(loader)
        parent = last
        for name, fields in (
            ("9998", ("description", "summary")),
            ("9999", ("summary", "description")),
        ):
            step = migrations.Migration(name, "fmea")
            step.operations = [migrations.RenameField("cause", *fields)]
            loader.graph.add_node(("fmea", name), step)
            loader.graph.add_dependency(step, ("fmea", name), parent)
            parent = ("fmea", name)

    monkeypatch.setattr(migrations.loader.MigrationLoader, "build_graph", with_two_renames)
    old = copy.deepcopy(today)
    old["schema"]["fmea"] = "9998"
    table = old["tables"]["fmea.cause"]
    row = dict(zip(table["fields"], table["rows"][0], strict=True))
    row["summary"] = row.pop("description")
    table.update(fields=sorted(row), rows=[[row[name] for name in sorted(row)]])
    assert scratch.upgraded(old) == today


def test_another_release_must_give_the_same_figures_in_any_words(plant):
    stored = content_of(signing.freeze(plant.project, "One"))
    object.__setattr__(stored, "release", "0.0.1")
    again = copy.deepcopy(stored)
    again.results[:] = [result._replace(result={"reshaped": 1}) for result in stored.results]
    assert agreement.content_mismatches(stored, again) == []
    index = next(n for n, result in enumerate(again.results) if result.kind == "fault-tree")
    again.results[index] = again.results[index]._replace(headlines=[Headline("P", 0.5, "auto")])
    assert [m.certain for m in agreement.content_mismatches(stored, again)] == [False, True]


@pytest.mark.parametrize(("top", "certain"), [(0.1, False), (0.2, True)])
def test_a_result_cut_short_by_the_clock_is_held_to_its_top_figures(top, certain):
    def result(value, warnings):
        return Result("k", "u", "Tree", "current", "", warnings, "", [Headline("P", value, "auto")])

    slow = result(top, ["Left out, being past the node or time budget: cut sets."])
    (mismatch,) = agreement.result_mismatches(result(0.1, []), slow)
    assert mismatch.certain == certain


def test_records_are_spelled_alike_on_every_database(plant):
    spell = encoder(Cause._meta.get_field("extra"))
    assert canonical(spell({"b": 1e22, "a": -0.0})) == canonical(spell({"a": 0.0, "b": 10**22}))
    b.edit(plant.row, extra={"zz": 1e22, "a": 0.1, "é": None, "big": 1e-7})
    records = read_records(plant.project)
    with scratch.opened(records) as project:
        assert canonical(read_records(project)) == canonical(records)
