"""Public and private names, and how a reference is resolved in its scope."""

from collections.abc import Container
from xml.etree.ElementTree import Element

from riskreg.i18n import _
from riskreg.trees.openpsa.document import Documents, Fault, required


class Names:
    """One set of names. A public definition goes by its own name, a private one by its path."""

    def __init__(self, documents: Documents) -> None:
        self.documents = documents
        self.elements: dict[str, Element] = {}
        self._paths: dict[str, str] = {}

    def define(self, element: Element, scope: str = "", private: bool = False) -> str:
        """`scope` is the path of the container with a closing dot, or ""."""
        name = required(element)
        path = scope + name
        if is_private(element, private):
            name = path
        if name in self.elements or path in self._paths:
            first = self.documents.where(self.elements[self._paths.get(path, name)])
            message = _("“%(name)s” is defined twice; the first is at %(place)s")
            raise Fault(element, message, name=name, place=first)
        self.elements[name] = element
        self._paths[path] = name
        return name

    def find(self, reference: str, scope: str = "", tags: Container[str] = ()) -> str | None:
        """The container's own name first, then a public name, then a full path.

        A definition by one of `tags` is preferred: a private event does not hide a public gate.
        """
        own = self._paths.get(scope + reference)
        if own and (not tags or self.elements[own].tag in tags):
            return own
        other = reference if reference in self.elements else self._paths.get(reference)
        if own and not (other and self.elements[other].tag in tags):
            return own
        return other

    def resolve(
        self, element: Element, scope: str = "", attribute: str = "name", tags: Container[str] = ()
    ) -> str:
        reference = required(element, attribute)
        if name := self.find(reference, scope, tags):
            return name
        message = _("%(kind)s “%(name)s” is not defined in the files given")
        kind = element.tag if attribute == "name" else attribute
        raise Fault(element, message, kind=kind, name=reference)


def is_private(element: Element, inherited: bool) -> bool:
    role = element.get("role")
    if role not in (None, "private", "public"):
        raise Fault(element, _("a role is private or public, not “%(role)s”"), role=role)
    return inherited if role is None else role == "private"
