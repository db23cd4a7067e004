import dataclasses

import pytest

from riskreg.codec import from_stored, to_stored
from riskreg.engine.trees import model as frozen
from riskreg.engine.trees.analysis import Settings, analyse
from riskreg.errors import InputError, LimitError
from riskreg.trees.openpsa import read_files, read_model, read_open_psa
from riskreg.trees.openpsa.writer import write_model
from tests.trees import build
from tests.trees.build import MODELS, events, formula, gate, numbers, op, parameter, tree, xml
from tests.trees.random_models import RandomModel


def loaded(data):
    return read_model([("model.xml", data)])


@build.needs_scram
@pytest.mark.parametrize("name", MODELS)
def test_scram_agrees_on_the_model_and_on_our_export(name, tmp_path):
    model = loaded(MODELS[name])
    ours = pytest.approx(numbers(analyse(model)), rel=1e-5)
    assert build.scram(MODELS[name], tmp_path) == ours
    assert build.scram(write_model(model), tmp_path) == ours


@pytest.mark.parametrize("name", MODELS)
def test_export_and_storage_keep_every_number(name):
    model = loaded(MODELS[name])
    assert from_stored(to_stored(model), frozen.Model) == model
    again = loaded(write_model(model))
    assert numbers(analyse(again)) == pytest.approx(numbers(analyse(model)), rel=1e-12)


@build.needs_scram
def test_numbers_mixed_with_fault_trees_and_an_initiating_gate_reach_scram(tmp_path):
    model = loaded(build.MIXED)
    start = dataclasses.replace(model.initiating_events[0], gate="B")
    for variant in (model, dataclasses.replace(model, initiating_events=(start,))):
        ours = numbers(analyse(variant))
        assert build.scram(write_model(variant), tmp_path) == pytest.approx(ours, rel=1e-5)


@build.needs_scram
def test_names_and_gates_that_scram_would_refuse_are_adapted(tmp_path):
    names = ["Pompă 1", "Pompa-1", "1 <&>", "泵"]
    model = frozen.Model(
        fault_trees=(frozen.FaultTree("My tree", "top", "a\x00b\nc"),),
        gates=(
            frozen.Gate("top", "inhibit", ("odd", "one", "all")),
            frozen.Gate("odd", "xor", tuple(names)),
            frozen.Gate("one", "atleast", tuple(names[:2]), 1),
            frozen.Gate("all", "nand", (names[3],)),
        ),
        basic_events=tuple(
            frozen.BasicEvent(name, frozen.call("lognormal-deviate", 0.1 * n, 10, 0.95))
            for n, name in enumerate(names, 1)
        ),
    )
    ours = numbers(analyse(model))
    assert build.scram(write_model(model), tmp_path) == pytest.approx(ours, rel=1e-5)


def test_frequencies_and_end_states_survive_an_export():
    model = loaded((build.DEMO / "fire.xml").read_bytes())
    assert model.end_states
    assert loaded(write_model(model)) == model


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "gbk", "shift_jis"])
def test_a_declared_encoding_is_read(encoding):
    body = xml(tree(gate("火", "", "水"), events(水=0.1))).decode()
    data = f'<?xml version="1.0" encoding="{encoding}"?>{body}'.encode(encoding)
    assert loaded(data).fault_trees[0].top == "火"


def test_several_files_make_one_model():
    files = [("a.xml", xml(tree(gate("top", "and", "a", "b"))))]
    files.append(("b.xml", xml("<model-data>", events(a=0.1, b=0.2), "</model-data>")))
    assert numbers(analyse(read_model(files))) == {"top": pytest.approx(0.02)}
    with pytest.raises(InputError, match=r"c.xml, line 2: “a” is defined twice.*b.xml, line 2"):
        read_model([*files, ("c.xml", files[1][1])])


@pytest.mark.parametrize(
    ("kind", "limits", "expected"),
    [("iff", {}, 0.74), ("imply", {}, 0.92), ("cardinality", {"min": 1, "max": 1}, 0.26)],
)
def test_further_connectives(kind, limits, expected):
    result = build.top(gate("top", kind, "a", "b", **limits), events(a=0.1, b=0.2))
    assert result.answer.probability == pytest.approx(expected)


def include(href, pointer=None):
    extra = f' xpointer="{pointer}"' if pointer else ""
    return f'<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="{href}"{extra}/>'


@pytest.mark.parametrize("folder", ["data/", ""], ids=["paths", "uploaded"])
def test_includes_are_found_among_the_files_given(folder):
    whole = include("data/b%201.xml", "xpointer(/opsa-mef/*)")
    files = {
        f"{folder}a.xml": events(a=include("value.xml")).encode(),
        f"{folder}b 1.xml": xml(f"<model-data>{events(b=0.2)}</model-data>"),
        "main.xml": xml(whole, tree(gate("top", "and", "a", "b"), '<include file="data/a.xml"/>')),
        f"{folder}value.xml": b'<float value="0.1"/>',
    }
    assert numbers(analyse(read_model(files.items()))) == {"top": pytest.approx(0.02)}
    with pytest.raises(InputError, match=r"value.xml, line 2: “x” is not a number"):
        read_model((files | {f"{folder}value.xml": b'\n<float value="x"/>'}).items())


def test_an_include_reads_no_file_that_was_not_given(tmp_path):
    (tmp_path / "other.xml").write_bytes(xml(tree(gate("top", "", "a"), events(a=0.1))))
    (tmp_path / "main.xml").write_bytes(xml(include("other.xml")))
    with pytest.raises(InputError, match="give that file too"):
        read_files([tmp_path / "main.xml"])


@build.needs_scram
@pytest.mark.parametrize("phase", ["Running", "Serviced"])
def test_scram_agrees_on_each_phase(phase, tmp_path):
    model = read_open_psa([("m", build.PHASED)], 1000, phase)[0]
    ours = numbers(analyse(model, Settings(model.common_mission_time())))
    assert build.scram(build.PHASED, tmp_path, 1000, phase) == pytest.approx(ours, rel=1e-5)


@pytest.mark.parametrize("seed", range(12))
def test_a_random_whole_model_and_its_export_match_its_truth_table(seed):
    made = RandomModel(seed)
    for data in (made.xml, write_model(loaded(made.xml))):
        assert numbers(analyse(loaded(data))) == pytest.approx(made.answers, rel=1e-10, abs=0)


@build.needs_scram
@pytest.mark.parametrize("seed", range(4))
def test_scram_agrees_with_those_truth_tables(seed, tmp_path):
    made = RandomModel(seed, votes=False)  # SCRAM aborts on a vote that it has to copy
    for data in (made.xml, write_model(loaded(made.xml))):
        assert build.scram(data, tmp_path) == pytest.approx(made.answers, rel=1e-5)


@build.needs_scram
def test_a_unit_of_our_own_is_kept_where_scram_allows_it(tmp_path):
    model = build.read(tree(gate("top", "", "a"), events(a=0.2)))
    model = dataclasses.replace(model, parameters=(frozen.Parameter("p", frozen.number(1), "1/h"),))
    assert build.scram(write_model(model), tmp_path) == {"top": 0.2}
    assert loaded(write_model(model)).parameters == model.parameters


def test_a_test_of_the_path_follows_the_names_that_an_export_respells():
    data = MODELS["rules"].replace(b'"F"', b'"Pump 1"').replace(b'"no"', b'"not started"')
    again = loaded(write_model(loaded(data)))
    assert numbers(analyse(again))["I", "S2"] == pytest.approx(1 - 0.9 * 0.8)


def test_an_end_state_may_be_described_by_a_later_sequence():
    def sequence(name, **facts):
        pairs = "".join(
            f'<attribute name="{key}" value="{value}"/>' for key, value in facts.items()
        )
        return f'<define-sequence name="{name}"><attributes>{pairs}</attributes></define-sequence>'

    lost = {"end-state": "Lost"}
    both = sequence("S", **lost) + sequence("T", **lost, consequence=3)
    model = build.read(build.event_tree("E", "", "", build.end("S"), both))
    assert model.end_states == (frozen.EndState("Lost", consequence=3),)


TOP = gate("top", "or", "a", "b")
DEEP = "<neg>" * 5000 + '<float value="0"/>' + "</neg>" * 5000
LOOP = '<define-sequence name="S"><event-tree name="E"/></define-sequence>'


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (xml(tree(TOP, events(a=0.1))), "line 3: event “b” is not defined"),
        (xml(tree(TOP, events(a=0.1, b=1.5))), r"line 5 \(b\): the probability 1.5 is outside"),
        (xml(tree(TOP, events(a=0.1, b="<float value='nan'/>"))), "line 5: “nan” is not a number"),
        (xml(tree(TOP, events(a=0.1, b=op("div", 0, 0)))), "line 5.*outside"),
        (xml(tree(TOP, events(a=0.1, b=op("exponential", -1, "t")))), "argument 1 of exponential"),
        (xml(tree(TOP, events(a=0.1, b=op("periodic-test", 1, 2)))), "4 / 5 / 11 arguments, not 2"),
        (
            xml(tree(TOP, events(a=0.1, b="<extern-function name='f'/>"))),
            "<extern-function> is not",
        ),
        (xml(tree(TOP, events(a=0.1, b=DEEP))), "nested more than 60"),
        (xml(tree(TOP, gate("b", "and", "a", "top"), events(a=0.1))), r"line \d.*top → b → top"),
        (xml(tree(parameter("p", "<parameter name='p'/>"))), "line 3.*cycle: p → p"),
        (xml(tree(gate("top", "atleast", "a", "b", min=3), events(a=0, b=0))), "needs 3 inputs"),
        (xml(tree(gate("top", "xor", "a", "a"), events(a=0.1))), "same input twice"),
        (xml(tree(gate("top", "", "<gate name='a'/>"), events(a=0.1))), "“a” is not a gate"),
        (xml(tree(TOP), build.group("phi-factor", "ab", 0.1, 0.5, 0.4)), "must sum to 1"),
        (xml(tree(TOP), build.group("MGL", "ab", 0.1, 0.5, 0.4)), "do not fit"),
        (xml(tree(TOP), build.group("alpha-factor", "ab", 0.1)), "0 factors do not fit"),
        (xml("<define-substitution name='s'/>"), "line 2: a substitution needs a <hypothesis>"),
        (xml(build.substitution("s", "", "", "<source/>")), "has no exact value"),
        (xml("<define-alignment name='s'/>"), "sum to 1"),
        (xml("<define-extern-library name='s' path='s'/>"), "<define-extern-library> is not"),
        (xml(include("other.xml")), "line 2: “other.xml” is included: give that file too"),
        (xml(tree(include("model.xml"))), "cycle: model.xml → model.xml"),
        (xml(include("model.xml", "xpointer(//gate)")), "only a whole XML file"),
        (
            xml(tree(gate("top", "cardinality", "a", "b", min=2, max=1), events(a=0, b=0))),
            "min is above",
        ),
        (xml(tree(gate("top", "atleast", "a", "b", min=1, max=1))), "has no attribute “max”"),
        (xml(tree(events(a="<float value='5e-3' unit='fit'/>"))), "has no attribute “unit”"),
        (xml(tree("<define-house-event name='h'>true</define-house-event>")), "text “true”"),
        (
            xml(
                build.event_tree(
                    "E", "", "S", f"<sequence name='S'>{build.collect(0.1)}</sequence>"
                )
            ),
            "<collect-expression> is not supported here",
        ),
        (xml(build.event_tree("E", "", "", build.end("S"), LOOP)), "cycle: E → E"),
        (
            xml(
                build.event_tree(
                    "E", "F", "S", build.fork("F", a=build.collect(2) + build.end("S"))
                )
            ),
            "probability 2.0 is outside",
        ),
        (b"<!DOCTYPE a [<!ENTITY x 'y'>]><opsa-mef/>", "entities"),
        (b"<opsa-mef>\n<a></opsa-mef>", "line 2: invalid XML"),
        (b"", "invalid XML"),
        (b"<opsa-mef>\n<label>Pomp\xe3</label></opsa-mef>", "line 2: .*save it as UTF-8"),
        (b"<html/>", "not an Open-PSA model"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_is_refused_with_its_place(data, message):
    with pytest.raises(InputError, match=message) as caught:
        loaded(data)
    assert caught.value.where.startswith("model.xml")


def chain(depth):
    links = [gate(f"g{n}", "or", f"e{n}", f"g{n + 1}") for n in range(depth - 1)]
    last = gate(f"g{depth - 1}", "", f"e{depth - 1}")
    return xml(tree(*links, last, events(**{f"e{n}": 1e-5 for n in range(depth)})))


def test_a_chain_10000_deep_is_solved_and_written():
    model = loaded(write_model(loaded(chain(10_000))))
    assert numbers(analyse(model)) == {"g0": pytest.approx(1 - (1 - 1e-5) ** 10_000)}


def test_a_formula_nested_5001_deep_is_solved_and_written():
    nested = "<not>" * 5001 + formula("", "a") + "</not>" * 5001
    model = loaded(write_model(build.read(tree(gate("top", "", nested), events(a=0.1)))))
    assert numbers(analyse(model)) == {"top": pytest.approx(0.9)}


@pytest.mark.parametrize("setting", ["RISKREG_MAX_GATES", "RISKREG_MAX_GATE_DEPTH"])
def test_a_limit_is_named(setting, monkeypatch):
    monkeypatch.setenv(setting, "20")
    loaded(chain(20))
    with pytest.raises(LimitError, match=setting):
        loaded(chain(21))


def test_a_law_written_as_a_constant_says_so_and_is_read_back():
    life = frozen.call("normal-cdf", frozen.call("div", frozen.call("sub", frozen.TIME, 500), 99))
    model = frozen.Model(basic_events=(frozen.BasicEvent("a", life),))
    written = write_model(model, 500.0)
    assert b'name="valid-only-at-hours" value="500.0"' in written
    assert b'<float value="0.5"/>' in written
    assert loaded(written).basic_events[0].expression == life
    edited = loaded(written.replace(b'"0.5"', b'"0.4"'))
    assert edited.basic_events[0].expression == frozen.number(0.4)
