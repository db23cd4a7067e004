"""Django writes numbers and dates as the rest of riskreg does: a decimal point, and ISO dates."""

DECIMAL_SEPARATOR = "."
THOUSAND_SEPARATOR = "\N{NO-BREAK SPACE}"
DATE_INPUT_FORMATS = ["%Y-%m-%d", "%d.%m.%Y"]
DATE_FORMAT = "Y-m-d"
DATETIME_FORMAT = "Y-m-d H:i"
