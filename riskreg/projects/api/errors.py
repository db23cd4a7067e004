"""Turns every refusal into the API's one error shape."""

from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.utils.translation import gettext_lazy as _
from rest_framework import exceptions
from rest_framework.response import Response
from rest_framework.views import exception_handler

from riskreg.errors import InputError
from riskreg.projects.records.guard import Conflict
from riskreg.web.errors import error_body


class VersionRequired(exceptions.APIException):
    status_code = 428
    default_code = "version_required"
    default_detail = _("Send the version that you read, as “version” or in an If-Match header.")


class Conflicting(exceptions.APIException):
    status_code = 409
    default_code = "conflict"


def _as_api_error(error: Exception) -> Exception:
    if isinstance(error, Conflict):
        return Conflicting(str(error))
    if isinstance(error, InputError):
        return exceptions.ValidationError(str(error))
    if isinstance(error, ValidationError):
        if getattr(error, "code", None) == "in_use":
            return Conflicting(error.messages[0], "in_use")
        by_field = hasattr(error, "error_dict")
        return exceptions.ValidationError(error.message_dict if by_field else error.messages)
    return error


def _lines(detail: Any) -> list[str]:
    if isinstance(detail, dict):
        return [f"{key}: {line}" for key, value in detail.items() for line in _lines(value)]
    if isinstance(detail, list):
        return [line for item in detail for line in _lines(item)]
    return [str(detail)]


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    error = _as_api_error(error)
    response = exception_handler(error, context)
    if response is None:
        return None
    data, fields = response.data, {}
    if not isinstance(error, exceptions.ValidationError):
        code, lines = data["detail"].code, [data["detail"]]
    elif isinstance(data, dict):
        general = [data.pop(key, []) for key in (NON_FIELD_ERRORS, "non_field_errors")]
        fields = {name: _lines(detail) for name, detail in data.items()}
        code, lines = "invalid", _lines(general) + _lines(fields)
    else:
        code, lines = "invalid", _lines(data)
    response.data = error_body(code, " ".join(lines), fields)
    return response
