"""A what-if beside the figures as they are."""

from collections.abc import Iterator
from typing import Any

from riskreg.documents.blocks import Block, Column, Table, Text
from riskreg.engine.trees.analysis.results import Analysis, Answer, Figures, Outcome, Settings
from riskreg.engine.trees.model import Model
from riskreg.i18n import _
from riskreg.trees import drawing
from riskreg.trees.present import event_tree, pictures, wording


def _measures(analysis: Analysis, usual: Analysis) -> Iterator[tuple[str, Answer]]:
    """The rows that `usual` has, in the same order whatever is forced."""
    for tree, unforced in zip(analysis.fault_trees, usual.fault_trees, strict=True):
        title = _("Probability of %(name)s") % {"name": tree.top}
        if unforced.average:
            yield wording.on_basis(title, False), tree.answer
            yield wording.on_basis(title, True), tree.average or tree.answer
        else:
            yield title, tree.answer
    for result, plain in zip(analysis.event_trees, usual.event_trees, strict=True):
        title = _("Probability of %(name)s") if result.rate is None else _("%(name)s, per year")
        before = f"{result.name}: " if len(analysis.event_trees) > 1 else ""
        groups = (_("end state"), result.end_states), (_("sequence"), result.sequences)
        for kind, item in ((kind, item) for kind, items in groups for item in items):
            name = title % {"name": f"{before}{item.name} ({kind})"}
            rows: list[tuple[str, Figures | Outcome]] = [(name, item)]
            if plain.tested and not plain.averaged:
                rows.append((wording.on_basis(name, True), item.average or item))
            yield from ((n, f.answer if result.rate is None else f.frequency) for n, f in rows)


def comparison(model: Model, usual: Analysis, changed: Analysis, sheets: int) -> list[Block]:
    rows: list[list[Any]] = [
        [title, wording.answer_cell(before), wording.answer_cell(after, bold=True)]
        + [wording.share(after.probability, before.probability)]
        for (title, before), (_same, after) in zip(
            _measures(usual, usual), _measures(changed, usual), strict=True
        )
    ]
    columns = [Column(_("Result")), Column(_("As it is"), "probability")]
    columns += [Column(_("What-if"), "probability"), Column(_("Ratio"), "number")]
    parts: list[Any] = [*changed.fault_trees, *changed.event_trees]
    missing = [name for part in parts for name in part.missing]
    warnings = [warning for part in (changed, *parts) for warning in part.warnings]
    reasons = [reason for part in parts for reason in part.reasons]
    blocks = [*wording.notices(Settings(), missing, warnings, reasons), Table(columns, rows)]
    blocks.append(Text(f"{_('Mission time')}: {wording.hours(changed.settings)}", "note"))
    notes = dict.fromkeys(filter(None, map(event_tree.basis_note, usual.event_trees)))
    blocks += [Text(note, "note") for note in notes]
    for tree in changed.fault_trees:
        nodes = pictures.fault_nodes(model, tree, forced=changed.settings.forced)
        blocks += drawing.fault_tree_figures(nodes, tree.top, tree.name, most_sheets=sheets)
    for result in changed.event_trees:
        diagram = pictures.event_diagram(model, result)
        blocks += drawing.event_tree_figures(diagram, result.name, most_sheets=sheets)
    return blocks
