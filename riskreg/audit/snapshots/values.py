"""How each kind of field is spelled in JSON, and how that spelling is checked on the way in."""

import base64
import datetime
import json
import math
import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from django.db import models

from riskreg.projects.records.uids import as_text as as_text
from riskreg.projects.records.uids import dashed

Convert = Callable[[Any], Any]

UID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
UNSTORABLE = re.compile("[\x00\ud800-\udfff]")  # PostgreSQL takes no NUL, and UTF-8 no surrogate
# The narrowest ranges of the databases that riskreg runs on.
INTEGER_BITS = ((models.SmallIntegerField, 15), (models.BigIntegerField, 63), (models.Field, 31))
DEEPEST_JSON = 200


def canonical(value: Any) -> bytes:
    """`codec.canonical_json`, for a value that is plain already: many times quicker."""
    text = json.dumps(value, sort_keys=True, separators=(",", ":"), allow_nan=False)
    return text.encode("ascii")


def moment(when: datetime.datetime) -> str:
    return when.astimezone(datetime.UTC).isoformat(timespec="microseconds")


def encoder(field: Any) -> Convert | None:
    """Spells a value that is not null. None where the value is its own spelling."""
    if isinstance(field, models.UUIDField):
        return dashed
    if isinstance(field, models.FloatField):
        return lambda number: number + 0.0 if math.isfinite(number) else str(number)  # no -0.0
    if isinstance(field, models.DateTimeField):
        return moment
    if isinstance(field, models.DateField):
        return datetime.date.isoformat
    if isinstance(field, models.BinaryField):
        return lambda data: base64.b64encode(data).decode("ascii")
    if isinstance(field, models.JSONField):
        return _same_everywhere
    return None


def _same_everywhere(value: Any) -> Any:
    """PostgreSQL hands 1e22 back as an integer, and the keys in an order of its own."""
    if isinstance(value, dict):
        return {key: _same_everywhere(value[key]) for key in sorted(value)}
    if isinstance(value, list):
        return [_same_everywhere(item) for item in value]
    if isinstance(value, float):
        return int(Decimal(repr(value))) if abs(value) >= 1e16 else value + 0.0
    return value


def decoder(field: Any) -> Convert:
    """Reads a spelling that is not null. Raises ValueError or TypeError for a wrong one."""
    if isinstance(field, models.UUIDField):
        return _uid
    if isinstance(field, models.CharField | models.TextField):
        return lambda value: text(value, field.max_length)
    if isinstance(field, models.BooleanField):
        return lambda value: _exactly(bool, value)
    if isinstance(field, models.IntegerField):
        return _integer(field)
    if isinstance(field, models.FloatField):
        return _number
    if isinstance(field, models.DateTimeField):
        return read_moment
    if isinstance(field, models.DateField):
        return datetime.date.fromisoformat
    if isinstance(field, models.BinaryField):
        return lambda value: base64.b64decode(value, validate=True)
    if isinstance(field, models.JSONField):
        return _json
    raise NotImplementedError(f"{field} has no JSON spelling")


def read_moment(value: Any) -> datetime.datetime:
    when = datetime.datetime.fromisoformat(value)
    if when.tzinfo is None or not 1900 < when.year < 9000:
        raise ValueError(value)
    return when


def text(value: Any, longest: int | None = None) -> str:
    if UNSTORABLE.search(value) or (longest is not None and len(value) > longest):
        raise ValueError(value)
    return str(value)


def _exactly(kind: type, value: Any) -> Any:
    if type(value) is not kind:
        raise TypeError(value)
    return value


def _uid(value: Any) -> Any:
    if not UID.fullmatch(value):
        raise ValueError(value)
    return value


def _integer(field: Any) -> Convert:
    end = 2 ** next(bits for kind, bits in INTEGER_BITS if isinstance(field, kind))
    start = 0 if field.get_internal_type().startswith("Positive") else -end

    def read(value: Any) -> Any:
        if not start <= _exactly(int, value) < end:
            raise ValueError(value)
        return value

    return read


def _number(value: Any) -> float:
    if value in ("inf", "-inf"):
        return float(value)
    if type(value) not in (int, float) or not abs(value) <= 1.7976931348623157e308:
        raise ValueError(value)
    return float(value)


def _json(value: Any, depth: int = 0) -> Any:
    if isinstance(value, str):
        text(value)
    elif isinstance(value, float):
        _number(value)
    elif isinstance(value, dict | list):
        if depth > DEEPEST_JSON:
            raise ValueError(depth)
        for item in [*value, *value.values()] if isinstance(value, dict) else value:
            _json(item, depth + 1)
    return value
