"""Replaces each member of a common-cause group by the OR of the causes that fail it."""

import dataclasses
import itertools
import math
from collections.abc import Callable, Iterator

from riskreg import limits
from riskreg.engine.trees.model.distributions import INTERVAL_AT
from riskreg.engine.trees.model.elements import (
    BasicEvent,
    CommonCauseGroup,
    Expression,
    Gate,
    Model,
    Parameter,
    call,
)
from riskreg.errors import InputError
from riskreg.i18n import Message, _

MOST_STAGGERED = 6  # members: every set of them is a cause, with a term for each larger set
Cause = tuple[tuple[str, ...], Expression]  # the members that it fails, and its probability
Share = Callable[[str, Expression], Expression]  # names a value, so that a trial samples it once


def levels(group: CommonCauseGroup) -> list[int]:
    """How many members one cause may fail."""
    if group.model == "beta-factor":
        return [1, len(group.members)]
    return list(range(1, len(group.factors) + (2 if group.model == "MGL" else 1)))


def check_shape(group: CommonCauseGroup) -> None:
    size = len(group.members)
    if size < 2:
        raise InputError(_("a common-cause group needs two members or more"))
    if group.model == "beta-factor" and len(group.factors) != 1:
        raise InputError(_("the beta-factor model takes one factor"))
    if not 2 <= max(levels(group), default=0) <= size:
        message = _("%(count)s factors do not fit the %(model)s model of %(size)s members")
        raise InputError(
            message % {"count": len(group.factors), "model": group.model, "size": size}
        )
    limits.GATES.check(sum(math.comb(size, level) * level for level in levels(group)))


def _share(group: CommonCauseGroup, factors: list[Expression], level: int) -> Expression:
    """Q_k / Q: the share of a member's probability in one given set of k of the n members.

    beta: 1 − β, β.  MGL: ρ₂…ρ_k·(1 − ρ_k+1) / C(n−1, k−1).
    alpha (tests not staggered): k·α_k / (Σ j·α_j) / C(n−1, k−1).  phi: φ_k.
    """
    ways = math.comb(len(group.members) - 1, level - 1)
    if group.model == "beta-factor":
        return call("sub", 1, factors[0]) if level == 1 else factors[0]
    if group.model == "MGL":
        stops = [call("sub", 1, factor) for factor in factors[level - 1 : level]]
        return call("mul", 1 / ways, *factors[: level - 1], *stops)
    if group.model == "alpha-factor":
        total = call("add", *(call("mul", j, a) for j, a in enumerate(factors, start=1)))
        return call("div", call("mul", level / ways, factors[level - 1]), total)
    return factors[level - 1]


def total_probability(group: CommonCauseGroup, events: dict[str, BasicEvent]) -> Expression | None:
    if group.probability:
        return group.probability
    values = {events[name].expression for name in group.members}
    if len(values - {None}) > 1:
        raise InputError(_("the members' values differ, so the group needs a probability"))
    return None if None in values else values.pop()


def is_staggered(group: CommonCauseGroup, events: dict[str, BasicEvent]) -> bool:
    """Whether the members differ only in when they are tested."""
    values = {value for name in group.members if (value := events[name].expression)}
    if group.probability or len(values) < 2 or any(v.op != "periodic-test" for v in values):
        return False
    places = ((value.args, INTERVAL_AT[len(value.args)]) for value in values)
    return len({(args[:at], args[at + 2 :]) for args, at in places}) == 1


def check_staggered(group: CommonCauseGroup) -> None:
    if len(group.members) > MOST_STAGGERED:
        message = _("a group whose members are tested at different times has %(count)s at most")
        raise InputError(message % {"count": MOST_STAGGERED})


def _alike(
    group: CommonCauseGroup, factors: list[Expression], total: Expression
) -> Iterator[Cause]:
    for level in levels(group):
        value = call("mul", _share(group, factors, level), total)
        yield from (
            (failed, value) for failed in itertools.combinations(sorted(group.members), level)
        )


def _staggered(
    group: CommonCauseGroup, factors: list[Expression], own: dict[str, Expression]
) -> Iterator[Cause]:
    """A common cause fails a set K, and each member stays failed until its own next test.

    So just the members J of K are still failed with share(K)·max(0, min q(J) − max q(K − J)).
    Each member keeps its own total q, and with equal values this is the usual model.
    """
    names = sorted(own)
    struck = [set(k) for level in levels(group) for k in itertools.combinations(names, level)]
    for size in range(1, len(names) + 1):
        for failed in itertools.combinations(names, size):
            left, terms = [own[name] for name in failed], []
            for hit in (k for k in struck if k.issuperset(failed)):
                value = call("min", *left)
                restored = [own[name] for name in sorted(hit.difference(failed))]
                if restored:
                    value = call("max", 0, call("sub", value, call("max", *restored)))
                if set(left).isdisjoint(restored):  # those tested together are restored together
                    terms.append(call("mul", _share(group, factors, len(hit)), value))
            if terms:
                yield failed, call("min", 1, call("add", *terms))


def _own_values(
    group: CommonCauseGroup, events: dict[str, BasicEvent], shared: Share
) -> dict[str, Expression]:
    """Each member's periodic test, with one sample of all that the members have in common."""
    laws = {name: law for name in group.members if (law := events[name].expression)}
    args = laws[group.members[0]].args
    at = INTERVAL_AT[len(args)]
    common = [shared(f"[{group.name}];{n}", arg) for n, arg in enumerate(args[:-1])]
    values = {
        law: shared(
            f"[{group.name}];test {n}",
            call(law.op, *common[:at], *law.args[at : at + 2], *common[at + 2 :], args[-1]),
        )
        for n, law in enumerate(dict.fromkeys(laws.values()))
    }
    return {name: values[law] for name, law in laws.items()}


def _without_value(event: BasicEvent, group: CommonCauseGroup) -> BasicEvent:
    if event.expression is None:
        return event
    reason = Message("another member of group %(name)s has no value", name=group.name)
    return dataclasses.replace(event, expression=None, reason=reason)


def _cause(
    name: str, value: Expression, group: CommonCauseGroup, alone: BasicEvent | None
) -> BasicEvent:
    source = Message("its share in group %(name)s", name=group.name)
    if alone is None:
        label = Message("Common cause: %(name)s", name=group.label or group.name)
        return BasicEvent(name, value, label, source=source)
    if alone.source and not group.probability:
        source = Message("%(origin)s; %(share)s", origin=alone.source, share=source)
    return BasicEvent(name, value, alone.label, source=source)


def apply_groups(model: Model) -> Model:
    """The same model with no groups. The cause that fails A and B is the event `[A B]`."""
    if not model.common_cause_groups:
        return model
    events = {event.name: event for event in model.basic_events}
    gates, parameters = list(model.gates), list(model.parameters)

    def shared(name: str, expression: Expression) -> Expression:
        parameters.append(Parameter(name, expression))  # so that a trial samples it once
        return Expression("parameter", name=name)

    for group in model.common_cause_groups:
        if not group.probability and not all(events[m].expression for m in group.members):
            events |= {m: _without_value(events[m], group) for m in group.members}
            continue
        total = None if is_staggered(group, events) else total_probability(group, events)
        total = total and shared(f"[{group.name}]", total)
        factors = [shared(f"[{group.name} {i}]", f) for i, f in enumerate(group.factors)]
        if total:
            found = _alike(group, factors, total)
        else:
            found = _staggered(group, factors, _own_values(group, events, shared))
        causes: dict[str, list[str]] = {member: [] for member in group.members}
        for failed, value in found:
            name, alone = f"[{' '.join(failed)}]", events[failed[0]] if len(failed) == 1 else None
            events[name] = _cause(name, value, group, alone)
            for member in failed:
                causes[member].append(name)
        gates += [Gate(m, "or", tuple(c), label=events.pop(m).label) for m, c in causes.items()]
    return dataclasses.replace(
        model,
        gates=tuple(gates),
        basic_events=tuple(events.values()),
        parameters=tuple(parameters),
        common_cause_groups=(),
    )
