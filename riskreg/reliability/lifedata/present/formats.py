"""Tables and phrases that several results share."""

from collections.abc import Sequence

from riskreg.documents.blocks import Block, Cell, Column, Notice, Table
from riskreg.documents.numbers import Format, format_number, format_value
from riskreg.engine.life.inference.bounds import Estimate
from riskreg.i18n import _

Line = tuple[str, Estimate, Format]


def percent(share: float) -> str:
    return format_value(float(share), "percent")


def amount(value: float | None, unit: str) -> str:
    return f"{format_number(value)} {unit}".strip()


def titled(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def notices(warnings: Sequence[str]) -> list[Block]:
    return [Notice(warning) for warning in warnings]


def estimates(lines: Sequence[Line], confidence: float, caption: str, kind: str = "") -> Table:
    """Values with whichever kinds of bounds any of them has. `kind` renames Fisher bounds."""
    facts = {"confidence": percent(confidence)}
    kinds = {
        "likelihood_ratio": _("%(confidence)s likelihood ratio") % facts,
        "fisher": f"{percent(confidence)} {kind}" if kind else _("%(confidence)s Fisher") % facts,
    }
    kinds = {k: title for k, title in kinds.items() if any(getattr(x[1], k) for x in lines)}
    columns = [Column(_("Measure")), Column(_("Estimate"))]
    columns += [Column(end, group=g) for g in kinds.values() for end in (_("Lower"), _("Upper"))]
    rows: list[list[str | Cell]] = []
    for title, estimate, style in lines:
        ends = [end for k in kinds for end in getattr(estimate, k) or (None, None)]
        rows.append([title, *(Cell(value, style) for value in (estimate.value, *ends))])
    return Table(columns, rows, caption)


def unzipped(points: Sequence[tuple[float, float]]) -> tuple[list[float], list[float]]:
    return [x for x, _y in points], [y for _x, y in points]
