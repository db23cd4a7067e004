"""Tested events in tables, forms, results and returned files. Oracles: closed forms."""

import math
from dataclasses import replace

import pytest

from riskreg.documents.text import render_text
from riskreg.engine.trees.analysis import Settings, analyse
from riskreg.errors import InputError
from riskreg.i18n import translated
from riskreg.projects import exporting
from riskreg.projects.entry.cautions import cautions_of
from riskreg.projects.importing import Source, import_sources, read_sources
from riskreg.trees import models, services
from riskreg.trees.analyses import FAULT_TREE, fault_tree_headline
from riskreg.trees.inputs.values import Values
from riskreg.trees.parsing.files import read_any
from riskreg.trees.present import fault_tree
from tests.trees.build import collect, end, event_tree, events, fork, gate, op, read, tree
from tests.trees.test_averages import RATE, mean
from tests.trees.test_bases import layered

HEADER = "Name;Type;Inputs;Safety function;"
STAGGERED = """Name;Type;Inputs;Rate (/h);Test interval;First test;Factors
Trip;AND;A, B;;;;
A;;;2e-6;8760;;
B;;;2e-6;8760;4380;
Twins;beta-factor;A, B;;;;0,1
"""


def solved(titles, *rows, **settings):
    names = ", ".join(row.split(";")[0] for row in rows)
    lines = [HEADER + titles, f"Top;OR;{names};yes", *(r.replace(";", ";;;;", 1) for r in rows)]
    model, notes = read_any([("t.csv", "\n".join(lines).encode())])
    (top,) = analyse(model, Settings(curve=True, **settings)).fault_trees
    return top, " ".join(map(translated, (*notes, *top.warnings)))


@pytest.fixture
def twins(project):
    import_sources(project, [Source("t.csv", STAGGERED.encode())], {})
    return models.FaultTree.objects.get()


@pytest.mark.parametrize(
    ("titles", "row"),
    [
        ("Rate (/h);Test interval", "V;2e-6;4368"),
        ("Rate (FIT);Proof test interval (weeks)", "V;2000;26"),
        ("Rate (/h);Test interval in days;Mission time", "V;2e-6;182;8760"),
        ("Rate (/h);Test interval (years);First test", "V;2e-6;26 weeks;10 days"),
        ("Formula;Mission time", "V;periodic_test(2e-6, 4368, 4368, time);8760"),
    ],
)
def test_a_table_s_tested_event_counts_with_its_average(titles, row):
    top, said = solved(titles, row)
    assert (top.curve.pfd_avg, top.curve.sil) == (pytest.approx(mean(RATE, 4368)), 2)
    assert ("no use for the cell" in said) == ("Mission time" in titles)


def test_a_table_gives_a_repair_time():
    top, _said = solved("Rate (/h);MTTR (days)", "V;1e-3;2")
    assert top.answer.probability == pytest.approx(1e-3 / (1e-3 + 1 / 48))


@pytest.mark.parametrize(
    ("titles", "row", "message"),
    [
        ("Rate (/h);Test interval (shifts)", "V;2e-6;3", "unknown unit “shifts”"),
        ("Rate (/h);Test interval", "V;2e-6;-3", "F3: the time must be 0 or more"),
        ("Formula", "V;1,000", "decimals or thousands"),
    ],
)
def test_doubtful_cells_are_refused(titles, row, message):
    with pytest.raises(InputError, match=message):
        solved(titles, row)


@pytest.mark.parametrize("titles", ["Probability;Test interval", "Rate (/h);First test"])
def test_a_time_that_does_not_count_is_named(titles):
    assert "F3: this kind of row has no use" in solved(titles, "V;2e-6;100")[1]


def test_a_test_held_at_one_instant_gives_no_band():
    top, said = solved("Formula", "V;periodic_test(2e-6, 4368, 4368, 8760)")
    assert top.answer.probability == pytest.approx(-math.expm1(-RATE * 24))
    assert "periodic test of V is held at one instant" in said
    assert "SIL" not in render_text(fault_tree.summary(top, Settings()))


def test_cut_sets_are_also_ranked_by_the_average():
    """At 8,760 h the valve was tested a day ago, yet it is most of the average."""
    rows = "Valve;2e-6;4368", "Relay;1e-7;8760"
    top, _said = solved("Rate (/h);Test interval", *rows, cut_sets=1, importance=True)
    assert [cut.events for cut in top.cut_sets.most_probable] == [("Relay",)]
    (worst,) = top.average_cut_sets
    assert (worst.events, worst.probability) == (("Valve",), pytest.approx(mean(RATE, 4368)))


def test_a_staggered_group_is_not_called_unsolvable(twins):
    group, (first, second) = models.CommonCauseGroup.objects.get(), twins.top.inputs.all()
    assert (group.factors, cautions_of(group), cautions_of(second.event)) == ("0.1", [], [])
    sources = [translated(Values().basic_event(link.event).source) for link in (first, second)]
    assert [text.partition("8760 h")[2] for text in sources] == ["", ", first at 4380 h"]
    second.event.rate *= 2
    second.event.save()
    assert "values differ" in cautions_of(group)[0].text


def test_a_headline_says_that_it_is_for_one_instant(twins):
    study = FAULT_TREE.current(twins).result
    assert translated(fault_tree_headline(study)[0][0]).endswith("at 8,760 h")


def test_an_edit_to_a_staggered_group_in_open_psa_says_where_to_make_it(twins):
    data = exporting.export(twins.project, "xml")
    edited = data.replace(b'"0.1"', b'"0.2"')
    with pytest.raises(InputError, match="“Twins” as gates.*in the workbook"):
        import_sources(twins.project, [Source("all.xml", edited)], {})


def test_other_edits_beside_a_staggered_group_are_merged(twins):
    project = twins.project
    services.add_input(
        twins.top, models.Event.objects.create(project=project, name="C", probability=0.25)
    )
    layered(twins)
    data = exporting.export(project, "xml").replace(b'"0.25"', b'"0.5"')
    source = Source("all.xml", data.replace(b'state="fails"', b'state="lost"'))
    ((importer, parsed),) = read_sources(project, [source], {}).readings
    assert "no longer count: Layers" in render_text(importer.preview(parsed))
    import_sources(project, [source], {})
    assert models.Event.objects.get(name="C").probability == 0.5
    assert models.CommonCauseGroup.objects.get().members.count() == 2


def test_a_path_that_needs_no_failure_has_a_cut_set_of_exactly_1():
    tests = {"a": op("periodic-test", RATE, 4368, 4368, "t")}
    tests["b"] = op("periodic-test", RATE, 17520, 17520, "t")
    paths = fork("F", yes=collect("-G") + end("S1"), no=collect("G") + end("S2"))
    layers = tree(gate("G", "or", "a", "b"), events(**tests))
    model = read(event_tree("E", "F", "S1 S2", paths), layers)
    model = replace(model, event_trees=(replace(model.event_trees[0], averaged=True),))
    (start,) = analyse(model, Settings(cut_sets=1)).event_trees
    assert start.sequences[0].cut_sets.most_probable[0].probability == 1
