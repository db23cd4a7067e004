"""The attributes that each element may have. Others are refused, not silently dropped."""

from xml.etree.ElementTree import Element

from riskreg.engine.trees.model.operations import OPERATIONS
from riskreg.i18n import _
from riskreg.trees.openpsa.document import Fault, unsupported

UNITS = ("bool", "int", "float", "hours", "hours-1", "years", "years-1", "fit", "demands")

# Attributes, and the elements that take them. The reader refuses any other element by name.
_ELEMENTS = {
    "": " ".join(OPERATIONS)
    + " xor nand nor iff imply case bin model-data members distribution factors initial-state"
    " collect-formula collect-expression if block hypothesis target",
    "name": "define-fault-tree define-event-tree define-rule define-functional-event"
    " define-sequence define-branch define-alignment gate basic-event house-event sequence branch"
    " rule event-tree test-initiating-event",
    "name role": "define-component define-gate define-basic-event define-house-event",
    "name role unit": "define-parameter",
    "name unit": "parameter",
    "name type": "event define-substitution",
    "name model": "define-CCF-group",
    "name event-tree": "define-initiating-event",
    "name time-fraction": "define-phase",
    "name direction": "set-house-event",
    "name state": "test-functional-event",
    "value": "constant bool int float",
    "unit": "system-mission-time",
    "min": "atleast",
    "min max": "cardinality",
    "level": "factor",
    "functional-event": "fork",
    "state": "path",
}
_ATTRIBUTES = {tag: set(names.split()) for names, tags in _ELEMENTS.items() for tag in tags.split()}
_EMPTY = {"constant", "sequence", "branch", "rule", "event-tree", "basic-event"}
_EMPTY |= {"test-initiating-event", "test-functional-event"}


def check_elements(root: Element) -> None:
    """Attributes of another namespace are let through, as notes for another program."""
    for element in root.iter():
        if (allowed := _ATTRIBUTES.get(element.tag)) is None:
            continue
        for name in element.attrib:
            if name not in allowed and not name.startswith("{"):
                message = _("<%(tag)s> has no attribute “%(attribute)s”")
                raise Fault(element, message, tag=element.tag, attribute=name)
        for text in (element.text, element.tail):
            if text and not text.isspace():
                message = _("the text “%(text)s” means nothing here")
                raise Fault(element, message, text=text.strip()[:40])
        if element.tag in _EMPTY and len(element):
            raise unsupported(element[0])
