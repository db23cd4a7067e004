"""What every command prints: one JSON object or readable text, and progress on standard error."""

import argparse
import json
import sys
import time
from typing import Any

from riskreg.codec import to_plain


def add_json_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def print_json(result: Any) -> None:
    print(json.dumps(to_plain(result), ensure_ascii=False, allow_nan=False))


class _ProgressPrinter:
    """A line a second at most, so that short work prints none."""

    def __init__(self) -> None:
        self.last = time.monotonic()

    def __call__(self, fraction: float, stage: str) -> None:
        if time.monotonic() - self.last >= 1:
            self.last = time.monotonic()
            print(f"{fraction:4.0%} {stage}", file=sys.stderr, flush=True)


print_progress = _ProgressPrinter()
