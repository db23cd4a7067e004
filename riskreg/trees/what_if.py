"""A stored tree solved with some events forced: at once where that is quick, or else by a job."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Any

from django.utils import timezone

from riskreg.codec import digest, from_stored, to_stored
from riskreg.engine.trees.analysis.results import Analysis, Forced, Settings
from riskreg.engine.trees.model import Model
from riskreg.engine.trees.model.validation import validate
from riskreg.errors import Cancelled, InputError
from riskreg.i18n import Message, _
from riskreg.progress import Progress
from riskreg.projects import jobs
from riskreg.projects.editor import solving
from riskreg.projects.exporting import part_of
from riskreg.projects.models import Job
from riskreg.release import RELEASE
from riskreg.trees import analyses

RETRIED_AFTER = timedelta(minutes=1)  # a page reloads when its job ends, and must not start another


@dataclass(frozen=True)
class Comparison:
    usual: Analysis
    changed: Analysis


def forced_in(query: Any) -> tuple[Forced, ...]:
    """From `?true=NAME&false=NAME`, each given any number of times."""
    states = (("true", True), ("false", False))
    found = (Forced(name, state) for key, state in states for name in query.getlist(key) if name)
    return tuple(dict.fromkeys(found))


def question_for(tree: analyses.Tree, forced: Sequence[Forced]) -> analyses.Question:
    settings = Settings(tree.mission_time, gates=True, forced=tuple(forced))
    return analyses.Question(analyses.gather(tree).value.model, settings)


def _size(model: Model) -> int:
    return len(model.event_names()) + sum(len(tree.branches) for tree in model.event_trees)


def _compare(question: analyses.Question, progress: Progress) -> Comparison:
    from riskreg.engine.trees.analysis import analyse

    model, settings = question.model, question.settings
    validate(model, settings.mission_time)
    changed = analyse(model, settings, part_of(progress, 0, 2))
    if not settings.forced:
        return Comparison(changed, changed)
    unforced = replace(settings, gates=False, forced=())
    return Comparison(analyse(model, unforced, part_of(progress, 1, 2)), changed)


def _topic(question: analyses.Question) -> str:
    return f"what-if:{digest((RELEASE, question))}"


def answer(tree: analyses.Tree, question: analyses.Question) -> Comparison | Job:
    """The figures, or the job that is working on them. Asking again finds what it left."""
    topic = _topic(question)
    last = Job.objects.filter(project=tree.project, topic=topic).first()
    if last and last.is_open:
        return last
    if last and last.file:
        found: Comparison = from_stored(json.loads(bytes(last.file)), Comparison)
        return found
    recent = last and last.finished_at and timezone.now() - last.finished_at < RETRIED_AFTER
    if last and recent and last.state == Job.State.FAILED:
        raise InputError(last.message)
    try:
        if _size(question.model) <= solving.MOST_NODES_AT_ONCE:
            return _compare(question, solving.deadline())
    except Cancelled:
        pass
    title = Message("What if: %(name)s", name=tree.heading)
    forced = [[item.name, item.state] for item in question.settings.forced]
    kind = analyses.analysis_of(tree).kind
    return jobs.start(tree.project, compute, title, topic, kind=kind, pk=tree.pk, forced=forced)


def compute(job: Job, progress: Progress) -> jobs.Done:
    given = job.arguments
    tree = analyses.BY_KIND[given["kind"]].records(job.project).filter(pk=given["pk"]).first()
    question = tree and question_for(tree, [Forced(*item) for item in given["forced"]])
    if not question or _topic(question) != job.topic:
        return jobs.Done(_("The tree was changed before the work began."))
    return jobs.Done(file=json.dumps(to_stored(_compare(question, progress))).encode())
