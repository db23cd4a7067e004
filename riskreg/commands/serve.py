"""Set the database up, and start the site and a worker."""

import argparse
import itertools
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

from riskreg import environment, limits
from riskreg.commands._database import database
from riskreg.commands._parent import leave_with
from riskreg.errors import InputError

RESTART_SECONDS = 2
MOST_CONNECTIONS = 400  # select() takes 512 sockets on Windows


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--demo", action="store_true", help="add the two example projects")
    parser.add_argument("--host", default="127.0.0.1", help="default: this computer only")
    parser.add_argument("--port", type=int, default=8000, help="default: 8000")
    parser.add_argument(
        "--processes", metavar="N", type=int, default=1, help="for a team: one a core"
    )
    parser.add_argument(
        "--workers", metavar="N", type=int, default=1, help="0 if they run elsewhere"
    )


def run(args: argparse.Namespace) -> int:
    listener = _listen(args.host, args.port)
    names = [os.environ.get("RISKREG_HOSTS", ""), *_own_names(args.host)]
    os.environ["RISKREG_HOSTS"] = " ".join(names)
    with database():
        from django.conf import settings

        from riskreg.projects.demo import create_demo, create_textbook
        from riskreg.projects.results import recompute

        if settings.PUBLIC_URL.scheme == "https" and not settings.TRUSTED_PROXIES:
            # Every request would look like plain HTTP, and be redirected without end.
            raise InputError("https needs the proxy in RISKREG_TRUSTED_PROXIES", "RISKREG_URL")
        if args.demo:
            recompute.start_all(create_demo())
            recompute.start_all(create_textbook())
        _create_administrator()
    for _worker in range(args.workers):
        threading.Thread(target=_supervise, args=[_run_worker], daemon=True).start()
    for _process in range(args.processes - 1):
        threading.Thread(
            target=_supervise, args=[partial(_run_site, listener)], daemon=True
        ).start()
    store = settings.DATABASES["default"]
    where = "the PostgreSQL database " if store["ENGINE"] == environment.POSTGRESQL else ""
    print(f"Data is kept in {where}{store['NAME']}")
    address = f"http://{_in_url(args.host)}:{listener.getsockname()[1]}/"
    print(f"riskreg is at {address} (Ctrl+C stops it)", flush=True)
    _answer(listener)
    return 0


def _in_url(host: str) -> str:
    return f"[{host}]" if ":" in host else host


def _own_names(host: str) -> list[str]:
    """The host names and addresses by which other computers may reach this one."""
    import psutil

    names = [host, socket.gethostname()]
    if host in ("0.0.0.0", "::"):
        cards = (entry for card in psutil.net_if_addrs().values() for entry in card)
        names += [e.address for e in cards if e.family in (socket.AF_INET, socket.AF_INET6)]
    return [_in_url(name) for name in names]


def _answer(listener: socket.socket) -> None:
    import waitress

    from riskreg.wsgi import application

    largest = max(limits.FILE_MB.value, limits.UNPACKED_MB.value)  # the second is for archives
    waitress.serve(
        application,
        sockets=[listener],
        threads=8,
        # A browser holds six open, so the default of 100 shuts out the seventeenth person.
        connection_limit=MOST_CONNECTIONS,
        # Room above the limit, so that a file just over it gets our message, not a closed socket.
        max_request_body_size=(largest + limits.FILE_MB.value) * limits.MB,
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

    if User.objects.filter(is_superuser=True, is_active=True).exists():
        return
    names = itertools.chain(["admin"], (f"admin{number}" for number in itertools.count(2)))
    name = next(name for name in names if not User.objects.filter(username=name).exists())
    password = secrets.token_urlsafe(12)
    User.objects.create_superuser(name, password=password)
    print(f"Log in as {name} with the password {password}")
    print("It is shown only this once. Change it by clicking your name on the site.", flush=True)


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
