"""Finds or creates the components, functions, modes and effects that lines belong to."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from riskreg.fmea.columns import RATE_UNIT
from riskreg.fmea.importing.lines import (
    FUNCTION_FIELDS,
    MODE_FIELDS,
    NO_EFFECT,
    EffectLine,
    Line,
)
from riskreg.fmea.importing.stored import Held, Tables
from riskreg.fmea.models import CauseEffect, Effect, FailureMode, Function, Worksheet
from riskreg.projects.models import Component
from riskreg.projects.records.bulk import create_rows
from riskreg.projects.records.history import batches


class Placer:
    """Rows that say the same share a record, as merged cells do in a spreadsheet."""

    def __init__(self, worksheet: Worksheet, held: Iterable[Held]) -> None:
        self.worksheet, self.project = worksheet, worksheet.project
        self.tables = Tables(worksheet)
        names = self.tables.read(Component, "name")
        functions = self.tables.read(Function, "component_id", *FUNCTION_FIELDS)
        used = [item for item, *_texts in functions.values() if item in names]
        self.components = {names[pk]: pk for pk in (*reversed(names), *reversed(used))}
        self.functions: dict[Hashable, int] = {
            (self.item(names[item][0], item) if item else "", *texts): pk
            for pk, (item, *texts) in functions.items()
        }
        self.modes: dict[Hashable, int] = {}
        for row in held:
            self.functions[self.placed(row.line, row.component_id).of_function] = row.function_id
            self.modes[(row.function_id, *row.line.of_mode)] = row.mode_id

    def item(self, name: str, component: int | None) -> str:
        """What stands for the component here: its name, unless that means another."""
        if component and name and self.components.get((name,)) != component:
            name = f"{name}\0{component}"
            self.components[name,] = component
        return name

    def placed(self, line: Line, component: int | None) -> Line:
        item = self.item(line.item, component)
        return line if item == line.item else line._replace(item=item)

    def _ids(
        self,
        model: Any,
        known: dict[Any, int],
        names: Sequence[str],
        keys: list[Any],
        values: Any = None,
    ) -> list[int]:
        new = [key for key in dict.fromkeys(keys) if key not in known]
        rows = list(map(values, new)) if values else new
        known.update(zip(new, create_rows(model, self.project, names, rows), strict=True))
        return [known[key] for key in keys]

    def component_ids(self, items: Sequence[str]) -> list[int | None]:
        self._ids(Component, self.components, ["name"], [(item,) for item in items if item])
        return [self.components[(item,)] if item else None for item in items]

    def function_ids(self, lines: Sequence[Line]) -> list[int]:
        items = list(dict.fromkeys(line.item for line in lines))
        components = dict(zip(items, self.component_ids(items), strict=True))
        return self._ids(
            Function,
            self.functions,
            ["worksheet_id", "component_id", *FUNCTION_FIELDS],
            [line.of_function for line in lines],
            lambda key: (self.worksheet.pk, components[key[0]], *key[1:]),
        )

    def mode_ids(self, lines: Sequence[Line]) -> list[int]:
        keys = [
            (pk, *line.of_mode) for pk, line in zip(self.function_ids(lines), lines, strict=True)
        ]
        names = ["function_id", *MODE_FIELDS, "item_rate_unit"]
        return self._ids(FailureMode, self.modes, names, keys, lambda key: (*key, RATE_UNIT))

    def link_effects(self, rows: Sequence[tuple[int, int, tuple[EffectLine, ...]]]) -> set[int]:
        """Give each (cause id, mode id, effects) exactly those effects; return the ids in use.

        Pass every cause of each mode: one with no link has all its mode's effects, new ones too.
        """
        stored = self.tables.read(Effect, "mode_id", *EffectLine._fields)
        known = {key: pk for pk, key in reversed(stored.items())}
        rated = {mode for _cause, mode, effects in rows if effects} | {key[0] for key in known}
        wanted = [
            (cause, mode, (mode, *effect))
            for cause, mode, effects in rows
            if mode in rated
            for effect in effects or (NO_EFFECT,)
        ]
        ids = self._ids(Effect, known, ["mode_id", *EffectLine._fields], [w[2] for w in wanted])
        counts: dict[int, int] = defaultdict(int)
        for key in {**stored, **{pk: key for key, pk in known.items()}}.values():
            counts[key[0]] += 1
        of_cause: dict[tuple[int, int], set[int]] = defaultdict(set)
        for (cause, mode, _key), pk in zip(wanted, ids, strict=True):
            of_cause[cause, mode].add(pk)
        links = {
            (cause, pk)
            for (cause, mode), own in of_cause.items()
            if len(own) < counts[mode]
            for pk in own
        }
        self._set_links({cause for cause, _mode, _effects in rows}, links)
        return set(ids)

    def _set_links(self, causes: set[int], links: set[tuple[int, int]]) -> None:
        stored = self.tables.read(CauseEffect, "cause_id", "effect_id")
        stale = [pk for pk, link in stored.items() if link[0] in causes and link not in links]
        for batch in batches(stale):
            CauseEffect.objects.filter(pk__in=batch).delete()
        new = sorted(links.difference(stored.values()))
        create_rows(CauseEffect, self.project, ["cause_id", "effect_id"], new)
