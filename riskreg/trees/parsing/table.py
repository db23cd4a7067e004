"""Fault trees as a plain table: a row for each gate (type, inputs) and event (probability).

Gates and events may share one table, or stand in tables beside or below each other, on several
sheets or in several files.
"""

import collections
import math
import re
from collections.abc import Iterator, Mapping, Sequence

from riskreg.documents.tables import Note, ReadOptions
from riskreg.documents.tables.labels import squeeze
from riskreg.documents.tables.sheets import Book, text_of
from riskreg.engine.trees.model import (
    HOURS_A_YEAR,
    TIME,
    BasicEvent,
    CommonCauseGroup,
    Expression,
    FaultTree,
    Gate,
    HouseEvent,
    Model,
    Parameter,
)
from riskreg.engine.trees.model.elements import (
    COMMON_CAUSE_MODELS,
    CONSTANT_KINDS,
    GATE_KINDS,
    SYMBOLS,
)
from riskreg.engine.trees.model.validation import validate
from riskreg.errors import InputError
from riskreg.i18n import Message, _
from riskreg.trees.parsing.rows import EventRow, rows_of
from riskreg.trees.present.wording import MOST_NAMED, xor_warnings

TYPES = {
    **{squeeze(kind): kind for kind in (*GATE_KINDS, *CONSTANT_KINDS, *COMMON_CAUSE_MODELS)},
    **{symbol: symbol for symbol in (*SYMBOLS, "house", "parameter")},
    **dict.fromkeys(("vote", "voting", "kofn", "kn", "koon", "koutofn"), "atleast"),
    **dict.fromkeys(("", "be"), "basic"),
    "conditional": "conditioning",
}
# A number alone is no vote: some programs number their gate types.
VOTE = re.compile(r"(?!\d+$)(?:atleast|vote)?(\d{1,6})(?:(?:/|of|oo|outof)(\d{1,6}|n))?")
_LIST_MARKS = "[](){}（）［］'\"“”‘’ "


def _type(row: EventRow) -> tuple[str, int | None, str]:
    """The kind, and for a vote such as "2/3" its two numbers."""
    text = re.sub(r"[\s_()-]|gate|event", "", row.text("type").lower())
    if vote := VOTE.fullmatch(text):
        return "atleast", int(vote[1]), vote[2] or ""
    if squeeze(text) not in TYPES or (text and not squeeze(text)):
        message = _("there is no type “%(type)s”") % {"type": row.text("type")}
        raise InputError(message, row.where("type"))
    return TYPES[squeeze(text)], None, ""


def _name(word: str, names: set[str]) -> str:
    return word if word in names else word.strip(_LIST_MARKS) or word


def _inputs(row: EventRow, names: set[str]) -> tuple[str, ...]:
    cells = (text_of(row.sheet.rows[row.index][column]) for column in row.columns.inputs)
    whole = [part.strip() for cell in cells for part in cell.split(";") if part.strip()]
    if whole and names.issuperset(whole):  # a name may hold a comma
        return tuple(whole)
    inputs: list[str] = []
    for part in row.inputs():
        bare = part if part in names else part.strip(_LIST_MARKS)
        inputs += [bare] if bare in names else [_name(word, names) for word in part.split()]
    for name in (name for name in inputs if name not in names):
        raise InputError(_("“%(name)s” is not defined") % {"name": name}, row.where("inputs"))
    return tuple(inputs)


def _gate(row: EventRow, names: set[str]) -> Gate:
    kind, minimum, size = _type(row)
    inputs = _inputs(row, names)
    if row.value():
        raise InputError(_("a gate's probability comes from its inputs"), row.where())
    if kind == "atleast" and minimum is None:
        given = row.number("minimum")
        if given is None or given != math.floor(given):
            raise InputError(_("say how many inputs are needed, as in “2 of 3”"), row.where("type"))
        minimum = int(given)
    if size.isdecimal() and int(size) != len(inputs):
        message = _("the type says %(size)s inputs, but there are %(count)s")
        raise InputError(message % {"size": size, "count": len(inputs)}, row.where("inputs"))
    name = row.text("name")
    nested = bool(re.search(r"/\d+$", name)) and name.rpartition("/")[0] in names
    return Gate(name, kind, inputs, minimum or 0, row.text("label"), nested)


def _house_event(row: EventRow) -> HouseEvent:
    state = row.text("probability").lower()
    if state not in ("true", "false") and row.number("probability") not in (0, 1):
        raise InputError(_("a house event's probability is 0 or 1"), row.where("probability"))
    occurs = state == "true" or (state != "false" and row.number("probability") == 1)
    return HouseEvent(row.text("name"), occurs, row.text("label"))


def _group(row: EventRow, kind: str, names: set[str]) -> CommonCauseGroup:
    factors = tuple(row.formula(text, "factors") for text in row.text("factors").split(";"))
    members = _inputs(row, names)
    return CommonCauseGroup(
        row.text("name"), kind, members, row.value(), factors, row.text("label")
    )


def _parameter(row: EventRow) -> Parameter:
    if (value := row.value()) is None:
        raise InputError(_("a parameter needs a value"), row.where())
    return Parameter(row.text("name"), value, label=row.text("label"))


def _safety(row: EventRow) -> bool | None:
    """None where the table has no such column."""
    if "safety" not in row.columns.by_key:
        return None
    if (text := row.text("safety").lower()) not in ("", "no", "false", "0", "yes", "true", "1"):
        raise InputError(_("write yes or no"), row.where("safety"))
    return text in ("yes", "true", "1")


def _fault_trees(rows: list[EventRow], used: set[str]) -> tuple[FaultTree, ...]:
    """A top is a gate that nothing uses, or the only gate to bear a tree's name."""
    titles = collections.Counter(row.text("tree") for row in rows)
    trees: dict[str, FaultTree] = {}
    inner = []
    for row in rows:
        top, title = row.text("name"), row.text("tree")
        named = bool(title) and titles[title] == 1
        if not named and top in used:
            inner.append(row)
            continue
        for name in map(str.strip, title.split(";") if named else [top]):
            tree = FaultTree(name, top, "", row.hours(), _safety(row))
            if trees.setdefault(name, tree).top != top:
                raise InputError(_("“%(name)s” is defined twice") % {"name": name}, row.where())
    times = {None, *(tree.mission_time for tree in trees.values())}
    for row in (row for row in inner if row.hours() not in times):
        raise InputError(_("only a top gate has a mission time"), row.where("time"))
    for row in (row for row in inner if _safety(row)):
        raise InputError(_("only a top gate can be a safety function"), row.where("safety"))
    return tuple(trees.values())


def kind_of(row: EventRow) -> str:
    kind = _type(row)[0]
    if not row.text("name"):
        raise InputError(_("the row has no name"), row.where("name"))
    if row.inputs() and kind not in (*GATE_KINDS, *COMMON_CAUSE_MODELS):
        raise InputError(_("a row with inputs needs a gate type"), row.where("type"))
    return "gate" if kind in GATE_KINDS + CONSTANT_KINDS else kind


def _model(kinds: Mapping[str, list[EventRow]], names: set[str]) -> Model:
    gates = tuple(_gate(row, names) for row in kinds["gate"])
    return Model(
        fault_trees=_fault_trees(kinds["gate"], {name for gate in gates for name in gate.inputs}),
        gates=gates,
        basic_events=tuple(
            BasicEvent(row.text("name"), row.value(), row.text("label"), symbol, row.text("source"))
            for symbol in SYMBOLS
            for row in kinds[symbol]
        ),
        house_events=tuple(map(_house_event, kinds["house"])),
        parameters=tuple(map(_parameter, kinds["parameter"])),
        common_cause_groups=tuple(
            _group(row, kind, names) for kind in COMMON_CAUSE_MODELS for row in kinds[kind]
        ),
    )


def _refuse_shared_times(model: Model, rows: list[EventRow]) -> None:
    """A parameter has one value, so a row's own mission time cannot reach into it."""
    timed: set[str] = set()

    def uses_time(expression: Expression | None, directly: bool = True) -> bool:
        parts = expression.walk() if expression else ()
        return any(
            (directly and part == TIME) or (part.op == "parameter" and part.name in timed)
            for part in parts
        )

    own = [row for row in rows if row.cell("formula") is not None and row.hours() is not None]
    while own and (more := {p.name for p in model.parameters if uses_time(p.expression)} - timed):
        timed |= more
    for row in (row for row in own if uses_time(row.value(), directly=False)):
        message = _(
            "a parameter of this formula uses the tree's mission time; remove the row's own"
        )
        raise InputError(message, row.where("time"))


def _placed(note: Note) -> str:
    return Message("%(place)s: %(message)s", place=note.where, message=note.message)


def _misplaced(rows: list[EventRow]) -> Iterator[str]:
    """The first cell of each column that is filled on a row which has no use for it."""
    places: dict[str, str] = {}
    for row in rows:
        kind, no_rate = kind_of(row), row.cell("rate") is None
        tested = kind != "house" and row.is_tested()
        unused = {
            "factors": kind not in COMMON_CAUSE_MODELS,
            "tree": kind != "gate",
            "safety": kind != "gate",
            "source": kind not in SYMBOLS,
            "time": kind != "gate" and (tested or row.cell("probability") is not None),
            "interval": no_rate,
            "first": no_rate or not tested,
            "repair": no_rate,
        }
        for key in (key for key in unused if unused[key] and key not in places and row.text(key)):
            places[key] = row.where(key)
    for place in places.values():
        yield Message("%(place)s: this kind of row has no use for the cell.", place=place)


def _doubts(model: Model, rows: list[EventRow]) -> Iterator[str]:
    yield from dict.fromkeys(filter(None, map(EventRow.doubt, rows)))
    for measures in dict.fromkeys(row.measures for row in rows):
        yield from map(_placed, measures.notes)
    yield from _misplaced(rows)
    yield from xor_warnings(model)
    used = {name for gate in model.gates for name in gate.inputs}
    used |= {name for group in model.common_cause_groups for name in group.members}
    if spare := [event.name for event in model.basic_events if event.name not in used]:
        yield Message("No gate uses these events: %(names)s.", names=", ".join(spare[:MOST_NAMED]))


def read_tables(
    books: Sequence[Book],
    mission_time: float | None = None,
    options: ReadOptions | None = None,
    check: bool = True,
) -> tuple[Model, tuple[str, ...]]:
    """The model and its warnings. It is valid at `mission_time`, or else at its trees' own.

    Without `check` it is not validated: an export of unfinished trees is merged first.
    """
    notes = [_placed(note) for book in books for note in book.warnings]
    rows = [row for book in books for row in rows_of(book, options or ReadOptions(), notes)]
    kinds: dict[str, list[EventRow]] = collections.defaultdict(list)
    places: dict[tuple[str, str], EventRow] = {}
    for row in rows:
        kinds[kind := kind_of(row)].append(row)
        space = "group" if kind in COMMON_CAUSE_MODELS else kind if kind == "parameter" else "event"
        places[space, row.text("name")] = row
    if not kinds["gate"]:
        message = _("no table has gates under the columns “gate”, “type” and “inputs”")
        raise InputError(message, ", ".join(book.name for book in books))
    model = _model(kinds, {name for space, name in places if space == "event"})
    _refuse_shared_times(model, rows)
    if mission_time is None:  # the shortest: each tree is checked at its own when it is solved
        mission_time = min(model.stated_mission_times(), default=HOURS_A_YEAR)
    if check:
        validate(model, mission_time, lambda kind, name: f"{places[kind, name].where()} ({name})")
    return model, (*notes, *_doubts(model, rows))
