"""Leaves out of a viewer's page what does not apply, as by-kind.js does in an editor's form."""

from collections.abc import Mapping, Sequence
from typing import Any

from riskreg.projects.admin.forms import FILLED


def hide_unused(page: Any, inlines: list[Any]) -> None:
    record = page.form.instance
    page.fieldsets = _in_use(page.fieldsets, [page.form], record)
    inlines[:] = [inline for inline in inlines if inline.formset.initial_forms]
    for inline in inlines:
        inline.fieldsets = _in_use(inline.fieldsets, inline.formset.initial_forms, record)


def _in_use(fieldsets: Any, forms: Sequence[Any], parent: Any) -> list[Any]:
    kept = []
    for title, options in fieldsets:
        lines = ([line] if isinstance(line, str) else line for line in options["fields"])
        used = ([n for n in line if any(_shows(f, n, parent) for f in forms)] for line in lines)
        if fields := [tuple(line) for line in used if line]:
            kept.append((title, {**options, "fields": fields}))
    return kept


def _shows(form: Any, name: str, parent: Any) -> bool:
    """A field that holds a value is shown even where it does not apply."""
    record = form.instance
    rules = (getattr(form, kind, {}).get(name, {}) for kind in ("applies", "clears_unless"))
    if all(_holds(rule, record, parent) for rule in rules):
        return True
    field = next((f for f in record._meta.concrete_fields if f.name == name), None)
    return field is not None and field.value_from_object(record) != field.get_default()


def _holds(rule: Mapping[str, Sequence[str]], record: Any, parent: Any) -> bool:
    for name, values in rule.items():
        if not hasattr(record, name) and not hasattr(parent, name):
            continue  # a field of the form alone
        value = getattr(record if hasattr(record, name) else parent, name)
        is_empty = value is None or value is False or value == ""
        if ("" if is_empty else str(value)) not in values and (is_empty or values != FILLED):
            return False
    return True
