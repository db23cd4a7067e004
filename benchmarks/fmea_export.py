"""Times the FMEA workbook against a plain openpyxl write of the same cells, and the PDF.

    python benchmarks/fmea_export.py [--rows 10000 100000] [--pdf-rows 1000 4000]

The export's time includes reading the database. Each is run in a process of its own, so that its
peak memory is its own. Times are processor seconds.
"""

import argparse
import io
import os
import random
import subprocess
import sys
import tempfile
import threading
import time

import psutil

WORDS = "pump seal bearing worn leak flow pressure drop gas liquor valve sticks filter blocked fan"


def set_up_django() -> None:
    import django

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "riskreg.settings")
    django.setup()


def build(key: str, count: int) -> None:
    """A worksheet with two causes to a mode, and an action on every third row."""
    from riskreg.fmea import built_in, models
    from riskreg.projects.models import Project
    from riskreg.projects.records.bulk import create_rows
    from riskreg.projects.records.changes import change

    rng, words = random.Random(1), WORDS.split()

    def text() -> str:
        return " ".join(rng.choices(words, k=rng.randint(3, 9)))

    def rating() -> int:
        return rng.randint(1, 10)

    project = Project.objects.create(key=key, name="Benchmark")
    scales = {scale.name: scale for scale in models.Scale.objects.filter(project=project)}
    with change():
        worksheet = models.Worksheet.objects.create(
            project=project,
            name="Design",
            severity_scale=scales[built_in.SEVERITY_10],
            occurrence_scale=scales[built_in.OCCURRENCE_10],
            detection_scale=scales[built_in.DETECTION_10],
            matrix=models.RiskMatrix.objects.get(project=project, name="10 × 10"),
        )
        rows: list = [(worksheet.pk, text()) for _ in range(count // 10)]
        functions = create_rows(models.Function, project, ["worksheet_id", "name"], rows)
        rows = [(function, text()) for function in functions for _ in range(5)]
        modes = create_rows(models.FailureMode, project, ["function_id", "name"], rows)
        rows = [(mode, text(), rating()) for mode in modes]
        create_rows(models.Effect, project, ["mode_id", "end", "severity"], rows)
        names = ["mode_id", "position", "description", "prevention_control", "detection_control"]
        rows = [
            (modes[n // 2], n, text(), text(), text(), rating(), rating()) for n in range(count)
        ]
        causes = create_rows(models.Cause, project, [*names, "occurrence", "detection"], rows)
        names = ["cause_id", "description", "owner", "occurrence_after"]
        create_rows(models.Action, project, names, [(c, text(), "Quality", 2) for c in causes[::3]])


def export(key: str, extension: str) -> None:
    """Prints the seconds, the peak memory in MB, and openpyxl's seconds for a workbook."""
    from riskreg.projects import exporting
    from riskreg.projects.models import Project

    project, peak, done = Project.objects.get(key=key), [0], threading.Event()

    def watch() -> None:
        while not done.wait(0.1):
            peak.append(psutil.Process().memory_info().rss)

    threading.Thread(target=watch).start()
    start = time.process_time()
    try:
        data = exporting.export(project, extension)
    finally:
        done.set()
    seconds = time.process_time() - start
    print(seconds, max(peak) / 2**20, plain_write(data) if extension == "xlsx" else 0)


def plain_write(data: bytes) -> float:
    import openpyxl
    from python_calamine import CalamineWorkbook

    source = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = [
        [[None if value == "" else value for value in row] for row in sheet.to_python()]
        for sheet in map(source.get_sheet_by_name, source.sheet_names)
    ]
    start = time.process_time()
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(io.BytesIO())
    return time.process_time() - start


def measure(extension: str, count: int) -> None:
    command = [sys.executable, __file__, "--export", f"rows-{count}", extension]
    output = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
    seconds, peak, plain = map(float, output.split())
    ratio = f", {seconds / plain:.2f}× openpyxl's {plain:.2f} s" if plain else ""
    each = 1000 * seconds / count
    print(
        f"{extension} {count:>7,} rows: {seconds:.2f} s, {each:.2f} ms a row, {peak:.0f} MB{ratio}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, nargs="*", default=[10_000, 100_000])
    parser.add_argument("--pdf-rows", type=int, nargs="*", default=[1_000, 4_000])
    parser.add_argument("--export", nargs=2, help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.export:
        set_up_django()
        export(*args.export)
        return
    with tempfile.TemporaryDirectory() as home:
        os.environ["RISKREG_HOME"] = home
        os.environ.pop("DATABASE_URL", None)
        set_up_django()
        from django.core.management import call_command
        from django.db import connections

        call_command("migrate", verbosity=0)
        for count in sorted({*args.rows, *args.pdf_rows}):
            build(f"rows-{count}", count)
        connections.close_all()
        for extension, counts in (("xlsx", args.rows), ("pdf", args.pdf_rows)):
            for count in counts:
                measure(extension, count)


if __name__ == "__main__":
    main()
