"""What was read from an FMEA file. Unknown numbers are None, and missing text is empty."""

import datetime
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from riskreg.documents.tables import Note
from riskreg.documents.tables.sheets import column_letters
from riskreg.fmea import scoring
from riskreg.fmea.columns import COLUMNS, CRITICALITY
from riskreg.fmea.scoring import UNRATED, Ratings
from riskreg.fmea.shapes import with_fields

ACTION_ROLES = ("action", "owner", "due", "status", "action_taken", "completed")
# The roles that are read as plain text. Row IDs and remarks have no column of their own.
TEXT_ROLES = (
    "reference",
    *(c.role for c in COLUMNS.values() if c.type == "text" and c.role not in ACTION_ROLES),
    "remarks",
)
FIGURE_ROLES = tuple(column.role for column in COLUMNS.values() if column.group == CRITICALITY)


@dataclass(frozen=True, slots=True)
class Action:
    text: str = ""
    owner: str = ""
    due: datetime.date | None = None
    status: str = "open"  # a key of `statuses.STATUSES`
    taken: str = ""
    completed: datetime.date | None = None
    ratings: Ratings = UNRATED  # after the action


@dataclass(frozen=True, slots=True)
@with_fields(dict.fromkeys(TEXT_ROLES, "") | dict.fromkeys(FIGURE_ROLES))
class ParsedRow:
    """One cause, with its failure mode and effects, as a file has it. Fields are named by role.

    `effect` is the end effect, `failure_rate` is per hour, and `operating_time` is in hours.
    """

    row: int = 0  # as the spreadsheet numbers it
    ratings: Ratings = UNRATED
    actions: tuple[Action, ...] = ()
    extra: tuple[tuple[str, str], ...] = ()  # (label, text)

    if TYPE_CHECKING:

        def __getattr__(self, role: str) -> Any: ...

    @property
    def effects(self) -> str:
        return "\n".join(filter(None, (self.local_effect, self.next_effect, self.effect)))

    @property
    def ratings_after(self) -> Ratings:
        counted = (action.ratings for action in self.actions if action.status != "cancelled")
        return scoring.after_actions(self.ratings, counted)


Row = ParsedRow  # its name in 0.1.0


@dataclass(frozen=True)
class Column:
    index: int
    label: str  # unique in its table
    role: str
    samples: tuple[str, ...] = ()
    hidden: bool = False

    @property
    def letter(self) -> str:
        return column_letters(self.index)


@dataclass(frozen=True)
class Layout:
    """How one table was understood."""

    header_rows: tuple[int, int]  # first and last, as the spreadsheet numbers them
    columns: tuple[Column, ...]


@dataclass(frozen=True)
class Criteria:
    """What a legend in the file says of one rating's levels."""

    kind: str  # severity, occurrence or detection
    where: str
    levels: tuple[tuple[str, str], ...]  # (label, criterion), from rating 1 up
    codes: tuple[str, ...] = ()  # the letter of each level, if it has letters


@dataclass(frozen=True)
class Worksheet:
    sheet: str  # empty for a text file
    kind: str  # design, process or fmeca
    title_block: dict[str, str]  # by the keys of `title_block.LABELS`, or `extra.LABEL`
    layouts: tuple[Layout, ...]
    scale: tuple[int, int, int]  # the highest severity, occurrence and detection
    rows: tuple[ParsedRow, ...]
    codes: tuple[tuple[str, ...], ...] = ((), (), ())  # each scale's letters, from rating 1 up
    criteria: tuple[Criteria, ...] = ()  # of the scales that the file's own legend explains

    def has(self, role: str) -> bool:
        return any(column.role == role for layout in self.layouts for column in layout.columns)

    def action_priority(self, ratings: Ratings) -> str | None:
        return scoring.action_priority(*ratings) if self.scale == (10, 10, 10) else None


@dataclass(frozen=True)
class PassedOver:
    """A sheet that gave no rows."""

    sheet: str
    reason: str
    layouts: tuple[Layout, ...]


@dataclass(frozen=True)
class Reading:
    file: str
    worksheets: tuple[Worksheet, ...]
    passed_over: tuple[PassedOver, ...]
    warnings: tuple[Note, ...]
    encoding: str = ""
