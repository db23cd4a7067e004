"""Run background jobs: analyses, imports and reports."""

import argparse
import logging
import threading
import time

from riskreg import limits
from riskreg.commands._database import database
from riskreg.commands._parent import leave_with


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--parent", type=int, help=argparse.SUPPRESS)


def run(args: argparse.Namespace) -> int:
    if args.parent:
        leave_with(args.parent)
    with database():
        from django.conf import settings
        from django.core.management import call_command

        for chore in (_warm_up, _sweep):
            threading.Thread(target=chore, daemon=True).start()
        if settings.REDIS_URL:
            # A worker that does not fork keeps the compiled kernel, and also runs on Windows.
            classes = {"job_class": "django_tasks_rq.Job", "worker_class": "rq.SimpleWorker"}
            call_command("rqworker", verbosity=0, **classes)
        else:
            call_command("db_worker", interval=0.25, reload=False, startup_delay=False, verbosity=0)
    return 0


def _warm_up() -> None:
    from riskreg.projects.registry import modules

    for module in modules():
        if module.warm_up:
            module.warm_up()


def _sweep() -> None:
    from django.core.management import call_command
    from django.db import connection

    from riskreg.projects.jobs import sweep

    while True:
        try:
            sweep()
            call_command("prune_db_task_results", min_age_days=1, verbosity=0)
        except Exception as error:  # the database or Redis may be away; the next round tries again
            logging.getLogger(__name__).warning("Could not look for lost jobs: %s", error)
        connection.close()
        time.sleep(limits.JOB_SILENCE.value / 4)
