"""Reads one or more Open-PSA files as one model: first every name, then every definition."""

import dataclasses
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from xml.etree.ElementTree import Element

from riskreg.engine.trees.model import (
    HOURS_A_YEAR,
    BasicEvent,
    CommonCauseGroup,
    Expression,
    FaultTree,
    HouseEvent,
    Model,
    Parameter,
)
from riskreg.engine.trees.model.elements import COMMON_CAUSE_MODELS, MAX_NESTING
from riskreg.engine.trees.model.notation import too_deep
from riskreg.engine.trees.model.validation import validate
from riskreg.errors import InputError
from riskreg.i18n import _
from riskreg.trees.importing.returning.origins import Marks, Stamp
from riskreg.trees.openpsa import constants, marks
from riskreg.trees.openpsa import document as xml
from riskreg.trees.openpsa.document import Documents, Fault
from riskreg.trees.openpsa.elements import serialise
from riskreg.trees.openpsa.event_trees import EventTreeReader, read_constant
from riskreg.trees.openpsa.formulas import Formulas, read_expression
from riskreg.trees.openpsa.includes import with_includes
from riskreg.trees.openpsa.phases import choose_phase, in_phase
from riskreg.trees.openpsa.schema import check_elements
from riskreg.trees.openpsa.scopes import Names, is_private
from riskreg.trees.openpsa.substitutions import constrain
from riskreg.trees.renaming import Key, with_names

KINDS = {
    "define-gate": "event",
    "define-basic-event": "event",
    "define-house-event": "event",
    "define-parameter": "parameter",
    "define-CCF-group": "group",
    "define-fault-tree": "fault-tree",
    "define-event-tree": "event-tree",
    "define-initiating-event": "initiating-event",
    "define-rule": "rule",
}
OUTERMOST = ("fault-tree", "event-tree", "initiating-event", "rule")
WHOLLY_WRITTEN = ("event", "parameter", "group", "event-tree", "initiating-event", "rule")
FLAVOURS = {"undeveloped": "undeveloped", "conditional": "conditioning"}


def read_files(paths: Iterable[Path], mission_time: float | None = None) -> Model:
    return read_model([(str(path), path.read_bytes()) for path in paths], mission_time)


def read_model(files: Iterable[tuple[str, bytes]], mission_time: float | None = None) -> Model:
    return read_open_psa(files, mission_time)[0]


def read_open_psa(
    files: Iterable[tuple[str, bytes]], mission_time: float | None = None, phase: str = ""
) -> tuple[Model, tuple[str, ...]]:
    """The model in `files`, each a name and its content, and notes on how it was read.

    It is valid at `mission_time`, or else at the shortest of its trees' own. In a phase, the
    trees state the phase's time, and the model is valid at that.
    """
    return read_marked(files, mission_time, phase)[:2]


def read_marked(
    files: Iterable[tuple[str, bytes]], mission_time: float | None = None, phase: str = ""
) -> tuple[Model, tuple[str, ...], Marks]:
    """As `read_open_psa`, with the marks that an export carries."""
    reader, notes = _Reader(), []
    with reader.documents.placed():
        roots = reader.load(files)
        model = reader.model()
        if reader.substitutions:
            model = constrain(model, reader.substitutions, reader.formulas)
            notes.append(_("Every top and event tree is ANDed with the model's substitutions."))
        if reader.alignments or phase:
            chosen = choose_phase(reader.alignments, phase, reader.names["event"])
            model, mission_time = in_phase(model, chosen, mission_time), None
            text = _("This is phase %(name)s alone, over %(fraction)s of the mission time.")
            notes.append(text % {"name": chosen.name, "fraction": chosen.time_fraction})
    if mission_time is None:
        mission_time = min(model.stated_mission_times(), default=HOURS_A_YEAR)
    validate(model, mission_time, reader.locate)
    model, places = reader.with_own_names(model)
    stamp = Stamp.parse(" ".join(xml.attributes(root).get(marks.EXPORT, "") for root in roots))
    texts = {key: xml.attributes(e).get(marks.ORIGIN + end, "") for key, (e, end) in places.items()}
    return model, tuple(notes), Marks(stamp, texts, WHOLLY_WRITTEN)


def add_marks(data: bytes, stamp: Stamp, origins: Callable[[Model], Mapping[Key, str]]) -> bytes:
    """The file with the `origins` of the model that it reads as. Past a limit, it has none."""
    reader = _Reader()
    try:
        with reader.documents.placed():
            (root,) = reader.load([("", data)])
            model, places = reader.with_own_names(reader.model())
        texts = origins(model)
    except InputError:
        return data
    marks.add_attribute(root, marks.EXPORT, str(stamp))
    for key in (key for key in places if key in texts):
        marks.add_attribute(places[key][0], marks.ORIGIN + places[key][1], texts[key])
    return serialise(root)


class _Reader:
    def __init__(self) -> None:
        self.documents = Documents()
        self.names = {kind: Names(self.documents) for kind in (*KINDS.values(), "sequence")}
        self.formulas = Formulas(self.names["event"])
        self.found: dict[str, list[tuple[str, Element, str]]] = {tag: [] for tag in KINDS}
        self.hours: dict[Element, float | None] = {}  # the mission time stated for a definition
        self.members: dict[str, tuple[str, ...]] = {}
        self.substitutions: list[tuple[Element, str]] = []  # each with its scope
        self.alignments: list[Element] = []
        self.tree_places: dict[Key, marks.Place] = {}

    def load(self, files: Iterable[tuple[str, bytes]]) -> list[Element]:
        roots = list(with_includes([(n, self.documents.parse(n, data)) for n, data in files]))
        for root in roots:
            if root.tag != "opsa-mef":
                message = _("not an Open-PSA model: it starts with <%(tag)s>, not <opsa-mef>")
                raise Fault(root, message, tag=root.tag)
            check_elements(root)
            self.declare(root)
        return roots

    def with_own_names(self, model: Model) -> tuple[Model, dict[Key, marks.Place]]:
        """The model under the names that its attributes give, and where each is defined."""
        places = {
            (kind, name): (element, "")
            for kind, names in self.names.items()
            for name, element in names.elements.items()
            if kind != "fault-tree"
        }
        for group, members in self.members.items():
            holder = self.names["group"].elements[group]
            places |= {("event", name): (holder, marks.of(name)) for name in members}
        for sequence in (sequence for sequence in model.sequences if sequence.end_state):
            holder = self.names["sequence"].elements[sequence.name]
            places.setdefault(("end-state", sequence.end_state), (holder, "-end-state"))
        places |= self.tree_places
        names = marks.own_names(model, places)
        return with_names(model, names), {(k[0], names.get(k, k[1])): p for k, p in places.items()}

    def locate(self, kind: str, name: str) -> str:
        element = self.names[kind].elements.get(name)
        place = self.documents.where(self.formulas.nested[name] if element is None else element)
        return f"{place} ({name})"

    def declare(
        self, container: Element, scope: str = "", private: bool = False, depth: int = 0
    ) -> None:
        if depth > MAX_NESTING:
            raise Fault(container, too_deep().message)
        for element in xml.content(container):
            tag = element.tag
            if tag == "model-data" and not depth:
                self.declare(element, depth=1)
            elif tag == "define-component" and scope:
                inner = f"{scope}{xml.required(element)}."
                self.declare(element, inner, is_private(element, private), depth + 1)
            elif tag == "define-substitution":
                self.substitutions.append((element, scope))
            elif tag == "define-alignment" and not depth:
                self.alignments.append(element)
            elif tag not in KINDS or (depth and KINDS[tag] in OUTERMOST):
                raise xml.unsupported(element)
            else:
                name = self.names[KINDS[tag]].define(element, scope, private)
                self.found[tag].append((name, element, scope))
                if KINDS[tag] in ("fault-tree", "event-tree"):
                    own = xml.mission_time(element)
                    self.hours[element] = xml.mission_time(container) if own is None else own
                if tag == "define-fault-tree":
                    self.declare(element, f"{name}.", depth=1)
                elif tag == "define-event-tree":
                    for sequence in element.iterfind("define-sequence"):
                        self.names["sequence"].define(sequence)
                elif tag == "define-CCF-group":
                    self.members[name] = self._declare_members(element, scope, private)

    def _declare_members(self, group: Element, scope: str, private: bool) -> tuple[str, ...]:
        names = []
        for member in group.iterfind("members/*"):
            if member.tag != "basic-event":
                raise xml.unsupported(member)
            names.append(self.names["event"].define(member, scope, private))
            self.found["define-basic-event"].append((names[-1], member, scope))
        return tuple(names)

    def model(self) -> Model:
        found = self.found
        fault_trees = self._fault_trees()
        reader = EventTreeReader(self.names, self.formulas)
        event_trees = tuple(
            dataclasses.replace(
                reader.tree(n, e), mission_time=self.hours[e], averaged=xml.flag(e, "averaged")
            )
            for n, e, _scope in found["define-event-tree"]
        )
        rules = tuple(reader.rule(n, e) for n, e, _scope in found["define-rule"])
        starts = found["define-initiating-event"]
        return Model(
            fault_trees=fault_trees,
            gates=tuple(self.formulas.gates),
            basic_events=tuple(self._basic_event(*item) for item in found["define-basic-event"]),
            house_events=tuple(_house_event(n, e) for n, e, _scope in found["define-house-event"]),
            parameters=tuple(self._parameter(*item) for item in found["define-parameter"]),
            common_cause_groups=tuple(self._group(*item) for item in found["define-CCF-group"]),
            initiating_events=tuple(reader.initiating_event(n, e) for n, e, _scope in starts),
            event_trees=event_trees,
            sequences=tuple(reader.sequences),
            end_states=tuple(reader.end_states.values()),
            rules=rules,
        )

    def _fault_trees(self) -> tuple[FaultTree, ...]:
        """Reads the gates. A top is a gate that no other gate of its fault tree uses."""
        gates = self.formulas.gates
        held: dict[str, list[str]] = {}
        used: dict[str, set[str]] = {}
        for name, element, scope in self.found["define-gate"]:
            first, tree = len(gates), scope.partition(".")[0]
            self.formulas.read(xml.only_child(element), name, scope, xml.label(element))
            facts = xml.attributes(element)
            inhibit = facts.get("symbol", facts.get("flavor")) == "inhibit"
            if inhibit and gates[first].kind == "and":
                gates[first] = dataclasses.replace(gates[first], kind="inhibit")
            if marks.NAME in facts and facts.get("nested") == "true":
                gates[first] = dataclasses.replace(gates[first], nested=True)
            held.setdefault(tree, []).append(name)
            for gate in gates[first:]:
                used.setdefault(tree, set()).update(gate.inputs)
        trees = []
        for tree, names in held.items():
            tops = [name for name in names if name not in used[tree]]
            holder = self.names["fault-tree"].elements.get(tree, Element(""))
            main = tops[0] if len(tops) == 1 else xml.attributes(holder).get("top")
            about = xml.label(holder), self.hours.get(holder), xml.flag(holder, "safety-function")
            for top in tops:
                path = top if top.startswith(f"{tree}.") or not tree else f"{tree}.{top}"
                name = tree if tree and top == main else path
                trees.append(FaultTree(name, top, *about))
                if tree:
                    self.tree_places["fault-tree", name] = holder, marks.of(top) * (name != tree)
        return tuple(trees)

    def _expression(self, holder: Element, scope: str, owner: Element | None = None) -> Expression:
        value = read_expression(xml.only_child(holder), self.names["parameter"], scope)
        return constants.restored(value, xml.attributes(holder if owner is None else owner))

    def _parameter(self, name: str, element: Element, scope: str) -> Parameter:
        value = self._expression(element, scope)
        unit = element.get("unit") or xml.attributes(element).get("unit", "")
        return Parameter(name, value, unit, xml.label(element))

    def _basic_event(self, name: str, element: Element, scope: str) -> BasicEvent:
        value = self._expression(element, scope) if xml.content(element) else None
        facts = xml.attributes(element)
        symbol = FLAVOURS.get(facts.get("flavor", ""), "basic")
        return BasicEvent(name, value, xml.label(element), symbol, facts.get("source", ""))

    def _group(self, name: str, element: Element, scope: str) -> CommonCauseGroup:
        model, members = xml.required(element, "model"), self.members[name]
        if model not in COMMON_CAUSE_MODELS:
            raise Fault(element, _("common-cause model “%(name)s” is not supported"), name=model)
        total, factors = None, {}
        level = lowest = {"beta-factor": len(members), "MGL": 2}.get(model, 1)
        for child in xml.content(element):
            if child.tag == "distribution" and total is None:
                total = self._expression(child, scope, element)
            elif child.tag in ("factor", "factors"):
                for factor in child if child.tag == "factors" else [child]:
                    if factor.tag != "factor":
                        raise xml.unsupported(factor)
                    level = xml.whole_number(factor, "level") if factor.get("level") else level
                    if level in factors:
                        raise Fault(factor, _("level %(level)s has two factors"), level=level)
                    factors[level] = self._expression(factor, scope)
                    level += 1
            elif child.tag != "members":
                raise xml.unsupported(child)
        if sorted(factors) != list(range(lowest, lowest + len(factors))):
            raise Fault(element, _("the factors must run on from level %(level)s"), level=lowest)
        ordered = tuple(factors[level] for level in sorted(factors))
        return CommonCauseGroup(name, model, members, total, ordered, xml.label(element))


def _house_event(name: str, element: Element) -> HouseEvent:
    state = read_constant(xml.only_child(element)) if xml.content(element) else False
    return HouseEvent(name, state, xml.label(element))
