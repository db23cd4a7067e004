from datetime import date

import pytest

from riskreg.fmea.filters import SORTABLE, RowFilter
from riskreg.fmea.models import Action, CauseEffect, Effect
from riskreg.fmea.present.legend import Legend
from riskreg.fmea.rows import rows_of


def found(worksheet, **query):
    chosen = RowFilter(Legend(worksheet), query)
    assert not chosen.errors
    return " ".join(row.cause.split()[0] for row in rows_of(chosen.scores()))


def test_filters_and_search(worksheet, filled):
    seal, belt = filled["Seal jams"], filled["Belt breaks"]
    Action.objects.create(cause=seal, owner="Planner", due_on=date(2001, 1, 1), occurrence_after=2)
    Action.objects.create(cause=belt, status="done", due_on=date(2001, 1, 1))
    cases = [
        ({}, "Seal Șaibă Motor Belt"),
        ({"q": "pump release"}, "Seal Motor"),
        ({"q": "șaibă"}, "Șaibă"),
        ({"q": "planner"}, "Seal"),
        ({"q": "%"}, ""),
        ({"item": belt.mode.function.component_id}, "Belt"),
        ({"level": 3}, "Seal"),
        ({"action_priority": "M"}, "Șaibă"),
        ({"show": "unrated"}, "Belt"),
        ({"show": "needs_action"}, "Seal"),
        ({"show": "unplanned"}, ""),
        ({"show": "overdue"}, "Seal"),
        ({"cell": "9-2"}, "Motor"),
        ({"cell_after": "9-2"}, "Seal Motor"),
        ({"cell_after": "9-6"}, ""),
        ({"rows": f"{belt.pk},{seal.pk}"}, "Seal Belt"),
    ]
    assert [(query, found(worksheet, **query)) for query, _rows in cases] == cases


def test_an_effect_finds_only_the_rows_that_lead_to_it(worksheet, mode, filled):
    CauseEffect.objects.create(cause=filled["Seal jams"], effect=mode.effects.get())
    Effect.objects.create(mode=mode, end="Fire")
    assert found(worksheet, q="fire") == "Motor"


def test_unknown_values_sort_last_both_ways(worksheet, filled):
    assert found(worksheet, sort="rpn") == "Motor Șaibă Seal Belt"
    assert found(worksheet, sort="-rpn") == "Seal Șaibă Motor Belt"
    assert found(worksheet, sort="action_priority") == "Motor Șaibă Seal Belt"
    assert found(worksheet, sort="item") == "Belt Seal Motor Șaibă"
    assert {len(found(worksheet, sort=name).split()) for name in SORTABLE} == {4}


@pytest.mark.parametrize("query", [{"cell": "9"}, {"rows": "1;2"}, {"item": "9" * 30}, {"q": "\0"}])
def test_a_bad_filter_is_named(worksheet, query):
    assert list(RowFilter(Legend(worksheet), query).errors) == list(query)
