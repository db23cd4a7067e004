"""Reads inspection trials: flaw sizes with hits and misses, signals or measured sizes."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from riskreg.documents.tables import Book, Cell, Note, ReadOptions, Record, Table, text_of
from riskreg.engine.life.detection.data import Observation
from riskreg.errors import InputError
from riskreg.i18n import Message, _
from riskreg.reliability.lifedata.parsing import columns
from riskreg.reliability.lifedata.parsing.columns import Wanted
from riskreg.reliability.lifedata.parsing.unit_labels import (
    OneUnit,
    with_unit_in_label,
    with_units_in_labels,
    without_cell_units,
)
from riskreg.reliability.lifedata.parsing.values import NO, YES, Values, blank, word

COLUMNS = (
    Wanted("threshold", Message("decision threshold"), "decision threshold, prag", "threshold"),
    Wanted(
        "measured",
        Message("measured size"),
        "measured size, measured length, measured depth, reported size, indicated size, "
        "estimated size",
        "measured reported estimated",
    ),
    Wanted(
        "signal",
        Message("signal"),
        "signal, ahat, a hat, response, amplitude, signal response, semnal",
        "signal amplitude ahat",
    ),
    Wanted(
        "size",
        Message("flaw size"),
        "flaw size, crack size, defect size, true size, crack length, flaw length, crack depth, "
        "flaw depth, size, length, depth, marime, dimensiune, lungime, grosse, taille, tamano",
        "size length depth diameter area",
    ),
    Wanted(
        "trials",
        Message("number of trials"),
        "trials, n, flaws, inspections, opportunities, attempts, total, tested, count, frequency, "
        "freq, number of flaws, number of cracks, cracks, specimens, number of specimens, "
        "incercari, quantity, qty",
        "trials inspected",
    ),
    Wanted(
        "missed",
        Message("missed or not, or the number of misses"),
        "missed, miss, misses, not detected, undetected, not found, no detection, non detection",
        "not missed misses undetected",
    ),
    Wanted(
        "hit",
        Message("hit or miss, or the number of hits"),
        "hit, detected, hits, hit miss, hit or miss, found, detection, detections, detect, result, "
        "outcome, call, indication, status, y, detectat, erkannt",
        "hit hits detected found",
    ),
    Wanted("flawed", Message("flawed or sound"), "has flaw, flaw present, defective, truth"),
    Wanted("inspector", Message("inspector"), "operator, technician, team, examiner, controlor"),
)
# "a" is the symbol of the size, but where another column gives that it may be an inspector.
_BY_SYMBOL = [replace(w, labels="a") if w.key == "size" else w for w in COLUMNS]
RESULTS = {"hit", "missed", "signal", "measured"}
_HITS = YES | {"hit", "h", "found", "detected", "detect", "d", "+", "detectat", "flawed"}
_MISSES = NO | {"miss", "m", "missed", "not found", "not detected", "undetected", "nd", "f", "-"}
_MISSES |= {"nedetectat", "sound"}
_HIT_WORDS = {"hit", "detected", "found", "result", "call"}
_SIZES = ("size", "measured")
_NUMBERS = ("size", "signal", "measured", "threshold", "trials", "hit", "missed")


@dataclass(frozen=True)
class InspectionReading:
    observations: tuple[Observation, ...]
    unit: str  # of size, as the label gives it
    threshold: float | None
    how: tuple[str, ...]
    warnings: tuple[Note, ...]


def _calls(cells: list[Cell]) -> bool:
    words = {word(cell) for cell in set(cells)} - {""}
    return bool(words) and words <= _HITS | _MISSES


def find_inspection_table(
    book: Book, options: ReadOptions, chosen: Mapping[str, str]
) -> tuple[Table, list[Note], dict[int, str]] | None:
    """Also the columns of hits, where there is one for each inspector."""
    book = with_units_in_labels(book)
    attempts = (columns.find(book, w, ("size",), chosen, options) for w in (COLUMNS, _BY_SYMBOL))
    if not (found := next(filter(None, attempts), None)):
        return None
    table, notes = found
    called = table.columns.keys() & {"hit", "missed"}
    if not called and "signal" not in chosen and _calls(columns.cells(table, "signal")):
        return find_inspection_table(book, options, {**chosen, "hit": table.labels["signal"]})
    others = {} if called else table.other_columns
    wide = {n: label for n, label in others.items() if _calls(columns.other_cells(table, n))}
    if len(wide) == 1 and "signal" in table.columns:  # any trait of the flaw, more likely
        wide = {}
    return (table, notes, wide) if wide or table.columns.keys() & RESULTS else None


def read_inspections(
    book: Book, options: ReadOptions | None = None, chosen: Mapping[str, str] | None = None
) -> InspectionReading:
    options = options or ReadOptions()
    if not (found := find_inspection_table(book, options, chosen or {})):
        message = _(
            "no table has a column “size” with “detected” or “signal”; label them so, or name "
            "them (--column size=LABEL)"
        )
        raise InputError(message, book.name)
    table, notes, wide = found
    if "trials" not in (chosen or {}) and columns.numbers_rows(table, "trials"):
        table = columns.without(table, "trials")
    sizes = OneUnit(table, _SIZES, "length")
    table = without_cell_units(table, _SIZES)
    table = with_unit_in_label(with_unit_in_label(table, "signal"), "threshold")
    reader = _Reader(table, Values(book, table, options, _NUMBERS, sizes.convert), wide)
    observations = tuple(o for record in table.records for o in reader.read(record))
    if not observations:
        raise InputError(_("there are no records under the header"), table.sheet.where())
    thresholds = {reader.values.number(record, "threshold") for record in table.records} - {None}
    if len(thresholds) > 1:
        where = table.sheet.where(column=table.columns["threshold"])
        raise InputError(_("a study has one decision threshold"), where)
    unread = {
        n: label
        for n, label in table.other_columns.items()
        if n not in (*wide, *sizes.unit_columns)
    }
    how = columns.described(replace(table, other_columns=unread), COLUMNS) + reader.described()
    return InspectionReading(
        observations,
        sizes.name[:20],
        thresholds.pop() if thresholds else None,
        tuple(how),
        (*notes, *sizes.notes, *_doubts(table, unread)),
    )


def _doubts(table: Table, unread: dict[int, str]) -> Iterator[Note]:
    for column, label in unread.items():
        where = table.sheet.where(column=column)
        if "trials" not in table.columns and columns.may_count(table, column):
            yield Note(where, Message("not read; if it counts trials, label it “trials”"))
        elif _HIT_WORDS.intersection(word(label).split()) and _calls(
            columns.other_cells(table, column)
        ):
            text = Message("not read; to read a column for each inspector, label each with a name")
            yield Note(where, text)


def _tallies_calls(table: Table) -> bool:
    """Whether each row is a call, 1 or 0, with how often it was made, and not a number of hits."""
    key = "hit" if "hit" in table.columns else "missed"
    calls = [(r["size"], r["inspector"], word(r[key])) for r in table.records]
    if {"hit", "missed"} <= table.columns.keys() or not {call[2] for call in calls} <= {"0", "1"}:
        return False
    label = word(table.labels.get("trials", ""))
    both_ways = len({call[:2] for call in calls}) < len(set(calls))
    return label in ("count", "frequency", "freq", "quantity", "qty") or (
        label == "n" and both_ways
    )


class _Reader:
    def __init__(self, table: Table, values: Values, wide: dict[int, str]) -> None:
        self.values, self.wide, self.seen = values, wide, Counter[tuple[str, bool]]()
        keys = table.columns.keys()
        calls = {c for key in ("hit", "missed") for c in columns.cells(table, key)}
        numbers = all(word(cell).isdecimal() for cell in calls if cell)
        self.grouped = numbers and len(keys & {"hit", "missed", "trials"}) > 1
        self.grouped &= not _tallies_calls(table)
        calls |= {cell for column in wide for cell in columns.other_cells(table, column)}
        # Beside another mark for a miss, a dash means that the flaw was not inspected.
        self.misses = _MISSES - {"-"} if set(map(word, calls)) & _MISSES - {"-"} else _MISSES

    def read(self, record: Record) -> Iterator[Observation]:
        number = self.values.number
        size = number(record, "size")
        if self._call(record["flawed"], record.where("flawed"), note=False) is False:
            size = 0.0
        if size is None:
            raise InputError(
                _("the size is missing; a sound part has size 0"), record.where("size")
            )
        name, trials = text_of(record["inspector"]), self.values.count(record, "trials")
        base = Observation(
            size, None, trials or 1, number(record, "signal"), number(record, "measured"), name
        )
        for observation in self._with_hits(record, base, trials):
            observation.check(record.where())
            yield observation

    def _with_hits(
        self, record: Record, base: Observation, trials: int | None
    ) -> Iterator[Observation]:
        if self.grouped:
            yield from self._counted(record, base, trials)
            return
        for column, label in self.wide.items():
            cell, where = (
                record.sheet.rows[record.row][column],
                record.sheet.where(record.row, column),
            )
            if (hit := self._call(cell, where)) is not None:
                name = label if len(self.wide) > 1 else base.inspector
                yield replace(base, hits=base.trials * hit, inspector=name)
        if not self.wide and trials != 0:
            key = "hit" if "hit" in record.columns else "missed"
            hit = self._call(record[key], record.where(key), inverted=key == "missed")
            yield replace(base, hits=None if hit is None else base.trials * hit)

    def _counted(
        self, record: Record, base: Observation, trials: int | None
    ) -> Iterator[Observation]:
        hits, misses = (self.values.count(record, key) for key in ("hit", "missed"))
        if trials is None:
            hits, trials = hits or 0, (hits or 0) + (misses or 0)
        if hits is None and misses is not None:
            hits = trials - misses
        if hits is not None and misses is not None and hits + misses != trials:
            raise InputError(_("the hits and misses do not add up to the trials"), record.where())
        if trials or hits:
            yield replace(base, hits=hits, trials=trials)

    def _call(
        self, cell: Cell, where: str, inverted: bool = False, note: bool = True
    ) -> bool | None:
        text = word(cell)
        if text not in _HITS and text not in self.misses:
            if blank(cell):
                return None
            message = _("“%(text)s” is neither a hit nor a miss; write 1 or 0")
            raise InputError(message % {"text": text_of(cell)[:40]}, where)
        hit = (text in _HITS) != (inverted and (text in YES or text in NO))
        self.seen[text_of(cell), hit] += note
        return hit

    def described(self) -> list[str]:
        said: list[str] = [
            Message("Column “%(label)s”: hits and misses.", label=x) for x in self.wide.values()
        ]
        for (text, hit), rows in (+self.seen).most_common(20):
            if hit:
                said.append(Message("“%(text)s” was read as a hit: %(n)d.", text=text, n=rows))
            else:
                said.append(Message("“%(text)s” was read as a miss: %(n)d.", text=text, n=rows))
        return said
