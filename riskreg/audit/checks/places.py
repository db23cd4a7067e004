"""Where a finding about a worksheet is put right: a cell of the grid, or else the record's form."""

from typing import Any

from riskreg.fmea.models import Action, Cause, Effect, FailureMode, Worksheet
from riskreg.fmea.scoring import Ratings

COLUMNS = {
    "high-risk-without-action": "action",
    "occurrence-contradicts-rate": "occurrence",
    "detection-contradicts-study": "detection",
    "detection-without-control": "detection_control",
    "effect-severities-differ": "severity",
    "row-below-worst-effect": "severity",
    "overdue-action": "due_on",
    "rerated-before-done": "status",
    "mode-ratios": "ratio",
}


def place_of(record: Any, check: str) -> str:
    """Empty where the record's usual page serves."""
    column = COLUMNS.get(check)
    if check == "unrated-row" and isinstance(record, Cause):
        column = next((k for k in Ratings._fields if getattr(record.score, k) is None), None)
    if isinstance(record, FailureMode):
        worksheet: Any = record.find_worksheet()
        has_no_cell = column == "ratio" and worksheet.kind != Worksheet.Kind.FMECA
        # The form of a mode offers to draft its fault tree.
        if has_no_cell or check == "severe-mode-in-no-tree":
            return record.admin_url()
    if not column or not isinstance(record, Action | Cause | Effect | FailureMode):
        return ""
    url = _row_of(record) if isinstance(record, Effect) else record.get_absolute_url()
    return f"{url}&column={column}" if url else record.admin_url()


def _row_of(effect: Effect) -> str:
    """A row with this effect alone: one with several shows the severity of the worst."""
    every = set(effect.mode.effects.values_list("pk", flat=True))
    for cause in effect.mode.causes.prefetch_related("effect_links"):
        if ({link.effect_id for link in cause.effect_links.all()} or every) == {effect.pk}:
            return cause.get_absolute_url()
    return ""
