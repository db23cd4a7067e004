"""The `riskreg score` command."""

import json
import subprocess
import sys

import pytest

from riskreg.cli import main
from tests.fmea.parsing.sheets import HEADER, csv_bytes


@pytest.fixture
def file(tmp_path):
    rows = "Pump|Leaks|Wet floor|8|Worn seal|3|2|50", "Fan|Seizes|Heat|9|Dry|6|5", "Fan|Hums"
    (path := tmp_path / "line.csv").write_bytes(
        csv_bytes(HEADER, *(f"{r}{'|' * (7 - r.count('|'))}" for r in rows))
    )
    return str(path)


def test_json(file, capsys):
    assert main(["score", file, "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    scores = [(row["row"], row["rpn"], row["action_priority"]) for row in result["rows"]]
    assert scores == [(2, 48, "L"), (3, 270, "H"), (4, None, None)]
    assert result["warnings"] == [
        {"where": "H2", "message": "the file says 50, but 8 × 3 × 2 is 48"}
    ]


def test_text_is_ranked(file, capsys):
    main(["score", file])
    text = capsys.readouterr().out
    assert text.index("Seizes") < text.index("Leaks") < text.index("Hums")


def test_flags(file, capsys):
    main(
        [
            "score",
            file,
            "--json",
            "--column",
            "ignore=G",
            "--reversed",
            "occurrence",
            "--scale",
            "1-10",
        ]
    )
    first = json.loads(capsys.readouterr().out)["rows"][0]
    assert (first["occurrence"], first["detection"], first["rpn"]) == (8, None, None)


@pytest.mark.parametrize(
    "flag", ["--column=G", "--scale=big", "--header-rows=0", "--rating=High", "--encoding=x"]
)
def test_a_bad_flag_exits_with_2(file, flag):
    assert main(["score", file, flag]) == 2


def test_it_loads_neither_django_nor_the_mathematics(file):
    code = (
        "import sys; from riskreg.cli import main; main(['score', sys.argv[1]]);"
        "sys.exit(len({'django', 'scipy', 'numba', 'numpy', 'reportlab'} & sys.modules.keys()))"
    )
    assert subprocess.run([sys.executable, "-c", code, file], capture_output=True).returncode == 0
