"""A block diagram as plain data. Blocks name each other by key, so a part can be in several."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from riskreg.engine.life.distributions import Law

Kind = Literal["part", "series", "parallel", "k_of_n", "standby", "network", "junction", "diagram"]
ENDS = ""  # in a link: the network's inlet as the source, and its outlet as the target
MAX_DEPTH = 100
MAX_UNITS = 10_000  # told apart in one diagram


@dataclass(frozen=True)
class Part:
    """Hardware. Every block that names a part means the same physical units."""

    key: str
    name: str
    law: Law | None = None  # of one unit; None is unknown
    repair_time: float | None = None


@dataclass(frozen=True)
class Link:
    source: str
    target: str
    two_way: bool = False


@dataclass(frozen=True)
class Block:
    """A part, or a group of the blocks in `inputs`.

    part      `needed` of the part's first `units` units work; all of them by default
    k_of_n    `needed` inputs work
    standby   the first `needed` inputs run (1 by default), and the rest wait in order
    network   working inputs join the inlet to the outlet along `links`, which never fail
    junction  a point in a network
    diagram   another diagram, whose top block is the one input
    """

    key: str
    name: str
    kind: Kind
    inputs: tuple[str, ...] = ()
    part: str = ""
    units: int = 1
    needed: int | None = None
    links: tuple[Link, ...] = ()
    dormant_rate: float = 0.0  # of a waiting spare, per hour; 0 is cold standby
    switch_success: float = 1.0  # at each change-over
    switch_rate: float = 0.0  # at which the switch itself fails, per hour


@dataclass(frozen=True)
class Diagram:
    top: str
    blocks: tuple[Block, ...]
    parts: tuple[Part, ...]
    mission_time: float
    age: float | None = None  # for reliability given survival so far
    observed_repairs: tuple[float, ...] = ()  # hours; their mean replaces the predicted MTTR

    @cached_property
    def block(self) -> dict[str, Block]:
        return {block.key: block for block in self.blocks}

    @cached_property
    def part(self) -> dict[str, Part]:
        return {part.key: part for part in self.parts}

    def under(self, key: str, *, into_standby: bool = True) -> Iterator[Block]:
        """A block and all inside it, each once, in reading order."""
        seen, waiting = set(), [key]
        while waiting:
            block = self.block[waiting.pop()]
            if block.key not in seen:
                seen.add(block.key)
                yield block
                if into_standby or block.kind != "standby":
                    waiting += reversed(block.inputs)

    def spares(self, standby: Block) -> list[Block]:
        """The members of a standby group, a part once for each unit that it can spare."""
        members = [self.block[key] for key in standby.inputs]
        return [member for member in members for _unit in range(places(member))]


def places(member: Block) -> int:
    """Directly in a standby group, each unit of a part takes its own turn."""
    return member.units if member.kind == "part" and member.needed is None else 1
