"""Small models for the tests, and SCRAM as an oracle."""

import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from riskreg.engine.trees.analysis import Settings, analyse
from riskreg.trees.openpsa import read_model

DEMO = Path(__file__).parents[2] / "fixtures" / "demo"
needs_scram = pytest.mark.skipif(not shutil.which("scram"), reason="SCRAM is not installed")


def number(value):
    return value if isinstance(value, str) else f'<float value="{value}"/>'


def op(tag, *args):
    parts = "".join("<system-mission-time/>" if arg == "t" else number(arg) for arg in args)
    return f"<{tag}>{parts}</{tag}>"


def formula(kind, *args, **attributes):
    parts = "".join(arg if arg.startswith("<") else f'<event name="{arg}"/>' for arg in args)
    extra = "".join(f' {key}="{value}"' for key, value in attributes.items())
    return f"<{kind}{extra}>{parts}</{kind}>" if kind else parts


def gate(name, kind, *args, **attributes):
    return f'<define-gate name="{name}">{formula(kind, *args, **attributes)}</define-gate>\n'


def events(**values):
    return "".join(
        f'<define-basic-event name="{name}">{"" if value is None else number(value)}'
        "</define-basic-event>\n"
        for name, value in values.items()
    )


def constant(state):
    return f'<constant value="{str(state).lower()}"/>'


def house(name, state):
    return f'<define-house-event name="{name}">{constant(state)}</define-house-event>'


def parameter(name, value):
    return f'<define-parameter name="{name}">{number(value)}</define-parameter>\n'


def tree(*parts, name="T"):
    return f'<define-fault-tree name="{name}">\n{"".join(parts)}</define-fault-tree>\n'


def group(model, members, total, *factors):
    names = "".join(f'<basic-event name="{name}"/>' for name in members)
    levels = "".join(f"<factor>{number(factor)}</factor>" for factor in factors)
    return (
        f'<define-CCF-group name="G" model="{model}"><members>{names}</members>'
        f"<distribution>{number(total)}</distribution><factors>{levels}</factors>"
        "</define-CCF-group>"
    )


def substitution(name, hypothesis, target, source=""):
    parts = f"<hypothesis>{hypothesis}</hypothesis>{source}<target>{target}</target>"
    return f'<define-substitution name="{name}">{parts}</define-substitution>'


def collect(what):
    """A number, an event's name, or "-name" for its negation."""
    if not isinstance(what, str) or what.startswith("<"):
        return op("collect-expression", what)
    inner = formula("not", what[1:]) if what.startswith("-") else formula("", what)
    return f"<collect-formula>{inner}</collect-formula>"


def fork(event, **paths):
    parts = "".join(f'<path state="{state}">{body}</path>' for state, body in paths.items())
    return f'<fork functional-event="{event}">{parts}</fork>'


def end(name):
    return f'<sequence name="{name}"/>'


def event_tree(name, columns, sequences, initial, more="", start=True):
    """`columns` and `sequences` are names with spaces between."""
    parts = [f'<define-functional-event name="{n}"/>' for n in columns.split()]
    parts += [f'<define-sequence name="{n}"/>' for n in sequences.split()]
    starts = f'<define-initiating-event name="I" event-tree="{name}"/>' if start else ""
    return (
        f'{starts}<define-event-tree name="{name}">{"".join(parts)}{more}'
        f"<initial-state>{initial}</initial-state></define-event-tree>"
    )


def xml(*parts):
    return f"<opsa-mef>\n{''.join(parts)}</opsa-mef>".encode()


def read(*parts):
    return read_model([("model.xml", xml(*parts))])


def solve(*parts, **settings):
    return analyse(read(*parts), Settings(**settings))


def top(*parts, **settings):
    return solve(tree(*parts), **settings).fault_trees[0]


def numbers(analysis):
    """Top probabilities by gate, and sequence probabilities by initiating event and sequence."""
    found = {tree.top: tree.answer.probability for tree in analysis.fault_trees}
    for start in analysis.event_trees:
        found |= {(start.name, s.name): s.answer.probability for s in start.sequences}
    return found


def scram(data, folder, hours=8760, phase=None):
    """SCRAM's results, keyed as `numbers` keys ours. It prints six digits."""
    path = folder / "scram.xml"
    path.write_bytes(data)
    command = ["scram", "--probability", "true", "--ccf", "true", "--mission-time", str(hours)]
    done = subprocess.run([*command, path], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    report = ElementTree.fromstring(done.stdout)
    tops = (s for s in report.iter("sum-of-products") if not s.get("initiating-event"))
    tops = (s for s in tops if s.get("phase") == phase)
    found = {s.get("name"): float(s.get("probability")) for s in tops}
    for start in report.iter("initiating-event"):
        found |= {(start.get("name"), s.get("name")): float(s.get("value")) for s in start}
    return found


_SHARED = tree(gate("A", "or", "a", "c"), gate("B", "or", "b", "c"), events(a=0.1, b=0.2, c=0.05))
_SET = '<set-house-event name="h"><constant value="true"/></set-house-event>'
_TESTED = '<test-functional-event name="F" state="no"/>'
_LAWS = {
    "exponential": op("exponential", 2e-5, "t"),
    "glm": op("GLM", 0.01, 1e-3, 2e-4, "t"),
    "weibull": op("Weibull", 2e4, 1.7, 500, "t"),
    "test4": op("periodic-test", 1e-4, 720, 100, "t"),
    "test4-at-a-test": op("periodic-test", 1e-4, 4380, 0, "t"),
    "test5": op("periodic-test", 1e-4, 0.01, 720, 100, "t"),
    "test5-equal-rates": op("periodic-test", 1e-3, 1e-3, 720, 100, "t"),
    "test11": op("periodic-test", 1e-4, 3e-4, 0.02, 720, 100, 0.01, 8, 1, 0.9, 0.02, "t"),
    "in-test": op("periodic-test", 1e-4, 3e-4, 0.02, 720, 100, 0.01, 30, 1, 0.9, 0.02, "t"),
    "out-for-test": op("periodic-test", 1e-4, 3e-4, 0.02, 720, 100, 0.01, 30, 0, 0.9, 0.02, "t"),
    "lognormal": op("lognormal-deviate", 1e-3, 3, 0.95),
    "lognormal2": op("lognormal-deviate", -6, 0.5),
    "uniform": op("uniform-deviate", 0.1, 0.3),
    "normal": op("normal-deviate", 0.3, 0.01),
    "gamma": op("exponential", op("gamma-deviate", 2, 1e-6), "t"),
    "histogram": op("histogram", 0.1, op("bin", 0.2, 1), op("bin", 0.5, 3)),
    "switch": op(
        "switch", op("case", op("lt", "t", 10), 0.1), op("case", op("gt", 2, 1), 0.2), 0.3
    ),
    "arithmetic": op("div", op("add", op("sqrt", 4), op("mod", 7, 4), op("pow", 2, 3)), 10, 10),
    "logic": op("ite", op("and", op("not", 0), op("df", 1, 2)), op("mean", 0.1, 0.4), 0),
}

# Between them, these use all that SCRAM 0.16.2 and riskreg both read.
MODELS = {
    "laws": xml(tree(*(gate(f"top-{name}", "", name) for name in _LAWS), events(**_LAWS))),
    "connectives": xml(
        tree(
            gate("top", "or", formula("xor", "a", formula("nand", "b", "c")), "vote"),
            gate("vote", "atleast", "a", formula("nor", "b", "h"), formula("not", "c"), min=2),
            events(a=0.1, b=0.2, c=0.3),
            house("h", False),
        )
    ),
    "private": xml(
        tree(
            gate("top", "and", "x", "C.top"),
            '<define-component name="C" role="private">',
            gate("top", "or", "x", "y"),
            events(x=0.2),
            "</define-component>",
            events(x=0.1, y='<parameter name="p"/>'),
            parameter("p", 0.3),
        )
    ),
    **{
        model: xml(
            tree(gate("top", "atleast", *"abcd", min=3)), group(model, "abcd", 0.1, *factors)
        )
        for model, factors in {
            "beta-factor": [0.2],
            "MGL": [0.2, 0.3, 0.5],
            "alpha-factor": [0.8, 0.1, 0.06, 0.04],
            "phi-factor": [0.7, 0.2, 0.1],
        }.items()
    },
    "linked": xml(
        event_tree(
            "First",
            "F",
            "S1",
            fork("F", yes=collect("-A") + end("S1"), no=collect("A") + end("On")),
            '<define-sequence name="On"><event-tree name="Second"/></define-sequence>',
        ),
        event_tree(
            "Second",
            "F",
            "S2 S3",
            fork("F", yes=collect("-B") + end("S2"), no=collect("B") + end("S3")),
            start=False,
        ),
        _SHARED,
    ),
    "rules": xml(
        f'<define-rule name="R"><block>{collect("top")}</block></define-rule>',
        event_tree(
            "E",
            "F",
            "",
            fork("F", yes=end("S1"), no=_SET + end("S2")),
            '<define-sequence name="S1"><rule name="R"/></define-sequence>'
            f'<define-sequence name="S2"><if>{_TESTED}<rule name="R"/></if></define-sequence>',
        ),
        tree(gate("top", "or", "a", formula("and", "h", "b")), events(a=0.1, b=0.2)),
        f"<model-data>{house('h', False)}</model-data>",
    ),
    "typed-reference": xml(
        tree(
            gate("top", "and", '<gate name="x"/>', "x"),
            '<define-basic-event name="x" role="private"><float value="0.5"/></define-basic-event>',
        ),
        tree(gate("x", "or", "a", "b"), events(a=0.1, b=0.2), name="U"),
    ),
    "substitutions": xml(
        event_tree(
            "E", "F", "S1 S2", fork("F", y=collect("-A") + end("S1"), n=collect("A") + end("S2"))
        ),
        _SHARED,
        tree(gate("user", "and", formula("not", "A"), "b"), name="U"),
        substitution("exclusive", formula("and", "a", "b"), constant(False)),
        substitution("recovery", formula("", "c"), '<basic-event name="d"/>'),
        f"<model-data>{events(d=0.4)}</model-data>",
    ),
    "named-branch": xml(
        event_tree(
            "E",
            "F G",
            "Good Bad",
            fork(
                "F",
                low=collect(0.5) + '<branch name="Rest"/>',
                high=collect(0.3) + '<branch name="Rest"/>',
                none=collect(0.2) + end("Bad"),
            ),
            '<define-branch name="Rest">'
            + fork("G", yes=collect(0.9) + end("Good"), no=collect(0.1) + end("Bad"))
            + "</define-branch>",
        )
    ),
}
MIXED = xml(
    event_tree(
        "E",
        "F G",
        "S1 S2 S3 S4",
        fork(
            "F",
            low=collect(0.5) + end("S1"),
            mid=collect(0.3) + fork("G", y=collect("-A") + end("S2"), n=collect("A") + end("S3")),
            high=collect(0.2) + fork("G", y=collect("-B") + end("S4"), n=collect("B") + end("S3")),
        ),
    ),
    _SHARED,
)
PHASED = xml(
    '<define-alignment name="Year"><define-phase name="Running" time-fraction="0.75"/>'
    f'<define-phase name="Serviced" time-fraction="0.25">{_SET}</define-phase></define-alignment>',
    tree(
        gate("top", "and", "a", formula("or", "h", "b")),
        events(a=op("exponential", 1e-4, "t"), b=0.1),
        house("h", False),
    ),
)
