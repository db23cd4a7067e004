"""Jobs that a test can watch and hold from outside, through files in a folder."""

import os
from pathlib import Path

from riskreg.projects.jobs import Done
from tests.site import wait_for


def _arrive(job):
    folder = Path(job.arguments["folder"])
    (folder / f"{os.getpid()}.pid").touch()
    return folder


def meet(job, progress):
    folder = _arrive(job)
    wait_for(lambda: len(list(folder.glob("*.pid"))) == 2, seconds=120)
    return Done()


def wait_for_go(job, progress):
    wait_for((_arrive(job) / "go").exists)
    return Done()
