"""Attributes that carry our own names through a file, and the origin of each definition."""

import collections
from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element, SubElement

from riskreg.engine.trees.model import Model
from riskreg.trees.openpsa import document as xml
from riskreg.trees.openpsa.spelling import stem_of
from riskreg.trees.renaming import Key, definitions

NAME, ORIGIN, EXPORT = "riskreg-name", "riskreg-origin", "riskreg-export"
Place = tuple[Element, str]  # where a definition's attributes are, and how their names end
_LOCAL = {"define-functional-event": "functional-event", "define-branch": "branch"}


def of(identifier: str) -> str:
    """The attribute suffix for a member or a state, which can have no attributes of its own."""
    return "-of-" + identifier.replace(".", "_")


def name_facts(name: str, identifier: str, ending: str = "") -> dict[str, str]:
    """Nothing for a name that is spelt as it is, or that was made up for the file."""
    made_up = "\n" in name or name.startswith("[")
    return {} if made_up or name == identifier else {NAME + ending: name}


def _local_places(tree: Element) -> Iterator[tuple[Key, Place]]:
    for part in tree.iter():
        if part.tag in _LOCAL:
            yield (_LOCAL[part.tag], xml.required(part)), (part, "")
        elif part.tag == "path":
            state = xml.required(part, "state")
            yield ("state", state), (tree, of(state))


def own_names(model: Model, places: Mapping[Key, Place]) -> dict[Key, str]:
    """The name that each identifier stands for, where the file gives one that is free."""
    trees = [element for (kind, _name), (element, _end) in places.items() if kind == "event-tree"]
    everywhere = [*places.items(), *(pair for tree in trees for pair in _local_places(tree))]
    facts = {element: xml.attributes(element) for element in {e for _key, (e, _end) in everywhere}}
    claims: dict[Key, list[str]] = collections.defaultdict(list)
    for key, (element, ending) in everywhere:
        claims[key[0], facts[element].get(NAME + ending, "").strip() or key[1]].append(key[1])
    found = {}
    for (kind, name), rivals in claims.items():
        # A copied element brings the name along, but gets another identifier.
        chosen = min(rivals, key=lambda rival: (rival != name, rival != stem_of(name)))
        if chosen != name:
            found[kind, chosen] = name
    return found | nested_names(model, found) if found else {}


def nested_names(model: Model, names: Mapping[Key, str]) -> dict[Key, str]:
    """A nested gate is named after its owner."""
    taken = {("event", names.get(key, key[1])) for key in definitions(model) if key[0] == "event"}
    given = {name for (kind, _old), name in names.items() if kind == "event"}
    found = {}
    for gate in (g for g in model.gates if g.nested and ("event", g.name) not in names):
        owner, _slash, number = gate.name.rpartition("/")
        owner = names.get(("event", owner), owner)
        if (name := f"{owner}/{number}") != gate.name or name in given:
            while ("event", name) in taken:
                name = f"{owner}/{(number := str(int(number) + 1))}"
            taken.add(("event", name))
            found["event", gate.name] = name
    return found


def add_attribute(element: Element, name: str, value: str) -> None:
    if (holder := element.find("attributes")) is None:
        element.insert(int(element.find("label") is not None), holder := Element("attributes"))
    SubElement(holder, "attribute", name=name, value=value)
