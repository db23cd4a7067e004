"""Recognises a project's names in a file of release 0.1.0, which wrote only their identifiers."""

import contextlib

from riskreg.engine.trees.model import Model
from riskreg.engine.trees.model.evaluation import Evaluator
from riskreg.errors import InputError
from riskreg.trees.openpsa import marks
from riskreg.trees.openpsa.adapting import adapt
from riskreg.trees.openpsa.reader import read_model
from riskreg.trees.openpsa.spelling import EventNames, Spellings, ascii_stem
from riskreg.trees.openpsa.writer import write_model
from riskreg.trees.renaming import Key, definitions, with_names


def earlier_names(held: Model, model: Model) -> dict[Key, str]:
    """The project's name for each identifier. None unless most of the file's events are its own."""
    if not (held.gates or held.event_trees):
        return {}
    with contextlib.suppress(InputError):
        held = adapt(held, Evaluator(held.parameters, held.common_mission_time()))
    names, events = Spellings(held, ascii_stem), EventNames(held, ascii_stem)
    spellings = {
        "event": events.spelt,
        "fault-tree": {tree.name: events.scopes[tree.top] for tree in held.fault_trees},
        "parameter": names.parameters,
        "group": names.groups,
        "event-tree": names.trees,
        "sequence": names.sequences,
        "rule": names.rules,
        "branch": names.branches,
        "initiating-event": names.initiating_events,
        "functional-event": names.functional_events,
        "state": names.states,
    }
    defined = definitions(model)
    known = {(kind, spelt) for kind, own in spellings.items() for spelt in own.values()}
    named = [key for key, part in defined.items() if not getattr(part[0], "nested", False)]
    if 2 * len(known.intersection(named)) <= len(named):
        return {}
    found = {
        (kind, spelt): name
        for kind, own in spellings.items()
        for name, spelt in own.items()
        if marks.name_facts(name, spelt) and (kind, name) not in defined
    }
    return found | marks.nested_names(model, found)


def as_written_before(held: Model) -> Model:
    """How that release's export of `held` reads, under the project's names."""
    data = write_model(held, held.common_mission_time(), nearest=ascii_stem)
    model = read_model([("", data.replace(b'name="' + marks.NAME.encode(), b'name="unread'))])
    return with_names(model, earlier_names(held, model))
