"""Fault trees beside SCRAM (Debian's package `scram`), in the same run.

    python benchmarks/trees.py FOLDER --skip nus9601 --cut-sets edf9204

Times the exact probability of every Open-PSA model in FOLDER. Ours is timed in one warm process,
parsing included. SCRAM's is a whole process, told to stop at cut sets of order 1. Both elapsed and
processor seconds are shown, since we may use several cores. Exits 1 if the answers differ.

One model can dominate the total, so it is also given without the model that took SCRAM longest.
Cut sets are timed for riskreg alone: it counts them, while SCRAM lists them all.
"""

import argparse
import math
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple

import psutil
from defusedxml import ElementTree

from riskreg.engine.logic import Budget, warm_up
from riskreg.engine.trees.analysis import Settings, analyse
from riskreg.trees.openpsa import read_files

NOTABLE_SECONDS = 0.25  # below this, SCRAM's time is mostly that of starting a process


class Run(NamedTuple):
    seconds: float
    processor: float
    answer: Any


def timed(work: Callable[[], Any]) -> Run:
    def processor() -> float:
        return time.process_time() + os.times().children_user + os.times().children_system

    start, used = time.perf_counter(), processor()
    answer = work()
    return Run(time.perf_counter() - start, processor() - used, answer)


def ours(path: Path, settings: Settings) -> Run:
    return timed(lambda: analyse(read_files([path]), settings, budget=Budget(seconds=600)))


def scram(path: Path, report: Path, *options: str) -> Run:
    command = ["scram", "--bdd", "--probability", "true", *options, path, "-o", report]
    return timed(lambda: subprocess.run(command, check=True, capture_output=True))


def agrees(analysis: Any, report: Path) -> bool:
    theirs = {
        top.get("name"): float(top.get("probability"))
        for top in ElementTree.parse(report).iter("sum-of-products")
    }
    return all(
        math.isclose(tree.answer.probability, theirs[tree.top], rel_tol=1e-5)
        for tree in analysis.fault_trees
    )


def show(name: str, mine: Run, theirs: Run, note: str = "") -> None:
    print(
        f"{name:<24}{mine.seconds:9.3f}{mine.processor:9.3f}{theirs.seconds:9.3f}"
        f"{theirs.processor:9.3f}{theirs.seconds / mine.seconds:8.1f}×  {note}".rstrip(),
        flush=True,
    )


def peak_megabytes() -> float:
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset / 2**20
    import resource

    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 2**20


def totals(pairs: Iterable[tuple[Run, Run]]) -> list[Run]:
    return [
        Run(sum(run.seconds for run in side), sum(run.processor for run in side), None)
        for side in zip(*pairs, strict=True)
    ]


def compare(paths: list[Path], report: Path) -> bool:
    runs, all_agree = {}, True
    for path in paths:
        mine, theirs = ours(path, Settings()), scram(path, report, "-l", "1")
        notes = [] if agrees(mine.answer, report) else ["DIFFERENT ANSWER"]
        all_agree &= not notes
        if NOTABLE_SECONDS < theirs.seconds < mine.seconds:
            notes.append("SLOWER")
        show(path.stem, mine, theirs, ", ".join(notes))
        runs[path.stem] = mine._replace(answer=None), theirs._replace(answer=None)
    show("total", *totals(runs.values()), f"our peak memory {peak_megabytes():,.0f} MB")
    if len(runs) > 1:
        longest = max(runs, key=lambda name: runs[name][1].seconds)
        del runs[longest]
        show(f"total without {longest}", *totals(runs.values()))
    return all_agree


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--skip", nargs="*", default=[], metavar="NAME", help="models to leave out")
    parser.add_argument(
        "--cut-sets", nargs="*", default=[], metavar="NAME", help="also count the cut sets of these"
    )
    options = parser.parse_args()
    paths = [path for path in sorted(options.folder.glob("*.xml")) if path.stem not in options.skip]
    if not paths or not shutil.which("scram"):
        parser.error("needs a folder of .xml models, and scram on the PATH")
    warm_up()
    print(f"{'seconds':<24}{'ours':>9}{'cpu':>9}{'SCRAM':>9}{'cpu':>9}{'faster':>9}")
    with tempfile.TemporaryDirectory() as scratch:
        all_agree = compare(paths, Path(scratch, "report.xml"))
    for name in options.cut_sets:
        path = options.folder / f"{name}.xml"
        mine = ours(path, Settings(cut_sets=100))
        count = sum(tree.cut_sets.count for tree in mine.answer.fault_trees)
        print(f"{name}: {count:,} cut sets counted and 100 listed in {mine.seconds:.3f} s")
    return 0 if all_agree else 1


if __name__ == "__main__":
    sys.exit(main())
