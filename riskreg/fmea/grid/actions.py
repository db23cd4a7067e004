"""The action cells of a row. A row may have several actions, or none until one is typed."""

from collections.abc import Sequence
from copy import copy
from itertools import zip_longest

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from riskreg.errors import InputError
from riskreg.fmea.copying import copy_of
from riskreg.fmea.grid import values
from riskreg.fmea.grid.columns import ACTION_FIELDS, ACTION_TEXTS
from riskreg.fmea.grid.draft import RowDraft, Writes
from riskreg.fmea.models import Action
from riskreg.fmea.present.legend import Legend
from riskreg.fmea.scoring import RATINGS_AFTER

_CONTENT = (
    *(field for field in ACTION_FIELDS.values() if field != "status"),
    *RATINGS_AFTER,
    *("assignee_id", "cost", "rate_remaining", "effect_probability_after"),
)
_ALIGNED = ("owner", "assignee_id", "status", "completed_on")


def edit_actions(line: RowDraft, column: str, text: str, writes: Writes) -> None:
    field = ACTION_FIELDS[column]
    present = [getattr(action, field) for action in line.actions]
    texts = values.in_step(text, present, to_all=column not in ACTION_TEXTS)
    found = [values.read(column, each) for each in texts]
    line.actions += [Action() for _missing in found[len(present) :]]
    for action, value in zip(line.actions, found, strict=True):
        writes.set(action, **{field: value})
        if column == "owner" and not value:  # the cell showed the member, where no owner was named
            writes.set(action, assignee_id=None)


def align(line: RowDraft, before: Sequence[Action], writes: Writes) -> None:
    """Lets the assigned member follow the owner, and the status and the date each other."""
    status_given = bool(line.cells.get("status")) or "status" in (line.typed or ())
    refusal = ""
    for action, earlier in zip_longest(line.actions, before):
        old, aligned = copy(earlier or Action()), copy(action)
        if line.is_entered and status_given:
            old.status = ""  # so that Open counts as said
        elif line.is_entered and aligned.taken:
            aligned.status = Action.Status.DONE  # as in an imported file
        aligned.align_owner(old)
        try:
            # A new row may record work that was done long ago.
            aligned.align_completion(old, dated_today=bool(earlier) and not line.is_entered)
        except ValidationError as error:
            refusal = error.messages[0]
            aligned.completed_on = old.completed_on if old.status in Action.PENDING else None
        writes.set(action, **{name: getattr(aligned, name) for name in _ALIGNED})
    if refusal:
        raise InputError(refusal)


def ratings_left_by_cancelling(line: RowDraft, before: Sequence[Action]) -> list[str]:
    """A note, if an action that gave no rating was cancelled while another's still count."""
    cancelled = any(
        action.status == Action.Status.CANCELLED != old.status and not _rates(action)
        for action, old in zip(line.actions, before, strict=False)
    )
    if not (cancelled and any(_rates(a) for a in line.actions if a.status != "cancelled")):
        return []
    return [_("The ratings after actions are another action's, and still count. Check them.")]


def _rates(action: Action) -> bool:
    return any(getattr(action, name) for name in RATINGS_AFTER)


def edit_ratings(legend: Legend, line: RowDraft, column: str, text: str, writes: Writes) -> None:
    """Numbered lines rate each action. A plain rating changes the action that decides it now."""
    if len(line.actions) > 1 and (parts := values.numbered_parts(text)):
        if max(parts) >= len(line.actions):
            raise InputError(_("This row has no action %(number)s.") % {"number": max(parts) + 1})
        found = [values.rating(legend, column, parts.get(n, "")) for n in range(len(line.actions))]
        for action, rating in zip(line.actions, found, strict=True):
            writes.set(action, **{column: rating})
    else:
        rate_after(line, column, values.rating(legend, column, text), writes)


def rate_after(line: RowDraft, column: str, value: int | None, writes: Writes) -> None:
    """The last action to give a rating decides it, so that is the one changed."""
    live = [action for action in line.actions if action.status != Action.Status.CANCELLED]
    if value is None:
        for action in live:
            writes.set(action, **{column: None})
        return
    if not live:
        live = [Action()]
        line.actions += live
    giving = [action for action in live if getattr(action, column) is not None]
    writes.set((giving or live)[-1], **{column: value})


def duplicate(action: Action) -> Action:
    """Without the figures that the grid does not show, and that would then count twice."""
    copy: Action = copy_of(action)
    copy.rate_remaining = copy.cost = None
    return copy


def is_empty(action: Action, status_typed: bool) -> bool:
    nothing = all(getattr(action, name) in ("", None) for name in _CONTENT)
    return nothing and not status_typed
