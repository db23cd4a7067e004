"""The columns of a worksheet, each defined once. The parser reads them too, so no Django here.

A new text column takes its model field, a line in `COLUMNS` and its header labels in
`parsing/labels.toml`. One of another type also needs a reader in the parser.
"""

from collections.abc import Callable, Collection, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property, partial
from typing import Any, Literal

from riskreg import i18n
from riskreg.fmea.scoring import Score
from riskreg.i18n import gettext_noop as _

EXTRA = "extra."  # the key of a further field is this, followed by its label
RATE_UNIT = "per_million_hours"  # of λ in a sheet
STRUCTURE, FAILURE, RISK, CRITICALITY = _("Structure"), _("Failure"), _("Risk"), _("Criticality")
ACTIONS, AFTER, FURTHER = _("Actions"), _("After actions"), _("Further fields")

# A row has one of each of these records, and a list of effects and of actions.
SINGLE = ("item", "function", "mode", "cause")
LISTS = {"effect": "effects", "action": "actions"}


@dataclass(frozen=True)
class FmeaColumn:
    key: str  # in a row, the grid, the API and a workbook
    label: str
    record: Literal["item", "function", "mode", "effect", "cause", "action", "score"]
    # A link is chosen from the project's records, on the site.
    type: Literal["text", "fraction", "amount", "rating", "date", "status", "link", "computed"]
    _: KW_ONLY
    group: str
    field: str = ""  # of the record; the key unless given
    role: str = ""  # the parser's name for it; for a text or a rating, the key unless given
    naming: bool = False  # it says which record is meant; other columns describe the record
    short: str = ""  # the label where room is scarce
    kind_labels: Mapping[str, str] | None = None  # by kind of worksheet
    shown: Literal["always", "if used", "in an FMECA or if used"] = "always"
    width: int = 26  # characters, in a workbook
    pixels: int = 130  # in the grid; 0 leaves it out

    def __post_init__(self) -> None:
        object.__setattr__(self, "field", self.field or self.key)
        if not self.role and self.type in ("text", "rating"):
            object.__setattr__(self, "role", self.key)

    @property
    def computed(self) -> bool:
        return self.type == "computed"

    @property
    def typed_in(self) -> bool:
        return self.type not in ("link", "computed")

    @property
    def score(self) -> str:
        """The field of `Score` that it shows, before or after actions; empty for other columns."""
        name = self.key.removesuffix("_after")
        return name if name in Score._fields else ""

    @cached_property
    def name(self) -> str:
        """Its attribute on a row, or on each of the row's effects or actions."""
        return self.field if self.record in LISTS else self.key

    @property
    def blank(self) -> Any:
        return {"text": "", "status": "open"}.get(self.type)

    def values(self, row: Any) -> list[Any]:
        """One value, or one for each of the row's effects or actions."""
        holders = getattr(row, LISTS[self.record]) if self.record in LISTS else (row,)
        return [getattr(holder, self.name) for holder in holders]

    def title(self, kind: str = "", short: bool = False) -> str:
        """In the active language, for a worksheet of this kind."""
        title = i18n._((short and self.short) or (self.kind_labels or {}).get(kind, self.label))
        return i18n._("%(score)s after") % {"score": title} if self.group == AFTER else title

    def titles(self) -> list[str]:
        """Every title that it may have in a workbook."""
        own = [self.title(kind) for kind in ("", *(self.kind_labels or ()))]
        return [self.title(short=True), *own * self.typed_in] if self.score else own


_structure, _failure = partial(FmeaColumn, group=STRUCTURE), partial(FmeaColumn, group=FAILURE)
_risk, _action = partial(FmeaColumn, group=RISK), partial(FmeaColumn, group=ACTIONS)
_figure = partial(FmeaColumn, group=CRITICALITY, shown="in an FMECA or if used", width=11, pixels=0)
_step = partial(_failure, naming=True, shown="in an FMECA or if used")

# In the order of the form. A table reads best with one entry to a line or two.
# fmt: off
_BEFORE_ACTIONS = (
    _structure("item", _("Item"), "item", "text", field="name", naming=True, width=18, pixels=105,
               kind_labels={"process": _("Process step")}),
    _structure("place", _("Which item"), "item", "link", shown="if used", width=20, pixels=0),
    _structure("function", _("Function"), "function", "text", field="name", naming=True,
               pixels=145),
    _structure("requirement", _("Requirement"), "function", "text", shown="if used", width=20),
    _failure("failure_mode", _("Failure mode"), "mode", "text", field="name", naming=True,
             pixels=125),
    _failure("symptoms", _("Symptoms"), "mode", "text", role="symptom", shown="if used",
             width=22, pixels=125),
    _failure("classes", _("Failure classes"), "mode", "link", shown="if used", width=22, pixels=0),
    _step("local", _("Local effect"), "effect", "text", role="local_effect"),
    _step("next_level", _("Next-level effect"), "effect", "text", role="next_effect"),
    _failure("end", _("Effect"), "effect", "text", role="effect", naming=True, pixels=160,
             kind_labels={"fmeca": _("End effect")}),
    _failure("effect_severity", _("S of each effect"), "effect", "rating", field="severity",
             role="severity", shown="if used", width=8, pixels=0),
    # Translators: the initials of Severity, Occurrence and Detection, and of Action Priority.
    _failure("severity", _("Severity"), "score", "rating", short=_("S"), pixels=34),
    _failure("special_characteristic", _("Special characteristic"), "cause", "text",
             role="special", short=_("Class"), width=10, pixels=50),
    _failure("cause", _("Cause"), "cause", "text", field="description", naming=True, pixels=165),
    _failure("wear_mechanism", _("Wear mechanism"), "cause", "link", field="wear_mechanism__name",
             short=_("Mechanism"), shown="if used", width=15, pixels=0),
    _risk("prevention_control", _("Prevention control"), "cause", "text", pixels=150,
          kind_labels={"fmeca": _("Compensating provisions")}),
    _risk("occurrence", _("Occurrence"), "cause", "rating", short=_("O"), pixels=34),
    _risk("detection_control", _("Detection control"), "cause", "text", pixels=150,
          kind_labels={"fmeca": _("Detection method")}),
    _risk("detection", _("Detection"), "cause", "rating", short=_("D"), pixels=34),
    _risk("rpn", _("RPN"), "score", "computed", role="rpn", pixels=46),
    _risk("action_priority", _("Action Priority"), "score", "computed", role="action_priority",
          short=_("AP"), pixels=38),
    _risk("level", _("Risk level"), "score", "computed", pixels=72),
    _risk("needs_action", _("Flagged"), "score", "computed", width=0, pixels=0),
    _figure("item_rate", _("Failure rate λ (/10⁶ h)"), "mode", "amount", role="failure_rate"),
    _figure("ratio", _("Mode ratio α"), "mode", "fraction", role="mode_ratio", short="α",
            pixels=52),
    _figure("probability", _("Effect probability β"), "effect", "fraction",
            role="effect_probability", short="β", pixels=52),
    _figure("operating_time", _("Operating time (h)"), "mode", "amount", role="operating_time"),
    _action("action", _("Recommended action"), "action", "text", field="description", naming=True,
            width=32, pixels=200),
    _action("owner", _("Owner"), "action", "text", width=16, pixels=110),
    _action("due_on", _("Due date"), "action", "date", role="due", width=14, pixels=104),
    _action("status", _("Status"), "action", "status", role="status", width=14, pixels=96),
    _action("taken", _("Action taken"), "action", "text", role="action_taken", pixels=170),
    _action("completed_on", _("Completion date"), "action", "date", role="completed",
            width=14, pixels=104),
)
# fmt: on


def _after_actions(score: FmeaColumn) -> FmeaColumn:
    key, role = f"{score.key}_after", score.role and f"{score.role}_after"
    record: Any = "score" if score.computed else "action"
    return replace(score, key=key, field=key, role=role, record=record, group=AFTER)


COLUMNS = {
    column.key: column
    for column in (*_BEFORE_ACTIONS, *(_after_actions(c) for c in _BEFORE_ACTIONS if c.score))
}


def columns_of(*records: str) -> list[FmeaColumn]:
    """The columns whose values are typed into these records."""
    return [column for column in COLUMNS.values() if column.record in records and column.typed_in]


def text_fields(record: str) -> list[str]:
    return [column.field for column in columns_of(record) if column.type == "text"]


def naming_keys(*records: str) -> tuple[str, ...]:
    return tuple(column.key for column in columns_of(*records) if column.naming)


def columns_shown(
    kind: str, scores: Collection[str], is_used: Callable[[FmeaColumn], bool]
) -> list[FmeaColumn]:
    """The columns of one worksheet, labelled for its kind. `scores` are those that it has."""

    def is_shown(column: FmeaColumn) -> bool:
        if column.score:
            return column.score in scores
        usual = column.shown == "always" or (column.shown != "if used" and kind == "fmeca")
        return usual or is_used(column)

    shown = list(filter(is_shown, COLUMNS.values()))
    # Beside a local or a next-level effect, the last one is the end effect, as in an FMECA.
    has_steps = sum(column.record == "effect" and column.naming for column in shown) > 1
    kinds = {"end": "fmeca"} if has_steps else {}
    return [
        replace(c, label=(c.kind_labels or {}).get(kinds.get(c.key, kind), c.label)) for c in shown
    ]


def per_million_hours(rate: float | None) -> float | None:
    return None if rate is None else float(f"{rate * 1e6:.14g}")
