"""The unit of each number in a table.

It may stand in the cell, in a column of units, in a row of units under the header, or in the
label. The nearest to the number counts. A unit that is not known is refused, never skipped.
"""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence

from riskreg.documents.tables import spellings
from riskreg.documents.tables.labels import bracketed, fold, without_brackets
from riskreg.documents.tables.numbers import BadValue, is_blank, parse_number
from riskreg.documents.tables.sheets import Cell, Note, Sheet, text_of
from riskreg.documents.tables.spellings import Kind, Unit
from riskreg.documents.tables.units import (
    PERCENT,
    PLAIN,
    find_unit,
    scales,
    split_unit,
    unit_in_label,
)
from riskreg.errors import InputError
from riskreg.i18n import Message, translated

_UNIT_WORDS = frozenset(spellings.UNIT_COLUMN.split())
_OF_MEASURE = frozenset(("of", "measure", "measurement", "de", "masura", "mesure", "medida"))
_QUANTITIES = re.compile(r"rate|time|mt[bt][fr]|λ|lambda|size|life|zeit|timp|temps|tiempo|时间|率")
_PLACEHOLDERS = _UNIT_WORDS | {"text", "string", "name", "id", "no", "number", "count", "date"}
# Such as (10; 20], which is no number and no unit either.
_VALUE = re.compile(r"[\W\d]*\d([\W\d]|to|inf)*|\W?inf(inity)?", re.IGNORECASE)
_LONGEST_UNIT = 60
_CAPITAL = re.compile("[A-GI-Z]")
EXAMPLES: Mapping[Kind, str] = {
    "time": "h, min, days, weeks, months, years",
    "rate": "/h, /10⁶ h, FIT, /day, /year",
    "share": "%, ‰, ppm",
    "length": "nm, µm, mm",
}


class UnknownUnit(BadValue):
    """`row` is None where the fault is in the header, and so in the whole column."""

    def __init__(self, cause: Message, row: int | None, column: int) -> None:
        super().__init__(cause)
        self.row, self.column = row, column

    def refusal(self, sheet: Sheet, header_row: int) -> InputError:
        row = header_row if self.row is None else self.row
        return InputError(translated(self.cause), sheet.where(row, self.column))


def is_number(cell: Cell) -> bool:
    """With or without a unit, or a mark such as that of `120+`."""
    try:
        bare = split_unit(cell)[0]
        return (
            parse_number(bare.strip("+<>≤≥ ") if isinstance(bare, str) else bare, ".") is not None
        )
    except BadValue:
        return False


def _unbracketed(cell: Cell) -> str:
    text = text_of(cell)
    return " ".join(bracketed(text)) if not without_brackets(text) else text


def units_under(cells: Sequence[Cell], measured: Collection[int]) -> dict[int, str] | None:
    """The units by column, if this row, the first under a header, is a row of units.

    `measured` are the columns of numbers. In the others, any plain word makes it a row of data.
    """
    units, dashed = {}, False
    for column, cell in enumerate(cells):
        if cell is None:
            continue
        text = _unbracketed(cell)
        if not isinstance(cell, str) or len(cell) > _LONGEST_UNIT:
            return None
        if not text.strip("-–—") or fold(text) in _PLACEHOLDERS:
            dashed |= not fold(text)
            continue
        unit, marked = find_unit(text), text != cell
        if column not in measured:
            if not (marked or (unit and not _CAPITAL.fullmatch(text)) or "/" in text[:2]):
                return None
        elif (
            not marked
            and is_number(text)
            and not (unit and "/" in text[:8] and text[0] == "1")
            or not unit
            and _VALUE.fullmatch(text)
        ):
            return None
        elif is_blank(text) and not unit:
            continue
        units[column] = text
    # A part may be called "Bar" or "(spare)". With no figures, it still is no row of units.
    if any(column in measured for column in units):
        return units
    sure = all(find_unit(text) and text != cells[column] for column, text in units.items())
    return units if sure and (dashed or units) else None


def is_unit_column(label: str) -> bool:
    """`Unit` and `Rate unit`, but not `Unit cost` or `Number of units`."""
    words = [word for word in fold(without_brackets(label)).split() if word not in _OF_MEASURE]
    if words and words[-1].endswith(("单位", "單位", "단위")):
        return True
    rest = [word for word in words if word not in _UNIT_WORDS]
    if len(rest) == len(words) or (rest and words[0] == "unit" and fold(label)[5:7] != "of"):
        return False
    return not rest or bool(_QUANTITIES.search(" ".join(rest)))


class Measures:
    """The columns of one table that hold numbers with units."""

    def __init__(
        self,
        sheet: Sheet,
        labels: Mapping[int, str],
        kinds: Mapping[int, Kind],
        rows: Iterable[int],
        under: Mapping[int, str] | None = None,
    ) -> None:
        """`labels` are all the table's, `kinds` those of its measures, `under` its row of units."""
        self.sheet, self.labels, self.kinds, self.under = sheet, labels, kinds, under or {}
        self._warnings: dict[tuple[str, int], tuple[int, Message]] = {}
        self._named = [n for n in sorted(labels) if n not in kinds and is_unit_column(labels[n])]
        self._served = {n: self._served_by(n) for n in self._named}
        self._merged = {
            (row, merge.left): merge.top
            for merge in sheet.merges
            if merge.left in self._named
            for row in range(merge.top, min(merge.bottom + 1, len(sheet.rows)))
        }
        cells = [sheet.rows[row] for row in rows] if self._named else []
        self.unit_columns = [n for n in self._named if self._holds_units(n, cells)]

    def warnings(self) -> list[tuple[tuple[int, int], Message]]:
        """By row and column: the first of each kind in a column, among the cells read so far."""
        return [((row, n), message) for (_kind, n), (row, message) in self._warnings.items()]

    @property
    def notes(self) -> list[Note]:
        return [Note(self.sheet.where(*place), message) for place, message in self.warnings()]

    def stated(self, column: int) -> str:
        """What the header says of a column's unit, known or not."""
        labelled = unit_in_label(self.labels.get(column, ""), self.kinds[column])
        below = self.under.get(column, "")
        return labelled if labelled and find_unit(below) == PLAIN else below or labelled

    def of_column(self, column: int) -> Unit | None:
        labelled = unit_in_label(self.labels.get(column, ""), self.kinds[column])
        below = self.under.get(column, "")
        if self.kinds[column] == "share":
            labelled, below = (text if scales(text) else "" for text in (labelled, below))
        below = "" if find_unit(below) == PLAIN else below
        if labelled and below and not self._agree(labelled, below):
            # The two may be halves of one unit, as "λ ×10⁻⁶" over "1/h" are.
            if (whole := find_unit(f"{labelled} {below}")) and self._fits(whole, column):
                return whole
            message = Message(
                "the label says “%(label)s” and the row under it “%(unit)s”",
                label=labelled,
                unit=below,
            )
            raise UnknownUnit(message, None, column)
        return self._known(below or labelled, None, column, column)

    def unit(
        self, row: int, column: int, typed: str | None = None, chosen: Unit | None = None
    ) -> Unit | None:
        """None if nothing names one.

        `typed` is the cell's own, if it was split off before. `chosen` replaces the header's.
        """
        cell = self.sheet.rows[row][column]
        own = split_unit(cell)[1] if typed is None else typed
        unit = self._known(own, row, column, column)
        if not unit and self.is_percentage(row, column):
            return self._percentage(row, column, chosen)
        if not (unit := unit or self._of_row(row, column)):
            unit = chosen or self.of_column(column)
            if unit == PERCENT and not self.sheet.formats_known:
                message = Message(
                    "in this file, percentages cannot be told from fractions; save it as xlsx"
                )
                self._warnings.setdefault(("format", column), (row, message))
        elif (common := find_unit(self.stated(column))) and common not in (unit, PLAIN):
            message = Message(
                "a row's own unit was used in place of the header's “%(unit)s”",
                unit=self.stated(column),
            )
            self._warnings.setdefault(("own", column), (row, message))
        return unit

    def is_percentage(self, row: int, column: int) -> bool:
        """Whether the cell shows a % sign, so that its number is a share of 1 already."""
        cell = self.sheet.rows[row][column]
        if isinstance(cell, str):
            return cell.endswith(("%", "％"))
        return (row, column) in self.sheet.percentages

    def small_percentages(self, column: int, numbers: Mapping[int, float]) -> list[Note]:
        """A warning if a column of per cent, by row, has no number above 1."""
        bare = [number for row, number in numbers.items() if not self.is_percentage(row, column)]
        in_percent = self.kinds[column] == "share" and find_unit(self.stated(column)) == PERCENT
        if not in_percent or not 0 < max(bare, default=0) <= 1:
            return []
        message = Message("the numbers are read as percentages: 0.5 is 0.5 in 100")
        return [Note(self.sheet.where(column=column), message)]

    def _percentage(self, row: int, column: int, chosen: Unit | None) -> Unit | None:
        if self.kinds[column] == "share":
            return PLAIN
        unit = self._of_row(row, column) or chosen or self.of_column(column)
        said = self.stated(column) + "".join(self._texts(row, column).values())
        if self.kinds[column] != "rate":
            return self._known("%", row, column, column)
        # 2% under "%/year" is 0.02 a year: the per cent must not count twice.
        in_percent = unit and re.search("[%％]|per ?cent", said, re.IGNORECASE)
        return Unit("rate", "", unit.size * 100) if unit and in_percent else unit

    def _holds_units(self, at: int, rows: list[list[Cell]]) -> bool:
        """`Unit` may also name a specimen or a part of a plant, as `7`, `B` or `Boiler` do."""
        if _QUANTITIES.search(fold(self.labels[at])):
            return True
        texts = {text_of(row[at]) for row in rows if not is_blank(row[at])}
        if any(t.isdecimal() or (len(t) == 1 and not find_unit(t)) for t in texts):
            return False
        if any(find_unit(t) and not _CAPITAL.fullmatch(t) or t[0] == "/" for t in texts):
            return True
        # Where nothing else names the unit, a word such as "shifts" must not be skipped.
        unnamed = any(not self.stated(column) for column in self._served[at])
        wordy = all(t.isalpha() and len(t) > 1 and (t.islower() or len(texts) == 1) for t in texts)
        return bool(texts) and wordy and (unnamed or all(map(str.islower, texts)))

    def _cell(self, row: int, column: int) -> Cell:
        return self.sheet.rows[self._merged.get((row, column), row)][column]

    def _texts(self, row: int, column: int) -> dict[int, str]:
        cells = {n: self._cell(row, n) for n in self.unit_columns if column in self._served[n]}
        return {n: text_of(cell) for n, cell in cells.items() if not is_blank(cell)}

    def _of_row(self, row: int, column: int) -> Unit | None:
        for at, text in self._texts(row, column).items():
            unit = find_unit(text)
            if unit and self._fits(unit, column):
                return unit
            if unit and (unit.kind == "pieces" or unit == PLAIN):
                continue
            if not (others := [n for n in self.kinds if unit and self._fits(unit, n)]):
                return self._known(text, row, at, column)
            if all(is_blank(self.sheet.rows[row][n]) for n in others):
                message = Message("the unit “%(unit)s” fits no number in its row", unit=text)
                self._warnings.setdefault(("idle", at), (row, message))
        return None

    def _served_by(self, at: int) -> set[int]:
        """For each kind, the columns that a column of units is about."""
        about = set(fold(self.labels[at]).split()) - _UNIT_WORDS - _OF_MEASURE
        start = max((n for n in self._named if n < at), default=-1)
        named = {n for n in self.kinds if about and about <= set(fold(self.labels[n]).split())}
        if "rate" in about:  # an MTBF may stand in for a rate
            named.update(filter(self._is_mtbf, self.kinds))
        if named:
            return named
        served: set[int] = set()
        for kind in set(self.kinds.values()):
            alike = sorted(n for n in self.kinds if self.kinds[n] == kind)
            left = [n for n in alike if start < n < at]
            alone = len(self._named) == 1
            near = left or ([n for n in alike if n > at][:1] if alone else [])
            served.update([n for n in near if not self.stated(n)] or near[-1:])
        return served

    def _fits(self, unit: Unit, column: int) -> bool:
        kind = self.kinds[column]
        if unit.kind == "mtbf":
            return kind == "rate" or self._is_mtbf(column)
        return unit.kind == kind or (unit.kind, kind) == ("time", "use")

    def _is_mtbf(self, column: int) -> bool:
        return bool({"mtbf", "mttf"} & set(fold(self.labels.get(column, "")).split()))

    @staticmethod
    def _agree(one: str, other: str) -> bool:
        return (find_unit(one) or one) == (find_unit(other) or other)

    def _known(self, text: str, row: int | None, at: int, column: int) -> Unit | None:
        """The unit that the cell at `row` and `at` gives to `column`."""
        unit = find_unit(text)
        if not text or (unit == PLAIN and not self._fits(PLAIN, column) and len(text) == 1):
            return None
        if unit and self._fits(unit, column):
            return unit
        if (unit and unit.kind in EXAMPLES) or (self.kinds[column] == "share" and scales(text)):
            message = Message("the unit “%(unit)s” does not fit this column", unit=text[:40])
            raise UnknownUnit(message, row, at)
        raise self._unknown(text, row, at, column)

    def _unknown(self, text: str, row: int | None, at: int, column: int) -> UnknownUnit:
        known = EXAMPLES.get(self.kinds[column], EXAMPLES["time"])
        message = Message(
            "unknown unit “%(unit)s”; use one of %(known)s", unit=text[:40], known=known
        )
        return UnknownUnit(message, row, at)
