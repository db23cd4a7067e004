"""XInclude, and Open-PSA's own <include>, among the files that are given together.

No other path or address is ever read.
"""

import posixpath
from collections.abc import Mapping, Sequence
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from riskreg.engine.trees.model.order import LoopError, inputs_first
from riskreg.errors import InputError
from riskreg.i18n import _
from riskreg.trees.openpsa.document import Fault, content, required, unsupported

TARGET_ATTRIBUTE = {"{http://www.w3.org/2001/XInclude}include": "href", "include": "file"}
WHOLE_FILE = (None, "xpointer(/opsa-mef/*)")


def with_includes(files: Sequence[tuple[str, Element]]) -> list[Element]:
    """The roots that make up the model, with each other file put where it is included."""
    names, roots = [_normal(name) for name, _root in files], [root for _name, root in files]
    inserted: dict[Element, Element] = {}  # for each include, the root that takes its place
    needs: dict[str, list[str]] = {}
    for name, root in zip(names, roots, strict=True):
        for include in [found for tag in TARGET_ATTRIBUTE for found in root.iter(tag)]:
            source = _source(include, name, names)
            if root.tag == roots[source].tag == "opsa-mef" and include in root:
                root.remove(include)  # a whole model, which is read once in its own right
            elif roots[source] in inserted.values():
                raise Fault(include, _("“%(name)s” is included twice"), name=names[source])
            else:
                inserted[include] = roots[source]
                needs.setdefault(name, []).append(names[source])
    try:
        order = inputs_first(needs, needs)
    except LoopError as error:
        raise InputError(error.message, error.loop[0]) from None
    for name in (name for name in order if name in needs):
        _insert(roots[names.index(name)], inserted)
    return [root for root in roots if root not in inserted.values()]


def _insert(root: Element, inserted: Mapping[Element, Element]) -> None:
    for parent in [element for element in root.iter() if any(map(inserted.__contains__, element))]:
        children = [inserted.get(child, child) for child in parent]
        parent[:] = [p for c in children for p in (content(c) if c.tag == "opsa-mef" else [c])]


def _normal(path: str) -> str:
    return posixpath.normpath(path.replace("\\", "/"))


def _source(include: Element, including: str, names: list[str]) -> int:
    """The file at that path, or else the only one of that name: an upload has no folders."""
    if include.get("xpointer") not in WHOLE_FILE or include.get("parse", "xml") != "xml":
        raise Fault(include, _("only a whole XML file can be included"))
    if len(include):
        raise unsupported(include[0])
    target = required(include, TARGET_ATTRIBUTE[include.tag])
    path = _normal(posixpath.join(posixpath.dirname(including), unquote(target)))
    if path in names:
        return names.index(path)
    alike = [i for i, n in enumerate(names) if posixpath.basename(n) == posixpath.basename(path)]
    if len(alike) != 1:
        raise Fault(include, _("“%(name)s” is included: give that file too"), name=target)
    return alike[0]
