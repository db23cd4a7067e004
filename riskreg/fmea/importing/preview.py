"""What an import read and would do: as blocks for a terminal, and as the parts of the page."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from riskreg.documents import blocks as parts
from riskreg.documents.blocks import Block, Column, Table
from riskreg.documents.tables import Note, Sheet, text_of
from riskreg.documents.tables.sheets import column_letters
from riskreg.fmea.importing.choices import Choices
from riskreg.fmea.importing.differences import Worded, subject, worded
from riskreg.fmea.importing.lines import Line
from riskreg.fmea.importing.merging import TITLE, Difference, Merge
from riskreg.fmea.importing.plans import NEW, Plan, Planner
from riskreg.fmea.importing.worksheets import rated
from riskreg.fmea.models import Worksheet
from riskreg.fmea.parsing import Overrides, Reading, present
from riskreg.fmea.parsing.books import ADDED_SHEET
from riskreg.fmea.parsing.results import Layout
from riskreg.fmea.parsing.roles import RATINGS, ROLES
from riskreg.fmea.parsing.title_block import label_of
from riskreg.i18n import translated
from riskreg.projects.importing import without_flags

FIRST_ROWS = 8
MOST_LISTED = 200  # changes, conflicts or missing rows of one sheet; the rest are decided together
MOST_WARNINGS = 5000


@dataclass
class Import:
    reading: Reading
    planner: Planner
    plans: list[Plan]
    overrides: Overrides  # with any saved mapping
    choices: Choices
    saved: list[str]  # the names of the saved mappings that were applied

    @cached_property
    def warnings(self) -> list[Note]:
        """In our own workbook the scores are stale by design once a rating is edited."""
        returned = self.plans and all(plan.returned for plan in self.plans)
        read = present.all_warnings(self.reading)
        read = [note for note in read if note.message == ADDED_SHEET] if returned else read
        return [*(note for plan in self.plans for note in plan.notes), *read]


def outcome(plan: Plan) -> str:
    if plan.target is None:
        return _("New worksheet “%(name)s”") % {"name": plan.name}
    unchanged = plan.merge is None or plan.merge == Merge()
    text = _("Nothing new for “%(name)s”") if unchanged else _("Updates “%(name)s”")
    order = f" ({_('the rows keep the order that they have on the site')})" * plan.reordered
    return text % {"name": plan.target} + order


def criteria(plan: Plan) -> str:
    """Whose wording of the rating levels a new worksheet's pages and reports will show."""
    if plan.target is not None:
        return ""
    own = {found.kind: found.where for found in plan.sheet.criteria}
    kinds = rated(plan.sheet)
    taken = ", ".join(f"{_(ROLES[kind])} ({own[kind]})" for kind in kinds if kind in own)
    others = ", ".join(_(ROLES[kind]) for kind in kinds if kind not in own)
    sentences = {
        _("Criteria taken from the file's legend: %(ratings)s."): taken,
        _(
            "Criteria taken from the project's scales, which may not be those that the file's "
            "authors used: %(ratings)s."
        ): others,
    }
    return " ".join(text % {"ratings": ratings} for text, ratings in sentences.items() if ratings)


def blocks(parsed: Import) -> Iterator[Block]:
    for name in parsed.saved:
        yield parts.Text(_("The mapping saved from %(name)s was applied.") % {"name": name})
    for plan in parsed.plans:
        yield parts.Heading(plan.sheet.sheet or parsed.reading.file)
        yield parts.Text(f"{outcome(plan)}. {present.summary(plan.sheet)} {criteria(plan)}".strip())
        if not plan.returned:
            yield from map(_layout_table, plan.sheet.layouts)
        if found := plan.merge:
            yield from _change_tables(plan, found)
            yield from _listed(
                _("Conflicts"),
                _conflict_columns(),
                [_worded(plan, each) for each in found.conflicts],
            )
            missing = [[_subject(plan, row.key, row.line)] for row in found.missing]
            yield from _listed(
                _("Rows that the file no longer has (--delete-missing)"), [_("Row")], missing
            )
    yield from present.warning_blocks(parsed.warnings)


def _subject(plan: Plan, key: str, line: Line, component: int | None = None) -> str:
    """Says which item is meant where several components have its name."""
    if (held := plan.site.get(key)) and held.line.item == line.item:
        component = held.component_id
    return subject(line._replace(item=plan.namesakes.get(component or 0, line.item)))


def _worded(plan: Plan, difference: Difference) -> Worded:
    row, words = difference.incoming, worded(difference)
    about = _subject(plan, row.key, row.base or row.line, row.component)
    return words if row.key == TITLE else words._replace(subject=about)


def _layout_table(layout: Layout) -> Table:
    rows = [(column.letter, column.label, _(ROLES[column.role])) for column in layout.columns]
    caption = _("Header rows: %(rows)s") % {"rows": _span(layout)}
    return Table([Column(_("Column")), Column(_("Label")), Column(_("Read as"))], rows, caption)


def _span(layout: Layout) -> str:
    return "-".join(map(str, dict.fromkeys(layout.header_rows)))


def _conflict_columns() -> list[str]:
    return [_("Row"), _("Concerns"), _("Field"), _("Was"), _("On the site"), _("In the file")]


def _listed(caption: str, titles: list[str], rows: list[Any]) -> Iterator[Block]:
    if rows:
        yield Table(
            [Column(title, centred=len(title) == 1) for title in titles],
            rows[:MOST_LISTED],
            f"{caption}: {len(rows)}",
        )
    if len(rows) > MOST_LISTED:
        yield parts.Text(_("The first %(count)s are shown.") % {"count": MOST_LISTED}, "note")


def _change_tables(plan: Plan, found: Merge) -> Iterator[Block]:
    titles = [_("Row"), _("Concerns"), _("Field"), _("On the site"), _("Becomes")]
    changes = [_worded(plan, change) for change in found.changes]
    cells = [(each.row, each.subject, each.field, each.site, each.file) for each in changes]
    yield from _listed(_("Changed cells"), titles, cells)
    added = [
        (
            row.row,
            _subject(plan, row.key, row.line, row.component),
            *(getattr(row.line, kind) or "" for kind in RATINGS),
        )
        for row in found.added
    ]
    yield from _listed(_("Added rows"), [*titles[:2], _("S"), _("O"), _("D")], added)


def page_context(parsed: Import) -> dict[str, Any]:
    plans = {plan.sheet.sheet: plan for plan in parsed.plans}
    merges = [plan.merge for plan in parsed.plans if plan.merge]
    returned = any(plan.returned for plan in parsed.plans)
    worksheets = Worksheet.objects.filter(project=parsed.planner.project)
    sheets = [s for s in parsed.planner.book.sheets if s.name in plans or not returned]
    return {
        "can_store": bool(plans),
        "returned": returned,
        "found": parsed,
        "for_all": parsed.choices.conflicts.get("", ""),
        "row_count": sum(len(plan.lines) for plan in parsed.plans),
        "rated_count": sum(all(row.ratings) for p in parsed.plans for row in p.sheet.rows),
        "merge_counts": merges
        and {
            name: sum(len(getattr(found, name)) for found in merges)
            for name in ("added", "changed", "missing", "conflicts")
        },
        "sheets": [_sheet(parsed, sheet, plans.get(sheet.name)) for sheet in sheets],
        "targets": [(NEW, _("A new worksheet")), *((w.uid.hex, w.name) for w in worksheets)],
        "merges": [
            _merge(parsed, plan, plan.merge)
            for plan in parsed.plans
            if plan.merge and plan.merge != Merge()
        ],
        "layouts": _layouts(parsed),
        "roles": [(role, _(label)) for role, label in ROLES.items()],
        "warnings": _grouped(parsed.warnings),
        "samples": [(plan, list(_sample(plan))) for plan in parsed.plans if not plan.returned],
        "cells": [] if plans else [_first_cells(sheet) for sheet in sheets if sheet.rows][:5],
    }


def _sheet(parsed: Import, sheet: Sheet, plan: Plan | None) -> dict[str, Any]:
    passed = next((p for p in parsed.reading.passed_over if p.sheet == sheet.name), None)
    layouts = plan.sheet.layouts if plan else passed.layouts if passed else ()
    given = parsed.choices.overrides
    return {
        "name": sheet.name,
        "plan": plan,
        "outcome": outcome(plan) if plan else _on_page(passed.reason) if passed else "",
        "scale": plan and present.scale_text(plan.sheet),
        "criteria": plan and criteria(plan),
        "detected": ", ".join(map(_span, layouts)),
        "header": "-".join(map(str, dict.fromkeys(given.header_rows.get(sheet.name, ())))),
        "wanted": given.sheets.get(sheet.name),
        "target": parsed.choices.targets.get(sheet.name, ""),
    }


def _layouts(parsed: Import) -> list[dict[str, Any]]:
    """One group of controls for all the sheets that have the same columns."""
    shown = [(plan.sheet.sheet, plan.sheet.layouts) for plan in parsed.plans if not plan.returned]
    asked = parsed.overrides.header_rows
    shown += [(p.sheet, p.layouts) for p in parsed.reading.passed_over if p.sheet in asked]
    groups: dict[Any, dict[str, Any]] = {}
    for name, layouts in shown:
        for layout in layouts:
            key = tuple((column.letter, column.label, column.role) for column in layout.columns)
            chosen = parsed.choices.overrides.columns
            columns = [
                (c, _(ROLES[c.role]), chosen.get(f"{name}!{c.letter}", "")) for c in layout.columns
            ]
            groups.setdefault(key, {"sheets": [], "columns": columns})["sheets"].append(name)
    return list(groups.values())


def _merge(parsed: Import, plan: Plan, found: Merge) -> dict[str, Any]:
    def conflict(difference: Difference) -> tuple[str, Any, str]:
        chosen = parsed.choices.conflicts.get(difference.id, "")
        return difference.id, _worded(plan, difference), chosen

    delete = parsed.choices.delete
    return {
        "name": plan.target,
        "merge": found,
        "changes": list(_change_tables(plan, found)),
        "conflicts": list(map(conflict, found.conflicts[:MOST_LISTED])),
        "missing": [
            (row, _subject(plan, row.key, row.line), row.key in delete)
            for row in found.missing[:MOST_LISTED]
        ],
    }


def _on_page(message: str) -> str:
    return without_flags(translated(message))


def _grouped(warnings: list[Note]) -> list[dict[str, Any]]:
    """Warnings of one kind together, so that a hundred stale RPNs do not hide one bad rating."""
    groups: dict[str, list[Note]] = {}
    for note in warnings:
        groups.setdefault(getattr(note.message, "template", note.message), []).append(
            Note(note.where, _on_page(note.message))
        )
    most = MOST_WARNINGS // max(1, len(groups))
    return [
        {
            "first": notes[0],
            "rest": notes[1:most],
            "more": len(notes) - 1,
            "unlisted": len(notes[most:]),
        }
        for notes in groups.values()
    ]


def _sample(plan: Plan) -> Iterator[Block]:
    if facts := plan.sheet.title_block:
        yield parts.Facts([(label_of(key), text) for key, text in facts.items()])
    yield present.rows_table(plan.sheet, list(plan.sheet.rows[:FIRST_ROWS]))


def _first_cells(sheet: Sheet) -> list[Block]:
    """The top of a sheet as it is, from which a user can tell the header rows."""
    width = min(sheet.width, 14)
    columns = [Column(""), *(Column(column_letters(n)) for n in range(width))]
    rows = [
        [n, *(text_of(c)[:40] for c in row[:width])] for n, row in enumerate(sheet.rows[:15], 1)
    ]
    return [Table(columns, rows, sheet.name)]  # type: ignore[arg-type]
