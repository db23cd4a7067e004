"""Works out a project's results and findings from one snapshot of its records."""

import datetime
import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from django.db import transaction

from riskreg.audit.baselines.content import SCORE_FIELDS, Content, Headline, Result
from riskreg.audit.checks.review import known_outcomes, review
from riskreg.audit.snapshots.scratch import opened
from riskreg.audit.snapshots.tables import Records, read_records
from riskreg.codec import to_stored
from riskreg.documents.blocks import Cell
from riskreg.fmea.models import RowScore
from riskreg.progress import Progress
from riskreg.projects.exporting import part_of
from riskreg.projects.models import Project, StoredResult
from riskreg.projects.records import clock
from riskreg.projects.records.uids import as_text, dashed
from riskreg.projects.results.analysis import Analysis, subjects
from riskreg.projects.results.checks import Analysed

_KEPT = (
    "kind",
    "subject",
    "digest",
    "sources",
    "result",
    "error",
    "release",
    "computed_at",
    "cut_short",
)
Kept = dict[str, Any]  # those fields of a `StoredResult`


def scores_of(project: Project) -> dict[str, list[Any]]:
    rows = RowScore.objects.filter(worksheet__project=project).order_by("cause_id")
    found = rows.values_list(as_text("cause__uid"), *SCORE_FIELDS)
    return {dashed(uid): score for uid, *score in found}


def computed(project: Project, progress: Progress) -> list[Analysed]:
    found = subjects(project)
    analysed = []
    for index, (analysis, record) in enumerate(found):
        if analysis.background:
            progress(index / len(found), record.heading)
        outcome = analysis.current(record, part_of(progress, index, len(found)))
        analysed.append((analysis, record, outcome))
    return analysed


def results_of(analysed: Iterable[Analysed]) -> list[Result]:
    results = []
    for analysis, record, outcome in analysed:
        result = outcome.result if outcome.state == "current" else None
        headlines = headlines_of(analysis, result)
        named = analysis.kind, str(record.uid), str(record), outcome.state, outcome.digest
        found = to_stored(result), outcome.error, headlines, outcome.cut_short
        results.append(Result(*named, *found, record.heading))
    return results


def headlines_of(analysis: Analysis[Any, Any, Any], result: Any) -> list[Headline]:
    return [_headline(*line) for line in analysis.headline(result)] if result else []


def _headline(label: str, value: Any) -> Headline:
    cell = value if isinstance(value, Cell) else Cell(value)
    shown = str(cell.value) if isinstance(cell.value, datetime.date) else cell.value
    return Headline(label, shown, cell.format or "auto", getattr(label, "key", ""))


def describe(project: Project, records: Records, progress: Progress) -> Content:
    """The baseline content of the project that `records` were opened as."""
    analysed = computed(project, progress)
    findings = review(project, analysed)
    return Content(records, scores_of(project), results_of(analysed), findings, clock.today())


def as_it_stands(project: Project) -> Content:
    """Today's work, without waiting for slow results."""
    analysed = known_outcomes(project)
    findings = review(project, analysed)
    records, scores = read_records(project), scores_of(project)
    return Content(records, scores, results_of(analysed), findings, clock.today())


def stored_results(project: Project) -> list[Kept]:
    return list(StoredResult.objects.filter(project=project).values(*_KEPT))


@contextmanager
def opened_with(records: Records, kept: Iterable[Kept], day: datetime.date) -> Iterator[Project]:
    """The records in a scratch database, with results that need not be computed again."""
    with opened(records) as project, clock.as_of(day):
        StoredResult.objects.bulk_create(StoredResult(project=project, **one) for one in kept)
        yield project


@contextmanager
def opened_today(project: Project) -> Iterator[tuple[Project, Records]]:
    """A snapshot that later edits do not affect. Results computed in it are kept."""
    records, before = read_records(project), stored_results(project)
    with opened_with(records, before, clock.today()) as copy:
        yield copy, records
        after = stored_results(copy)
    known = {(one["kind"], one["subject"], one["computed_at"]) for one in before}
    if fresh := [o for o in after if (o["kind"], o["subject"], o["computed_at"]) not in known]:
        with transaction.atomic():
            for one in fresh:
                key = {"project": project, "kind": one["kind"], "subject": one["subject"]}
                StoredResult.objects.update_or_create(**key, defaults=one)


@contextmanager
def opened_baseline(content: Content) -> Iterator[Project]:
    """The release that froze a baseline uses its stored results; any other recomputes them."""
    kept = [
        {
            "kind": result.kind,
            "subject": result.subject,
            "digest": result.input,
            "result": json.dumps(result.result),
            "error": result.error,
            "release": content.release,
            "cut_short": result.cut_short,
        }
        for result in content.results
        if result.input and content.is_of_this_release
    ]
    with opened_with(content.records, kept, content.date) as project:
        yield project
