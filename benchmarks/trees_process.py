"""Time and peak memory of whole `riskreg quantify` processes, first ever and once compiled.

    python benchmarks/trees_process.py FILE... [--cut-sets N] [--importance]

Each model is run twice, starting from an empty cache of compiled kernels.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress

import psutil


def run(arguments: list[str], cache: str) -> str:
    command = [sys.executable, "-m", "riskreg", "quantify", "--json", *arguments]
    environment = os.environ | {"NUMBA_CACHE_DIR": cache}
    with tempfile.TemporaryFile() as output:
        start, peak = time.perf_counter(), 0
        process = psutil.Popen(command, stdout=output, stderr=subprocess.DEVNULL, env=environment)
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, process.memory_info().rss)
            time.sleep(0.01)
        seconds = time.perf_counter() - start
        if process.returncode:
            sys.exit(f"{' '.join(command)} exited with {process.returncode}")
        output.seek(0)
        result = json.load(output)
    answers = list(result["fault_trees"].values())
    for initiator in result["initiating_events"].values():
        answers += initiator["sequences"].values()
    inexact = [answer["bounds"] for answer in answers if answer["method"] != "exact"]
    return (
        f"{seconds:6.2f} s {peak / 2**20:6,.0f} MB  {f'bounds {inexact}' if inexact else 'exact'}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("files", nargs="+")
    options, passed_on = parser.parse_known_args()
    for file in options.files:
        print(file)
        with tempfile.TemporaryDirectory() as cache:
            for label in ("first ever", "second run"):
                print(f"  {label} {run([file, *passed_on], cache)}", flush=True)


if __name__ == "__main__":
    main()
