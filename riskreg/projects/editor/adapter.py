"""What a kind of diagram supplies: its picture, its results, and the edits of each node."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

from django.utils.translation import gettext as _

from riskreg.documents.numbers import Notation, format_value
from riskreg.projects.records.guard import Conflict
from riskreg.projects.results.analysis import Analysis

if TYPE_CHECKING:
    from reportlab.graphics.shapes import Drawing

    from riskreg.projects.editor.edits import Edit


@dataclass(frozen=True)
class View:
    """How one person looks at a diagram. Each text is the key of a node."""

    collapsed: frozenset[str] = frozenset()
    expanded: frozenset[str] = frozenset()  # for a diagram so large that it starts collapsed
    lit: frozenset[str] = frozenset()  # these must be drawn, whatever is collapsed
    top: str = ""  # draw only from here on


@dataclass(frozen=True)
class Selection:
    """A node as the panel shows it. The first of its `edits` is open at first."""

    subject: Any  # what the edits work on
    kind: str
    title: str
    facts: Sequence[tuple[Any, Any]] = ()  # an empty value is left out
    edits: Sequence[type["Edit"]] = ()
    links: Sequence[tuple[Any, str]] = ()
    collapsible: bool = False
    top: str = ""  # the key to draw from, when asked to show only this part
    records: Sequence[Any] = ()  # whose cautions are shown, beside those of the subject


@dataclass(frozen=True)
class Item:
    """A line of the results, such as a cut set, that stands for some nodes."""

    text: str
    value: str = ""
    keys: Sequence[str] = ()


@dataclass(frozen=True)
class Summary:
    missing: Sequence[Item] = ()
    title: str = ""  # of the items
    items: Sequence[Item] = ()
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()


class Editor(ABC):
    """Lives for one request. A `result` is the analysis's current one, or None."""

    analysis: ClassVar[Analysis[Any, Any, Any]]
    grows: ClassVar[str] = "down"  # or "right": the arrow key that leads from parent to child

    def __init__(self, record: Any) -> None:
        self.record = record
        self.project = record.project

    @abstractmethod
    def size(self) -> int:
        """About how many nodes the analysis has to solve."""

    @abstractmethod
    def drawing(self, result: Any, view: View) -> "Drawing":
        """A node names the one above it in `data-parent`, or lies inside it.

        Its first rectangle is what is outlined when it is selected.
        """

    @abstractmethod
    def summary(self, result: Any) -> Summary: ...

    @abstractmethod
    def select(self, key: str, parent: str) -> Selection:
        """Raises `gone()` unless the node is part of this diagram."""


def gone() -> Conflict:
    return Conflict(_("This is no longer in the diagram: someone removed or moved it."))


def number_in(text: str) -> int:
    """The id in a key; 0, which no record has, for anything else."""
    return int(text) if text.isascii() and text.isdecimal() and len(text) < 18 else 0


def shown(probability: float | None, notation: Notation = "") -> str:
    return "" if probability is None else format_value(probability, "probability", notation)
