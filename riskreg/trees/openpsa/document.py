"""XML files as element trees, and the file and line of any element in them."""

import contextlib
import math
import re
from collections.abc import Iterator
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from xml.parsers import expat

from riskreg import limits
from riskreg.errors import InputError
from riskreg.i18n import _

DECLARED_ENCODING = re.compile(rb"""<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)["']""")
DESCRIPTIONS = ("label", "attributes")


class Fault(Exception):
    """Bad input at an element. `Documents.placed` turns it into an `InputError`."""

    def __init__(self, element: Element, message: str, **facts: object) -> None:
        self.element = element
        self.message = message % facts if facts else message


class _PrologueRead(Exception):
    pass


def _place(file: str, line: int | None) -> str:
    return _("%(file)s, line %(line)s") % {"file": file, "line": line}


def _readable(data: bytes) -> bytes:
    """Expat reads no East Asian encoding, so whatever is declared is turned into UTF-8."""
    declared = DECLARED_ENCODING.match(data)
    if not declared or declared[1].lower() == b"utf-8":
        return data
    rest = data[declared.end() :].decode(declared[1].decode("ascii"))
    return b'<?xml version="1.0" encoding="utf-8"' + rest.encode()


def _is_utf8(data: bytes, line: int) -> bool:
    """False if the line shows that the file was saved in a code page that it does not declare."""
    text = b"".join(data.splitlines()[line - 1 : line])
    return b"\0" in data[:4] or text.decode(errors="ignore").encode() == text


def _refuse_entities(file: str, data: bytes) -> None:
    """Entities can be declared only before the root, so the fast C parser may read the rest."""
    parser = expat.ParserCreate()

    def declared(*_args: object) -> None:
        place = _place(file, parser.CurrentLineNumber)
        raise InputError(_("XML entities and attribute defaults are not supported"), place)

    def root(*_args: object) -> None:
        raise _PrologueRead

    parser.EntityDeclHandler = parser.AttlistDeclHandler = declared
    parser.StartElementHandler = root
    with contextlib.suppress(_PrologueRead):
        parser.Parse(data, True)


class Documents:
    """Lines cost time to keep, so a file is read again for them when there is an error."""

    def __init__(self) -> None:
        self._files: list[tuple[str, bytes, list[Element]]] = []

    def parse(self, file: str, data: bytes) -> Element:
        limits.FILE_MB.check(len(data) / limits.MB, file)
        try:
            data = _readable(data)
            _refuse_entities(file, data)
            root = ElementTree.fromstring(data)
        except (expat.ExpatError, ElementTree.ParseError) as error:
            line = error.lineno if isinstance(error, expat.ExpatError) else error.position[0]
            message = _("invalid XML: %(cause)s") % {"cause": expat.ErrorString(error.code)}
            if not _is_utf8(data, line):
                message = _("it cannot be read in its encoding: save it as UTF-8")
            raise InputError(message, _place(file, line)) from None
        except (ValueError, LookupError):
            raise InputError(
                _("it cannot be read in its encoding: save it as UTF-8"), file
            ) from None
        if root.tag.startswith("{"):
            namespace = root.tag[: root.tag.index("}") + 1]
            for element in root.iter():
                element.tag = element.tag.removeprefix(namespace)
        self._files.append((file, data, list(root.iter())))
        return root

    def where(self, element: Element) -> str:
        for file, data, elements in self._files:
            if element in elements:
                return _place(file, _lines(data)[elements.index(element)])
        return ""

    @contextlib.contextmanager
    def placed(self) -> Iterator[None]:
        try:
            yield
        except Fault as fault:
            raise InputError(fault.message, self.where(fault.element)) from None


def _lines(data: bytes) -> list[int]:
    lines: list[int] = []
    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda *_args: lines.append(parser.CurrentLineNumber)
    parser.Parse(data, True)
    return lines


def unsupported(element: Element) -> Fault:
    return Fault(element, _("<%(tag)s> is not supported here"), tag=element.tag.split("}")[-1])


def required(element: Element, attribute: str = "name") -> str:
    value = element.get(attribute, "").strip()
    if not value:
        message = _("<%(tag)s> needs the attribute “%(attribute)s”")
        raise Fault(element, message, tag=element.tag, attribute=attribute)
    return value


def whole_number(element: Element, attribute: str) -> int:
    text = required(element, attribute).removeprefix("+")
    if not text.isdecimal() or len(text) > 9:
        raise Fault(element, _("“%(text)s” is not a whole number"), text=text[:40])
    return int(text)


def mission_time(element: Element) -> float | None:
    text = attributes(element).get("mission-time")
    try:
        if text is None or 0 <= float(text) < math.inf:
            return None if text is None else float(text)
    except ValueError:
        pass
    raise Fault(element, _("the mission time must be 0 hours or more"))


def flag(element: Element, name: str) -> bool | None:
    """None if the element's attributes do not say."""
    if (text := attributes(element).get(name)) not in (None, "true", "false"):
        raise Fault(element, _("“%(text)s” is neither true nor false"), text=str(text)[:40])
    return None if text is None else text == "true"


def boolean(element: Element) -> bool:
    text = required(element, "value")
    if text not in ("true", "false", "1", "0"):
        raise Fault(element, _("“%(text)s” is neither true nor false"), text=text[:40])
    return text in ("true", "1")


def content(element: Element, only: str | None = None) -> list[Element]:
    """The children, except labels and attributes. With `only`, any other tag is refused."""
    children = [child for child in element if child.tag not in DESCRIPTIONS]
    for child in children if only is not None else ():
        if child.tag != only:
            raise unsupported(child)
    return children


def only_child(element: Element) -> Element:
    children = content(element)
    if len(children) != 1:
        message = _("<%(tag)s> takes one element, not %(count)s")
        raise Fault(element, message, tag=element.tag, count=len(children))
    return children[0]


def label(element: Element) -> str:
    found = element.find("label")
    return "" if found is None else " ".join("".join(found.itertext()).split())


def attributes(element: Element) -> dict[str, str]:
    found = element.find("attributes")
    return {} if found is None else {a.get("name", ""): a.get("value", "") for a in found}
