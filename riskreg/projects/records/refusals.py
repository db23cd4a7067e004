"""The errors by which a write or an input is refused, and how to say them in a line."""

from django.core.exceptions import NON_FIELD_ERRORS, PermissionDenied, ValidationError

from riskreg.errors import InputError

REFUSALS = (InputError, ValidationError, PermissionDenied)


def describe(error: Exception) -> str:
    if not isinstance(error, ValidationError):
        return str(error)
    if not hasattr(error, "error_dict"):
        return " ".join(error.messages)
    return " ".join(
        " ".join(messages) if name == NON_FIELD_ERRORS else f"{name}: {' '.join(messages)}"
        for name, messages in error.message_dict.items()
    )
