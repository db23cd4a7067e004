"""How large an input may be. Each limit is the environment variable `RISKREG_<name>`."""

import os
from dataclasses import dataclass

from riskreg.errors import InputError, LimitError
from riskreg.i18n import _, gettext_noop, grouped

MB = 1024 * 1024


@dataclass(frozen=True)
class Limit:
    setting: str
    default: int
    unit: str

    @property
    def value(self) -> int:
        text = os.environ.get(self.setting, "").strip()
        if not text:
            return self.default
        if not text.isdecimal() or not int(text):
            raise InputError(_("must be a whole number above 0, not “%s”") % text, self.setting)
        return int(text)

    def error(self, where: str = "") -> LimitError:
        message = _("over the limit of %(value)s %(unit)s (setting %(setting)s)")
        facts = {"value": grouped(f"{self.value:,}"), "unit": _(self.unit), "setting": self.setting}
        return LimitError(message % facts, where)

    def check(self, amount: float, where: str = "") -> None:
        if amount > self.value:
            raise self.error(where)


FILE_MB = Limit("RISKREG_MAX_FILE_MB", 50, gettext_noop("MB a file"))
UNPACKED_MB = Limit("RISKREG_MAX_UNPACKED_MB", 500, gettext_noop("MB unpacked"))
ROWS = Limit("RISKREG_MAX_ROWS", 200_000, gettext_noop("rows"))
COLUMNS = Limit("RISKREG_MAX_COLUMNS", 500, gettext_noop("columns"))
READER_MB = Limit("RISKREG_MAX_READER_MB", 2_000, gettext_noop("MB of memory to read a file"))
READER_SECONDS = Limit("RISKREG_MAX_READER_SECONDS", 120, gettext_noop("seconds to read a file"))
GATES = Limit("RISKREG_MAX_GATES", 100_000, gettext_noop("gates"))
GATE_DEPTH = Limit("RISKREG_MAX_GATE_DEPTH", 10_000, gettext_noop("gates in a chain"))
NODES = Limit("RISKREG_MAX_NODES", 30_000_000, gettext_noop("decision-diagram nodes"))
SECONDS = Limit("RISKREG_MAX_SECONDS", 45, gettext_noop("seconds an analysis"))
JOB_SILENCE = Limit("RISKREG_JOB_SILENCE_SECONDS", 60, gettext_noop("seconds without a worker"))


def for_import(start: bytes) -> Limit:
    """The limit on a file that starts so. An archive holds a whole project, and may be larger."""
    return UNPACKED_MB if start[:4] == b"PK\3\4" and start[30:42] == b"records.json" else FILE_MB


def in_force() -> dict[str, int]:
    """Every limit's value. Raises InputError for one that is set to nonsense."""
    return {item.setting: item.value for item in globals().values() if isinstance(item, Limit)}
