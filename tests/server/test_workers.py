"""Workers that share only PostgreSQL and Redis, and workers that die."""

import json
import uuid
from datetime import timedelta

import psutil
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from riskreg.projects import jobs
from riskreg.projects.jobs import housekeeping
from tests.site import wait_for

JOBS = """
import json
from riskreg.projects.models import Job
print(json.dumps(list(Job.objects.order_by("pk").values("state", "attempts", "message", "stage"))))
"""
RECOMPUTE = """
from riskreg.projects import recompute
from riskreg.projects.demo import create_demo
from riskreg.projects.models import Job, StoredResult
StoredResult.objects.all().delete(), Job.objects.all().delete()
print(len(recompute.start_all(create_demo())))
"""
RESULTS = """
from riskreg.projects.models import StoredResult
print(sorted(StoredResult.objects.values_list("kind", "subject", "digest", "result", "error")))
"""
START = """
from riskreg.projects import jobs
from riskreg.projects.models import Project
from tests.server import handlers
project, _ = Project.objects.get_or_create(key="plant", name="Plant")
jobs.start(project, handlers.%s, "Work", folder=%r)
"""


def ended_jobs(site):
    def ended():
        found = json.loads(site.run(JOBS))
        return not any(job["state"] in ("queued", "running") for job in found) and found

    return wait_for(ended, step=1)


def test_two_workers_on_redis_get_the_results_of_one(new_site, redis_url, tmp_path):
    site = new_site()
    count = int(site.run(RECOMPUTE))
    site.start("worker")
    assert count > 1 and {job["state"] for job in ended_jobs(site)} == {"done"}
    alone = site.run(RESULTS)
    site.stop()

    shared = {"DATABASE_URL": site.environment["DATABASE_URL"], "REDIS_URL": redis_url}
    front, *machines = (new_site(**shared) for _ in range(3))
    for machine in machines:
        machine.start("worker")
    # Two jobs that each wait for the other end only if both workers take work.
    for _ in machines:
        front.run(START % ("meet", str(tmp_path)))
    assert [job["state"] for job in ended_jobs(front)[-2:]] == ["done", "done"]
    assert int(front.run(RECOMPUTE)) == count
    assert {job["state"] for job in ended_jobs(front)} == {"done"}
    assert front.run(RESULTS) == alone


def test_a_killed_workers_job_is_tried_again_then_failed_with_a_reason(new_site, tmp_path):
    site = new_site(RISKREG_JOB_SILENCE_SECONDS="8")
    site.serve()

    def kill_worker(folder):
        mark = wait_for(lambda: next(folder.glob("*.pid"), None))
        psutil.Process(int(mark.stem)).kill()
        mark.unlink()

    for kills in (1, 2):
        folder = tmp_path / uuid.uuid4().hex
        folder.mkdir()
        site.run(START % ("wait_for_go", str(folder)))
        for _ in range(kills):
            kill_worker(folder)
        (folder / "go").touch()
        ended_jobs(site)
    retried, failed = ended_jobs(site)
    assert (retried["state"], retried["attempts"]) == ("done", 2)
    assert failed["state"] == "failed" and "worker stopped" in failed["message"]


def test_a_worker_whose_server_has_gone_finishes_its_job_and_leaves(new_site, tmp_path):
    site = new_site()
    server = site.serve()
    site.run(START % ("wait_for_go", str(tmp_path)))
    worker = psutil.Process(int(wait_for(lambda: next(tmp_path.glob("*.pid"), None)).stem))
    server.kill()
    server.wait()
    wait_for(lambda: "server has gone" in site.log.read_text())
    (tmp_path / "go").touch()
    assert [(job["state"], job["attempts"]) for job in ended_jobs(site)] == [("done", 1)]
    wait_for(lambda: not worker.is_running() or worker.status() == psutil.STATUS_ZOMBIE)


def test_a_task_that_a_killed_worker_left_running_is_pruned(db):
    for days in (0, 2):
        task = DBTaskResult.objects.get(id=jobs.run.enqueue(days).id)
        task.status, task.started_at = "RUNNING", timezone.now() - timedelta(days=days)
        task.save()
    housekeeping.drop_expired()
    assert DBTaskResult.objects.get().args_kwargs["args"] == [0]
