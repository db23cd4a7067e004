"""Measures what baselines cost in the database and in an archive, and reads that archive back.

    python benchmarks/baselines.py [--rows 10000] [--baselines 25] [--edits 100] [--approve]

No record changes between the baselines. One more follows `--edits` re-rated rows, picked at random.
Sizes are the growth of the SQLite file, and times are processor seconds.
"""

import argparse
import os
import random
import tempfile
from pathlib import Path
from typing import Any

from audit import add_worksheet, timed


def database_bytes() -> int:
    from django.db import connection

    with connection.cursor() as cursor:
        pages, free, size = (
            cursor.execute(f"PRAGMA {name}").fetchone()[0]
            for name in ("page_count", "freelist_count", "page_size")
        )
    return int((pages - free) * size)


def show(name: str, size: float) -> None:
    print(f"  {name:42}{size / 1000:8,.1f} kB", flush=True)


def frozen(project: Any, count: int) -> float:
    """The mean size of that many new baselines."""
    from riskreg.audit.baselines import signing

    before = database_bytes()
    for _number in range(count):
        signing.freeze(project, "Review")
    return (database_bytes() - before) / count


def approve(project: Any) -> None:
    from django.contrib.auth.models import User
    from django.test import RequestFactory

    from riskreg.audit.baselines import signing
    from riskreg.projects.records.changes import acting_as

    baseline, before = project.baselines.last(), database_bytes()
    signing.submit(baseline)
    request = RequestFactory().post("/")
    with acting_as(User.objects.create_superuser("approver", password="password")):
        timed("approve the last", lambda: signing.decide(request, baseline, True, "password"))
    show("its signed report", database_bytes() - before)


def measure(args: argparse.Namespace, archive: Path) -> None:
    from riskreg.audit.archive.writer import write_archive
    from riskreg.cli import main
    from riskreg.fmea.models import Cause
    from riskreg.projects.models import Project
    from riskreg.projects.records.changes import change

    rng = random.Random(1)
    with change():
        project = Project.objects.create(key="large", name="Large")
        add_worksheet(project, args.rows, rng)
    print(f"{args.rows:,} rows, {args.baselines} baselines")
    show("the first baseline", frozen(project, 1))
    show("each further one, unchanged", frozen(project, args.baselines - 1))
    with change():
        for cause in rng.sample(list(Cause.objects.all()), args.edits):
            cause.occurrence = cause.occurrence % 10 + 1
            cause.save()
    show(f"one more, after {args.edits} edits", frozen(project, 1))
    if args.approve:
        approve(project)
    archive.write_bytes(timed("write the archive", lambda: write_archive(project)))
    show("the archive", archive.stat().st_size)
    arguments = ["import", str(archive), "--project", "restored", "--json"]
    print("  refused" if timed("import it", lambda: main(arguments)) else "  restored")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=10_000)
    parser.add_argument("--baselines", type=int, default=25)
    parser.add_argument("--edits", type=int, default=100)
    parser.add_argument("--approve", action="store_true", help="also approve the last baseline")
    parser.add_argument("--keep", type=Path, metavar="FILE.zip", help="leave the archive there")
    args = parser.parse_args()
    from riskreg.commands._database import database

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["RISKREG_HOME"] = home
        with database():
            measure(args, args.keep or Path(home) / "large.zip")


if __name__ == "__main__":
    main()
