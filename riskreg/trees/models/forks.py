"""Rules across the branches of an event tree: the order of its forks, and their sums.

Only an edit that makes things worse is refused, so that a tree stored with a fault can be fixed.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from riskreg.engine.trees.model import notation
from riskreg.errors import InputError
from riskreg.trees.models.base import given

ROUNDING = 1e-9


def _steps(branches: Iterable[Any]) -> set[tuple[int, int]]:
    """Pairs of functional events, by id, that some path meets one after the other."""
    rows = {row.pk or 0: row for row in branches}  # one may be new, with no id yet
    forks_on = {row.parent_id: row.functional_event_id for row in rows.values() if row.parent_id}
    pairs = set()
    for row in rows.values():
        end, passed = row, set()
        while end.continues_id in rows and end.continues_id not in passed:
            passed.add(end.continues_id)
            end = rows[end.continues_id]
        if row.functional_event_id and end.pk in forks_on:
            pairs.add((row.functional_event_id, forks_on[end.pk]))
    return pairs


def _backwards(columns: Sequence[Any], branches: Iterable[Any]) -> set[tuple[int, int]]:
    place = {column.pk: index for index, column in enumerate(columns)}
    known = (pair for pair in _steps(branches) if place.keys() >= set(pair))
    return {(first, then) for first, then in known if place[first] >= place[then]}


def _refuse_order(columns: Sequence[Any], pairs: set[tuple[int, int]], field: str) -> None:
    if pairs:
        names = {column.pk: column.name for column in columns}
        first, then = min(pairs)
        message = _(
            "A path forks on both of these: “%(first)s” and then “%(then)s”. "
            "The columns must be in the order of the paths."
        ) % {"first": names[first], "then": names[then]}
        raise ValidationError({field: message} if field else message)


def check_order(tree: Any, moved: Iterable[Any], field: str = "") -> None:
    """`moved` are some of the tree's functional events, each with its new `order`."""
    stored, branches = list(tree.functional_events.all()), list(tree.branches.all())
    orders = {column.pk: column.order for column in moved}
    wanted = sorted(stored, key=lambda column: (orders.get(column.pk, column.order), column.pk))
    _refuse_order(stored, _backwards(wanted, branches) - _backwards(stored, branches), field)


def check_path(branch: Any) -> None:
    columns, stored = list(branch.tree.functional_events.all()), list(branch.tree.branches.all())
    wanted = [*(row for row in stored if row.pk != branch.pk), branch]
    new = _backwards(columns, wanted) - _backwards(columns, stored)
    _refuse_order(columns, new, "functional_event")


def _number(row: Any) -> float | None:
    try:
        value = notation.from_text(row.formula) if row.formula else None
    except InputError:
        return None
    return value.value if value and value.op == "float" else row.probability


def numbers_of(fork: Sequence[Any], column: Any) -> list[float | None]:
    """Of each branch that is given a value; None where that is not a plain number."""
    valued = [row for row in fork if row.share == "given"]
    blank = [row for row in valued if not given(row, "probability", "event_id", "formula")]
    return [_number(column if len(blank) == 1 and row is blank[0] else row) for row in valued]


def _total(fork: Sequence[Any], column: Any) -> float:
    return math.fsum(filter(None, numbers_of(fork, column)))


def fork_name(branch: Any) -> str:
    """Many forks are on one functional event, so each is named by the way to it too."""
    steps: list[str] = []
    above = branch.parent
    while above:
        steps += [str(above)] if above.parent_id or above.name or not steps else []
        above = above.parent
    facts = {"name": branch.functional_event, "path": " → ".join(reversed(steps))}
    return _("“%(name)s” after “%(path)s”") % facts


def _refuse_sum(branch: Any, total: float, before: float, field: str) -> None:
    if total > max(1.0, before) + ROUNDING:
        message = _(
            "The branches of the fork on %(fork)s would add up to %(total)s, which is over 1. "
            "Lower another branch first, or let one take what the others leave."
        )
        facts = {"fork": fork_name(branch), "total": f"{total:.10g}"}
        raise ValidationError({field: message % facts})


def check_sum(branch: Any) -> None:
    stored, column = list(branch.parent.children.all()), branch.functional_event
    wanted = [*(row for row in stored if row.pk != branch.pk), branch]
    field = "formula" if branch.formula else "probability"
    _refuse_sum(branch, _total(wanted, column), _total(stored, column), field)


def check_column(column: Any) -> None:
    """Its place and its value reach every fork on it."""
    if not (stored := column.stored()):
        return
    # A page that moves several columns at once checks them together.
    if column.order != stored.order and not getattr(column, "moves_with_others", False):
        check_order(stored.tree, [column], "order")
    forks = defaultdict(list)
    for row in stored.branches.all():
        forks[row.parent_id].append(row)
    field = "formula" if column.formula else "probability"
    for fork in forks.values():
        _refuse_sum(fork[0], _total(fork, column), _total(fork, stored), field)
