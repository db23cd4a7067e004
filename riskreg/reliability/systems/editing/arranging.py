"""Puts blocks in their places. Call these inside a change."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from riskreg.projects.editor import moves
from riskreg.projects.records import bulk
from riskreg.reliability.systems.models import Block

# Where a new block can go, and the kind of group that then holds it with the selected one.
GROUP_FOR = {"after": "series", "before": "series", "parallel": "parallel", "standby": "standby"}


def beside(block: Block) -> list[Block]:
    """The members of the block's group, itself among them."""
    return list(Block.objects.filter(diagram_id=block.diagram_id, parent_id=block.parent_id))


def move(block: Block, steps: int) -> None:
    bulk.update_all(block.project, moves(beside(block), block, steps), ["order"])
    block.refresh_from_db()


def add_next_to(new: Block, old: Block, after: bool = True) -> None:
    new.parent = old.parent
    new.save()
    members = beside(new)
    move(new, members.index(old) + after - members.index(new))
    old.refresh_from_db()


def _hand_over_links(old: Block, new: Block) -> None:
    for end, links in (("source", old.links_out), ("target", old.links_in)):
        for link in links.all():
            setattr(link, end, new)
            link.save()


def wrap(block: Block, kind: str) -> None:
    """A new group takes the block's place, and holds it."""
    group = Block(diagram=block.diagram, kind=kind)
    if kind == "standby" and block.component and not block.needed:
        units = block.units or block.component.quantity
        group.needed = units if units > 1 else None  # else all but one would become spares
    add_next_to(group, block)
    _hand_over_links(block, group)
    block.parent = group
    block.save()


def join(new: Block, old: Block, where: str) -> None:
    """`where` is "beside", for the same group whatever its kind, or a key of `GROUP_FOR`."""
    present = old.parent.kind if old.parent else "series"
    if GROUP_FOR.get(where, present) != present:
        wrap(old, GROUP_FOR[where])
    add_next_to(new, old, where != "before")


def unwrap(group: Block) -> Block:
    """The group's one member takes its place."""
    members = list(group.children.all())
    if len(members) != 1:
        raise ValidationError(_("Only a group of one block can be dissolved."))
    add_next_to(members[0], group)
    _hand_over_links(group, members[0])
    group.delete()
    return members[0]
