"""Run background jobs: analyses, imports and reports."""

import argparse
import logging
import threading
import time
from collections.abc import Callable
from typing import Any

from riskreg import limits
from riskreg.commands._database import database
from riskreg.commands._parent import leave_with

HOUR = 3600


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--parent", type=int, help=argparse.SUPPRESS)


def run(args: argparse.Namespace) -> int:
    if args.parent:
        leave_with(args.parent, grace=2 * limits.SECONDS.value)
    with database():
        from django.conf import settings
        from django.core.management import call_command

        from riskreg.projects import jobs
        from riskreg.projects.jobs import housekeeping

        _in_background(_warm_up)
        _in_background(_repeat, jobs.sweep, limits.JOB_SILENCE.value / 4)
        _in_background(_repeat, housekeeping.drop_expired, HOUR)
        if settings.REDIS_URL:
            # A worker that does not fork keeps the compiled kernel, and also runs on Windows.
            classes = {"job_class": "django_tasks_rq.Job", "worker_class": "rq.SimpleWorker"}
            call_command("rqworker", verbosity=0, **classes)
        else:
            call_command("db_worker", interval=0.25, reload=False, startup_delay=False, verbosity=0)
    return 0


def _in_background(chore: Callable[..., None], *arguments: Any) -> None:
    threading.Thread(target=chore, args=arguments, daemon=True).start()


def _warm_up() -> None:
    from riskreg.projects.registry import modules

    for module in modules():
        if module.warm_up:
            module.warm_up()


def _repeat(chore: Callable[[], None], seconds: float) -> None:
    from django.db import connection

    while True:
        try:
            chore()
        except Exception as error:  # the database or Redis may be away; the next round tries again
            logging.getLogger(__name__).warning("%s failed: %s", chore.__name__, error)
        connection.close()
        time.sleep(seconds)
