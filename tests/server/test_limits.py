"""Each limit at its default, against a server whose memory and processor time are capped."""

import io
import sys
import zipfile

import openpyxl
import psutil
import pytest

from riskreg import limits
from tests.site import wait_for
from tests.visitor import Visitor

HEADER = "Failure mode,S,O,D"
MOST_BYTES, MOST_SECONDS = 4 * 2**30, 200


def workbook(**cells):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(HEADER.split(","))
    for address, value in cells.items():
        book.active[address] = value
    book.save(file)
    return file


def highly_compressed():
    file = workbook()
    with (
        zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as z,
        z.open("xl/filler.xml", "w") as part,
    ):
        for _ in range(limits.UNPACKED_MB.default + 1):
            part.write(b" " * limits.MB)
    return file.getvalue()


def model(gates, events):
    values = "".join(
        f'<define-basic-event name="{name}"><float value="0.3"/></define-basic-event>'
        for name in events
    )
    tree = f'<define-fault-tree name="t">{gates}{values}</define-fault-tree>'
    return f"<opsa-mef>{tree}</opsa-mef>".encode()


def gate(name, kind, gates=(), events=()):
    inputs = [f'<gate name="{n}"/>' for n in gates] + [f'<basic-event name="{n}"/>' for n in events]
    return f'<define-gate name="{name}"><{kind}>{"".join(inputs)}</{kind}></define-gate>'


def chain(depth):
    links = (gate(f"g{n}", "or", [f"g{n + 1}"], ["a"]) for n in range(depth))
    return model("".join(links) + gate(f"g{depth}", "or", (), "ab"), "ab")


def entities():
    levels = "".join(f'<!ENTITY e{n} "{f"&e{n - 1};" * 10}">' for n in range(1, 10))
    start = f'<?xml version="1.0"?><!DOCTYPE opsa-mef [<!ENTITY e0 "ha">{levels}]>'
    return f"{start}<opsa-mef><label>&e9;</label></opsa-mef>".encode()


def nested(depth):
    formula = "<not>" * depth + '<basic-event name="a"/>' + "</not>" * depth
    return model(f'<define-gate name="top">{formula}</define-gate>', "a")


def many_gates():
    return model(
        "".join(gate(f"g{n}", "or", (), "ab") for n in range(limits.GATES.default + 1)), "ab"
    )


FILES = [
    ("large.csv", lambda: b"x" * (limits.FILE_MB.default * limits.MB + 1), "RISKREG_MAX_FILE_MB"),
    ("packed.xlsx", highly_compressed, "RISKREG_MAX_UNPACKED_MB"),
    ("far.xlsx", lambda: workbook(XFD1048576="x").getvalue(), "RISKREG_MAX_"),
    ("long.csv", lambda: (HEADER + "\nLeak,1,1,1" * 200_001).encode(), "RISKREG_MAX_ROWS"),
    (
        "wide.csv",
        lambda: (HEADER + ",x" * 500 + "\nLeak" + ",1" * 503).encode(),
        "RISKREG_MAX_COLUMNS",
    ),
    ("entities.xml", entities, "entit"),
    ("chain.xml", lambda: chain(limits.GATE_DEPTH.default + 1), "RISKREG_MAX_GATE_DEPTH"),
    ("nested.xml", lambda: nested(200_000), "RISKREG_MAX_"),
    ("gates.xml", many_gates, "RISKREG_MAX_GATES"),
]


def capped(site, *arguments):
    server = site.serve(*arguments)
    for process in (server, *server.children()):
        process.rlimit(psutil.RLIMIT_DATA, (MOST_BYTES, MOST_BYTES))
        process.rlimit(psutil.RLIMIT_CPU, (MOST_SECONDS, MOST_SECONDS))
    visitor = Visitor(site)
    visitor.send_json("POST", "/api/v1/projects/", {"key": "plant", "name": "Plant"})
    return visitor


pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="sets another process's limits")


def test_a_file_past_a_limit_is_refused_by_name_and_the_site_stays_up(new_site):
    visitor = capped(new_site(), "--workers", "0")
    for name, make, said in FILES:
        reply = visitor.upload("/p/plant/import/", name, make())
        assert reply.status < 500 and "notice error" in reply.text, name
        assert said in reply.text.partition("notice error")[2], name
        assert 'name="store"' not in reply.text, name
    assert visitor.get("/api/v1/change-sets/").json()["count"] == 1


def test_an_exploding_tree_gets_bounds_and_the_site_stays_up(new_site):
    """Pairs drawn across the whole list leave no variable order small."""
    size = 300
    pairs = {
        tuple(sorted((n, (n * step + step) % size))) for n in range(size) for step in (7, 31, 113)
    }
    pairs = sorted(pair for pair in pairs if pair[0] != pair[1])
    ands = "".join(gate(f"g{a}-{b}", "and", (), [f"e{a}", f"e{b}"]) for a, b in pairs)
    top = gate("top", "or", [f"g{a}-{b}" for a, b in pairs])
    data = model(top + ands, [f"e{n}" for n in range(size)]).replace(b"0.3", b"0.02")

    visitor = capped(new_site(RISKREG_MAX_NODES="200000", RISKREG_MAX_SECONDS="10"))
    visitor.post(visitor.upload("/p/plant/import/", "tangle.xml", data).url, store="")
    tree = f"/api/v1/fault-trees/{visitor.get('/api/v1/fault-trees/').json()['results'][0]['id']}/"
    visitor.send_json("POST", f"{tree}compute/", {})
    wait_for(lambda: visitor.get(f"{tree}result/").json()["state"] == "current", step=1)
    (result,) = visitor.get(f"{tree}quantified/").json()["fault_trees"].values()
    lower, upper = result["bounds"]
    # Oracle: the first two Bonferroni sums bracket the true value.
    first = len(pairs) * 0.02**2
    assert result["method"] != "exact" and 0 < lower <= first and upper >= first - first**2
