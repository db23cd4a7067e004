"""One row of a life-data table, as the times between which its units failed."""

import datetime
import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from riskreg.documents.tables import Cell, Note, Record, Table
from riskreg.errors import InputError
from riskreg.i18n import Message, _
from riskreg.reliability.lifedata.parsing import status
from riskreg.reliability.lifedata.parsing.columns import cells
from riskreg.reliability.lifedata.parsing.status import FAILED, INTERVAL, LEFT, SUSPENDED, States
from riskreg.reliability.lifedata.parsing.values import Values, blank, word

_SPAN = re.compile(r"[(\[]?(\d[\d., ]*?) ?(?:-|–|—|\.\.\.?|…|to|;) ?(\d[\d., ]*)[)\]]?")
_DATE = re.compile(r"\d{1,4}([-./])\w{1,9}\1(\d\d|\d{4})\b|\d+ [^\W\d]{3,} \d{4}")
_ENDLESS = frozenset(("inf", "+inf", "infinity", "∞"))
_DATES = ("in_service", "failure_date", "end_date")
Span = tuple[float, float]


class LifeRow(NamedTuple):
    lower: float
    upper: float
    units: int
    stress: float | None


def holds_dates(column: Sequence[Cell]) -> bool:
    return any(isinstance(c, datetime.date) or _DATE.match(str(c)) for c in column[:200])


def _days_between(began: datetime.date, end: datetime.date) -> float:
    """Whole days, unless both have a time of day."""
    if isinstance(began, datetime.datetime) and isinstance(end, datetime.datetime):
        return (end - began) / datetime.timedelta(days=1)
    return end.toordinal() - began.toordinal()


class RowReader:
    def __init__(
        self,
        table: Table,
        values: Values,
        failed: Sequence[str],
        as_of: datetime.date | None,
        hours_a_day: float,
    ) -> None:
        self.table, self.values, self.as_of, self.hours_a_day = table, values, as_of, hours_a_day
        self.notes: list[Note] = []
        self.without_stress = ""  # the first such cell
        filled = {key for key in table.columns if not all(map(blank, cells(table, key)))}
        self.time_key = next((key for key in ("time", "end", "mean") if key in filled), "time")
        self.dated = "in_service" in filled and not filled & {"time", "end", "mean"}
        self.has_starts, self.exact_among_intervals = "start" in filled, 0
        self.counted = not failed and self._are_counts(filled)
        keys = [key for key in status.COLUMNS if key in filled and not self.counted]
        self.states = States(table, keys[0], failed) if keys else None
        self.other_states = [States(table, key) for key in keys[1:] if not failed]
        # Whether anything can mark a unit as still working.
        self.tells_states = bool(
            self.states
            or self.counted
            or filled & {"end", "mean", "failure_date", "suspension_time"}
        )
        if failed and not self.states:
            message = _(
                "there is no status column for the statuses that mean failed (--failed); "
                "name it (--column status=LABEL)"
            )
            raise InputError(message, table.sheet.where(table.header_row))
        used = {self.time_key, "start", "count", "stress", "suspension_time"}
        used |= {*_DATES, "hours_a_day"} if self.dated else set()
        used |= {self.states.key} if self.states else {"failed", "suspended"}
        self.unused = [key for key in table.columns if key not in used]
        if self.dated:
            values.settle_dates(*_DATES)
        self._check(filled)

    def _check(self, filled: set[str]) -> None:
        labels, where = self.table.labels, self.table.sheet.where(self.table.header_row)
        clashes = [("time", "end"), ("time", "mean")]
        clashes += [("count", "failed"), ("count", "suspended")] if self.counted else []
        for one, other in clashes:
            if {one, other} <= filled:
                message = _("“%(one)s” and “%(other)s” may say the same thing; remove one of them")
                raise InputError(message % {"one": labels[one], "other": labels[other]}, where)
        if self.counted and "failed" not in labels:
            message = _("label this “suspension times”, or add the numbers “failed” beside it")
            raise InputError(
                message, self.table.sheet.where(column=self.table.columns["suspended"])
            )
        if "status" in labels and not (self.states or self.counted or self.dated):
            self.notes.append(Note(where, Message("the status column is empty")))
        if "failure_date" in filled and not (self.dated or self.states or self.counted):
            message = _("with both times and failure dates, add a status column of F and S")
            raise InputError(message, where)

    def _are_counts(self, filled: set[str]) -> bool:
        """Whether "failed" and "suspended" hold numbers of units, not yes or no."""
        keys = filled & {"failed", "suspended"}
        words = {word(cell) for key in keys for cell in set(cells(self.table, key))} - {""}
        if not keys or "status" in filled or not all(w.isdecimal() for w in words):
            return False
        if keys == {"failed"} and words == {"1", "2"} and "start" not in filled:
            message = _(
                "1 and 2 may be codes or numbers of units; say which means failed (--failed), or "
                "label the column “count”"
            )
            raise InputError(message, self.table.sheet.where(column=self.table.columns["failed"]))
        return len(keys) == 2 or not words <= {"0", "1"}

    def _state(self, record: Record) -> str | None:
        if not self.states:
            return None
        state = self.states.read(record)
        for other in self.other_states:
            if (
                state
                and (said := other.state(record))
                and (said == SUSPENDED) != (state == SUSPENDED)
            ):
                labels = self.table.labels
                message = _("“%(one)s” and “%(other)s” disagree; remove one of them")
                facts = {"one": labels[self.states.key], "other": labels[other.key]}
                raise InputError(message % facts, record.where())
        return state

    def read(self, record: Record) -> Iterator[LifeRow]:
        stress = self.values.number(record, "stress")
        if stress is None and not self.without_stress:
            self.without_stress = record.where("stress")
        for (lower, upper), units in self._spans(record):
            if min(lower, upper) < 0:
                raise InputError(_("a time cannot be negative"), record.where(self.time_key))
            if lower > upper:
                raise InputError(_("the interval ends before it starts"), record.where("start"))
            if units:
                yield LifeRow(lower, upper, units, stress)

    def _spans(self, record: Record) -> Iterator[tuple[Span, int]]:
        if self.counted:
            for key, state in (("failed", FAILED), ("suspended", SUSPENDED)):
                if units := self.values.count(record, key):
                    yield self._span(record, state), units
            return
        units = self.values.count(record, "count")
        units = 1 if units is None else units
        if (running := self.values.number(record, "suspension_time")) is not None:
            yield (running, math.inf), units
            if blank(record[self.time_key]):
                return
        yield self._span(record, self._state(record)), units

    def _span(self, record: Record, state: str | None) -> Span:
        if self.dated:
            return self._from_dates(record, state)
        start, end, marked = self._times(record)
        if marked and state and (marked == SUSPENDED) != (state == SUSPENDED):
            raise InputError(_("the time and the status disagree"), record.where(self.time_key))
        state = marked or state
        if self.states and state is None:
            raise InputError(_("the status is missing"), record.where(self.states.key))
        if end is None:
            if start is None or state not in (None, SUSPENDED):
                raise InputError(_("the time is missing"), record.where(self.time_key))
            return start, math.inf
        if state == SUSPENDED:
            return max(end, start or end), math.inf
        if state == INTERVAL and start is None:
            raise InputError(_("the interval has no start"), record.where("start"))
        # Of two bounds, an empty lower one is open. Beside a plain time, it only adds nothing.
        open_below = self.time_key == "end" and "start" in record.columns and state is None
        if state == LEFT or (start is None and open_below):
            return 0.0, end
        self.exact_among_intervals += start is None and self.has_starts
        return (end if start is None else start), end

    def _times(self, record: Record) -> tuple[float | None, float | None, str | None]:
        """Start, end, and the state that a mark such as `120+` or `<50` gives."""
        key, number = self.time_key, self.values.number
        start = 0.0 if str(record["start"]).lower() == "-inf" else number(record, "start")
        if not isinstance(text := record[key], str) or text.isdecimal():
            return start, number(record, key), None
        if text.lower() in _ENDLESS:
            return start, None, SUSPENDED
        if text.endswith("+") or text[0] in ">≥":
            return start, number(record, key, text.strip("+>≥= ")), SUSPENDED
        if text[0] in "<≤":
            return start, number(record, key, text.strip("<≤= ")), LEFT
        if span := _SPAN.fullmatch(text):
            return number(record, key, span[1]), number(record, key, span[2]), None
        return start, number(record, key), None

    def _from_dates(self, record: Record, state: str | None) -> Span:
        began, failed, ended = (self.values.date(record, key) for key in _DATES)
        if began is None:
            raise InputError(_("the date in service is missing"), record.where("in_service"))
        if state is None and self.states and (ended and not failed):
            raise InputError(_("the status is missing"), record.where(self.states.key))
        if state is None:
            only_end = ended and "failure_date" not in record.columns
            state = FAILED if failed or only_end else SUSPENDED
        end = failed or ended or (self.as_of if state == SUSPENDED else None)
        if end is None:
            message = _(
                "the unit has no end date; add a column “last seen”, or give the date on which "
                "the data were taken (--as-of)"
            )
            raise InputError(message, record.where())
        if _days_between(began, end) < 0:
            raise InputError(_("the end date is before the date in service"), record.where())
        daily = self.values.number(record, "hours_a_day")
        daily = self.hours_a_day if daily is None else daily
        if not 0 < daily <= 24:
            message = _("The running hours a day must be above 0 and at most 24.")
            raise InputError(message, record.where("hours_a_day"))
        hours = _days_between(began, end) * daily
        if state == SUSPENDED:
            return hours, math.inf
        if not hours:
            self.notes.append(Note(record.where(), Message("read as failed within its first day")))
        return (0.0, hours or daily) if state == LEFT or not hours else (hours, hours)

    def described(self) -> list[str]:
        said = self.states.described() if self.states else []
        if self.counted:
            said.append(Message("Each row gives numbers of failed and of suspended units."))
        elif self.dated and "failure_date" in self.table.columns and not self.states:
            said.append(Message("A unit with no failure date was read as suspended."))
        elif not self.states and "suspension_time" not in self.table.columns:
            said.append(Message("With no status column, every closed time was read as a failure."))
        return said + (self._dates_described() if self.dated else [])

    def _dates_described(self) -> list[str]:
        said: list[str] = [Message("Dates became hours at each row's running hours a day.")]
        if "hours_a_day" not in self.table.columns:
            said = [Message("Dates became hours at %(hours)g h a day.", hours=self.hours_a_day)]
        if self.values.date_order == "dmy":
            said.append(Message("Dates were read as day, month, year."))
        if self.values.date_order == "mdy":
            said.append(Message("Dates were read as month, day, year."))
        if self.as_of:
            day = self.as_of.isoformat()
            said.append(Message("Units with no end date were working on %(date)s.", date=day))
        return said


Row = LifeRow  # its name in 0.1.0
