"""Rows as the grid shows them. A row's key is its cause's id, or minus the id of a bare mode."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from django.db.models import Count

from riskreg.documents.blocks import Cell
from riskreg.documents.colours import WHITE, ink_on
from riskreg.fmea.columns import EXTRA
from riskreg.fmea.grid.columns import IN_GRID
from riskreg.fmea.models import Action, Cause, CauseEffect
from riskreg.fmea.present.legend import Legend
from riskreg.fmea.report.form import as_text, numbered, statuses
from riskreg.fmea.rows import Row, causeless_rows, modes_without_cause, rows_by_id
from riskreg.fmea.scoring import RATINGS_AFTER
from riskreg.projects.records import clock
from riskreg.projects.records.history import batches


def read_rows(legend: Legend, keys: Iterable[int]) -> dict[int, Row]:
    """Those of the rows that exist in this worksheet."""
    found: dict[int, Row] = {}
    for batch in batches(dict.fromkeys(keys)):
        rows = rows_by_id([key for key in batch if key > 0])
        if bare := [-key for key in batch if key < 0]:
            rows += causeless_rows(modes_without_cause(legend.worksheet).filter(pk__in=bare))
        found |= {r.id or -r.mode_id: r for r in rows if r.worksheet_id == legend.worksheet.pk}
    return found


class CellTexts:
    def __init__(self, legend: Legend) -> None:
        self.legend, self.statuses = legend, statuses()

    def editable(self, row: Row) -> dict[str, str]:
        """The text of each cell that can be typed in, leaving out the empty ones."""
        cells = {
            key: numbered(map(as_text, column.values(row)))
            for key, column in IN_GRID.items()
            if not column.score
        }
        cells["item"] = self.legend.item(row)
        for kind in self.legend.scales:
            cells[kind] = self.rating(kind, getattr(row.before, kind))
        if row.actions:
            cells |= self._actions(row)
        cells |= {EXTRA + label: as_text(value) for label, value in row.extra.items()}
        return {key: text for key, text in cells.items() if text}

    def rating(self, key: str, value: int | None) -> str:
        return as_text(self.legend.marks.get(key.removesuffix("_after"), {}).get(value or 0, value))

    def _actions(self, row: Row) -> dict[str, str]:
        cells = {
            "owner": numbered(action.owner or action.assignee or "" for action in row.actions),
            "status": numbered(self.statuses[action.status] for action in row.actions),
        }
        live = [action for action in row.actions if action.status != Action.Status.CANCELLED]
        for key in RATINGS_AFTER:
            given = [value for action in live if (value := getattr(action, key))]
            cells[key] = self.rating(key, given[-1] if given else None)
        return cells


def shown_rows(legend: Legend, keys: Iterable[int], counted: bool = True) -> list[dict[str, Any]]:
    rows = read_rows(legend, keys)
    texts, today = CellTexts(legend), clock.today()
    counts = sharing(legend, list(rows.values())) if counted else None
    scores = [(name, legend.shown(name)) for name in legend.score_names[len(legend.scales) :]]
    shown = []
    for key, row in rows.items():
        cells, computed = texts.editable(row), {}
        for suffix, score in (("", row.before), ("_after", row.after)):
            for name, looks in scores:
                if (value := getattr(score, name)) is not None:
                    computed[name + suffix] = _look(looks.get(value) or Cell(value))
        # A rating that no action gives stays as it was: shown, but not the cell's own text.
        kept = {
            k: texts.rating(k, getattr(row.after, k.removesuffix("_after"))) for k in RATINGS_AFTER
        }
        effects = ",".join(str(effect.id) for effect in row.effects)
        item = row.component_id or f"f{row.function_id}"
        shown.append(
            {
                "key": key,
                "cells": cells,
                "computed": computed,
                "implied": {k: text for k, text in kept.items() if text and k not in cells},
                "groups": [item, row.function_id, row.mode_id, f"{row.mode_id}:{effects}"],
                "counts": counts and counts(row),
                "unplanned": row.lacks_action,
                "overdue": row.has_overdue_action(today),
            }
        )
    return shown


def _look(cell: Cell) -> dict[str, Any]:
    dark = bool(cell.colour) and ink_on(cell.colour) == WHITE
    return {"text": as_text(cell.value), "colour": cell.colour, "dark": dark}


def sharing(legend: Legend, rows: Sequence[Row]) -> Any:
    """A function that gives how many rows have a row's item, function, mode and effects."""

    def count(found: Any, path: str, ids: set[int | None]) -> Counter[int | None]:
        counts: Counter[int | None] = Counter()
        for batch in batches(ids - {None}):
            groups = found.filter(**{f"{path}__in": batch}).order_by().values_list(path)
            counts.update(dict(groups.annotate(rows=Count("*"))))
        return counts

    causes = Cause.objects.all()
    own = causes.filter(mode__function__worksheet=legend.worksheet)
    mode_ids: set[int | None] = {row.mode_id for row in rows}
    items = count(own, "mode__function__component", {row.component_id for row in rows})
    functions = count(causes, "mode__function", {row.function_id for row in rows})
    modes = count(causes, "mode", mode_ids)
    unlinked = count(causes.filter(effect_links=None), "mode", mode_ids)
    linked = count(CauseEffect.objects, "effect", {e.id for row in rows for e in row.effects})

    def of(row: Row) -> list[int]:
        function = functions[row.function_id]
        effect = unlinked[row.mode_id] + max((linked[e.id] for e in row.effects), default=0)
        return [items[row.component_id] or function, function, modes[row.mode_id], effect]

    return of
