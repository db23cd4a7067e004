"""A reading, scored: as the JSON of `riskreg score`, and as blocks."""

from collections.abc import Iterator
from typing import Any

from riskreg.documents import blocks
from riskreg.documents.tables import Note
from riskreg.fmea.parsing.results import TEXT_ROLES, ParsedRow, Reading, Worksheet
from riskreg.fmea.parsing.roles import FMECA, RATINGS
from riskreg.fmea.scoring import Ratings, rpn
from riskreg.i18n import _, translated


def all_warnings(reading: Reading) -> list[Note]:
    return [*(Note(p.sheet, p.reason) for p in reading.passed_over), *reading.warnings]


def as_json(reading: Reading) -> dict[str, Any]:
    return {
        "rows": [_row(sheet, row) for sheet in reading.worksheets for row in sheet.rows],
        "worksheets": [
            {
                "sheet": sheet.sheet,
                "kind": sheet.kind,
                "title_block": sheet.title_block,
                "scale": dict(zip(RATINGS, sheet.scale, strict=True)),
                "tables": [
                    {
                        "header_rows": layout.header_rows,
                        "columns": [
                            {"column": c.letter, "label": c.label, "role": c.role}
                            for c in layout.columns
                        ],
                    }
                    for layout in sheet.layouts
                ],
            }
            for sheet in reading.worksheets
        ],
        "warnings": all_warnings(reading),
    }


def _scores(sheet: Worksheet, ratings: Ratings) -> dict[str, Any]:
    priority = sheet.action_priority(ratings)
    return {**ratings._asdict(), "rpn": rpn(*ratings), "action_priority": priority}


def _row(sheet: Worksheet, row: ParsedRow) -> dict[str, Any]:
    return {
        "sheet": sheet.sheet,
        "row": row.row,
        **{key: getattr(row, key) or None for key in TEXT_ROLES},
        "effect": row.effects or None,
        "end_effect": row.effect or None,
        **_scores(sheet, row.ratings),
        "after": _scores(sheet, row.ratings_after),
        **{key: getattr(row, key) for key in FMECA},
        "criticality": criticality(row),
        "actions": [
            {
                "text": action.text or None,
                "owner": action.owner or None,
                "due": action.due,
                "status": action.status,
                "taken": action.taken or None,
                "completed": action.completed,
                **action.ratings._asdict(),
            }
            for action in row.actions
        ],
        "extra": dict(row.extra),
    }


def criticality(row: ParsedRow) -> float | None:
    """Cm = β·α·λ·t (MIL-STD-1629A)."""
    product = 1.0
    for factor in (row.effect_probability, row.mode_ratio, row.failure_rate, row.operating_time):
        if factor is None:
            return None
        product *= factor
    return product


def scale_text(sheet: Worksheet) -> str:
    tops = sheet.scale if sheet.has("detection") else sheet.scale[:2]
    ends = [(c[0], c[-1]) if c else (1, top) for top, c in zip(tops, sheet.codes, strict=False)]
    return " / ".join(f"{low}–{high}" for low, high in (ends if len(set(ends)) > 1 else ends[:1]))


def summary(sheet: Worksheet) -> str:
    facts = {
        "rows": len(sheet.rows),
        "rated": sum(rpn(*row.ratings) is not None for row in sheet.rows),
        "scale": scale_text(sheet),
    }
    return _("Rows: %(rows)s. With an RPN: %(rated)s. Scale: %(scale)s.") % facts


def rows_table(sheet: Worksheet, rows: list[ParsedRow]) -> blocks.Table:
    """The rows with their scores. Columns that no row fills are left out."""
    titles = [_("Row"), _("Item"), _("Failure mode"), _("Effect"), _("Cause")]
    titles += [_("S"), _("O"), _("D"), _("RPN"), _("AP"), _("Cm"), _("RPN after")]
    cells = [
        [
            *(row.row, row.item or row.function, row.failure_mode, row.effects, row.cause),
            *(*row.ratings, rpn(*row.ratings), sheet.action_priority(row.ratings)),
            *(criticality(row), rpn(*row.ratings_after)),
        ]
        for row in rows
    ]
    kept = [n for n in range(len(titles)) if any(line[n] not in (None, "") for line in cells)]
    columns = [blocks.Column(titles[n]) for n in kept]
    return blocks.Table(columns, [[line[n] for n in kept] for line in cells])


def _rank(row: ParsedRow) -> tuple[float, ...]:
    severity, occurrence, _detection = (rating or 0 for rating in row.ratings)
    return -(rpn(*row.ratings) or 0), -severity * occurrence, -severity, -(criticality(row) or 0)


def as_blocks(reading: Reading) -> Iterator[blocks.Block]:
    for sheet in reading.worksheets:
        yield blocks.Heading(sheet.sheet or reading.file)
        yield blocks.Text(summary(sheet))
        yield rows_table(sheet, sorted(sheet.rows, key=_rank))
    yield from warning_blocks(all_warnings(reading))


def warning_blocks(warnings: list[Note]) -> Iterator[blocks.Block]:
    if warnings:
        yield blocks.Heading(_("Warnings"))
        columns = [blocks.Column(_("Where")), blocks.Column(_("Warning"))]
        yield blocks.Table(columns, [(note.where, translated(note.message)) for note in warnings])
