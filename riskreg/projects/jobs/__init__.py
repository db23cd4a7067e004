"""Runs long work in a worker, with progress, cancellation and a heartbeat."""

import logging
import threading
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.db import Error as DatabaseFault
from django.db import OperationalError, close_old_connections, connection, transaction
from django.db.models import F
from django.utils import timezone, translation
from django.utils.module_loading import import_string
from django.utils.translation import gettext as _
from django_tasks import task

from riskreg import limits
from riskreg.codec import to_stored
from riskreg.errors import Cancelled
from riskreg.i18n import translated
from riskreg.progress import Progress
from riskreg.projects.models import Job, Project
from riskreg.projects.records import guard
from riskreg.projects.records.changes import acting_as, actor
from riskreg.projects.records.refusals import REFUSALS, describe
from riskreg.web.errors import database_fault

logger = logging.getLogger(__name__)

HEARTBEAT_SECONDS = 1
MOST_ATTEMPTS = 2


@dataclass(frozen=True)
class Done:
    """What a job leaves for its user: a sentence, a page to go on to, or a file."""

    message: str = ""
    next_url: str = ""
    file_name: str = ""
    file: bytes | None = None


# A module-level function. It may run twice, so it must store its result only once: see `finish`.
Handler = Callable[[Job, Progress], Done]


def start(project: Project, handler: Handler, title: str, topic: str = "", **arguments: Any) -> Job:
    """Queue a job in the current actor's name, unless one on the same topic is open."""
    with transaction.atomic():
        if topic and (job := open_job(project, topic)):
            return job
        job = Job.objects.create(
            project=project,
            user=actor().user,
            handler=f"{handler.__module__}.{handler.__name__}",
            arguments=arguments,
            topic=topic,
            stored_title=to_stored(title),
            heartbeat_at=timezone.now(),
            language=translation.get_language() or "",
        )
        transaction.on_commit(lambda: run.enqueue(job.pk), robust=True)  # else `sweep` does
    return job


def open_job(project: Project, topic: str) -> Job | None:
    return (
        Job.objects.defer("file").filter(project=project, topic=topic, state__in=Job.OPEN).first()
    )


def cancel(job: Job) -> None:
    """Anyone may stop their own job; another's needs an editor."""
    if job.user != actor().user:
        guard.check_role(job.project_id)
    this = Job.objects.filter(pk=job.pk)
    this.filter(state__in=Job.OPEN).update(cancel_requested=True)
    this.filter(state=Job.State.QUEUED).update(
        state=Job.State.CANCELLED, finished_at=timezone.now()
    )


def finish(job: Job, done: Done) -> None:
    """For a handler to call last in the transaction that stores its work.

    The work and the job's end then commit together, and a second run is rolled back.
    """
    if not _end(job, state=Job.State.DONE, progress=1, **vars(done)):
        raise Cancelled


def _end(job: Job, **ending: Any) -> bool:
    # Of two runs of one job, the first to finish is kept; only the latest may fail it.
    unfinished = Job.objects.filter(pk=job.pk, state__in=Job.OPEN)
    if ending["state"] == Job.State.FAILED:
        unfinished = unfinished.filter(attempts=job.attempts)
    return bool(unfinished.update(**ending, finished_at=timezone.now()))


def sweep() -> None:
    """Queue again each job that has lost its worker, or fail it when that has been tried."""
    now = timezone.now()
    silent = Job.objects.filter(heartbeat_at__lt=now - timedelta(seconds=limits.JOB_SILENCE.value))
    for job in silent.filter(state__in=Job.OPEN).defer("file"):
        unchanged = silent.filter(pk=job.pk, state=job.state)
        if job.state == Job.State.RUNNING and (
            job.attempts >= MOST_ATTEMPTS or job.cancel_requested
        ):
            with translation.override(job.language or "en"):
                reason = _("The worker stopped before the job was done, and it is not tried again.")
            unchanged.update(state=Job.State.FAILED, message=reason, finished_at=now)
        # A waiting job too: its queue may have lost it, and a second entry is harmless.
        elif unchanged.update(state=Job.State.QUEUED, heartbeat_at=now, progress=0, stage=""):
            run.enqueue(job.pk)


class _Heartbeat(threading.Thread):
    """Reports from its own connection, so that it is heard while the work holds a transaction."""

    def __init__(self, job: Job) -> None:
        super().__init__(daemon=True)
        self.row = Job.objects.filter(pk=job.pk)
        self.fraction, self.stage = 0.0, ""
        self.cancelled = False
        self.stopped = threading.Event()

    def progress(self, fraction: float, stage: str) -> None:
        self.fraction, self.stage = fraction, translated(stage)
        if self.cancelled:
            raise Cancelled

    def run(self) -> None:
        while not self.stopped.wait(HEARTBEAT_SECONDS):
            try:
                self.cancelled = self.row.filter(cancel_requested=True).exists()
                self.row.filter(state=Job.State.RUNNING).update(
                    progress=self.fraction, stage=self.stage, heartbeat_at=timezone.now()
                )
            except DatabaseFault:
                connection.close()
        connection.close()


def _drop_dead_connection() -> None:
    if not connection.in_atomic_block:
        close_old_connections()


@task
def run(job_id: int) -> None:
    _drop_dead_connection()
    claim = {"state": Job.State.RUNNING, "heartbeat_at": timezone.now()}
    waiting = Job.objects.filter(pk=job_id, state=Job.State.QUEUED)
    if not waiting.update(**claim, attempts=F("attempts") + 1):
        return
    job = Job.objects.select_related("project", "user").get(pk=job_id)
    heartbeat = _Heartbeat(job)
    heartbeat.start()
    with acting_as(job.user, "job"), translation.override(job.language or "en"):
        try:
            done = import_string(job.handler)(job, heartbeat.progress)
            ending = {"state": Job.State.DONE, "progress": 1, **vars(done)}
        except Cancelled:
            ending = {"state": Job.State.CANCELLED}
        except REFUSALS as error:
            ending = {"state": Job.State.FAILED, "message": describe(error)}
        except OperationalError as error:
            ending = {"state": Job.State.FAILED, "message": database_fault(error)}
        except Exception:
            logger.exception("Job %s failed", job_id)
            message = _("An unexpected fault stopped the job. The server's log has the details.")
            ending = {"state": Job.State.FAILED, "message": message}
        finally:
            heartbeat.stopped.set()
    _drop_dead_connection()
    _end(job, **ending)
