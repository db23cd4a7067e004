"""Refuses a diagram that has no answer, naming the block and the cause."""

from collections import Counter, defaultdict

from riskreg.engine.life import ranges
from riskreg.engine.systems import networks
from riskreg.engine.systems.structure import MAX_DEPTH, MAX_UNITS, Block, Diagram, places
from riskreg.errors import InputError, LimitError
from riskreg.i18n import _

MAX_SPARES = 100


def validate(diagram: Diagram) -> None:
    ranges.positive(diagram, "mission_time")
    ranges.not_negative(diagram, "age")
    _depth(diagram, diagram.top, [], {})
    blocks = list(diagram.under(diagram.top))
    for block in blocks:
        try:
            check_values(block)
            _check_members(diagram, block)
        except InputError as error:
            raise type(error)(error.message, block.name) from None
    if _told_apart(blocks) > MAX_UNITS:
        raise LimitError(_("over the limit of %(most)s redundant units") % {"most": MAX_UNITS})
    uses = Counter(key for block in blocks for key in (*block.inputs, block.part) if key)
    for block in blocks:
        if block.kind == "standby":
            _check_standby(diagram, block, uses)


def check_values(block: Block) -> None:
    """The checks that need none of the block's members. `where` is the name of the field."""
    ranges.positive(block, "units", "needed")
    ranges.not_negative(block, "dormant_rate", "switch_rate")
    ranges.probability(block, "switch_success")
    if block.kind == "k_of_n":
        ranges.given(block, _("say how many of the blocks must work"), "needed")
    if block.kind == "part":
        _check_needed(block, block.units)


def _told_apart(blocks: list[Block]) -> int:
    """The units of the parts that some block uses only some of."""
    sizes: dict[str, set[int]] = defaultdict(set)
    for block in blocks:
        if block.kind == "part":
            sizes[block.part] |= {block.units, block.needed or block.units}
    return sum(max(found) for found in sizes.values() if len(found) > 1)


def _depth(diagram: Diagram, key: str, path: list[str], known: dict[str, int]) -> int:
    if key not in known:
        if key not in diagram.block:
            raise InputError(_("there is no such block"), key)
        block = diagram.block[key]
        if key in path:
            raise InputError(_("this block contains itself"), block.name)
        inputs = block.inputs if len(path) <= MAX_DEPTH else ()
        below = [_depth(diagram, inner, [*path, key], known) for inner in inputs]
        known[key] = 1 + max(below, default=0)
    if known[key] > MAX_DEPTH:
        message = _("over the limit of %(most)s groups inside one another")
        raise LimitError(message % {"most": MAX_DEPTH}, diagram.block[key].name)
    return known[key]


def _check_needed(block: Block, present: int) -> None:
    if block.needed is not None and block.needed > present:
        message = _("needs %(k)s of %(n)s, but k cannot be greater than n")
        raise InputError(message % {"k": block.needed, "n": present}, "needed")


def _check_members(diagram: Diagram, block: Block) -> None:
    if block.kind == "part" and block.part not in diagram.part:
        raise InputError(_("choose a component for this block"))
    if block.kind not in ("part", "junction") and not block.inputs:
        raise InputError(_("there are no blocks in it yet"))
    members = [diagram.block[key] for key in block.inputs]
    if block.kind == "network":
        networks.check(block, {member.key: member.name for member in members})
    elif any(member.kind == "junction" for member in members):
        raise InputError(_("a junction never fails, and belongs only in a network"))
    if block.kind == "k_of_n":
        _check_needed(block, len(members))
    if block.kind == "standby":
        count = sum(map(places, members))
        _check_needed(block, count)
        if count > MAX_SPARES:
            raise LimitError(
                _("over the limit of %(most)s units in standby") % {"most": MAX_SPARES}
            )


def _check_standby(diagram: Diagram, standby: Block, uses: Counter[str]) -> None:
    """A unit's age depends on its turn, so it cannot serve anywhere else as well."""
    for member in standby.inputs:
        inside = list(diagram.under(member))
        own = Counter([member, *(key for b in inside for key in (*b.inputs, b.part) if key)])
        for block in inside:
            if uses[block.key] > own[block.key] or uses[block.part] > own[block.part]:
                message = _(
                    "“%(name)s” takes its turn in this standby group and is also used elsewhere; "
                    "mark it as a separate unit, or move it out of the group"
                )
                raise InputError(message % {"name": block.name}, standby.name)
