"""Two writers at once on PostgreSQL. The first pauses at each lock, to let the second get ahead."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from riskreg.fmea.models import Action, Cause
from riskreg.projects.records.guard import Conflict
from tests.fmea.grid.client import Grid
from tests.fmea.oracle import expected_scores, stored_scores

pytestmark = [
    pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has one writer at a time"),
    pytest.mark.django_db(transaction=True),
]


def together(first, second):
    """Starts `second` once `first` holds a row. A deadlock raises."""
    holding = threading.Event()

    def pause(execute, sql, *rest):
        result = execute(sql, *rest)
        if "FOR UPDATE" in sql and not holding.is_set():
            holding.set()
            time.sleep(1)
        return result

    def run(work, *wrappers):
        connection.execute_wrappers.extend(wrappers)
        try:
            return work()
        except Conflict:
            return None
        finally:
            holding.set()
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        ahead = pool.submit(run, first, pause)
        holding.wait()
        behind = pool.submit(run, second)
        ahead.result(), behind.result()
    assert stored_scores() == expected_scores()


def saving(record, **values):
    vars(record).update(values)
    return record.save


@pytest.fixture
def grid(worksheet, filled, client_as):
    return Grid(client_as("editor"), worksheet)


def typing(grid, index, **cells):
    row = grid.at(index, **cells) | {"seen": None}
    return lambda: grid.send(rows=[row])


def test_two_causes_of_one_mode(grid, filled):
    together(typing(grid, 0, occurrence="3"), saving(filled["Motor burns"], occurrence=9))
    assert [cause.score.rpn for cause in Cause.objects.all()[:2]] == [9 * 3 * 7, 9 * 9 * 2]


def test_a_cause_and_the_move_of_its_row(grid, filled):
    together(saving(filled["Seal jams"], occurrence=3), typing(grid, 0, failure_mode="Leak"))
    assert grid.table("failure_mode", "occurrence")[0] == ("Leak", "3")


def test_an_effect_and_its_cell(grid, mode):
    together(saving(mode.effects.get(), severity=4), typing(grid, 0, severity="5"))
    assert grid.table("severity")[:2] == [("5",), ("4",)]


def test_an_action_and_its_cell(grid, filled):
    action = Action.objects.create(cause=filled["Seal jams"], description="Flush")
    together(saving(action, occurrence_after=2), typing(grid, 0, owner="Planner"))
    assert grid.table("owner", "occurrence_after")[0] == ("Planner", "2")


def test_a_threshold_and_a_cell(grid, worksheet):
    together(saving(worksheet, rpn_threshold=50), typing(grid, 1, detection="3"))
    assert Cause.objects.get(description="Motor burns").score.needs_action


def test_a_deletion_and_the_move_of_its_row(grid, filled):
    row = grid.at(0, failure_mode="Leak")
    together(filled["Seal jams"].delete, lambda: grid.send(rows=[row]))
    assert Cause.objects.count() == 3
