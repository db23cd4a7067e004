"""Formulas and Open-PSA instructions refer to records by name. This keeps those names true."""

import ast
import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from django.apps import apps
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from riskreg.engine.trees.model import Expression, notation
from riskreg.errors import InputError
from riskreg.projects.records import bulk

FORK_TEST = "test-functional-event"
MOST_NAMED = 5
# By model: the kinds of expression and instruction that name such a record.
_KINDS = {
    "parameter": ("parameter",),
    "initiatingevent": ("test-initiating-event",),
    "functionalevent": (FORK_TEST,),
    "event": ("collect-formula", "set-house-event"),
    "rule": ("rule",),
    "eventtree": ("event-tree",),
}
_FORMULAS = ("Parameter", "Event", "CommonCauseGroup", "InitiatingEvent", "FunctionalEvent")
_HOLDERS = {
    "formula": (*_FORMULAS, "Branch"),
    "factors": ("CommonCauseGroup",),
    "instructions": ("Branch", "Sequence", "Rule"),
}


class Mention(NamedTuple):
    kind: str
    name: str
    state: str = ""


Rewrite = Callable[[Mention], Mention]


def _named_nodes(node: ast.AST) -> Iterator[ast.expr]:
    match node:
        case ast.Name() | ast.Call(args=[ast.Constant(value=str()), *_]):
            yield node
        case _:
            for inner in node.args if isinstance(node, ast.Call) else ast.iter_child_nodes(node):
                yield from _named_nodes(inner)


def _in_formula(text: str, rewrite: Rewrite) -> str:
    """Only the names change: the rest stays as it was typed."""
    try:
        notation.from_text(text)
    except InputError:
        return text
    data = text.strip().encode()  # the parser counts bytes
    line = re.sub(rb"[\r\n]", b" ", data)
    for node in reversed(list(_named_nodes(ast.parse(line, mode="eval")))):
        start, end = node.col_offset, node.end_col_offset
        found = notation.from_text(line[start:end].decode())
        old = Mention(found.op, found.name, found.state)
        if (new := rewrite(old)) != old:
            spelt = notation.to_text(Expression(new.kind, name=new.name, state=new.state))
            data = data[:start] + spelt.encode() + data[end:]
    return text.replace(text.strip(), data.decode(), 1)


def _in_step(step: dict[str, Any], rewrite: Rewrite) -> dict[str, Any]:
    made = dict(step)
    if "name" in step:
        made["name"] = rewrite(Mention(step["kind"], step["name"])).name
    for key, field in (("formula", "formula"), ("body", "instructions")):
        if step.get(key):
            made[key] = _rewritten(field, step[key], rewrite)
    return made


def _rewritten(field: str, value: Any, rewrite: Rewrite) -> Any:
    if field == "instructions":
        return [_in_step(step, rewrite) for step in value]
    parts = value.split(";") if field == "factors" else [value]
    return ";".join(_in_formula(part, rewrite) for part in parts)


def _changes(record: Any, rewrite: Rewrite, formulas: bool = True) -> list[tuple[Any, str]]:
    """Each record that `rewrite` changes, holding its new text, with the field of that."""
    found = []
    for field, holders in _HOLDERS.items():
        for holder in holders if formulas or field == "instructions" else ():
            rows = apps.get_model("trees", holder).objects.filter(project_id=record.project_id)
            for row in rows.exclude(**{field: [] if field == "instructions" else ""}):
                old = getattr(row, field)
                if old and (new := _rewritten(field, old, rewrite)) != old:
                    setattr(row, field, new)
                    found.append((row, field))
    return found


def _trees_sharing(column: Any, name: str) -> set[int]:
    """Ids of the other event trees that have a functional event of this name."""
    others = type(column).objects.filter(project_id=column.project_id, name=name)
    return set(others.exclude(tree_id=column.tree_id).values_list("tree_id", flat=True))


def _renamed(record: Any, old: str, new: str) -> list[tuple[Any, str]]:
    kinds = _KINDS.get(record._meta.model_name, ())

    def rewrite(found: Mention) -> Mention:
        return found._replace(name=new) if found.kind in kinds and found.name == old else found

    in_formulas = record._meta.model_name in ("parameter", "initiatingevent", "functionalevent")
    changes = _changes(record, rewrite, in_formulas) if kinds else []
    return _meaning(record, old, changes) if FORK_TEST in kinds else changes


def _meaning(column: Any, name: str, changes: list[tuple[Any, str]]) -> list[tuple[Any, str]]:
    """A tree that has its own functional event of this name means that one."""
    others = _trees_sharing(column, name)
    return [(row, field) for row, field in changes if getattr(row, "tree_id", None) not in others]


def _refuse_shared(column: Any, name: str, changes: list[tuple[Any, str]]) -> None:
    shared = [row for row, _field in changes if getattr(row, "tree_id", None) != column.tree_id]
    if shared and _trees_sharing(column, name):
        message = _(
            "Another event tree has a functional event “%(name)s” too, and these may mean either: "
            "%(names)s. Change them first."
        )
        raise ValidationError(message % {"name": name, "names": described(shared)})


def _store(record: Any, changes: list[tuple[Any, str]]) -> None:
    """A record with two changed fields is written once."""
    rows: dict[Any, Any] = {}
    fields: dict[Any, set[str]] = {}
    for row, field in changes:
        setattr(rows.setdefault(row, row), field, getattr(row, field))
        fields.setdefault(type(row), set()).add(field)
    for model, names in fields.items():
        own: list[Any] = [row for row in rows if type(row) is model]
        bulk.update_all(record.project, own, sorted(names))
    if record in rows:
        record.refresh_from_db()


def follow_name(record: Any, old: str) -> None:
    """Put a record's new name into all that used the old one."""
    changes = _renamed(record, old, record.name)
    if record._meta.model_name == "functionalevent":
        _refuse_shared(record, old, changes)
    _store(record, changes)


def follow_state(branch: Any, old: str) -> None:
    """A formula tests a state in every fork of its functional event, so all of those follow."""
    column = branch.functional_event
    tested = Mention(FORK_TEST, column.name, old)

    def rewrite(found: Mention) -> Mention:
        return found._replace(state=branch.state) if found == tested else found

    if not (changes := _meaning(column, column.name, _changes(branch, rewrite))):
        return
    _refuse_shared(column, column.name, changes)
    if column.branches.filter(state=branch.state).exclude(pk=branch.pk).exists():
        message = _("Another fork has this state already, and a formula tests the old one.")
        raise ValidationError({"state": message})
    for row in column.branches.filter(state=old):
        row.state = branch.state
        changes.append((row, "state"))
    _store(branch, changes)


def users_of(record: Any) -> list[Any]:
    """The records that name this one, apart from those that would be deleted with it."""
    rows = dict.fromkeys(row for row, _field in _renamed(record, record.name, f"{record.name}′"))
    own_tree = record.pk if record._meta.model_name == "eventtree" else 0
    return [row for row in rows if row != record and getattr(row, "tree_id", None) != own_tree]


def names_in(record: Any, field: str, kind: str) -> list[str]:
    """The names of one kind that a record's field uses."""
    found: list[Mention] = []

    def note(mention: Mention) -> Mention:
        found.append(mention)
        return mention

    _rewritten(field, getattr(record, field), note)
    return sorted({mention.name for mention in found if mention.kind == kind})


def described(records: list[Any]) -> str:
    names = ", ".join(f"{row._meta.verbose_name} “{row}”" for row in records[:MOST_NAMED])
    return names + (" …" if len(records) > MOST_NAMED else "")
