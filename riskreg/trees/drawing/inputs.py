"""What a diagram shows. Values arrive as text: a diagram computes nothing."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class FaultNode:
    """A gate or an event. `inputs` are keys of other nodes.

    Gates: and, or, atleast (`minimum` of its inputs), not, xor, nand, nor, inhibit.
    Events: basic, undeveloped, conditioning, house.
    """

    name: str
    kind: str
    label: str = ""
    value: str = ""
    inputs: tuple[str, ...] = ()
    minimum: int = 0
    link: str = ""
    common_cause: bool = False  # whether it is a member of a group


@dataclass(frozen=True, slots=True)
class EventPath:
    """One state of a fork. `column` is the functional event on which the parent forks.

    A path with no fork of its own is a sequence, and has an `outcome` or `continues` elsewhere.
    """

    parent: int | None = None
    column: int = -1
    state: str = ""
    value: str = ""
    outcome: tuple[str, ...] = ()
    continues: str = ""
    key: str = ""


@dataclass(frozen=True)
class EventTreeDiagram:
    """`paths[0]` is the initiating event, and every other path comes after its parent."""

    initiator: str
    headings: tuple[str, ...]
    paths: tuple[EventPath, ...]
    outcome_titles: tuple[str, ...] = ()
    heading_keys: tuple[str, ...] = ()  # for an editor: the initiator's, then each heading's
