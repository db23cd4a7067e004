"""The column titles of an exported worksheet, in the active language."""

from riskreg.fmea.columns import COLUMNS, CRITICALITY
from riskreg.i18n import _

# The columns that an import reads. The others are computed, or are links made on the site.
READ_BACK = frozenset(("place", *(key for key, column in COLUMNS.items() if column.typed_in)))


def criticality_titles() -> dict[str, str]:
    return {key: column.title() for key, column in COLUMNS.items() if column.group == CRITICALITY}


def column_keys() -> dict[str, str]:
    """By title. A column that is not read back has none, and an action's is that of its field."""
    keys = {key: c.field if c.record == "action" else key for key, c in COLUMNS.items()}
    return {_("No."): ""} | {
        title: keys[key] if key in READ_BACK else ""
        for key, column in COLUMNS.items()
        for title in column.titles()
    }
