import time
from datetime import timedelta
from uuid import uuid4

import pytest
from django.utils import timezone

from riskreg.errors import InputError
from riskreg.projects import jobs
from riskreg.projects.jobs.housekeeping import drop_expired
from riskreg.projects.models import Component, Job, Upload
from riskreg.projects.records.changes import acting_as


def add_part(job, progress):
    Component.objects.create(project=job.project, name="Fan")
    return jobs.Done("Added")


def refuse(job, progress):
    raise InputError("not a number", "pumps.csv, B2")


def crash(job, progress):
    raise RuntimeError("internal detail")


def cancel_itself(job, progress):
    jobs.cancel(job)
    for _ in range(3000):
        progress(0.5, "Working")
        time.sleep(0.02)
    return jobs.Done()


def ended(project, handler, run_jobs):
    job = jobs.start(project, handler, "Work")
    run_jobs()
    return Job.objects.get(pk=job.pk)


def test_a_job_writes_in_its_users_name_and_with_their_role(project, member, run_jobs):
    with acting_as(member("viewer")):
        assert ended(project, add_part, run_jobs).state == "failed"
    with acting_as(member("editor")):
        assert ended(project, add_part, run_jobs).message == "Added"
    latest = project.change_sets.first()
    assert (latest.username, latest.source) == ("editor", "job")


def test_a_job_delivered_twice_runs_once(project):
    job = jobs.start(project, add_part, "Work")
    jobs.run.call(job.pk)
    jobs.run.call(job.pk)
    assert Component.objects.count() == 1


def test_one_open_job_a_topic(project):
    assert jobs.start(project, add_part, "Work", "fan") == jobs.start(
        project, add_part, "Work", "fan"
    )


def test_a_failure_gives_its_reason_and_no_internals(project, run_jobs):
    assert ended(project, refuse, run_jobs).message == "pumps.csv, B2: not a number"
    crashed = ended(project, crash, run_jobs)
    assert crashed.state == "failed" and "internal detail" not in crashed.message


def test_a_waiting_job_can_be_cancelled(project):
    job = jobs.start(project, add_part, "Work")
    jobs.cancel(job)
    jobs.run.call(job.pk)
    assert (Job.objects.get().state, Component.objects.count()) == ("cancelled", 0)


@pytest.mark.django_db(transaction=True)
def test_a_running_job_can_be_cancelled(project, run_jobs):
    assert ended(project, cancel_itself, run_jobs).state == "cancelled"


@pytest.mark.parametrize(
    ("silent", "attempts", "state"), [(5, 1, "running"), (500, 1, "queued"), (500, 2, "failed")]
)
def test_a_silent_job_is_tried_again_and_then_failed(project, silent, attempts, state):
    jobs.start(project, add_part, "Work")
    heard = timezone.now() - timedelta(seconds=silent)
    Job.objects.update(state="running", attempts=attempts, heartbeat_at=heard)
    jobs.sweep()
    job = Job.objects.get()
    assert (job.state, "worker stopped" in job.message) == (state, state == "failed")


def test_old_jobs_and_uploads_are_dropped(project, member):
    for days in (0, 8):
        then = timezone.now() - timedelta(days=days)
        Job.objects.create(project=project, stored_title=str(days), finished_at=then)
        Upload.objects.create(
            project=project, user=member("editor"), batch=uuid4(), name=days, created_at=then
        )
    drop_expired()
    assert (Job.objects.get().title, Upload.objects.get().name) == ("0", "0")
