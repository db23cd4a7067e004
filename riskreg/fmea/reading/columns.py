"""Gives each column its role, from its label and the values under it, never from its position."""

import itertools
import math
from collections import Counter
from dataclasses import dataclass

from riskreg.documents.tables import Broken, Cell, Sheet
from riskreg.fmea.reading.headers import Header, readings_of
from riskreg.fmea.reading.ratings import is_blank, kind_of, number_in
from riskreg.fmea.reading.roles import (
    CONTROLS,
    EFFECTS,
    RATINGS,
    SCORES,
    SHARED,
    Guess,
    Values,
    guess_role,
)
from riskreg.fmea.reading.vocabulary import Meaning, meaning

_SAMPLE_ROWS = 300
# Roles that a group label gives to each column under it, whatever that column is called.
_GROUP_ROLES = (*EFFECTS, *CONTROLS, "control", "action", "action_taken")
# The letters for severity, occurrence and detection that go together, the commonest first.
_LETTER_SETS = ("sod", "gfd", "bae", "god", "spd", "sld", "gpd", "sfd", "gfn", "gad", "zpw", "zrw")
_LETTER_SETS += ("cld", "ipd", "ild", "cpd", "cfd", "zwd")


@dataclass
class _Column:
    index: int
    cells: list[Cell]
    values: Values
    role: str = ""
    strength: int = 0
    letter: str = ""
    after: bool = False  # its label, or the label over it, says "after actions"


def assign_roles(
    sheet: Sheet, header: Header, under: list[int], chosen: dict[int, str]
) -> tuple[dict[int, str], list[int]]:
    """Each column's role, and the columns whose role only the file's RPN revealed.

    `chosen` holds the user's roles. `under` lists the table's rows.
    """
    rows = [sheet.rows[n] for n in under]
    sample = _sample(rows)
    columns = [_describe(n, header, sample, rows) for n in range(sheet.width)]
    for column in _side_columns(columns, header, sheet):
        column.role, column.letter = "ignore", ""
    for column in (column for column in columns if column.index in chosen):
        column.role, column.letter = chosen[column.index], ""
        column.strength, column.after = 9, False
    _read_letters(columns)
    _mark_ratings_past_actions(columns)
    _split_before_and_after(columns)
    found = _find_by_product(columns)
    _drop_other_products(columns)
    _settle_controls(columns)
    _find_item(columns, header)
    _keep_strongest(columns)
    used = (c for c in columns if c.values != "empty" or c.role or _has_own_label(header, c.index))
    return {column.index: column.role or "extra" for column in used}, found


def _sample(rows: list[list[Cell]]) -> list[list[Cell]]:
    filled = [row for row in rows if row.count(None) < len(row) - 1]
    return filled[:: max(1, len(filled) // _SAMPLE_ROWS)]


def _values(cells: list[Cell]) -> Values:
    kinds = Counter(kind_of(c) for c in cells if not is_blank(c) and not isinstance(c, Broken))
    # A column of ratings may have a legend or help text in it; one of sentences has few numbers.
    kinds["numbers"] *= 2
    return kinds.most_common(1)[0][0] if kinds.total() else "empty"


def _has_own_label(header: Header, index: int) -> bool:
    """False for the further columns under a label that is merged sideways."""
    return index in header.labels and index not in header.covered


def _describe(
    index: int, header: Header, sample: list[list[Cell]], rows: list[list[Cell]]
) -> _Column:
    cells = [row[index] for row in sample]
    column = _Column(index, cells, _values(cells))
    if column.values == "empty":
        column.values = _values(
            [row[index] for row in rows if row[index] is not None][:_SAMPLE_ROWS]
        )
    if column.values == "empty" and not _has_own_label(header, index):
        return column
    path = header.labels.get(index, ())
    beside = (header.labels.get(n, ())[:-1] for n in (index - 1, index + 1))
    in_group = len(path) > 1 and path[:-1] in beside and not meaning(path[-1]).plain
    for depth, (label, group) in enumerate(readings_of(path)):
        column.after |= not label.has("before") and (label.has("after") or group.has("after"))
        guess = guess_role(label, group, column.values)
        if label.letter and not guess.role:
            column.letter = label.letter
            break
        if guess.role or (label.plain and _names_something(label)):
            if not (depth and in_group) or guess.role in _GROUP_ROLES:
                column.role, column.strength = _under_group(guess) if depth else guess
            break
    return column


def _names_something(label: Meaning) -> bool:
    """False for labels such as `Rating` or `Before`, which only qualify the label above."""
    return bool(set(label.ideas) - {"score", "before", "after", "number", "system", "end"})


def _under_group(guess: Guess) -> Guess:
    return Guess(guess.role, max(0, guess.strength - 1))


def _side_columns(columns: list[_Column], header: Header, sheet: Sheet) -> list[_Column]:
    """Columns beside the table: those past its last label, and blocks past an empty column."""
    last = max(header.labels, default=len(columns))
    side = [c for c in columns[last + 1 :] if c.values != "empty"]

    def is_gap(column: _Column) -> bool:
        unused = column.index not in header.labels and column.values == "empty"
        return unused and column.index not in sheet.hidden_columns

    blocks = [list(b) for gap, b in itertools.groupby(columns[: last + 1], is_gap) if not gap]
    main = max(blocks, key=lambda block: len({c.role or c.letter for c in block}), default=[])
    rated = sum(bool(column.role in RATINGS or column.letter) for column in main)
    known = {"", *(column.role for column in main), *RATINGS[:rated]}
    for block in (block for block in blocks if block is not main and rated >= 2):
        adds = any(c.after or c.role == "rpn" or c.role not in known for c in block)
        if not adds and not _is_rating_group(block):
            side += block
    return side


def _is_rating_group(block: list[_Column]) -> bool:
    """A second group of ratings stands side by side; a legend has its criteria between."""
    is_rating = [bool(column.role in RATINGS or column.letter) for column in block]
    return sum(is_rating) >= 2 and all(column.values != "text" for column in block)


def _read_letters(columns: list[_Column]) -> None:
    letters = {column.letter for column in columns}
    named = {column.role for column in columns}

    def fit(letter_set: str) -> tuple[int, int]:
        pairs = list(zip(letter_set, RATINGS, strict=True))
        covered = sum(letter in letters or role in named for letter, role in pairs)
        return covered, sum(letter in letters - {"c", "r"} for letter in letter_set)

    best = max(_LETTER_SETS, key=fit)
    roles = {"c": "rpn", "r": "rpn", "t": "operating_time" if "failure_rate" in named else ""}
    if fit(best)[0] >= 2 or best == "sod":
        pairs = zip(best, RATINGS, strict=True)
        roles |= {
            letter: role for letter, role in pairs if letter not in roles or role not in named
        }
    for column in (column for column in columns if column.letter):
        column.role = roles.get(column.letter, "")
        column.strength = 3 if column.values == "numbers" and column.role != "rpn" else 1


def _agreement(factors: tuple[_Column, ...], product: _Column) -> float:
    """The share of complete rows in which the product column equals the factors' product."""
    rows = zip(*(map(number_in, column.cells) for column in (product, *factors)), strict=True)
    complete = [[n for n in row if n] for row in rows if all(row)]
    return sum(row[0] == math.prod(row[1:]) for row in complete) / max(1, len(complete))


def _mark_ratings_past_actions(columns: list[_Column]) -> None:
    """A rating that comes again beyond an action column is the rating after that action."""
    seen: set[str] = set()
    earlier: set[str] = set()
    for column in columns:
        if column.role in ("action", "action_taken"):
            earlier = set(seen)
        elif column.role in RATINGS and column.strength < 9:
            column.after |= column.role in earlier
            # Text under "Detection" and the like is no rating that could be repeated.
            seen.update([column.role] if column.values != "text" or column.letter else ())


def _split_before_and_after(columns: list[_Column]) -> None:
    """Choose the first group of ratings. A repeat of it further right is after actions."""
    wanting = {role: [c for c in columns if c.role == role] for role in SCORES}
    first = _first_ratings(wanting)
    edge = max((column.index for column in first), default=-1)
    for role in ("rpn", "action_priority"):
        before = [c for c in wanting[role] if not c.after]
        later = [c.index for r in RATINGS for c in wanting[r] if c.index > edge]
        near = [c for c in before if c.index < min(later, default=len(columns))] or before
        first += sorted(near, key=lambda c: (-c.strength, -_agreement(tuple(first[:3]), c)))[:1]
    rest = [c for role in SCORES for c in wanting[role] if not any(c is f for f in first)]
    repeated = {c.role for c in rest if c.index > edge and c.role in RATINGS}
    dividers = [c.index for c in columns if c.role in ("action", "action_taken")]
    for column in rest:
        follows = len(repeated) > 1 or any(edge < n < column.index for n in dividers)
        is_after = column.index > edge and (column.after or follows)
        column.role = f"{column.role}_after" if is_after else ""
        column.strength += column.after


def _first_ratings(wanting: dict[str, list[_Column]]) -> list[_Column]:
    """Of several columns for one rating, those that the file's own first RPN is made of."""
    choices = []
    for role in RATINGS:
        found = [c for c in wanting[role] if c.strength == 9]
        found = found or [c for c in wanting[role] if not c.after]
        if not any(not c.after for other in RATINGS for c in wanting[other]):
            found = wanting[role]
        # An empty first group stays first, however full the second is.
        found = sorted(found, key=lambda c: c.values == "text")
        choices += [found[:4]] if found else []
    products = sorted((c for c in wanting["rpn"] if not c.after), key=lambda c: -c.strength)
    return list(
        max(
            itertools.product(*choices),
            key=lambda group: bool(products) and round(_agreement(group, products[0]), 1),
        )
    )


def _find_by_product(columns: list[_Column]) -> list[int]:
    """A rating whose label is unknown is the column that makes the file's RPN come out right."""
    known = tuple(column for column in columns if column.role in RATINGS)
    product = next((column for column in columns if column.role == "rpn"), None)
    if len(known) != 2 or product is None or _agreement(known, product) > 0.5:
        return []
    for column in columns:
        free = not column.role and column.values == "numbers"
        if free and _agreement((*known, column), product) >= 0.8:
            (column.role,) = set(RATINGS) - {c.role for c in known}
            return [column.index]
    return []


def _drop_other_products(columns: list[_Column]) -> None:
    """`Criticality` or `Risk` is an RPN only where it is the product of the ratings."""
    for suffix in ("", "_after"):
        factors = tuple(c for c in columns if c.role in [role + suffix for role in RATINGS])
        for column in columns:
            doubtful = column.role == f"rpn{suffix}" and column.strength - column.after <= 1
            if doubtful and column.values == "numbers" and _agreement(factors, column) < 0.5:
                column.role = ""


def _settle_controls(columns: list[_Column]) -> None:
    roles = {column.role for column in columns}
    edge = min((c.index for c in columns if c.role in ("rpn", "action_priority")), default=None)
    for column in columns:
        if column.role == "control":
            detects = "detection" in roles and "detection_control" not in roles
            column.role = CONTROLS[detects]
        elif column.role in CONTROLS and column.strength < 9 and edge is not None:
            # The German form names its current and its planned measures alike.
            earlier = any(c.role == column.role and c.index < edge for c in columns)
            column.role = "action" if earlier and column.index > edge else column.role


def _find_item(columns: list[_Column], header: Header) -> None:
    """With no other item column, one labelled `Function / Component` is it."""
    if any(column.role == "item" and column.strength for column in columns):
        return
    for column in (c for c in columns if c.role == "function" and c.strength < 9):
        if meaning(header.labels[column.index][-1]).has("item"):
            column.role = "item"
            return


def _keep_strongest(columns: list[_Column]) -> None:
    for role in {column.role for column in columns} - SHARED - {""}:
        rivals = [column for column in columns if column.role == role]
        rivals.sort(key=lambda c: (c.strength < 9, c.values == "empty", -c.strength, c.index))
        for column in rivals[1:]:
            column.role = ""
