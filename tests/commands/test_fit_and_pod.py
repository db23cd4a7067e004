import json
import math

import pytest

from riskreg.cli import main

CONNECTORS = "temperature,mean life|220,10|200,30|180,162|160,800"


@pytest.fixture
def run(tmp_path, capsys):
    def command(verb, text, *flags):
        path = tmp_path / "data.csv"
        path.write_text(text.replace("|", "\n"), encoding="utf-8")
        code, (out, err) = main([verb, str(path), *flags]), capsys.readouterr()
        return err if code == 2 else json.loads(out) if "--json" in flags else out

    return command


def test_fit_gives_the_closed_form_of_the_exponential_law(run):
    found = run("fit", "time,status|10,F|30,F|60,S", "--distribution", "exponential", "--json")
    reach = math.exp(1.959964 / math.sqrt(2))
    assert found["parameters"] == pytest.approx({"rate": 0.02})
    assert found["bounds"]["rate"] == pytest.approx([0.02 / reach, 0.02 * reach])
    assert found["log_likelihood"] == pytest.approx(2 * math.log(0.02) - 2)
    assert found["median"] == pytest.approx(50 * math.log(2))


def test_fit_carries_mean_lives_to_the_stress_in_use(run):
    flags = "--stress", "temperature", "--law", "arrhenius", "--at", "125"
    assert run("fit", CONNECTORS, *flags, "--json")["median"] == pytest.approx(19_584, abs=0.5)
    assert "19,580" in run("fit", CONNECTORS, *flags)
    assert "no column “volts”" in run("fit", CONNECTORS, *flags[2:], "--stress", "volts")
    assert "--law" in run("fit", CONNECTORS, "--at", "125")
    assert "pooled" in run("fit", CONNECTORS)


def test_no_failures_give_a_bound_or_a_message(run):
    text = "time,status|100,S"
    found = run("fit", text, "--distribution", "exponential", "--json")
    assert found["parameters"]["rate"] is found["median"] is None
    assert found["bounds"]["rate"] == pytest.approx([0, -math.log(0.05) / 100])
    assert "data.csv: There are no failures" in run("fit", text)


def test_pod_passes_through_the_rates_of_two_sizes(run):
    text = "size,trials,hits|1,20,10|3,20,18"
    found = run("pod", text, "--json")
    assert (found["a50"], found["a90"]) == pytest.approx((1, 3))
    assert found["a90_95"] > 3
    assert "a90/95" in run("pod", text)
    assert "perfectly separated" in run("pod", "size,hit|1,0|2,1")
    assert "threshold" in run("pod", "size,signal|1,2|2,5|3,6")
