"""Frozen inputs and results as JSON. Unknown is null, and infinity is the string "inf"."""

import dataclasses
import datetime
import enum
import functools
import hashlib
import json
import math
import uuid
from collections.abc import Mapping
from typing import Any, TypeVar

from riskreg.i18n import Message

T = TypeVar("T")


def _encode(value: Any, keep_messages: bool) -> Any:
    if isinstance(value, enum.Enum):
        return value.value
    if keep_messages and isinstance(value, Message):
        values = {name: _message_value(item) for name, item in value.values.items()}
        return {"$message": value.template, "values": values}
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, float):
        if math.isfinite(value):
            return float(value)
        return None if math.isnan(value) else str(float(value))
    if isinstance(value, list | tuple):
        return [_encode(item, keep_messages) for item in value]
    if dataclasses.is_dataclass(value):
        fields = dataclasses.fields(value)
        return {f.name: _encode(getattr(value, f.name), keep_messages) for f in fields}
    if isinstance(value, Mapping):
        return {str(key): _encode(item, keep_messages) for key, item in value.items()}
    if isinstance(value, set | frozenset):
        return sorted(_encode(item, keep_messages) for item in value)
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, uuid.UUID):
        return str(value)
    if hasattr(value, "tolist"):  # numpy, which this module must not import
        return _encode(value.tolist(), keep_messages)
    raise TypeError(f"{type(value).__name__} has no JSON form")


def _message_value(value: Any) -> Any:
    """Infinity must come back as a number, since the message formats it as one."""
    if isinstance(value, float) and not math.isfinite(value):
        return {"$number": str(float(value))}
    return _encode(value, keep_messages=True)


def to_plain(value: Any) -> Any:
    """What the API and `--json` show. Messages become English text."""
    return _encode(value, keep_messages=False)


def to_stored(value: Any) -> Any:
    """What the database keeps. `from_stored` gives back an equal object."""
    return _encode(value, keep_messages=True)


def _text(data: Any, _type: Any = None) -> Any:
    if isinstance(data, dict) and "$number" in data:
        return float(data["$number"])
    if isinstance(data, dict):
        return Message(data["$message"], **{k: _text(v) for k, v in data["values"].items()})
    return data


@functools.cache
def _converter() -> Any:
    import cattrs

    converter = cattrs.Converter()
    converter.register_structure_hook(float, lambda v, _: math.nan if v is None else float(v))
    converter.register_structure_hook(datetime.date, lambda v, _: datetime.date.fromisoformat(v))
    converter.register_structure_hook(str, _text)
    return converter


def from_stored(data: Any, kind: type[T]) -> T:
    result: T = _converter().structure(data, kind)
    return result


def canonical_json(value: Any) -> str:
    """The one spelling of a value: sorted keys, no spaces, shortest exact numbers."""
    return json.dumps(to_plain(value), sort_keys=True, separators=(",", ":"), allow_nan=False)


def digest(value: Any) -> str:
    return hashlib.sha256(canonical_json(value).encode("ascii")).hexdigest()
