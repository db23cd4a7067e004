"""Titles, bases and limits of the figures that the report prints."""

import pytest

from riskreg.audit.baselines import capture, present
from riskreg.audit.baselines.content import Content, Headline, Result
from riskreg.audit.baselines.movement import top_results
from riskreg.audit.links import matrix
from riskreg.documents.text import render_text
from riskreg.engine.life.distributions import short
from riskreg.engine.trees.analysis.curve import sil_band
from riskreg.engine.trees.analysis.results import Answer
from riskreg.i18n import Message
from riskreg.progress import no_progress
from riskreg.projects.results.analysis import subjects
from riskreg.projects.results.checks import subject_of
from riskreg.trees.models import FaultTree
from tests.audit import building as b


@pytest.mark.parametrize(
    ("description", "title"),
    [
        ("", "No-flow"),
        ("Cooling is lost. The figures are estimates.", "Cooling is lost"),
        ("Pump No. Two stops at 2.5 bar\nSecond line", "Pump No. Two stops at 2.5 bar"),
        ("word " * 40, "word " * 17 + "word…"),
    ],
)
def test_a_trees_title_is_the_first_sentence_of_its_description(description, title):
    tree = FaultTree(name="No-flow", label=description)
    assert (tree.heading, str(tree)) == (title, "No-flow")


def test_top_results_show_titles_and_times_and_keep_names_and_keys(plant):
    b.edit(plant.tree, label="The reactor is not cooled.")
    analysed = [(a, record, a.current(record)) for a, record in subjects(plant.project)]
    results = {result.kind: result for result in capture.results_of(analysed)}
    tree, pump = results["fault-tree"], results["failure-model"]
    text = render_text([present.result_table([tree])], 200)
    assert "The reactor is not cooled" in text and "Top probability at 1,000 h" in text
    assert (tree.name, tree.headlines[0].key) == ("No cooling", "top-probability")
    assert {h.key: h.label for h in pump.headlines}["reliability"] == "Reliability R(8,760 h)"


def test_a_finding_shows_a_trees_description_beside_its_name(plant):
    b.edit(plant.tree, label="The reactor is not cooled.")
    assert subject_of(plant.tree).shown == "No cooling (The reactor is not cooled)"
    assert subject_of(plant.pump).shown == "Pump"


def moved(old, new):
    def content(release, label, value):
        result = Result(
            "k", "u", "T", "current", "", None, "", [Headline(label, value, "auto", "r")]
        )
        return Content({}, {}, [result], [], None, release)

    (found,) = top_results(content("1", *old), content("2", *new))
    return found


def test_a_comparison_names_both_times_when_the_mission_has_changed():
    old, new = (Message("Reliability R(%(time)s h)", time=time) for time in ("100", "500"))
    text = render_text([present._moved_table(None, [moved((old, 0.9), (new, 0.5))])], 200)
    assert "R(100 h) → Reliability R(500 h)" in text


@pytest.mark.parametrize(("now", "differs"), [("0.01234", False), ("0.01230", True)])
def test_bounds_that_another_release_rounded_otherwise_have_not_moved(now, differs):
    old, new = "0.0123456 to 0.0234567 (bounds)", f"{now} to 0.02346 (bounds)"
    assert moved(("P", old), ("P", new)).differs == differs


def test_a_figure_just_past_an_occurrence_limit_is_not_printed_as_the_limit(plant):
    limit = plant.sheet.occurrence_scale.levels.get(value=5).probability
    hazard = matrix.hazards(plant.project, no_progress)[-1]._replace(
        severity=plant.harm.severity, answer=Answer(limit * 1.00001)
    )
    assert limit == 0.002 and "0.00200002" in render_text(matrix.matrix_blocks([hazard]), 200)


def test_rounding_error_does_not_earn_a_better_sil_band():
    assert [sil_band(pfd) for pfd in (1e-3, 1e-3 * (1 - 1e-15), 0.99999e-3)] == [2, 2, 3]


def test_a_typed_parameter_is_shown_whole_and_a_computed_one_to_four_digits():
    values = 1.2345e-6, 26298.0, 26013.71, 1 / 120_000, 1 / 1e-5, 0.99954123
    texts = ["1.2345e-6", "26,298", "26,010", "8.333e-6", "100,000", "0.9995412"]
    assert list(map(short, values)) == texts
