import json
import math
from dataclasses import dataclass

from riskreg.codec import digest, from_stored, to_plain, to_stored
from riskreg.i18n import Message


@dataclass(frozen=True)
class Result:
    worth: float
    unknown: float | None
    warnings: tuple[str, ...]


RESULT = Result(math.inf, None, (Message("%(name)s by %(factor).3g", name="inf", factor=math.inf),))


def test_a_stored_result_comes_back_equal_and_still_translatable():
    back = from_stored(json.loads(json.dumps(to_stored(RESULT), allow_nan=False)), Result)
    assert back == RESULT
    assert back.warnings[0].values == {"name": "inf", "factor": math.inf}


def test_plain_json_has_inf_as_text_and_unknown_as_null():
    assert to_plain(RESULT) == {"worth": "inf", "unknown": None, "warnings": ["inf by inf"]}


def test_a_digest_ignores_the_order_of_keys_and_not_a_last_digit():
    assert digest({"a": 1, "b": 0.1}) == digest({"b": 0.1, "a": 1})
    assert digest(0.1) != digest(math.nextafter(0.1, 1))
