"""The errors that a user can cause and mend. Anything else is a fault of ours."""


class InputError(Exception):
    """Bad input. `where` names the file and the place in it, `message` the cause."""

    def __init__(self, message: str, where: str = "") -> None:
        super().__init__(message, where)
        self.message = message
        self.where = where

    def __str__(self) -> str:
        return f"{self.where}: {self.message}" if self.where else str(self.message)


class LimitError(InputError):
    """Input past one of the settings in `riskreg.limits`."""


class Cancelled(Exception):
    """Raised by a progress callback to stop the work that called it."""
