"""Shows what importing a returned file will do."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from riskreg.documents.blocks import Block, Cell, Column, Notice, Table, Text
from riskreg.documents.numbers import format_number
from riskreg.engine.trees import model
from riskreg.engine.trees.model.notation import to_text
from riskreg.trees.importing import merging, records
from riskreg.trees.importing.returning.merge import ADDED, REMOVED, Edit, Merge
from riskreg.trees.importing.returning.origins import CONTENT
from riskreg.trees.present.wording import listed
from riskreg.trees.renaming import Definition, Key

MOST_EDITS = 200  # conflicts are all shown
LONGEST_TEXT = 300


def _names(keys: Any) -> str:
    return listed(sorted({name for _kind, name in keys}))


def warnings(merge: Merge) -> Iterator[str]:
    if conflicts := [edit.target or edit.key for edit in merge.conflicts]:
        advice = {
            "": _("Choose which to keep."),
            "site": _("The site's values are kept."),
            "file": _("The file's values are taken."),
        }[merge.choices.side]
        text = _("Changed both in the file and on the site: %(names)s.")
        yield f"{text % {'names': _names(conflicts)}} {advice}"
    taken = set(merge.taken)
    if kept := [e.target for e in merge.edits if e.field == REMOVED and e not in taken]:
        text = _("The file no longer has these, and they are kept: %(names)s.")
        yield text % {"names": _names(kept)}
    changed = frozenset(e.target for e in merge.taken if e.target and e.field == CONTENT)
    if linked := merging.linked(merge.project, merging.Comparison(frozenset(), changed, changed)):
        text = _("These take the file's value, and leave their component or mode: %(names)s.")
        yield text % {"names": listed(linked)}
    if trees := [key for key in changed if key[0] == "event-tree"]:
        text = _(
            "These event trees take all their branches from the file, each with a value of its "
            "own, so values at their functional events no longer count: %(names)s."
        )
        yield text % {"names": _names(trees)}
    edited = {merge.final(e.key) for e in merge.taken if e.key and e.field in (CONTENT, ADDED)}
    for group, *_parts in (part for key, part in merge.result.items() if key[0] == "group"):
        members = [merge.result[key][0] for n in group.members if (key := ("event", n)) in edited]
        if group.probability and (names := [m.name for m in members if m.expression]):
            text = _("The common-cause group “%(group)s” decides the value of these: %(names)s.")
            yield text % {"group": group.name, "names": listed(names)}


def _content(item: Any, *sequences: Any) -> str:
    match item:
        case model.Gate():
            kind = f"{item.minimum}/{len(item.inputs)}" if item.kind == "atleast" else item.kind
            return f"{kind.upper()}: {'; '.join(item.inputs)}"
        case model.BasicEvent() | model.Parameter():
            return to_text(item.expression) if item.expression else _("no value")
        case model.HouseEvent():
            return str(int(item.state))
        case model.CommonCauseGroup():
            numbers = [to_text(part) for part in (item.probability, *item.factors) if part]
            return f"{item.model}: {'; '.join(item.members)} ({'; '.join(numbers)})"
        case model.FaultTree():
            return item.top
        case model.InitiatingEvent():
            parts = item.event_tree, to_text(item.frequency) if item.frequency else "", item.gate
            return "; ".join(filter(None, parts))
        case model.EventTree():
            counts = {"branches": len(item.branches), "sequences": len(sequences)}
            return _("Branches: %(branches)s; sequences: %(sequences)s") % counts
    return getattr(item, "severity", "…")


def _shown(part: Definition | None, field: str) -> str:
    if part is None:
        return "—"
    whole = field in (CONTENT, ADDED, REMOVED)
    value = _content(*part) if whole else getattr(part[0], field, None)
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    text = format_number(value, limits=[value]) if isinstance(value, float) else value or ""
    return text if len(text) <= LONGEST_TEXT else text[:LONGEST_TEXT] + "…"


def _field(key: Key, field: str) -> str:
    if field in (CONTENT, ADDED, REMOVED):
        return {CONTENT: _("Logic or value"), ADDED: _("New"), REMOVED: _("Not in the file")}[field]
    column = records.TABLES[key[0]]._meta.get_field("kind" if field == "symbol" else field)
    return str(capfirst(column.verbose_name))


def _outcome(merge: Merge, edit: Edit, taken: bool) -> str | Cell:
    if not edit.conflict:
        if edit.field != REMOVED:
            return _("Taken from the file")
        if taken:
            return _("Will be deleted")
        return _("Kept: it is in use") if merge.choices.delete else _("Kept")
    text = _("Conflict")
    if edit.deleted:
        text = _("Conflict: “%(name)s” was deleted on the site") % {"name": edit.deleted[1]}
    return Cell(text, bold=True)


def blocks(merge: Merge) -> Iterator[Block]:
    yield from map(Notice, warnings(merge))
    if kept := [*merge.newer, *merge.gone.difference(edit.deleted for edit in merge.edits)]:
        text = _("Changed or deleted on the site since the export, and left so: %(names)s.")
        yield Notice(text % {"names": _names(kept)}, "info")
    plain, taken = [edit for edit in merge.edits if not edit.conflict], set(merge.taken)
    rows = []
    for edit in (*merge.conflicts, *plain[:MOST_EDITS]):
        key = edit.target or edit.key or ("", "")
        kind = capfirst(records.TABLES[key[0]]._meta.verbose_name)
        there = _shown(merge.site[edit.target] if edit.target else None, edit.field)
        here = _shown(merge.defined[edit.key] if edit.key else None, edit.field)
        outcome = _outcome(merge, edit, edit in taken)
        rows.append([str(kind), key[1], _field(key, edit.field), there, here, outcome])
    titles = _("Kind"), _("Name"), _("Field"), _("On the site"), _("In the file"), _("Outcome")
    empty = _("This is the project's own export, and its trees have not been edited.")
    yield Table([*map(Column, titles)], rows, empty=empty)
    if len(plain) > MOST_EDITS:
        text = _("The first %(shown)s of %(count)s rows are shown.")
        yield Text(text % {"shown": MOST_EDITS, "count": len(plain)}, "note")


def counts(merge: Merge) -> Counter[str]:
    changed = {edit.key for edit in merge.taken if edit.key and edit.target}
    deleted = sum(edit.field == REMOVED for edit in merge.taken)
    same = len(merge.targets) - len(changed)
    return Counter(new=len(merge.added), changed=len(changed), same=same, deleted=deleted)
