"""A real `riskreg serve` on loopback, with its own data, for tests and benchmarks."""

import os
import re
import subprocess
import sys
import time
from pathlib import Path

import psutil

ROOT = Path(__file__).parent.parent
PASSWORD = "correct horse battery"


class Site:
    program = "riskreg"

    def __init__(self, home, **environment):
        self.home = Path(home)
        self.home.mkdir(parents=True, exist_ok=True)
        dropped = ("DATABASE_URL", "REDIS_URL")
        self.environment = {k: v for k, v in os.environ.items() if k not in dropped} | {
            "DJANGO_SETTINGS_MODULE": "riskreg.settings",
            "RISKREG_HOME": str(home),
            **environment,
        }
        self.processes = []
        self.log = self.home / "server.log"

    def command(self, *arguments, check=True):
        """Run `riskreg` on this site's data."""
        return self.python("-m", "riskreg", *arguments, check=check)

    def run(self, code):
        """Run Python with Django set up on this site's data, and return what it prints."""
        start = "from riskreg.commands._database import database\nwith database(): exec(%r)"
        return self.python("-c", start % code).stdout.strip()

    def add_member(self, name, role, key="demo"):
        self.run(
            "from django.contrib.auth.models import User\n"
            "from riskreg.projects.models import Membership, Project\n"
            f"user = User.objects.create_user({name!r}, password={PASSWORD!r})\n"
            f"project = Project.objects.get(key={key!r})\n"
            f"Membership.objects.create(project=project, user=user, role={role!r})"
        )

    def start(self, *arguments):
        """Start a long-running `riskreg` command, which `stop` ends."""
        with self.log.open("ab") as log:
            process = psutil.Popen(
                [sys.executable, "-m", self.program, *map(str, arguments)],
                env=self.environment,
                cwd=ROOT,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
            )
        self.processes.append(process)
        return process

    def serve(self, *arguments):
        self.log.write_text("")
        server = self.start("serve", "--port", "0", *arguments)

        def address():
            assert server.poll() is None, self.log.read_text()
            return re.search(r"http://[\d.:]+", self.log.read_text())

        self.url = wait_for(address)[0]
        if password := re.search(r"with the password (\S+)", self.log.read_text()):
            self.admin_password = password[1]
        return server

    def stop(self):
        for process in self.processes:
            if process.poll() is None:
                family = [process, *process.children(recursive=True)]
                for member in family:
                    if member.is_running():
                        member.kill()
                psutil.wait_procs(family, timeout=10)
        self.processes.clear()

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.stop()

    def python(self, *arguments, check=True):
        done = subprocess.run(
            [sys.executable, *map(str, arguments)],
            env=self.environment,
            cwd=ROOT,
            capture_output=True,
            encoding="utf-8",
        )
        assert not (check and done.returncode), done.stderr
        return done


def wait_for(condition, seconds=240, step=0.1):
    """The condition's first true value. The deadline only keeps a fault from hanging the run."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(step)
    return value
