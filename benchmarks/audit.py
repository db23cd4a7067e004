"""Times the cross-checks, a baseline, and what follows from one, on a large project.

    python benchmarks/audit.py [--rows 5000 20000] [--all]

A project has one fault tree of 60 basic events for each 400 FMEA rows, so 20,000 rows come with 50
trees. Ratings are random, which gives more findings than rows. Times are processor seconds, each
size in a process of its own. The targets at 20,000 rows are 5 s to check and 10 s to freeze.
"""

import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from typing import Any

ROWS_A_TREE, GATES_A_TREE, EVENTS_A_GATE = 400, 20, 3


def add_worksheet(project: Any, count: int, rng: random.Random) -> list[int]:
    """Two rows to a mode, five modes to a component, an action on every third row."""
    from riskreg.fmea import built_in, models
    from riskreg.projects.models import Component
    from riskreg.projects.records.bulk import create_rows

    def add(model: Any, names: str, rows: Any) -> list[int]:
        return create_rows(model, project, names.split(), list(rows))

    def rating() -> int:
        return rng.randint(1, 10)

    scales = {scale.name: scale for scale in models.Scale.objects.filter(project=project)}
    sheet = models.Worksheet.objects.create(
        name="Design",
        operating_time=8760,
        severity_scale=scales[built_in.SEVERITY_10],
        occurrence_scale=scales[built_in.OCCURRENCE_10],
        detection_scale=scales[built_in.DETECTION_10],
        matrix=models.RiskMatrix.objects.get(project=project, name="10 × 10"),
    )
    parts = add(Component, "name", ([f"Part {n}"] for n in range(count // 10)))
    functions = add(models.Function, "worksheet_id component_id", ((sheet.pk, p) for p in parts))
    modes = add(
        models.FailureMode,
        "function_id name ratio item_rate",
        ((f, f"Fails in way {n}", 0.2, rng.uniform(0.1, 9)) for f in functions for n in range(5)),
    )
    twice = [mode for mode in modes for _row in range(2)]
    effects = add(
        models.Effect,
        "mode_id end severity",
        ((mode, f"The plant suffers effect {rng.randrange(count)}", rating()) for mode in twice),
    )
    causes = add(
        models.Cause,
        "mode_id position description occurrence detection detection_control",
        ((m, n, f"Wear of surface {n}", rating(), rating(), "Alarm") for n, m in enumerate(twice)),
    )
    add(models.CauseEffect, "cause_id effect_id", zip(causes, effects, strict=True))
    add(
        models.Action,
        "cause_id description occurrence_after",
        ((c, "Redesign", 2) for c in causes[::3]),
    )
    return modes


def add_tree(project: Any, name: str, modes: list[int], rng: random.Random) -> None:
    from riskreg.projects.records.bulk import create_rows
    from riskreg.trees.models import Event, FaultTree, GateInput

    kinds = ["or", *(rng.choice(["and", "and", "or"]) for _gate in range(GATES_A_TREE))]
    named = [(f"{name} gate {n}", kind) for n, kind in enumerate(kinds)]
    top, *gates = create_rows(Event, project, ["name", "kind"], named)
    chosen = rng.sample(modes, GATES_A_TREE * EVENTS_A_GATE)
    linked = [(f"{name} event {n}", mode) for n, mode in enumerate(chosen)]
    events = create_rows(Event, project, ["name", "failure_mode_id"], linked)
    inputs = [(top, gate) for gate in gates]
    inputs += [(gates[n // EVENTS_A_GATE], event) for n, event in enumerate(events)]
    create_rows(GateInput, project, ["gate_id", "event_id"], inputs)
    FaultTree.objects.create(project=project, name=name, top_id=top)


def timed(name: str, work: Callable[[], Any]) -> Any:
    start = time.process_time()
    result = work()
    print(f"  {name:44}{time.process_time() - start:6.2f} s", flush=True)
    return result


def measure(count: int, everything: bool) -> None:
    from riskreg.audit.archive.writer import write_archive
    from riskreg.audit.baselines import comparing, signing, verifying
    from riskreg.audit.checks.review import review
    from riskreg.engine import logic
    from riskreg.projects.importing import Source, import_sources
    from riskreg.projects.models import Project
    from riskreg.projects.records.changes import change

    logic.warm_up()  # compiling the kernels happens once for an installation
    rng = random.Random(1)
    with change():
        project = Project.objects.create(key="large", name="Large")
        modes = add_worksheet(project, count, rng)
        for n in range(count // ROWS_A_TREE):
            add_tree(project, f"Tree {n}", modes, rng)
    print(f"{count:,} rows, {count // ROWS_A_TREE} trees")
    timed("baseline, solving every tree first", lambda: signing.freeze(project, "First"))
    findings = timed("cross-checks", lambda: review(project))
    timed("baseline, with results current", lambda: signing.freeze(project, "Second"))
    print(f"  findings: {len(findings):,}")
    if everything:
        timed("compare two baselines", lambda: comparing.compare(project, "1", "2"))
        assert timed("verify two baselines and today", lambda: verifying.verify(project)).passed
        data = timed("write the archive", lambda: write_archive(project))
        empty = Project.objects.create(key="restored", name="Restored")
        timed("restore it", lambda: import_sources(empty, [Source("a.zip", data)], {}))
        print(f"  archive: {len(data) / 2**20:.1f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, nargs="+", default=[5000, 20_000])
    parser.add_argument("--all", action="store_true", help="also compare, verify and archive")
    args = parser.parse_args()
    if len(args.rows) > 1:
        for count in args.rows:
            command = [sys.executable, __file__, "--rows", str(count), *["--all"] * args.all]
            subprocess.run(command, check=True)
        return
    from riskreg.commands._database import database

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["RISKREG_HOME"] = home
        with database():
            measure(args.rows[0], args.all)


if __name__ == "__main__":
    main()
