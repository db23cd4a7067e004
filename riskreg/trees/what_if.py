"""A stored tree solved at once with some events forced, on a budget that a page can wait for."""

from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext as _

from riskreg import limits
from riskreg.documents.blocks import Block, Column, Table
from riskreg.trees import studies
from riskreg.trees.analysis.results import Analysis, Answer, Forced, Settings
from riskreg.trees.frozen.validation import validate
from riskreg.trees.present import wording

SECONDS = 5
NODES = 3_000_000


def forced_in(query: Any) -> tuple[Forced, ...]:
    """From `?true=NAME&false=NAME`, each given any number of times."""
    states = (("true", True), ("false", False))
    found = (Forced(name, state) for key, state in states for name in query.getlist(key) if name)
    return tuple(dict.fromkeys(found))


def study(tree: studies.Tree, forced: Sequence[Forced], gates: bool = True) -> studies.Study:
    from riskreg.engine.logic import Budget
    from riskreg.trees.analysis import analyse

    model = studies.gather(tree).value.model
    validate(model, tree.mission_time)
    settings = Settings(tree.mission_time, gates=gates, forced=tuple(forced))
    budget = Budget(min(NODES, limits.NODES.value), min(SECONDS, limits.SECONDS.value))
    return studies.Study(model, analyse(model, settings, budget=budget))


def _measures(analysis: Analysis) -> dict[str, Answer]:
    found = {_("Probability of %(name)s") % {"name": t.top}: t.answer for t in analysis.fault_trees}
    for result in analysis.event_trees:
        title = _("Probability of %(name)s") if result.rate is None else _("%(name)s, per year")
        before = f"{result.name}: " if len(analysis.event_trees) > 1 else ""
        for item in (*result.end_states, *result.sequences):
            value = item.answer if result.rate is None else item.frequency
            found[title % {"name": before + item.name}] = value
    return found


def comparison(usual: Analysis, changed: studies.Study) -> list[Block]:
    from riskreg.trees import diagrams
    from riskreg.trees.present import pictures

    analysis, model, before = changed.analysis, changed.model, _measures(usual)
    rows: list[list[Any]] = [
        [title, wording.answer_cell(before[title]), wording.answer_cell(answer, bold=True)]
        + [wording.share(answer.probability, before[title].probability)]
        for title, answer in _measures(analysis).items()
    ]
    columns = [Column(_("Result")), Column(_("As it is"), "probability")]
    columns += [Column(_("What-if"), "probability"), Column(_("Ratio"), "number")]
    missing = [name for part in analysis.fault_trees for name in part.missing]
    missing += [name for part in analysis.event_trees for name in part.missing]
    blocks = [*wording.notices(Settings(), missing, ()), Table(columns, rows)]
    sheets = studies.SHEETS_ON_A_PAGE
    for tree in analysis.fault_trees:
        nodes = pictures.fault_nodes(model, tree, forced=analysis.settings.forced)
        blocks += diagrams.fault_tree_figures(nodes, tree.top, tree.name, most_sheets=sheets)
    for result in analysis.event_trees:
        diagram = pictures.event_diagram(model, result)
        blocks += diagrams.event_tree_figures(diagram, result.name, most_sheets=sheets)
    return blocks
