"""Finds the origin of each definition in a file."""

from collections.abc import Iterable, Mapping

from riskreg.trees.importing.returning.origins import Marks, Origin, name_digest, parse_origins
from riskreg.trees.renaming import Definition, Key


def pair(
    defined: Mapping[Key, Definition], marks: Marks, remembered: Iterable[Origin] = ()
) -> dict[Key, Origin]:
    """By name first, since a sort or a copy puts marks beside other rows; then by place.

    `remembered` origins, from an earlier import of this file, take the place of its own.
    """
    newer = {origin.uid: origin for origin in remembered}
    beside = {
        key: [origin for origin in parse_origins(text) if origin.kind == key[0]]
        for key, text in marks.texts.items()
    }
    own = [newer.get(origin.uid, origin) for origins in beside.values() for origin in origins]
    named = {
        (origin.kind, origin.written.get("name")): origin for origin in (*own, *newer.values())
    }
    found = {key: named[at] for key in defined if (at := (key[0], name_digest(key[1]))) in named}
    taken = {origin.uid for origin in found.values()}
    for key in (key for key in defined if key not in found):
        for origin in beside.get(key, ()):
            # An unused gate reads as a tree of its own name, which follows the gate's.
            if origin.uid not in taken if origin.uid else key[0] == "fault-tree":
                found[key] = newer.get(origin.uid, origin)
                taken.add(origin.uid)
                break
    return found
