"""Times what the grid asks of the server, in a large worksheet.

python benchmarks/fmea_grid.py [ROWS]
"""

import itertools
import sys
import uuid
from collections.abc import Callable
from typing import Any

from fmea_register import administrator, large_worksheet, measure

TARGET_MS = 100
ON_SCREEN = 70  # the rows that every save sends back


def requests(client: Any, worksheet: Any) -> dict[str, Callable[[], Any]]:
    url = f"{worksheet.get_absolute_url()}grid/"
    keys = client.get(f"{url}keys/").json()["keys"]
    watch = keys[len(keys) // 2 :][:ON_SCREEN]
    turn = itertools.count()

    def post(path: str, **body: Any) -> Any:
        return client.post(f"{url}{path}/", {"watch": watch, **body}, "application/json")

    def save(column: str, shared: bool = False) -> Any:
        """Each call types another value, so that each one writes."""
        cells = {column: str(next(turn) % 10 + 1)}
        return post("edit", rows=[{"key": watch[5], "cells": cells}], shared=shared)

    def add(count: int) -> Any:
        cells = [
            {"failure_mode": f"Mode {next(turn)}", "end": "Harm", "severity": "5", "cause": "Wear"}
            for _ in range(count)
        ]
        rows = [{"key": str(uuid.uuid4()), "cells": each} for each in cells]
        return post("edit", rows=rows, after=watch[9], like=watch[9], share=2, pasted=True)

    return {
        "save a cause": lambda: save("cause"),
        "save an occurrence": lambda: save("occurrence"),
        "save a shared severity": lambda: save("severity", shared=True),
        "save one row's severity": lambda: save("severity"),
        "save a shared mode": lambda: save("failure_mode", shared=True),
        "save an action": lambda: save("action"),
        "add a row": lambda: add(1),
        "open the page": lambda: client.get(url),
        "read the keys": lambda: client.get(f"{url}keys/"),
        "read a screen of rows": lambda: post("rows"),
        "suggest wording": lambda: client.get(f"{url}suggest/?column=cause&q=seal+123"),
        "paste 1,000 new rows": lambda: add(1000),
    }


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 20_000
    with administrator() as client:
        print(f"{count:,} rows; a save should take under {TARGET_MS} ms")
        print(f"{'request':28}{'ms':>6}{'CPU ms':>8}{'queries':>9}")
        for name, request in requests(client, large_worksheet(count)).items():
            clock, processor, queries = measure(request, 3 if "paste" in name else 9)
            print(f"{name:28}{clock:6.0f}{processor:8.0f}{queries:9}")


if __name__ == "__main__":
    main()
