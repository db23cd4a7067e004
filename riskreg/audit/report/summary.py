"""The summary for a manager. Its lists are cut so that it fits one page."""

import dataclasses
from collections import Counter
from collections.abc import Iterator

from django.db.models import Count, Q
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from riskreg.audit.baselines.content import Result
from riskreg.audit.baselines.present import overall, result_table
from riskreg.audit.checks import present
from riskreg.audit.links import matrix
from riskreg.audit.links.ranking import RANKING
from riskreg.audit.report.edition import Edition
from riskreg.documents.blocks import Block, Column, Notice, Table, Text
from riskreg.documents.numbers import format_value
from riskreg.fmea.models import Action, RowScore, Worksheet
from riskreg.fmea.present.legend import PRIORITIES, Legend
from riskreg.fmea.rows import NO_SCORE, RANKED, rows_of
from riskreg.i18n import translated
from riskreg.progress import no_progress
from riskreg.projects import registry
from riskreg.projects.models import Project
from riskreg.projects.records import clock
from riskreg.projects.records.naming import brief

MOST_RISKS, MOST_RESULTS, MOST_CHECKS, MOST_OUTCOMES = 5, 8, 3, 3


def summary_blocks(edition: Edition) -> Iterator[Block]:
    project = edition.project
    if project.description:
        yield Text(brief(project.description, 320))
    yield Text(
        " ".join([*_fmea_sentences(project), present.verdict(edition.content.findings)]), "lead"
    )
    if edition.earlier and edition.comparison:
        since = _("Compared with baseline %(number)s.") % {"number": edition.earlier.number}
        sentences = since, edition.comparison_caution, overall(edition.comparison)
        yield Text(" ".join(filter(None, sentences)))
    yield from _actions(project)
    yield from _outcomes_needing_action(project)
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


def _actions(project: Project) -> Iterator[Block]:
    pending = Q(status__in=Action.PENDING)
    counts = Action.objects.filter(project=project).aggregate(
        done=Count("pk", filter=Q(status=Action.Status.DONE)),
        pending=Count("pk", filter=pending),
        overdue=Count("pk", filter=pending & Q(due_on__lt=clock.today())),
    )
    if any(counts.values()):
        text = _("Actions done: %(done)s. Pending: %(pending)s, of which overdue: %(overdue)s.")
        yield Text(text % {name: format_value(count) for name, count in counts.items()})


def _outcomes_needing_action(project: Project) -> Iterator[Block]:
    if found := matrix.needing_action(matrix.hazards(project, no_progress)):
        names = [
            f"{brief(h.record.heading, 45)} ({level.value})" for h, level in found[:MOST_OUTCOMES]
        ]
        if more := len(found) - len(names):
            names.append(_("and %(count)s more") % {"count": more})
        text = _("End states and top events at a risk level that calls for action: %(names)s.")
        yield Notice(text % {"names": ", ".join(names)})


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
            brief(": ".join(filter(None, (legend.item(row), row.failure_mode))), 60),
            brief(row.cause, 50),
            row.before.rpn if legend.has_detection else "",
            PRIORITIES.get(row.before.action_priority or "") if legend.has_priority else "",
            legend.levels.get(row.before.level or 0),
            _("unchanged") if row.after == NO_SCORE else legend.levels.get(row.after.level or 0),
        ]
        for _order, legend, row in sorted(ranked, key=lambda entry: entry[0])[:MOST_RISKS]
    ]
    columns = [Column(_("Worksheet")), Column(_("Failure mode")), Column(_("Cause"))]
    columns += [
        Column(t, centred=True) for t in (_("RPN"), _("AP"), _("Risk level"), _("After actions"))
    ]
    if rows:
        yield Table(columns, rows, _("Highest risks of each worksheet"))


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
        table = result_table(list(map(_shortened, chosen)))
        yield dataclasses.replace(table, caption=caption)


def _shortened(result: Result) -> Result:
    """A label loses its middle, since it ends in its unit."""
    headlines = [
        line._replace(label=f"{label[:30].rstrip()}…{label[-16:]}") if len(label) > 50 else line
        for line in result.headlines[:1]
        for label in [translated(line.label)]
    ]
    return result._replace(heading=brief(result.heading or result.name, 60), headlines=headlines)


def _gravest_findings(edition: Edition) -> Iterator[Block]:
    found = [tally for tally in present.tallies(edition.content.findings) if tally.open]
    if found:
        rows = [(tally.title, tally.open) for tally in found[:MOST_CHECKS]]
        columns = [Column(_("Check")), Column(pgettext("finding", "Open"), "integer")]
        yield Table(columns, rows, _("Gravest open findings"))
