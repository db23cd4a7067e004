"""Times the pages of a large worksheet, and counts their queries at two sizes.

python benchmarks/fmea_register.py [ROWS]
"""

import os
import random
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date, timedelta
from typing import Any

TARGET_MS = 300


@contextmanager
def administrator() -> Iterator[Any]:
    """A client logged in to a new SQLite database on disk."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["RISKREG_HOME"] = home
        os.environ.pop("DATABASE_URL", None)
        from riskreg.commands._database import database

        with database():
            from django.contrib.auth.models import User
            from django.test import Client

            client = Client(SERVER_NAME="127.0.0.1")
            user = User.objects.create_superuser("benchmark")
            client.force_login(user, "django.contrib.auth.backends.ModelBackend")
            yield client


def large_worksheet(count: int) -> Any:
    """Random ratings; 3 rows a mode, 4 modes a function, 5 functions an item."""
    from riskreg.fmea import built_in, models
    from riskreg.projects.models import Component, Project
    from riskreg.projects.records.bulk import create_rows
    from riskreg.projects.records.changes import change

    draw = random.Random(1)
    words = ("seal", "shaft", "valve", "worn", "loose", "cracked", "blocked", "hot", "gear", "weld")

    def text() -> str:
        return f"{' '.join(draw.choices(words, k=5))} {draw.randrange(10**5)}"

    def add(model: Any, names: str, parents: Any, each: int, values: Any) -> list[int]:
        rows = [(parent, *values()) for parent in parents for _ in range(each)][:count]
        return create_rows(model, project, names.split(), rows)

    def rating() -> int:
        return draw.randint(1, 10)

    def action() -> tuple[Any, ...]:
        return text(), date(2026, 1, 1) + timedelta(draw.randrange(999)), rating(), rating()

    with change():
        project = Project.objects.create(key=f"rows-{count}", name="Large")
        scales = models.Scale.objects.filter(project=project)
        worksheet = models.Worksheet.objects.create(
            project=project,
            name="Large",
            severity_scale=scales.get(name=built_in.SEVERITY_10),
            occurrence_scale=scales.get(name=built_in.OCCURRENCE_10),
            detection_scale=scales.get(name=built_in.DETECTION_10),
            matrix=models.RiskMatrix.objects.get(project=project, name=built_in.MATRIX_10),
        )
        items = add(Component, "name", (text() for _ in range(count // 60 + 1)), 1, tuple)
        names = "component_id worksheet_id name"
        functions = add(models.Function, names, items, 5, lambda: (worksheet.pk, text()))
        names = "function_id name"
        modes = add(models.FailureMode, names, functions, 4, lambda: (text(),))
        add(models.Effect, "mode_id end severity", modes, 1, lambda: (text(), rating()))
        names = "mode_id position description prevention_control occurrence detection"
        places = iter(range(1, 3 * len(modes) + 1))
        causes = add(
            models.Cause,
            names,
            modes,
            3,
            lambda: (next(places), text(), text(), rating(), rating()),
        )
        names = "cause_id description due_on occurrence_after detection_after"
        add(models.Action, names, causes[::3], 1, action)
    return worksheet


def measure(request: Callable[[], Any], repeats: int) -> tuple[float, float, int]:
    """Median milliseconds by the clock and by this process's processor time, and the queries."""
    from django.db import connection

    queries, clock, processor = [], [], []

    def counted(execute: Any, *arguments: Any) -> Any:
        queries.append(1)
        return execute(*arguments)

    request()
    for _ in range(repeats):
        queries.clear()
        with connection.execute_wrapper(counted):
            started = time.perf_counter(), time.process_time()
            reply = request()
            clock.append(time.perf_counter() - started[0])
            processor.append(time.process_time() - started[1])
        assert reply.status_code == 200, reply.content
    return 1000 * statistics.median(clock), 1000 * statistics.median(processor), len(queries)


def pages(worksheet: Any) -> dict[str, str]:
    own, project = worksheet.get_absolute_url(), worksheet.project.get_absolute_url()
    cause = worksheet.scores.last().cause
    return {
        "register": own,
        "register, last page": f"{own}?page=1000000",
        "register, one matrix cell": f"{own}?cell=9-5",
        "register, by RPN": f"{own}?sort=-rpn",
        "register, text search": f"{own}?q=1234",
        "overview": project,
        "actions": f"{project}fmea/actions/",
        "admin, list of causes": f"/admin/fmea/cause/?project={worksheet.project_id}",
        "admin, form of a mode": cause.mode.admin_url(),
    }


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 100_000
    with administrator() as client:
        small = pages(large_worksheet(1000))
        few = {name: measure(lambda url=url: client.get(url), 1)[2] for name, url in small.items()}
        print(f"{count:,} rows; the register and the overview should take under {TARGET_MS} ms")
        print(f"{'page':28}{'ms':>6}{'CPU ms':>8}{'queries':>9}{'at 1,000 rows':>15}")
        for name, url in pages(large_worksheet(count)).items():
            clock, processor, queries = measure(lambda url=url: client.get(url), 5)
            print(f"{name:28}{clock:6.0f}{processor:8.0f}{queries:9}{few[name]:15}")


if __name__ == "__main__":
    main()
