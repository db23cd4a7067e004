"""Import speed and memory: python benchmarks/fmea_import.py [ROWS ...]

Each size is imported into a new SQLite database, history included, in a process of its own.
The time runs from the file's bytes to the commit. It is set against `openpyxl.load_workbook`
opening the smallest file. Memory is the peak of the process and its reader child together.
"""

import datetime
import json
import os
import random
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

import psutil

HEADER = (
    "Item|Function|Potential Failure Mode|Potential Effect|Severity|Class|Potential Cause|"
    "Prevention Control|Occurrence|Detection Control|Detection|RPN|Recommended Action|"
    "Responsibility|Target Date|Action Taken|Severity|Occurrence|Detection|RPN"
)


def write_worksheet(path: Path, rows: int) -> None:
    """Every cell is filled. An item has 20 rows, a function 10, and a mode 2 with one effect."""
    import xlsxwriter

    rating = random.Random(1).randint
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd"}) as book:
        sheet = book.add_worksheet("FMEA")
        sheet.write_row(0, 0, HEADER.split("|"))
        for n in range(rows):
            s, o, d = 1 + n // 2 % 10, rating(2, 10), rating(1, 10)
            failure = [f"Assembly {n // 20}", f"Keeps the flow within band {n // 10}"]
            failure += [f"Leaks at joint {n // 2}", f"Pressure falls in line {n // 2}", s, "SC"]
            cause = [f"Seal {n} wears", f"Design rule {n % 50}", o, f"Leak test {n % 40}", d]
            due = datetime.date(2026, 1, 1) + datetime.timedelta(n % 365)
            action = [f"Change seal {n}", f"Team {n % 8}", due, f"Seal {n} changed"]
            after = [s, o - 1, d, s * (o - 1) * d]
            sheet.write_row(n + 1, 0, [*failure, *cause, s * o * d, *action, *after])


def watch_memory(peak: list[int]) -> None:
    process = psutil.Process()
    while True:
        try:
            used = sum(p.memory_info().rss for p in (process, *process.children(recursive=True)))
            peak[0] = max(peak[0], used)
        except psutil.Error:
            pass  # the child ended between the two calls
        time.sleep(0.1)


def clocks() -> tuple[float, float]:
    """Elapsed and processor seconds. The second holds on a busy machine too."""
    return time.perf_counter(), sum(os.times()[:4])


def since(start: tuple[float, float]) -> dict[str, float]:
    elapsed, processor = clocks()
    return {"elapsed": elapsed - start[0], "processor": processor - start[1]}


def time_import(path: Path) -> dict[str, float]:
    from riskreg.commands._database import database

    with database():
        from riskreg.fmea.models import Cause
        from riskreg.projects import registry
        from riskreg.projects.importing import Source, import_sources
        from riskreg.projects.models import Project

        project, peak = Project.objects.create(key="bench", name="Benchmark"), [0]
        registry.importers()
        threading.Thread(target=watch_memory, args=(peak,), daemon=True).start()
        start = clocks()
        import_sources(project, [Source(path.name, path.read_bytes())], {})
        return since(start) | {"mb": peak[0] / 2**20, "rows": Cause.history.count()}


def time_openpyxl(path: Path) -> dict[str, float]:
    import openpyxl

    start = clocks()
    openpyxl.load_workbook(path)
    return since(start)


def measure(what: str, path: Path) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as home:
        environment = {**os.environ, "RISKREG_HOME": home, "DATABASE_URL": ""}
        command = [sys.executable, __file__, what, str(path)]
        output = subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True)
    return json.loads(output.stdout)


def main(sizes: list[int]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{rows}.xlsx") for rows in sizes]
        for path, rows in zip(paths, sizes, strict=True):
            write_worksheet(path, rows)
        opening = measure("open", paths[0])
        results = [measure("import", path) for path in paths]
    for clock in ("elapsed", "processor"):
        print(f"{clock} time: openpyxl opens {sizes[0]:,} rows in {opening[clock]:.2f} s")
        for result in results:
            other, name = (
                (opening, "openpyxl") if result is results[0] else (results[0], "the first")
            )
            ratio = f"{result[clock] / other[clock]:.2f}× {name}"
            print(
                f"  {result['rows']:,} rows: {result[clock]:.2f} s, {ratio}, {result['mb']:.0f} MB"
            )


if __name__ == "__main__":
    if task := {"open": time_openpyxl, "import": time_import}.get("".join(sys.argv[1:2])):
        print(json.dumps(task(Path(sys.argv[2]))))
    else:
        main([int(rows) for rows in sys.argv[1:]] or [10_000, 100_000])
