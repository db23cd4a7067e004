"""The errors that a user can cause and fix. Anything else is a fault of ours."""

from riskreg.i18n import translated


class InputError(Exception):
    """Bad input. `where` names the file and the place in it, `message` the cause."""

    def __init__(self, message: str, where: str = "") -> None:
        super().__init__(message, where)
        self.message = message
        self.where = where

    def __str__(self) -> str:
        cause = str(translated(self.message))
        return f"{self.where}: {cause}" if self.where else cause


class LimitError(InputError):
    """Input past one of the settings in `riskreg.limits`."""


class Cancelled(Exception):
    """Raised by a progress callback to stop the work that called it."""
