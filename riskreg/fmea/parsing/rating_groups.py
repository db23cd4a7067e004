"""Decides which columns are the ratings before actions, and which those after."""

import itertools
import math
from dataclasses import dataclass

from riskreg.documents.tables import Cell
from riskreg.fmea.parsing.ratings import FEWEST_RATINGS, TOP_RATING, number_in
from riskreg.fmea.parsing.roles import RATINGS, SCORES, STRONG, WEAK, Values

CHOSEN = 9  # the strength of a role that the user gave, above any that a label gives
_AGREES = 0.5  # of the rows, for an RPN to be the product; the others may be out of date
_PROVES = 0.8  # of the rows, for the product alone to give a column its role
_OFF_SCALE_SHARE = 0.5  # of a column's numbers, exceeded; fewer may be typing errors
_FEWEST_LEVELS = 5  # fewer ratings after actions may be in order by chance
_MOST_RIVALS = 4  # columns tried for each rating, since every combination is tested
# The letters for severity, occurrence and detection that go together, the commonest first.
_LETTER_SETS = (
    *("sod", "gfd", "bae", "god", "spd", "sld", "gpd", "sfd", "gfn", "gad", "zpw", "zrw"),
    *("cld", "ipd", "ild", "cpd", "cfd", "zwd"),
)


@dataclass
class Candidate:
    """A column while its role is being settled."""

    index: int
    cells: list[Cell]
    values: Values
    role: str = ""
    strength: int = 0
    letter: str = ""
    otherwise: str = ""  # its role if another column turns out to be the rating
    after: bool = False  # its label, or the label over it, says "after actions"


def settle_ratings(columns: list[Candidate]) -> list[int]:
    """Gives the rating columns their roles, and returns those found only through the RPN."""
    _read_letters(columns)
    _mark_ratings_past_actions(columns)
    _split_before_and_after(columns)
    found = _find_by_product(columns)
    _drop_other_products(columns)
    return found


def _read_letters(columns: list[Candidate]) -> None:
    letters = {column.letter for column in columns}
    named = {column.role for column in columns}

    def fit(letter_set: str) -> tuple[int, int]:
        pairs = list(zip(letter_set, RATINGS, strict=True))
        covered = sum(letter in letters or role in named for letter, role in pairs)
        return covered, sum(letter in letters - {"c", "r"} for letter in letter_set)

    best = max(_LETTER_SETS, key=fit)
    roles = {"c": "rpn", "r": "rpn", "t": "operating_time" if "failure_rate" in named else ""}
    if fit(best)[0] >= FEWEST_RATINGS or best == "sod":
        pairs = zip(best, RATINGS, strict=True)
        roles |= {
            letter: role for letter, role in pairs if letter not in roles or role not in named
        }
    for column in (column for column in columns if column.letter):
        column.role = roles.get(column.letter, "")
        column.strength = STRONG if column.values == "numbers" and column.role != "rpn" else WEAK


def _agreement(factors: tuple[Candidate, ...], product: Candidate) -> float:
    """The share of complete rows in which the product column equals the factors' product."""
    rows = zip(*(map(number_in, column.cells) for column in (product, *factors)), strict=True)
    complete = [[n for n in row if n] for row in rows if all(row)]
    return sum(row[0] == math.prod(row[1:]) for row in complete) / max(1, len(complete))


def _mark_ratings_past_actions(columns: list[Candidate]) -> None:
    """A rating that comes again beyond an action column is the rating after that action."""
    seen: set[str] = set()
    earlier: set[str] = set()
    for column in columns:
        if column.role in ("action", "action_taken"):
            earlier = set(seen)
        elif column.role in RATINGS and column.strength < CHOSEN:
            if column.after:
                continue
            column.after = column.role in earlier
            # Text under "Detection" and the like is not a rating, so has no repeat.
            seen.update([column.role] if column.values != "text" or column.letter else ())


def _split_before_and_after(columns: list[Candidate]) -> None:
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
        is_after = column.after or (column.index > edge and follows)
        if is_after and _lists_levels(column):
            column.role = "ignore"
        else:
            column.role = column.otherwise or (f"{column.role}_after" if is_after else "")
        column.strength += column.after


def _lists_levels(column: Candidate) -> bool:
    """Each level once and in order, such as 10 down to 1: a legend beside the table."""
    numbers = [number for number in map(number_in, column.cells) if number]
    levels = list(range(1, len(numbers) + 1))
    return len(numbers) >= _FEWEST_LEVELS and numbers in (levels, levels[::-1])


def _first_ratings(wanting: dict[str, list[Candidate]]) -> list[Candidate]:
    """Of several columns for one rating, those that the file's own first RPN is made of."""
    choices = []
    for role in RATINGS:
        found = [c for c in wanting[role] if c.strength == CHOSEN]
        found = found or [c for c in wanting[role] if not c.after]
        if not any(not c.after for other in RATINGS for c in wanting[other]):
            found = wanting[role]
        # An empty first group stays first, however full the second is.
        found = sorted(
            found,
            key=lambda c: (bool(c.otherwise), c.values in ("text", "grades"), _is_off_scale(c)),
        )
        choices += [found[:_MOST_RIVALS]] if found else []
    products = sorted((c for c in wanting["rpn"] if not c.after), key=lambda c: -c.strength)
    return list(
        max(
            itertools.product(*choices),
            key=lambda group: bool(products) and round(_agreement(group, products[0]), 1),
        )
    )


def _is_off_scale(column: Candidate) -> bool:
    """Mostly figures such as 0.001 or 5000, which stand beside a rating and explain it."""
    numbers = [number for number in map(number_in, column.cells) if number]
    return sum(n % 1 != 0 or n > TOP_RATING for n in numbers) > _OFF_SCALE_SHARE * len(numbers)


def _find_by_product(columns: list[Candidate]) -> list[int]:
    """A rating whose label is unknown is the column that makes the file's RPN come out right."""
    known = tuple(column for column in columns if column.role in RATINGS)
    product = next((column for column in columns if column.role == "rpn"), None)
    if len(known) != len(RATINGS) - 1 or product is None or _agreement(known, product) > _AGREES:
        return []
    for column in columns:
        free = not column.role and column.values == "numbers"
        if free and _agreement((*known, column), product) >= _PROVES:
            (column.role,) = set(RATINGS) - {c.role for c in known}
            return [column.index]
    return []


def _drop_other_products(columns: list[Candidate]) -> None:
    """`Criticality` or `Risk` is an RPN only where it is the product of the ratings."""
    for suffix in ("", "_after"):
        factors = tuple(c for c in columns if c.role in [role + suffix for role in RATINGS])
        for column in columns:
            doubtful = column.role == f"rpn{suffix}" and column.strength - column.after <= WEAK
            if doubtful and column.values == "numbers" and _agreement(factors, column) < _AGREES:
                column.role = ""
