"""Set the database up, and start the site and a worker."""

import argparse
import multiprocessing
import os
import secrets
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from functools import partial

from riskreg import limits
from riskreg.commands._database import database
from riskreg.commands._parent import leave_with
from riskreg.errors import InputError

RESTART_SECONDS = 2


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--demo", action="store_true", help="add the example project")
    parser.add_argument("--host", default="127.0.0.1", help="default: this computer only")
    parser.add_argument("--port", type=int, default=8000)
    parser.add_argument("--processes", type=int, default=1, help="for a team: one a core")
    parser.add_argument("--workers", type=int, default=1, help="0 if they run elsewhere")


def run(args: argparse.Namespace) -> int:
    listener = _listen(args.host, args.port)
    own_names = f"localhost 127.0.0.1 [::1] {args.host} {socket.gethostname()}"
    os.environ.setdefault("RISKREG_HOSTS", own_names)
    with database():
        from django.conf import settings

        from riskreg.projects import recompute
        from riskreg.projects.demo import create_demo

        if args.demo:
            recompute.start_all(create_demo())
        _create_administrator()
    for _worker in range(args.workers):
        threading.Thread(target=_supervise, args=[_run_worker], daemon=True).start()
    for _process in range(args.processes - 1):
        threading.Thread(
            target=_supervise, args=[partial(_run_site, listener)], daemon=True
        ).start()
    host = f"[{args.host}]" if ":" in args.host else args.host
    print(f"Data is kept in {settings.HOME}")
    print(f"riskreg is at http://{host}:{listener.getsockname()[1]}/ (Ctrl+C stops it)", flush=True)
    _answer(listener)
    return 0


def _answer(listener: socket.socket) -> None:
    import waitress

    from riskreg.wsgi import application

    waitress.serve(
        application,
        sockets=[listener],
        threads=8,
        # Room above the limit, so that a file just over it gets our message, not a closed socket.
        max_request_body_size=2 * limits.FILE_MB.value * limits.MB,
        clear_untrusted_proxy_headers=False,  # ProxyMiddleware decides whom to trust
    )


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except (OSError, OverflowError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{cause}; choose another --host or --port", f"{host}:{port}") from None


def _create_administrator() -> None:
    from django.contrib.auth.models import User

    if not User.objects.filter(is_superuser=True).exists():
        password = secrets.token_urlsafe(12)
        User.objects.create_superuser("admin", password=password)
        print(f"Log in as admin with the password {password}")
        print(
            "It is shown only this once. Change it by clicking your name on the site.", flush=True
        )


def _supervise(run_child: Callable[[], int | None]) -> None:
    while True:
        code = run_child()
        time.sleep(RESTART_SECONDS)
        print(f"A child process stopped (exit code {code}); starting another.", file=sys.stderr)


def _run_worker() -> int:
    command = [sys.executable, "-m", "riskreg", "worker", "--parent", str(os.getpid())]
    return subprocess.run(command, stdin=subprocess.DEVNULL).returncode


def _run_site(listener: socket.socket) -> int | None:
    """Another process on the same socket, since one Python process uses one core."""
    context = multiprocessing.get_context("spawn")
    child = context.Process(target=_answer_as_child, args=[listener, os.getpid()], daemon=True)
    child.start()
    child.join()
    return child.exitcode


def _answer_as_child(listener: socket.socket, parent: int) -> None:
    leave_with(parent)
    _answer(listener)
