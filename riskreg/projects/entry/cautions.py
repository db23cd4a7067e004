"""What a form says of a value that it stores: that it is implausible, or why it does not count.

A record that is being built up is often in such a state, so these do not refuse it. Each app gives
the rules of its records in a module named `cautions`.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import Any, NamedTuple

from django.utils.module_loading import autodiscover_modules
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from riskreg.engine.life import plausible
from riskreg.engine.life.distributions import PARAMETERS
from riskreg.engine.life.rates import to_per_hour
from riskreg.errors import InputError
from riskreg.i18n import translated
from riskreg.projects.models import FailureModel, StressCorrection


class Caution(NamedTuple):
    field: str
    text: str


Rule = Callable[[Any], Iterable[Caution]]
_rules: dict[type, list[Rule]] = defaultdict(list)


def rule(*models: type) -> Callable[[Rule], Rule]:
    def register(check: Rule) -> Rule:
        for model in models:
            _rules[model].append(check)
        return check

    return register


@cache
def _discover() -> None:
    autodiscover_modules("cautions")


def cautions_of(record: Any) -> list[Caution]:
    """For a stored record, in the reader's language."""
    _discover()
    found: list[Caution] = []
    for check in _rules.get(type(record), ()) if getattr(record, "pk", None) else ():
        try:
            found += check(record)
        except InputError as error:  # an import stored it, and its form must still open
            found.append(Caution("", f"{capfirst(error.message)}."))
    return found


def in_words(records: Iterable[Any]) -> list[str]:
    """The cautions of these records, each with the name of its record."""
    told = (
        _("%(name)s: %(warning)s") % {"name": record, "warning": caution.text}
        for record in records
        for caution in cautions_of(record)
    )
    return list(dict.fromkeys(told))


def implausible(record: Any, unit: str, *names: str) -> Iterator[Caution]:
    """For each of these rates that is outside any plausible range."""
    for name in names:
        value = getattr(record, name)
        if value is not None and (text := plausible.rate_warning(to_per_hour(value, unit))):
            yield Caution(name, translated(text))


def unused(record: Any, why: str, *names: str) -> Iterator[Caution]:
    """For each of these fields that has been moved from its default."""
    for name in names:
        field = record._meta.get_field(name)
        if getattr(record, field.attname) not in (None, "", [], field.get_default()):
            facts = {"field": capfirst(field.verbose_name), "why": why}
            yield Caution(name, _("“%(field)s” does not count: %(why)s.") % facts)


@rule(FailureModel)
def _failure_model(model: FailureModel) -> Iterator[Caution]:
    if text := plausible.life_warning(model.law()) or plausible.life_warning(model.corrected_law()):
        name = "scale" if model.kind == "weibull" else PARAMETERS[model.kind][0]
        yield Caution(name, translated(text))
    if model.kind == "probability":
        why = _("a fixed probability is the same at every time")
        yield from unused(model, why, "repair_time", "mission_time", "age")
    above = model.component.parent
    while above and not hasattr(above, "failure_model"):
        above = above.parent
    if above:
        message = _(
            "“%(assembly)s” has a failure model of its own, which counts in place of this one "
            "wherever the whole assembly is used."
        )
        yield Caution("kind", message % {"assembly": above})


@rule(StressCorrection)
def _correction(correction: StressCorrection) -> Iterator[Caution]:
    model = correction.failure_model
    if not plausible.life_warning(model.law()) and (
        text := plausible.life_warning(model.corrected_law())
    ):
        yield Caution("kind", translated(text))
