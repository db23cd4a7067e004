"""Keeps a diagram's result current: at once where that is quick, and otherwise by a job."""

import dataclasses
import time
from typing import Any

from riskreg.errors import Cancelled
from riskreg.progress import Progress
from riskreg.projects.editor.adapter import Editor
from riskreg.projects.models import ChangeSet, Job
from riskreg.projects.results import recompute
from riskreg.projects.results.analysis import Outcome

MOST_NODES_AT_ONCE = 300
SECONDS_AT_ONCE = 2.0


def deadline() -> Progress:
    """Cancels work that a request has waited for long enough."""
    end = time.monotonic() + SECONDS_AT_ONCE

    def check(_fraction: float, _stage: str) -> None:
        if time.monotonic() > end:
            raise Cancelled

    return check


def last_job(editor: Editor) -> Job | None:
    topic = recompute.topic(editor.analysis, editor.record)
    return Job.objects.filter(project=editor.project, topic=topic).defer("file").first()


def solve(editor: Editor, can_edit: bool) -> tuple[Outcome[Any], Job | None]:
    """The outcome and, if that is behind, the job that is working on it or gave up."""
    analysis, record = editor.analysis, editor.record
    outcome = dataclasses.replace(analysis, background=True).outcome(record)
    if outcome.state in ("current", "invalid"):
        return outcome, None
    job = last_job(editor)
    if job and (job.is_open or _gave_up(job)):
        return outcome, job
    if analysis.background and outcome.state == "stale" and not can_edit:
        return outcome, None
    try:
        if editor.size() <= MOST_NODES_AT_ONCE:
            return analysis.current(record, deadline()), None
    except Cancelled:
        pass
    return outcome, recompute.start(analysis, record)


def _gave_up(job: Job) -> bool:
    """Work that failed or was cancelled starts again only after another edit."""
    if job.state == Job.State.DONE or job.finished_at is None:
        return False
    return not ChangeSet.objects.filter(project=job.project, when__gt=job.finished_at).exists()
