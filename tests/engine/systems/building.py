"""Diagrams written as nested calls."""

import dataclasses
import itertools

from riskreg.engine.life.distributions import Law
from riskreg.engine.systems.structure import Block, Diagram, Link, Part

_numbers = itertools.count()


def unit(law, repair_time=None, name=None, **options):
    """A float below 0.01 is a rate, and any other a fixed reliability."""
    if isinstance(law, float):
        law = Law("exponential", rate=law) if law < 0.01 else Law("probability", 1 - law)
    key = f"b{next(_numbers)}"
    part = Part(name or key, name or key, law, repair_time)
    return [Block(key, part.name, "part", part=part.key, **options), part]


def group(kind, *members, **options):
    key = f"g{next(_numbers)}"
    block = Block(key, kind, kind, tuple(member[0].key for member in members), **options)
    return [block, *itertools.chain(*members)]


def network(members, links):
    """Links such as ">a a>b a-c c>": members by name, ">" one way and "-" both ways."""
    keys = {name: member[0].key for name, member in members.items()} | {"": ""}
    ends = [(*text.replace("-", ">").split(">"), "-" in text) for text in links.split()]
    found = tuple(Link(keys[a], keys[b], both) for a, b, both in ends)
    return group("network", *members.values(), links=found)


def diagram(items, time=1000.0, **options):
    blocks = tuple(dict.fromkeys(item for item in items if isinstance(item, Block)))
    parts = tuple(dict.fromkeys(item for item in items if isinstance(item, Part)))
    return dataclasses.replace(Diagram(blocks[0].key, blocks, parts, time), **options)


def bridge(law=0.9):
    members = {name: unit(law, name=name) for name in "abcde"}
    return network(members, ">a >b a>c b>d a>e b>e e>c e>d c> d>")
