"""The summary for a manager. Its lists are cut so that it fits one page."""

import dataclasses
from collections import Counter
from collections.abc import Iterator
from typing import Any

from django.db.models import Count, Q
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from riskreg.audit.baselines.present import overall, result_table
from riskreg.audit.checks import present
from riskreg.audit.checks.finding import brief
from riskreg.audit.links.ranking import RANKING
from riskreg.audit.report.edition import Edition
from riskreg.documents.blocks import Block, Column, Facts, Table, Text
from riskreg.documents.numbers import format_value
from riskreg.fmea.legend import Legend
from riskreg.fmea.models import Action, RowScore, Worksheet
from riskreg.fmea.rows import RANKED, rows_of
from riskreg.projects import clock, registry
from riskreg.projects.models import Project

MOST_RISKS, MOST_RESULTS, MOST_CHECKS = 5, 8, 3


def summary_blocks(edition: Edition) -> Iterator[Block]:
    project = edition.project
    if project.description:
        yield Text(brief(project.description, 320))
    yield Text(
        " ".join([*_fmea_sentences(project), present.verdict(edition.content.findings)]), "lead"
    )
    if edition.earlier and edition.comparison:
        since = _("Since baseline %(number)s:") % {"number": edition.earlier.number}
        yield Text(f"{since} {overall(edition.comparison)}")
    if facts := _action_facts(project):
        yield Facts(facts)
    yield from _highest_risks(project)
    yield from _top_results(edition)
    yield from _gravest_findings(edition)


def _fmea_sentences(project: Project) -> Iterator[str]:
    counts = RowScore.objects.filter(worksheet__project=project).aggregate(
        rows=Count("pk"),
        needing=Count("pk", filter=Q(needs_action=True)),
        without=Count("pk", filter=Q(needs_action=True, has_action=False)),
    )
    if counts["rows"]:
        text = _(
            "FMEA rows that need action: %(needing)s of %(rows)s; with none planned: %(without)s."
        )
        yield text % {name: format_value(count) for name, count in counts.items()}


def _action_facts(project: Project) -> list[tuple[str, Any]]:
    actions = Action.objects.filter(project=project)
    pending = actions.filter(status__in=Action.PENDING)
    facts = [
        (_("Actions done"), actions.filter(status=Action.Status.DONE).count()),
        (_("Actions pending"), pending.count()),
        (_("Of those, overdue"), pending.filter(due_on__lt=clock.today()).count()),
    ]
    return facts if actions.exists() else []


def _highest_risks(project: Project) -> Iterator[Block]:
    """Scales differ between worksheets, so each gives its first row before any gives its second."""
    ranked = []
    for place, worksheet in enumerate(Worksheet.objects.filter(project=project)):
        scores = worksheet.scores.filter(Q(level__isnull=False) | Q(rpn__isnull=False))
        legend = Legend(worksheet)
        for rank, row in enumerate(rows_of(scores.order_by(*RANKED)[:MOST_RISKS])):
            ranked.append(((not row.needs_action, rank, place), legend, row))
    rows = [
        [
            brief(legend.worksheet.name, 40),
            brief(": ".join(filter(None, (row.item, row.failure_mode))), 60),
            brief(row.cause, 50),
            row.before.rpn,
            legend.shown("action_priority").get(row.before.action_priority),
            *(_level(legend, score) for score in (row.before, row.after)),
        ]
        for _order, legend, row in sorted(ranked, key=lambda entry: entry[0])[:MOST_RISKS]
    ]
    columns = [Column(_("Worksheet")), Column(_("Failure mode")), Column(_("Cause"))]
    columns += [
        Column(t, centred=True) for t in (_("RPN"), _("AP"), _("Risk level"), _("After actions"))
    ]
    if rows:
        yield Table(columns, rows, _("Highest risks of each worksheet"))


def _level(legend: Legend, score: Any) -> Any:
    return legend.shown("level").get(score.level)


def _top_results(edition: Edition) -> Iterator[Block]:
    """Each kind of analysis gives its first result before any gives its second."""
    analyses = registry.analyses()
    results = [r for r in edition.content.results if analyses[r.kind].in_summary]
    seen: Counter[str] = Counter()
    turns = []
    for index, result in enumerate(results):
        seen[result.kind] += 1
        place = 0 if result.kind == RANKING.kind else index / len(results)  # it says what to do
        turns.append((seen[result.kind] + place, index))
    chosen = [results[i] for i in sorted(index for _turn, index in sorted(turns)[:MOST_RESULTS])]
    caption = _("Top results (%(shown)s of %(count)s)") % {
        "shown": len(chosen),
        "count": len(results),
    }
    if chosen:
        table = result_table([result._replace(name=brief(result.name, 40)) for result in chosen])
        yield dataclasses.replace(table, caption=caption)


def _gravest_findings(edition: Edition) -> Iterator[Block]:
    found = [tally for tally in present.tallies(edition.content.findings) if tally.open]
    if found:
        rows = [(tally.title, tally.open) for tally in found[:MOST_CHECKS]]
        columns = [Column(_("Check")), Column(pgettext("finding", "Open"), "integer")]
        yield Table(columns, rows, _("Gravest open findings"))
