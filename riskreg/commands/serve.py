"""Set the database up, and start the site and a worker."""

import argparse
import os
import secrets
import socket
import subprocess
import sys
import threading
import time

from riskreg import limits
from riskreg.commands._database import database
from riskreg.errors import InputError

RESTART_SECONDS = 2


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--demo", action="store_true", help="add the example project")
    parser.add_argument("--host", default="127.0.0.1", help="default: this computer only")
    parser.add_argument("--port", type=int, default=8000)
    parser.add_argument("--workers", type=int, default=1, help="0 if they run elsewhere")


def run(args: argparse.Namespace) -> int:
    import waitress

    listener = _listen(args.host, args.port)
    own_names = f"localhost 127.0.0.1 [::1] {args.host} {socket.gethostname()}"
    os.environ.setdefault("RISKREG_HOSTS", own_names)
    with database():
        from django.conf import settings

        from riskreg.projects import recompute
        from riskreg.projects.demo import create_demo
        from riskreg.wsgi import application

        if args.demo:
            recompute.start_all(create_demo())
        _create_administrator()
    for _worker in range(args.workers):
        threading.Thread(target=_supervise_worker, daemon=True).start()
    host = f"[{args.host}]" if ":" in args.host else args.host
    print(f"Data is kept in {settings.HOME}")
    print(f"riskreg is at http://{host}:{listener.getsockname()[1]}/ (Ctrl+C stops it)", flush=True)
    # Room above the limit, so that a file just over it gets our message and not a closed socket.
    largest = 2 * limits.FILE_MB.value * limits.MB
    waitress.serve(
        application,
        sockets=[listener],
        threads=8,
        max_request_body_size=largest,
        clear_untrusted_proxy_headers=False,  # ProxyMiddleware decides whom to trust
    )
    return 0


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


def _supervise_worker() -> None:
    command = [sys.executable, "-m", "riskreg", "worker", "--parent", str(os.getpid())]
    while True:
        code = subprocess.run(command, stdin=subprocess.DEVNULL).returncode
        time.sleep(RESTART_SECONDS)
        print(f"The worker stopped (exit code {code}); starting another.", file=sys.stderr)
