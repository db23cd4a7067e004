"""A value that a form accepts either counts in the result, or the form says why it does not."""

import dataclasses
import random

import pytest
from django.db import models, transaction

from riskreg.engine.trees.model.elements import SYMBOLS
from riskreg.errors import InputError
from riskreg.progress import no_progress
from riskreg.projects.results.analysis import analyses_of
from tests.fmea.forms import Entries
from tests.forms.admin import send
from tests.forms.cases import CASES

# These describe, arrange or choose what is shown: no one expects a figure to follow them.
DESCRIPTIVE = {"order", "origin", "simulated", "measures", "unit", "length"}
# These are for the records that adopt a study's result, and their help texts say so.
FOR_ADOPTION = {"hours_per_unit", "cautious"}
# Changes nothing where it is true already: a component that is used once is a separate unit.
TRUE_ALREADY = {"separate"}
# In these cases the form says from the start why nothing typed into it will count.
STANDING = {"group with_total", "fork own_values", "covered_part", "mode no_rate"}
INLINE = {
    "StressCorrection": ("failure_model", "corrections"),
    "Stage": ("study", "stages"),
    "Design": ("study", "designs"),
}
FORMULAS = {"formula", "factors"}


def parts_of(value):
    if dataclasses.is_dataclass(value):
        return [getattr(value, field.name) for field in dataclasses.fields(value)]
    if isinstance(value, dict):
        return list(value.values())
    return value if isinstance(value, tuple | list) else ()


def types_in(value):
    own = {type(value)} if dataclasses.is_dataclass(value) else set()
    return own.union(*map(types_in, parts_of(value)))


def numbers_in(value, inputs):
    if type(value) in inputs:
        return []
    if isinstance(value, int | float):
        return [f"{value:.10g}"]
    return [number for part in parts_of(value) for number in numbers_in(part, inputs)]


def figures(record):
    """The numbers that were computed, without the inputs that a result repeats."""
    record = type(record).objects.get(pk=record.pk)
    analysis = analyses_of(type(record))[0]
    try:
        given = analysis.gather(record).value
        return numbers_in(analysis.compute(given, no_progress), types_in(given))
    except InputError as error:
        return str(error)


def another_value(field, old, rng):
    """What someone might type in place of `old`, or None for a field that holds no figure."""
    if field.choices:
        return rng.choice(
            [key for key, _label in field.choices if key != old and not {key, old} <= set(SYMBOLS)]
        )
    if isinstance(field, models.BooleanField):
        return "" if old else "on"
    if isinstance(field, models.IntegerField):
        return str((old or 1) + rng.randint(1, 2))
    if isinstance(field, models.FloatField) and old:
        return f"{old * rng.uniform(0.6, 0.9):.3g}".replace(".", rng.choice(".,"))
    is_list = isinstance(field, models.JSONField) and field.default is list
    if isinstance(field, models.FloatField) or field.name in FORMULAS or is_list:
        fraction = field.name in FORMULAS or any(
            getattr(v, "limit_value", 0) == 1 for v in field.validators[1:]
        )
        return f"{rng.uniform(0.3, 0.6) if fraction else rng.uniform(2, 3):.2f}"
    return None


def is_figure(record, name):
    if name.endswith("rate_unit"):  # with no rate beside it, it is only how results are shown
        return getattr(record, name.removesuffix("_unit"), None) is not None
    return name not in DESCRIPTIVE | FOR_ADOPTION | TRUE_ALREADY


def place_of(record):
    """The address of the record's form, and the prefix of its fields there."""
    if owner := INLINE.get(type(record).__name__):
        return getattr(record, owner[0]).admin_url(), f"{owner[1]}-0-"
    return record.admin_url(), ""


@pytest.mark.parametrize("name", CASES)
def test_a_value_counts_or_the_form_says_why_not(name, project, client_as):
    rng, client = random.Random(name), client_as("editor")
    subject, records = CASES[name](project)
    before, ignored, tried = figures(subject), [], 0
    assert not isinstance(before, str), before
    for record in records:
        url, prefix = place_of(record)
        page = client.get(url).content.decode()
        form = dict(Entries(page).values)
        unedited = send(client, url, form)
        assert not unedited.refused
        known = set() if name in STANDING else set(unedited.warnings)
        for field in record._meta.concrete_fields[1:]:  # after the id
            key = prefix + field.name
            shown = f'name="{key}"' in page and is_figure(record, field.name)
            typed = another_value(field, getattr(record, field.attname), rng) if shown else None
            if typed is None:
                continue
            tried += 1
            with transaction.atomic():
                reply = send(client, url, form | {key: typed})
                explained = reply.refused or set(reply.warnings) - known
                if not explained and figures(subject) == before:
                    ignored.append(f"{type(record).__name__}.{field.name} = {typed}")
                transaction.set_rollback(True)
    assert tried
    assert not ignored, "; ".join(ignored)
