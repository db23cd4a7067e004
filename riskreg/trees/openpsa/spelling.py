"""Legal Open-PSA identifiers for our names, and the fault tree in which each gate is written."""

import functools
import re
import unicodedata
from collections.abc import Callable, Iterable
from xml.parsers import expat

from riskreg.engine.trees.model import Model
from riskreg.engine.trees.model.order import inputs_first

IDENTIFIER = re.compile(r"[A-Za-z_][A-Za-z0-9_]*(-[A-Za-z0-9_]+)*")
Stem = Callable[[str], str]


@functools.cache
def _is_xml_name(text: str) -> bool:
    """Expat, like SCRAM's validator, knows only the letters of XML 1.0's fourth edition."""
    try:
        expat.ParserCreate().Parse(f"<{text}/>", True)
    except (expat.ExpatError, UnicodeError):
        return False
    return True


def _unaccented(text: str) -> str:
    return unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()


def stem_of(name: str) -> str:
    """The name's words, in any script, with hyphens between."""
    letters = (
        c if c.isascii() or (c.isalnum() and _is_xml_name(f"_{c}")) else _unaccented(c) or " "
        for c in unicodedata.normalize("NFC", name)
    )
    stem = "-".join(re.findall(r"\w+", "".join(letters))) or "x"
    return stem if _is_xml_name(stem[0]) else f"_{stem}"


def ascii_stem(name: str) -> str:
    """As release 0.1.0 spelt it."""
    stem = "-".join(re.findall(r"\w+", _unaccented(name))) or "x"
    return stem if IDENTIFIER.fullmatch(stem) else f"_{stem}"


def identifiers(names: Iterable[str], nearest: Stem = stem_of) -> dict[str, str]:
    """A legal name stays. Any other gets the nearest that is free: `Pump 1` gives `Pump-1`."""
    wanted = list(dict.fromkeys(names))
    spelt = {name: name for name in wanted if IDENTIFIER.fullmatch(name) or nearest(name) == name}
    taken = set(spelt)
    counts: dict[str, int] = {}
    for name in (name for name in wanted if name not in spelt):
        candidate = stem = nearest(name)
        while candidate in taken:
            counts[stem] = counts.get(stem, 1) + 1
            candidate = f"{stem}-{counts[stem]}"
        spelt[name] = candidate
        taken.add(candidate)
    return spelt


class Spellings:
    """The identifier of each name but those of events, by kind.

    A rule may test any tree's path, so functional events and states are spelt alike in all trees.
    """

    def __init__(self, model: Model, nearest: Stem = stem_of) -> None:
        spell = functools.partial(identifiers, nearest=nearest)
        parts = [part for *_owner, whole in model.expressions() for part in whole.walk()]
        forks = [part for part in parts if part.op == "test-functional-event"]
        starts = [part for part in parts if part.op == "test-initiating-event"]
        columns = [event for tree in model.event_trees for event in tree.functional_events]
        branches = [branch for tree in model.event_trees for branch in tree.branches]
        self.parameters = spell(item.name for item in model.parameters)
        self.groups = spell(item.name for item in model.common_cause_groups)
        self.trees = spell(item.name for item in model.event_trees)
        self.sequences = spell(item.name for item in model.sequences)
        self.rules = spell(item.name for item in model.rules)
        self.branches = spell(item.name for item in branches if item.name)
        self.initiating_events = spell(
            [item.name for item in model.initiating_events] + [test.name for test in starts]
        )
        self.functional_events = spell([e.name for e in columns] + [t.name for t in forks])
        self.states = spell([b.state for b in branches if b.state] + [t.state for t in forks])


class EventNames:
    """`spelt` is how an event is referred to, and `scopes` the path of a gate's container.

    A gate named `Tree.gate` is written as a private one, unless that would hide another name.
    """

    def __init__(self, model: Model, nearest: Stem = stem_of) -> None:
        self.model = model
        self.spell = functools.partial(identifiers, nearest=nearest)
        paths = {
            gate.name
            for gate in model.gates
            if "." in gate.name and all(map(IDENTIFIER.fullmatch, gate.name.split(".")))
        }
        self._place(paths)
        if self._hides(paths):
            self._place(set())

    def _place(self, private: set[str]) -> None:
        model = self.model
        self.spelt = self.spell(name for name in model.event_names() if name not in private)
        self.spelt |= {name: name for name in private}
        self.scopes = {name: name.rpartition(".")[0] for name in private}
        trees = [tree for tree in model.fault_trees if tree.top not in private]
        containers = self.spell([*(tree.name for tree in trees), "Other gates"])
        for tree in trees:
            self.scopes.setdefault(tree.top, containers[tree.name])
        inputs = {gate.name: gate.inputs for gate in model.gates}
        for name in reversed(inputs_first(inputs, inputs)):
            if name in inputs:
                scope = self.scopes.setdefault(name, containers["Other gates"])
                for child in (child for child in inputs[name] if child in inputs):
                    self.scopes.setdefault(child, scope.partition(".")[0])

    def _hides(self, private: set[str]) -> bool:
        for gate in self.model.gates if private else ():
            scope = self.scopes[gate.name]
            if any(f"{scope}.{self.spelt[name]}" in private for name in (gate.name, *gate.inputs)):
                return True
        return False
