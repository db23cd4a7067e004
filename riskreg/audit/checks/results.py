"""Checks on results, and on where the figures behind them come from."""

from collections.abc import Iterator

from django.utils.text import capfirst

from riskreg.i18n import Message
from riskreg.projects.models import FailureModel
from riskreg.projects.records.naming import path
from riskreg.projects.results.checks import Evidence, Found, subject_of
from riskreg.reliability.lifedata.models.base import Study
from riskreg.trees.checks.rules import event_subject, events_in_use, has_own_value
from riskreg.trees.models import EventTree, FunctionalEvent


def stale_result(evidence: Evidence) -> Iterator[Found]:
    for analysis, record, outcome in evidence.analysed:
        if outcome.state == "stale":
            message = Message(
                "The stored result, from the inputs %(digest)s, is stale.",
                digest=outcome.digest[:12],
            )
            yield Found(subject_of(record), message, analysis.kind, " ".join(outcome.causes))


def invalid_analysis(evidence: Evidence) -> Iterator[Found]:
    for analysis, record, outcome in evidence.analysed:
        if outcome.state == "invalid":
            detail = f"{capfirst(outcome.error).rstrip('.')}."
            yield Found(subject_of(record), Message("It has no result."), analysis.kind, detail)


def missing_source(evidence: Evidence) -> Iterator[Found]:
    models = FailureModel.objects.filter(project=evidence.project).select_related("component")
    for model in models:
        if not model.source.strip():
            yield Found(subject_of(model), Message("The failure model names no source."))
    studies = (record for _analysis, record, _outcome in evidence.analysed)
    for study in dict.fromkeys(record for record in studies if isinstance(record, Study)):
        if hasattr(study, "records") and not study.source.strip():
            yield Found(subject_of(study), Message("The data name no source."))
    for event in evidence.once(events_in_use):
        if has_own_value(event) and not event.source.strip():
            yield Found(event_subject(event), Message("The event’s value names no source."))
    for column in FunctionalEvent.objects.filter(project=evidence.project).select_related("tree"):
        cited = column.source.strip() or column.tree.source.strip()
        if (column.probability is not None or column.formula) and not cited:
            subject = subject_of(column)._replace(name=path(column.tree.name, column.name))
            yield Found(subject, Message("The event’s value names no source."))
    trees = EventTree.objects.filter(project=evidence.project)
    typed = set(trees.filter(branches__probability__isnull=False).values_list("pk", flat=True))
    typed.update(trees.filter(initiating_events__frequency__gte=0).values_list("pk", flat=True))
    for tree in trees:
        if tree.pk in typed and not tree.source.strip():
            yield Found(
                subject_of(tree), Message("The figures typed into the tree name no source.")
            )
