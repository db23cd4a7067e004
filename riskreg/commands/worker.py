"""Run background jobs: analyses, imports and reports."""

import argparse
import contextlib
import os
import sys
import threading
import time

from riskreg.commands._database import database

SWEEP_SECONDS = 15


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--supervised", action="store_true", help=argparse.SUPPRESS)


def run(args: argparse.Namespace) -> int:
    if args.supervised:
        threading.Thread(target=_leave_with_parent, daemon=True).start()
    with database():
        from django.core.management import call_command

        for chore in (_warm_up, _sweep):
            threading.Thread(target=chore, daemon=True).start()
        call_command("db_worker", interval=0.25, reload=False, startup_delay=False, verbosity=0)
    return 0


def _leave_with_parent() -> None:
    """`serve` holds the other end of standard input, which closes however it ends."""
    while os.read(sys.stdin.fileno(), 1):
        pass
    os._exit(0)


def _warm_up() -> None:
    from riskreg.projects.registry import modules

    for module in modules():
        if module.warm_up:
            module.warm_up()


def _sweep() -> None:
    from django.db import DatabaseError, connection

    from riskreg.projects.jobs import sweep

    while True:
        with contextlib.suppress(DatabaseError):  # the next round tries again
            sweep()
        connection.close()
        time.sleep(SWEEP_SECONDS)
