"""What was read from an FMEA file. Unknown numbers are None, and missing text is empty."""

import datetime
from dataclasses import dataclass

from riskreg.documents.tables import Note
from riskreg.documents.tables.sheets import column_letters
from riskreg.fmea import scoring
from riskreg.fmea.scoring import UNRATED, Ratings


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
class Row:
    """One cause, with the failure mode and effects that it leads to."""

    row: int  # as the spreadsheet numbers it
    reference: str = ""
    item: str = ""
    function: str = ""
    requirement: str = ""
    failure_mode: str = ""
    symptom: str = ""
    local_effect: str = ""
    next_effect: str = ""
    effect: str = ""  # the end effect, where the file tells levels apart
    special: str = ""
    cause: str = ""
    prevention_control: str = ""
    detection_control: str = ""
    remarks: str = ""
    ratings: Ratings = UNRATED
    failure_rate: float | None = None  # of the item, per hour
    mode_ratio: float | None = None
    effect_probability: float | None = None
    operating_time: float | None = None  # hours
    actions: tuple[Action, ...] = ()
    extra: tuple[tuple[str, str], ...] = ()  # (label, text)

    @property
    def effects(self) -> str:
        return "\n".join(filter(None, (self.local_effect, self.next_effect, self.effect)))

    @property
    def ratings_after(self) -> Ratings:
        counted = (action.ratings for action in self.actions if action.status != "cancelled")
        return scoring.after_actions(self.ratings, counted)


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
    rows: tuple[Row, ...]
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
