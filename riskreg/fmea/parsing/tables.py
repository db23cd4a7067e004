"""Finds a sheet's FMEA tables, and warns of what is doubtful in their layout."""

import itertools
from collections import Counter
from collections.abc import Iterator

from riskreg.documents.tables import Note, Sheet
from riskreg.documents.tables.labels import squeeze
from riskreg.documents.tables.sheets import column_letters
from riskreg.errors import InputError
from riskreg.fmea.parsing.columns import assign_roles
from riskreg.fmea.parsing.exported import find_stamp, own_roles, retitled_roles
from riskreg.fmea.parsing.headers import Header, find_headers, header_at
from riskreg.fmea.parsing.layout import Table
from riskreg.fmea.parsing.overrides import Overrides
from riskreg.fmea.parsing.ratings import TOP_RATING, number_in
from riskreg.fmea.parsing.roles import RATINGS, ROLES, SHARED
from riskreg.fmea.parsing.skipping import explains_ratings
from riskreg.fmea.parsing.vocabulary import meaning
from riskreg.i18n import Message, _

_LONGEST_LABEL = 150  # characters kept as the name of an extra field; the rest is help text


def find_tables(sheet: Sheet, overrides: Overrides, notes: list[Note]) -> list[Table]:
    headers = _headers(sheet, overrides)
    ends = [header.top for header in headers[1:]] + [len(sheet.rows)]
    tables = []
    spans = zip(headers, ends, strict=False)
    for _labels, group in itertools.groupby(spans, key=lambda span: _signature(span[0])):
        alike = list(group)
        header = alike[0][0]
        rows = [row for repeat, end in alike for row in range(repeat.bottom + 1, end)]
        repeats = tuple(repeat.top for repeat, _end in alike[1:])
        repeated = Message("the header is repeated; skipped")
        notes += [Note(sheet.address(row), repeated) for row in repeats]
        labels = _unique_labels(header, sheet.width)
        keys = {n: overrides.key_of(sheet, n, label) for n, label in labels.items()}
        chosen = {n: overrides.columns[key] for n, key in keys.items() if key}
        _check_chosen(sheet, chosen)
        chosen = (own_roles(header.labels) if find_stamp(sheet) else {}) | chosen
        roles, found = assign_roles(sheet, header, rows, chosen)
        if (stamp := find_stamp(sheet)) and (keyed := retitled_roles(sheet, stamp, roles)):
            chosen = keyed | chosen
            roles, found = assign_roles(sheet, header, rows, chosen)
        table = Table(sheet, header, rows, roles, labels, repeats)
        if not (chosen or overrides.header_of(sheet)) and explains_ratings(table):
            message = Message("the table explains the ratings, and has no failure mode; skipped")
            notes.append(Note(sheet.address(header.top), message))
            continue
        tables.append(table)
        notes += [*_rating_notes(tables[-1], found, chosen), *_layout_notes(tables[-1], chosen)]
    return tables


def _signature(header: Header) -> dict[int, str]:
    return {column: squeeze(path[-1]) for column, path in header.labels.items()}


def _headers(sheet: Sheet, overrides: Overrides) -> list[Header]:
    rows = overrides.header_of(sheet)
    if rows is None and (stamp := find_stamp(sheet)):
        rows = stamp.row + (sheet.rows[stamp.row - 1][0] is None or not stamp.row), stamp.row + 1
    if rows is None or rows[1] > len(sheet.rows):
        return [] if rows else find_headers(sheet)
    header = header_at(sheet, rows[0] - 1, rows[1] - 1)
    last, height = sheet.rows[header.bottom], header.bottom - header.top
    again = (n for n in range(rows[1] + height, len(sheet.rows)) if sheet.rows[n] == last)
    return [header, *(Header(n - height, n, header.labels) for n in again if header.labels)]


def _unique_labels(header: Header, width: int) -> dict[int, str]:
    """Each column's own label; with its group, and then a number, where two are alike."""
    paths = {n: [" ".join(text.split()) for text in path] for n, path in header.labels.items()}
    own = Counter(squeeze(path[-1]) for path in paths.values())
    seen: Counter[str] = Counter()
    labels = {}
    for column in range(width):
        path = paths.get(column) or [f"Column {column_letters(column)}"]
        label = " > ".join(path[-2:] if own[squeeze(path[-1])] > 1 else path[-1:])[:_LONGEST_LABEL]
        seen[squeeze(label)] += 1
        count = seen[squeeze(label)]
        labels[column] = label if count == 1 else f"{label} ({count})"
    return labels


def _check_chosen(sheet: Sheet, chosen: dict[int, str]) -> None:
    for role, count in Counter(chosen.values()).items():
        if count > 1 and role not in SHARED:
            letters = ", ".join(column_letters(n) for n in chosen if chosen[n] == role)
            message = _("only one column can be “%(role)s”, but %(letters)s are")
            raise InputError(message % {"role": _(ROLES[role]), "letters": letters}, sheet.where())


def _rating_notes(table: Table, found: list[int], chosen: dict[int, str]) -> Iterator[Note]:
    def note(column: int, message: Message) -> Note:
        return Note(table.sheet.address(column=column), message)

    for column in found:
        role = Message(ROLES[table.roles[column]])
        yield note(
            column,
            Message("read as “%(role)s”, because the file's RPN then comes out right", role=role),
        )
    own = {n: path[-1] for n, path in table.header.labels.items()}
    alike = {own.get(n, ""): table.roles[n] for n in table.ratings}
    for column in (n for n in table.columns("extra") if n in own and n not in chosen):
        label, samples = meaning(table.labels[column]), table.samples(column)
        named = [role for role in RATINGS if label.has(role) or alike.get(own[column]) == role]
        if len(named) == 1 and any(number_in(text) in range(1, TOP_RATING + 1) for text in samples):
            message = Message(
                "this column could be “%(role)s” too, and was kept as an extra field (--column)",
                role=Message(ROLES[named[0]]),
            )
            yield note(column, message)
        elif label.has("rpn") and not table.ratings and any(map(number_in, samples)):
            message = Message(
                "no column was read as a rating, so the RPN was kept as an extra field (--column)"
            )
            yield note(column, message)


def _layout_notes(table: Table, chosen: dict[int, str]) -> Iterator[Note]:
    sheet = table.sheet
    if beside := [column for column in table.columns("ignore") if column not in chosen]:
        message = Message(
            "columns beside the table were skipped: %(letters)s",
            letters=", ".join(map(column_letters, beside)),
        )
        yield Note(sheet.address(column=beside[0]), message)
    for column in filter(table.samples, sorted(sheet.hidden_columns.intersection(table.used))):
        message = Message("the column is hidden, and was read like the others")
        yield Note(sheet.address(column=column), message)
    if hidden := [
        n for n in sorted(sheet.hidden_rows.intersection(table.rows)) if any(sheet.rows[n])
    ]:
        message = Message(
            "hidden rows were read like the others; from this one on: %(count)s", count=len(hidden)
        )
        yield Note(sheet.address(hidden[0]), message)
