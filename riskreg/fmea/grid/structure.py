"""Puts each edited row under the item, function and failure mode that its cells name."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import chain
from typing import Any

from django.db.models import Count

from riskreg.fmea.columns import text_fields
from riskreg.fmea.grid.draft import RowDraft, Writes, among
from riskreg.fmea.models import Cause, FailureMode, Function, Worksheet
from riskreg.projects.models import Component
from riskreg.projects.models.components import namesakes

# The parent's id, the name, and a mark that keeps rows with no name apart (None for the rest).
Key = tuple[int | None, str, Hashable]


def rename_for_all(worksheet: Worksheet, line: RowDraft, writes: Writes) -> None:
    """Changes the records themselves. An item is exchanged, not renamed: other analyses use it."""
    function: Any = line.function
    if "item" in line.cells:
        item = _items(worksheet, [line], writes)[line]
        same = Function.objects.filter(worksheet=worksheet, component_id=function.component_id)
        others = same.exclude(pk=function.pk) if function.component_id else ()
        for each in (function, *others):
            writes.set(each, component_id=item)
    writes.set(function, name=line.path["function"])
    writes.set(line.mode, name=line.path["failure_mode"])  # type: ignore[arg-type]


def place(worksheet: Worksheet, lines: Sequence[RowDraft], writes: Writes) -> None:
    """Sets each line's `function` and `mode`. No other row changes."""
    items = _items(worksheet, lines, writes)

    def function_key(line: RowDraft) -> Key:
        nameless = not (line.path["function"] or line.path["failure_mode"])
        return items[line], line.path["function"], (line.function or line) if nameless else None

    def new_function(key: Key, old: Any) -> Function:
        return Function(worksheet=worksheet, **_texts_kept("function", key, old))

    functions = Function.objects.filter(worksheet=worksheet)
    _regroup(lines, "function", "component_id", function_key, functions, new_function, writes)

    def mode_key(line: RowDraft) -> Key:
        name = line.path["failure_mode"]
        return line.function.pk, name, None if name else line.mode or line  # type: ignore[union-attr]

    def new_mode(key: Key, old: Any) -> FailureMode:
        return FailureMode(**_texts_kept("mode", key, old))

    before = {line: line.mode for line in lines}
    _regroup(lines, "mode", "function_id", mode_key, FailureMode.objects, new_mode, writes)
    for line in lines:
        line.moved = line.mode != before[line]


def _texts_kept(record: str, key: Key, old: Any) -> dict[str, str]:
    """A function or mode that keeps its name under another parent keeps its other texts."""
    return {name: getattr(old, name) for name in text_fields(record) if old and old.name == key[1]}


def _regroup(
    lines: Sequence[RowDraft],
    level: str,
    parent: str,
    key_of: Callable[[RowDraft], Key],
    candidates: Any,
    make: Callable[[Key, Any], Any],
    writes: Writes,
) -> None:
    """A row joins the record with its name; else renames its own, if no row stays behind in it;
    else gets a new one. Renaming keeps whatever refers to the record.

    A new row with another requirement or other symptoms is not that record's, whatever its name.
    """
    mark = "symptoms" if level == "mode" else "requirement"
    marks = {line: line.marks.get(mark, "") for line in lines}
    keys = {line: key_of(line) for line in lines}
    old = {line: getattr(line, level) for line in lines}
    moving = [
        line
        for line in lines
        if old[line] is None
        or (getattr(old[line], parent), old[line].name) != keys[line][:2]
        or marks[line] not in ("", getattr(old[line], mark))
    ]
    if not moving:
        return
    loaded = {record.pk: record for record in old.values() if record}
    wanted = {keys[line] for line in moving}
    if level == "mode":
        candidates = among(candidates, parent, (key[0] for key in wanted))
    else:
        candidates = among(candidates, "name", (key[1] for key in wanted))
    found: dict[Key, list[Any]] = defaultdict(list)
    for record in candidates:
        key: Key = getattr(record, parent), record.name, None
        if key in wanted:
            found[key].append(loaded.get(record.pk, record))
    kept = {*chain(*found.values()), *(old[line] for line in set(lines) - set(moving))}
    free = _left_by_all(level, (old[line] for line in moving if not line.is_new)) - kept
    for line in moving:
        key = keys[line]
        fitting = [r for text in (marks[line], "") for r in found[key] if getattr(r, mark) == text]
        record = next(iter(fitting if marks[line] else found[key]), None)
        if record is None:
            reuse = not line.is_new and old[line] in free
            record = old[line] if reuse else writes.add(make(key, old[line]))
            if reuse:
                free.remove(old[line])
            writes.set(record, **{parent: key[0], "name": key[1]})
            found[key].append(record)
        if marks[line]:
            writes.set(record, **{mark: marks[line]})
        setattr(line, level, record)
    writes.flush()


def _left_by_all(level: str, sources: Iterable[Any]) -> set[Any]:
    leaving = Counter(sources)
    path = "mode" if level == "mode" else "mode__function"
    groups = Cause.objects.order_by().values_list(path).annotate(rows=Count("*"))
    rows = dict(among(groups, path, (record.pk for record in leaving)))
    if level == "function":  # a mode with no cause is a row too
        bare = FailureMode.objects.filter(causes=None).values_list("function", flat=True)
        for pk in among(bare, "function", rows):
            rows[pk] += 1
    return {record for record, count in leaving.items() if rows[record.pk] == count}


def _items(
    worksheet: Worksheet, lines: Sequence[RowDraft], writes: Writes
) -> dict[RowDraft, int | None]:
    """Each line's component. Of several with one name, the cell may name one by its label;
    otherwise one that the worksheet uses comes first."""
    names = {line.cells.get("item", "").lower() for line in lines} - {""}
    # Compared here, since SQLite knows the case of ASCII letters only.
    known = Component.objects.filter(project=worksheet.project_id).values_list("pk", "name")
    labels = namesakes(worksheet.project_id) if names else {}
    ids = [
        pk for pk, n in (known if names else ()) if names & {n.lower(), labels.get(pk, n).lower()}
    ]
    matches = among(Component.objects, "pk", ids)
    functions = Function.objects.filter(worksheet=worksheet).values_list("component_id", flat=True)
    used = set(among(functions, "component_id", (match.pk for match in matches)))
    exact: dict[str, Component] = {}
    alike: dict[str, Component] = {}
    for match in sorted(matches, key=lambda match: (match.pk not in used, match.pk)):
        for name in (match.name, labels.get(match.pk, match.name)):
            exact.setdefault(name, match)
            alike.setdefault(name.lower(), match)
    own = {line: line.function.component_id if line.function else None for line in lines}
    chosen: dict[RowDraft, Component | None] = {}
    for line in lines:
        if name := line.cells.get("item", ""):
            found = exact.get(name) or alike.get(name.lower())
            # Retyping a row's own item in another case is a correction, not a look-up.
            if found is None or (name not in exact and found.pk and found.pk == own[line]):
                found = exact[name] = alike[name.lower()] = writes.add(Component(name=name))
            chosen[line] = found
        elif "item" in line.cells:
            chosen[line] = None
    writes.flush()
    return own | {line: found.pk if found else None for line, found in chosen.items()}
