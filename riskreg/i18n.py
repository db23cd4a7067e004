"""Translation for code that must run without Django. The site plugs its catalogue in."""

import re
from collections.abc import Callable
from typing import Any, Self

_translate: Callable[[str], str] = str
_GROUPED = re.compile(r"-?\d{1,3}(,\d{3})+(\.\d+)?")


def use_translator(translate: Callable[[str], str]) -> None:
    global _translate
    _translate = translate


def _(text: str) -> str:
    return _translate(text)


def gettext_noop(text: str) -> str:
    """Mark text for the catalogue now, to be translated where it is shown."""
    return text


def grouped(number: str) -> str:
    """A number written as 12,345.6, with the reader's mark between thousands.

    The decimal point stays in every language. A comma would be read as one in Romanian.
    """
    return number.replace(",", _("1,000")[1:-3]) if "," in number else number


class Message(str):
    """English text inside a stored result, which is shown later in each reader's language.

    `Message("%(name)s has no data", name="Fan")` equals the English sentence.
    """

    template: str
    values: dict[str, Any]
    key: str = ""

    def __new__(cls, template: str, /, **values: str | int | float) -> Self:
        message = super().__new__(cls, template % values if values else template)
        message.template = template
        message.values = values
        return message

    def keyed(self, key: str) -> "Message":
        """The label of a top result, with a name for it that outlasts any rewording."""
        label = Message(self.template, **self.values)
        label.key = key
        return label

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, Any]]:
        return (self.template,), self.values


def translated(text: str) -> str:
    """A `Message` in the active language. Any other text is a user's and stays as it is."""
    if not isinstance(text, Message):
        return text
    values = {key: _shown(value) for key, value in text.values.items()}
    return _(text.template) % values if values else _(text.template)


def _shown(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    return grouped(value) if _GROUPED.fullmatch(value) else translated(value)
