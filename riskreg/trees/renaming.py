"""A model's definitions by kind and name, and the same definitions under other names."""

import dataclasses
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from riskreg.engine.trees import model as frozen

T = TypeVar("T")
Key = tuple[str, str]  # kind and name
Rename = Callable[[str, str], str]  # from a kind and a name to the new name
Definition = tuple[Any, ...]  # one item, or an event tree and then its sequences

# The kind of name that each class defines, and its place in a model.
DEFINES: dict[type, tuple[str, str]] = {
    frozen.FaultTree: ("fault-tree", "fault_trees"),
    frozen.Gate: ("event", "gates"),
    frozen.BasicEvent: ("event", "basic_events"),
    frozen.HouseEvent: ("event", "house_events"),
    frozen.Parameter: ("parameter", "parameters"),
    frozen.CommonCauseGroup: ("group", "common_cause_groups"),
    frozen.InitiatingEvent: ("initiating-event", "initiating_events"),
    frozen.EventTree: ("event-tree", "event_trees"),
    frozen.Sequence: ("sequence", "sequences"),
    frozen.EndState: ("end-state", "end_states"),
    frozen.Rule: ("rule", "rules"),
}
SETTINGS = ("mission_time", "safety_function", "averaged")  # of a tree; None is "not stated"
LOCAL_KINDS = ("functional-event", "state", "branch")  # named within one event tree
_LOCAL = {frozen.FunctionalEvent: "functional-event", frozen.Branch: "branch"}
# The kind of name that a field refers to, or the `name` of an expression or instruction.
_FIELDS = {
    **dict.fromkeys(("inputs", "members", "top", "gate"), "event"),
    **dict.fromkeys(("event_tree", "tree"), "event-tree"),
    "end_state": "end-state",
    "sequence": "sequence",
    "functional_event": "functional-event",
    "state": "state",
    "continues": "branch",
}
_STEPS = {
    **dict.fromkeys(("collect-formula", "set-house-event"), "event"),
    "test-functional-event": "functional-event",
    "test-initiating-event": "initiating-event",
}


def _kind_of_name(item: Any) -> str:
    if type(item) in DEFINES:
        return DEFINES[type(item)][0]
    if type(item) in _LOCAL:
        return _LOCAL[type(item)]
    step = item.op if isinstance(item, frozen.Expression) else item.kind
    return _STEPS.get(step, step)


def renamed(item: T, rename: Rename) -> T:
    """A model, or any part of one, with each name and each reference passed through `rename`."""

    def convert(part: Any, kind: str | None) -> Any:
        if isinstance(part, str):
            return rename(kind, part) if kind and part else part
        if isinstance(part, tuple):
            return tuple([convert(each, kind) for each in part])
        if (fields := getattr(part, "__dataclass_fields__", None)) is None:
            return part
        kinds = ((n, _kind_of_name(part) if n == "name" else _FIELDS.get(n)) for n in fields)
        return type(part)(**{n: convert(getattr(part, n), own) for n, own in kinds})

    result: T = convert(item, None)
    return result


def with_names(item: T, names: Mapping[Key, str]) -> T:
    return renamed(item, lambda kind, name: names.get((kind, name), name)) if names else item


def mentions(item: Any) -> list[Key]:
    """Every name in it, its own included."""
    found: dict[Key, str] = {}
    renamed(item, lambda kind, name: found.setdefault((kind, name), name))
    return list(found)


def definitions(model: frozen.Model) -> dict[Key, Definition]:
    found: dict[Key, Definition] = {}
    for kind, place in DEFINES.values():
        for item in getattr(model, place):
            if kind == "sequence":
                found["event-tree", item.tree] += (item,)
            else:
                found[kind, item.name] = (item,)
    return found


def assembled(parts: Iterable[Definition]) -> frozen.Model:
    places: dict[str, list[Any]] = {field.name: [] for field in dataclasses.fields(frozen.Model)}
    for item in (item for definition in parts for item in definition):
        places[DEFINES[type(item)][1]].append(item)
    return frozen.Model(**{place: tuple(items) for place, items in places.items()})


def reached(
    starts: Iterable[Key], among: Mapping[Key, Definition], through: Callable[[Key], bool] = bool
) -> list[Key]:
    """The starts, and the definitions that they rest on, as far as `through` allows."""
    found = list(dict.fromkeys(starts))
    seen = set(found)
    for key in found:
        more = [k for k in mentions(among[key]) if k not in seen and k in among and through(k)]
        seen.update(more)
        found += more
    return found
