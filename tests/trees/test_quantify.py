import json
import subprocess
import sys

import pytest

from riskreg.cli import main
from tests.trees.build import DEMO

FILES = [str(DEMO / "crossroads.xml"), str(DEMO / "fire.xml")]


def test_json_has_the_documented_keys(capsys):
    assert main(["quantify", *FILES, "--cut-sets", "1", "--importance", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    crash = result["fault_trees"]["Crash"]
    assert (crash["method"], crash["bounds"], crash["cut_set_count"]) == ("exact", None, 6)
    assert crash["cut_sets_by_order"] == {"2": 6}
    assert crash["cut_sets"] == [{"events": ["Main-road-car", "Too-fast"], "probability": 0.001}]
    assert crash["importance"]["Main-road-car"]["rrw"] == "inf"
    assert crash["importance"]["Main-road-car"]["fussell_vesely"] == pytest.approx(1)
    sequence = result["initiating_events"]["Fire-starts"]["sequences"]["F2"]
    assert sequence["frequency"] == pytest.approx(0.07)


def test_text_names_each_method(capsys):
    main(["quantify", *FILES, "--cut-sets", "3", "--force-false", "Too-fast"])
    text = capsys.readouterr().out
    for words in ("exact", "Rare-event approximation", "Too-fast = false", "Lives-lost"):
        assert words in text


@pytest.mark.parametrize("flags", [["--mission-time", "nan"], ["--cut-sets", "-1"], ["none.xml"]])
def test_bad_input_exits_2(flags, capsys):
    assert main(["quantify", FILES[0], *flags]) == 2
    assert capsys.readouterr().err.startswith("riskreg: ")


def test_it_loads_neither_django_nor_reportlab():
    code = (
        "import sys; from riskreg.cli import main; main(['quantify', sys.argv[1]]);"
        "sys.exit('django' in sys.modules or 'reportlab' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code, FILES[1]], check=True, cwd=DEMO.parents[1])
