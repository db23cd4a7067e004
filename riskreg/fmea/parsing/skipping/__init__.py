"""Leaves out what is not FMEA data, by applying the table in `rules`. Read that first."""

from collections.abc import Iterable, Iterator

from riskreg.documents.tables import Note, Sheet
from riskreg.fmea.parsing.exported import find_stamp
from riskreg.fmea.parsing.layout import Table
from riskreg.fmea.parsing.records import Part
from riskreg.fmea.parsing.skipping import blocks, footers, rules, summaries
from riskreg.fmea.parsing.skipping.body import Body, Match
from riskreg.fmea.parsing.skipping.legends import Legend
from riskreg.fmea.parsing.skipping.rules import rules_of
from riskreg.i18n import Message

_LEGEND_ROWS = 200  # searched at each end of a sheet; the middle of a long one is data
_HELP_ROWS = 3  # room for column numbers, instructions and a sample row


def find_legends(sheet: Sheet) -> list[Legend]:
    count = len(sheet.rows)
    rows = sorted({*range(min(count, _LEGEND_ROWS)), *range(count)[-_LEGEND_ROWS:]})
    tests = (rule.test for rule in rules_of(rules.LegendRule))
    return [legend for test in tests for row in rows for legend in test(sheet, row)]


def explains_ratings(table: Table) -> bool:
    return any(rule.test(table) for rule in rules_of(rules.TableRule))


def data_rows(table: Table, notes: list[Note], header_given: bool) -> list[int]:
    """The table's rows that no rule skips.

    No rule applies to riskreg's own exports, and no help rule under a header that the user gave.
    """
    sheet = table.sheet
    if find_stamp(sheet):
        return [n for n in table.rows if any(sheet.rows[n][c] is not None for c in table.used)]
    form = Body(table, table.rows)
    for form_rule in rules_of(rules.FormRule):
        _skip(form, form_rule.test(form), notes)
    rows = form.kept(form.rows)
    found = [] if header_given else list(help_rows(table, rows))
    notes += found
    body = Body(table, rows[len(found) :])
    for row_rule in rules_of(rules.RowRule):
        _skip(body, row_rule.test(body), notes)
    doubts: dict[int, Note] = {}
    for block in _skipped_blocks(body, doubts):
        if left := body.kept(block):
            message = Message(
                "a footer, legend or other table, as far as row %(row)s; not read as FMEA rows",
                row=left[-1] + 1,
            )
            _skip(body, [Match(left, message)], notes)
    notes += [doubts[row] for row in body.kept(doubts)]
    return body.kept(body.rows)


def _skip(body: Body, matches: Iterable[Match], notes: list[Note]) -> None:
    for rows, message in list(matches):
        if message and rows[0] not in body.skipped:
            notes.append(Note(body.table.sheet.address(rows[0]), message))
        body.skipped.update(rows)


def help_rows(table: Table, rows: list[int]) -> Iterator[Note]:
    """A warning for each row of help. They are the first of `rows`."""
    body = Body(table, rows)
    for row in rows[:_HELP_ROWS]:
        found = (rule.test(body, row) for rule in rules_of(rules.HelpRule))
        if not (note := next(filter(None, found), None)):
            return
        yield note


def _skipped_blocks(body: Body, doubts: dict[int, Note]) -> Iterator[list[int]]:
    """A row that is kept but may not be data gets a warning in `doubts`."""
    message = Message(
        "stands apart from the rated rows, and was read as an FMEA row; "
        "check that it is no footer or legend"
    )
    for page in blocks.by_page(body):
        for block in reversed(page[1:]):
            then = next((r.then for r in rules_of(rules.BlockRule) if r.test(body, block)), "keep")
            if then == "stop":
                break
            if then == "skip":
                yield block
            elif then == "warn":
                named = filter(body.has_mode_or_cause, block)
                doubts |= {row: Note(body.table.sheet.address(row), message) for row in named}


def find_summaries(sheets: dict[str, list[Part]], notes: list[Note]) -> dict[str, list[Note]]:
    """For each summary sheet: the reason to skip it, then a warning for each row that is lost.

    Sheets that merely share rows, as the variants of a product do, all stay; `notes` says so.
    """
    every, found = summaries.Sheets(sheets), {}
    for name in sheets:
        matches = (rule.test(every, name) for rule in rules_of(rules.SheetRule))
        if summary := next(filter(None, matches), None):
            found[name] = [every.reason(name, summary), *summary.lost]
    notes += summaries.overlaps({name: sheets[name] for name in sheets if name not in found})
    return found


class Footers(Body):
    """The footer and block rules of one table, under the names that release 0.1.0 gave them."""

    is_title_again = footers.is_repeated_title
    tails = _skipped_blocks

    def totals(self) -> Iterator[int]:
        return (match.rows[0] for match in footers.totals(self))
