"""Gives each column its role, from its label and the values under it, never from its position."""

import itertools
from collections import Counter

from riskreg.documents.tables import Broken, Cell, Sheet
from riskreg.documents.tables.numbers import is_blank
from riskreg.fmea.parsing.bare import without_unit_labels, without_units
from riskreg.fmea.parsing.headers import Header, readings_of
from riskreg.fmea.parsing.rating_groups import CHOSEN, Candidate, settle_ratings
from riskreg.fmea.parsing.ratings import FEWEST_RATINGS, kind_of, number_in
from riskreg.fmea.parsing.roles import (
    CONTROLS,
    EFFECTS,
    MODE_RATE,
    RATINGS,
    SHARED,
    Guess,
    Values,
    guess_role,
)
from riskreg.fmea.parsing.statuses import status_of
from riskreg.fmea.parsing.vocabulary import Meaning, meaning

_SAMPLE_ROWS = 300  # spread over the table; enough to tell what a column holds
_COLUMN_NUMBERS = [1, 2, 3, 4, 5]  # a first row that starts so numbers the columns
_EXPECTED_WEIGHT = 2  # of the kind of value that is expected, against stray help or legend cells
_NARROW_BLOCK = 2  # columns at most; such a block may be a list with its counts beside it
_STATUS_SHARE = 0.5  # of a column's texts, exceeded, must be statuses; or else they are actions
# Roles that a group label gives to each column under it, whatever that column is called.
_GROUP_ROLES = (*EFFECTS, *CONTROLS, "control", "action", "action_taken")


def assign_roles(
    sheet: Sheet, header: Header, under: list[int], chosen: dict[int, str]
) -> tuple[dict[int, str], list[int]]:
    """Each column's role, and the columns whose role was found only through the file's RPN.

    `chosen` holds the user's roles. `under` lists the table's rows.
    """
    rows = [sheet.rows[n] for n in under]
    sample = _sample(rows)
    columns = [_describe(n, header, sample, rows) for n in range(sheet.width)]
    for column in _side_columns(columns, header, sheet):
        column.role, column.letter = "ignore", ""
    for column in (column for column in columns if column.index in chosen):
        column.role, column.letter = chosen[column.index], ""
        column.strength, column.after = CHOSEN, False
    found = settle_ratings(columns)
    _settle_controls(columns)
    _find_item(columns, header)
    _drop_misleading(columns, header)
    _keep_strongest(columns)
    used = (c for c in columns if c.values != "empty" or c.role or _has_own_label(header, c.index))
    return {column.index: column.role or "extra" for column in used}, found


def _sample(rows: list[list[Cell]]) -> list[list[Cell]]:
    filled = [row for row in rows if row.count(None) < len(row) - 1]
    if filled and _counts_columns(filled[0]):
        del filled[0]
    # Rows of bare numbers, such as a risk matrix under the table, would mislead.
    step = max(1, len(filled) // _SAMPLE_ROWS)
    worded = [row for row in filled[::step] if any(c and number_in(c) is None for c in row)]
    return worded or filled[::step]


def _counts_columns(row: list[Cell]) -> bool:
    numbers = [number_in(cell) for cell in row if cell is not None]
    return numbers[: len(_COLUMN_NUMBERS)] == _COLUMN_NUMBERS


def _values(cells: list[Cell], expects_text: bool = False) -> Values:
    """`expects_text` is true under a label such as `Cause`."""
    # A formula that copies an empty cell shows 0.
    given = (c for c in cells if c not in (0, "0") and not (is_blank(c) or isinstance(c, Broken)))
    kinds = Counter(map(kind_of, given))
    kinds["text" if expects_text else "numbers"] *= _EXPECTED_WEIGHT
    return kinds.most_common(1)[0][0] if kinds.total() else "empty"


def _has_own_label(header: Header, index: int) -> bool:
    """False for the further columns under a label that is merged sideways."""
    return index in header.labels and index not in header.covered


def _describe(
    index: int, header: Header, sample: list[list[Cell]], rows: list[list[Cell]]
) -> Candidate:
    cells = without_units(header.labels.get(index, ()), [row[index] for row in sample])
    expects_text = meaning(header.labels.get(index, ("",))[-1]).has("mode", "cause")
    column = Candidate(index, cells, _values(cells, expects_text))
    if column.values == "empty":
        column.values = _values(
            [row[index] for row in rows if row[index] is not None][:_SAMPLE_ROWS]
        )
    if column.values == "empty" and not _has_own_label(header, index):
        return column
    path = without_unit_labels(header.labels.get(index, ()))
    beside = (header.labels.get(n, ())[:-1] for n in (index - 1, index + 1))
    in_group = len(path) > 1 and path[:-1] in beside and not meaning(path[-1]).plain
    for depth, (label, group) in enumerate(readings_of(path)):
        column.after |= not label.has("before") and (label.has("after") or group.has("after"))
        guess = guess_role(label, group, column.values)
        if label.letter and not guess.role:
            column.letter = label.letter
            break
        if guess.role or (label.plain and _names_something(label)):
            if guess.role == "severity" and column.values == "grades" and not label.has("severity"):
                column.otherwise = "effect"
            if not (depth and in_group) or guess.role in _GROUP_ROLES:
                column.role, column.strength = _under_group(guess) if depth else guess
            break
    return column


def _names_something(label: Meaning) -> bool:
    """False for labels such as `Rating` or `Before`, which only qualify the label above."""
    return bool(set(label.ideas) - {"score", "before", "after", "number", "system", "end"})


def _under_group(guess: Guess) -> Guess:
    return Guess(guess.role, max(0, guess.strength - 1))


def _side_columns(columns: list[Candidate], header: Header, sheet: Sheet) -> list[Candidate]:
    """Columns beside the table: those past its last label, and blocks past an empty column."""
    last = max(header.labels, default=len(columns))
    side = [c for c in columns[last + 1 :] if c.values != "empty"]

    def is_gap(column: Candidate) -> bool:
        unused = column.index not in header.labels and column.values == "empty"
        return unused and column.index not in sheet.hidden_columns

    blocks = [list(b) for gap, b in itertools.groupby(columns[: last + 1], is_gap) if not gap]
    main = max(blocks, key=lambda block: len({c.role or c.letter for c in block}), default=[])
    rated = sum(bool(column.role in RATINGS or column.letter) for column in main)
    known = {"", *(column.role for column in main), *RATINGS[:rated]}
    for block in (block for block in blocks if block is not main and rated >= FEWEST_RATINGS):
        adds = any(c.after or c.role == "rpn" or c.role not in known for c in block)
        # Figures with no label over them, such as counts beside a list, are not in the form.
        adds &= all(
            c.index in header.labels or c.values != "numbers" for c in _with_tail(block, side)
        )
        is_twin = all(any(c.role == "failure_mode" for c in each) for each in (main, block))
        if is_twin or not (adds or _is_rating_group(block)):
            side += block
    return side


def _with_tail(block: list[Candidate], tail: list[Candidate]) -> list[Candidate]:
    """A short block, with the unlabelled column that touches it."""
    touching = (column for column in tail if column.index == block[-1].index + 1)
    return [*block, *touching] if len(block) <= _NARROW_BLOCK else []


def _is_rating_group(block: list[Candidate]) -> bool:
    """A second group of ratings stands side by side; a legend has its criteria between."""
    is_rating = [bool(column.role in RATINGS or column.letter) for column in block]
    return sum(is_rating) >= FEWEST_RATINGS and all(column.values != "text" for column in block)


def _settle_controls(columns: list[Candidate]) -> None:
    roles = {column.role for column in columns}
    edge = min((c.index for c in columns if c.role in ("rpn", "action_priority")), default=None)
    for column in columns:
        if column.role == "control":
            detects = "detection" in roles and "detection_control" not in roles
            column.role = CONTROLS[detects]
        elif column.role in CONTROLS and column.strength < CHOSEN and edge is not None:
            # The German form names its current and its planned measures alike.
            earlier = any(c.role == column.role and c.index < edge for c in columns)
            planned = "action" not in roles and any(
                c.role == "owner" and c.index > column.index for c in columns
            )
            if column.index > edge and (earlier or (planned and column.role == CONTROLS[0])):
                column.role = "action"


def _find_item(columns: list[Candidate], header: Header) -> None:
    """With no other item column, one labelled `Function / Component` is it."""
    if any(column.role == "item" and column.strength for column in columns):
        return
    for column in (c for c in columns if c.role == "function" and c.strength < CHOSEN):
        if meaning(header.labels[column.index][-1]).has("item"):
            column.role = "item"
            return


def _drop_misleading(columns: list[Candidate], header: Header) -> None:
    """Takes away roles under which a column's values would be lost, or counted twice."""
    roles = {column.role for column in columns}
    for column in (c for c in columns if c.role and c.strength < CHOSEN):
        if column.role in ("rpn", "rpn_after") and column.values == "numbers":
            rated = roles.intersection(role + column.role[3:] for role in RATINGS)
            column.role = column.role if rated else ""
        elif (column.role, column.strength) == ("failure_rate", MODE_RATE):
            column.role = "" if "mode_ratio" in roles else column.role  # it holds α already
        elif column.role == "status" and meaning(header.labels[column.index][-1]).has("action"):
            known = [bool(status_of(c)) for c in column.cells if isinstance(c, str)]
            if "action" not in roles and known and sum(known) <= _STATUS_SHARE * len(known):
                column.role = "action"  # as under "Mitigation / status"


def _keep_strongest(columns: list[Candidate]) -> None:
    for role in {column.role for column in columns} - SHARED - {""}:
        rivals = [column for column in columns if column.role == role]
        rivals.sort(key=lambda c: (c.strength < CHOSEN, c.values == "empty", -c.strength, c.index))
        for column in rivals[1:]:
            column.role = ""
