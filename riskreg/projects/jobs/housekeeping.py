"""Drops what was kept only for a while."""

from datetime import timedelta

from django.core.management import call_command
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from riskreg.projects.models import Job, Upload

JOBS_KEPT, UPLOADS_KEPT, TASKS_KEPT = timedelta(days=7), timedelta(days=1), timedelta(days=1)


def drop_expired() -> None:
    now = timezone.now()
    Job.objects.filter(finished_at__lt=now - JOBS_KEPT).delete()
    Upload.objects.filter(created_at__lt=now - UPLOADS_KEPT).delete()
    call_command("clearsessions")
    call_command("prune_db_task_results", min_age_days=TASKS_KEPT.days, verbosity=0)
    # A worker that was killed never ends its task. `jobs.sweep` has queued the job again.
    DBTaskResult.objects.running().filter(started_at__lt=now - TASKS_KEPT).delete()
