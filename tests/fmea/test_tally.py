"""The database's counts, against counting the rows one by one."""

import random
from collections import Counter

import pytest

from riskreg.documents.html import render_html
from riskreg.fmea.drawing import matrix_blocks, pareto_blocks
from riskreg.fmea.models import Action, Cause, CauseEffect, Effect
from riskreg.fmea.present.legend import Legend
from riskreg.fmea.tally import pareto, tally
from riskreg.projects.records.bulk import create_rows
from riskreg.projects.records.changes import change


@pytest.fixture
def ratings(project, mode):
    """(S, O, D, O after) of 200 rows, some of them unrated."""
    draw = random.Random(1).choice
    values = [None, *range(1, 11)]
    rows = [(draw(values), draw(values), draw(values), draw([None, None, 2])) for _ in range(200)]
    with change():
        effects = create_rows(
            Effect, project, ["mode_id", "severity"], [(mode.pk, r[0]) for r in rows]
        )
        names = ["mode_id", "position", "occurrence", "detection"]
        causes = create_rows(
            Cause, project, names, [(mode.pk, i, *r[1:3]) for i, r in enumerate(rows)]
        )
        links = list(zip(causes, effects, strict=True))
        create_rows(CauseEffect, project, ["cause_id", "effect_id"], links)
        actions = [(pk, r[3]) for pk, r in zip(causes, rows, strict=True) if r[3]]
        create_rows(Action, project, ["cause_id", "occurrence_after"], actions)
    return rows


def test_matrix_counts_keep_unrated_rows_apart(worksheet, ratings):
    counted = tally(Legend(worksheet))
    before = [(s, o) for s, o, _d, _after in ratings]
    after = [(s, later or o) for s, o, _d, later in ratings]
    for spread, pairs in ((counted.before, before), (counted.after, after)):
        cells = {(cell.severity, cell.occurrence): cell.rows for cell in spread.cells}
        assert cells == Counter(pair for pair in pairs if None not in pair)
        assert spread.off_matrix == sum(None in pair for pair in pairs) > 0
        assert sum(level.rows for level in spread.levels) == 200 - spread.off_matrix
    assert counted.before.unrated == sum(None in row[:3] for row in ratings)
    assert sum(counted.before.action_priorities.values()) == 200 - counted.before.unrated
    assert counted.rerated == sum(row[3] is not None for row in ratings)


def test_pareto_holds_the_largest_rpns_and_the_sum_of_all(worksheet, ratings):
    rpns = sorted((s * o * d for s, o, d, _after in ratings if s and o and d), reverse=True)
    found = pareto(Legend(worksheet))
    assert ([row.value for row in found.rows], found.total) == (rpns[:15], sum(rpns))


def test_figures_link_to_their_rows(worksheet, ratings):
    legend = Legend(worksheet)
    html = render_html(matrix_blocks(legend, tally(legend)) + pareto_blocks(legend, pareto(legend)))
    severity, occurrence = next(row[:2] for row in ratings if None not in row[:2])
    assert f"?cell={severity}-{occurrence}#" in html
    assert "unrated rows are not on the matrix" in html
    assert "?rows=" in html
