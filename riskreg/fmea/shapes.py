"""Gives each class that holds a row its fields from the columns, so that their keys are alike."""

from collections import namedtuple
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, Self, TypeVar

from riskreg.fmea.columns import FmeaColumn

T = TypeVar("T", bound=type)

# The fields in the order of release 0.1.0, which its programs, stored imports and digests rely on.
# Never add to these. Any other field comes after them.
RELEASED = {
    "Line": "item function requirement failure_mode symptoms ratio item_rate operating_time cause "
    "prevention_control occurrence detection_control detection special_characteristic effects "
    "actions extra",
    "EffectLine": "local next_level end severity probability",
    "ActionLine": "description owner due_on status taken completed_on severity_after "
    "occurrence_after detection_after",
    "Row": "worksheet_id component_id item function_id function requirement mode_id failure_mode "
    "symptoms ratio id uid version cause wear_mechanism prevention_control detection_control "
    "special_characteristic extra source_sheet source_row needs_action before after effects "
    "actions",
    "RowEffect": "id version local next_level end severity probability",
    "RowAction": "id version description owner assignee due_on status taken completed_on "
    "severity_after occurrence_after detection_after",
    "ParsedRow": "row reference item function requirement failure_mode symptom local_effect "
    "next_effect effect special cause prevention_control detection_control remarks ratings "
    "failure_rate mode_ratio effect_probability operating_time actions extra",
}


class Shape(tuple[Any, ...]):
    """What a type checker may assume of a class that `shaped` has made."""

    if TYPE_CHECKING:
        _fields: tuple[str, ...]

        def __new__(cls, *values: Any, **by_key: Any) -> Self: ...
        def __getattr__(self, key: str) -> Any: ...
        def _replace(self, **by_key: Any) -> Self: ...
        def _asdict(self) -> dict[str, Any]: ...
        @classmethod
        def _make(cls, values: Iterable[Any]) -> Self: ...


def _defaults(cls: type, blanks: Mapping[str, Any]) -> dict[str, Any]:
    found = {**blanks, **{name: vars(cls).get(name) for name in cls.__annotations__}}
    return {name: found[name] for name in (*RELEASED[cls.__name__].split(), *found)}


def shaped(columns: Iterable[FmeaColumn]) -> Callable[[T], T]:
    """Make the class a named tuple of these columns and the fields that it declares."""

    def make(cls: T) -> Any:
        defaults = _defaults(cls, {column.name: column.blank for column in columns})
        base = namedtuple(cls.__name__, defaults, defaults=defaults.values())  # type: ignore[misc]
        own = {k: v for k, v in vars(cls).items() if k not in (*defaults, "__dict__")}
        return type(cls.__name__, (base,), own | {"__slots__": ()})

    return make


def with_fields(blanks: Mapping[str, Any]) -> Callable[[T], T]:
    """Add these fields, with their defaults, to a class that is about to become a dataclass."""

    def add(cls: T) -> T:
        defaults = _defaults(cls, blanks)
        cls.__annotations__ = {name: cls.__annotations__.get(name, Any) for name in defaults}
        for name, default in defaults.items():
            setattr(cls, name, default)
        return cls

    return add
