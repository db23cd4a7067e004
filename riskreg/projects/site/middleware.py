"""Ties each request's writes to its user, and turns a refused input into a page that says why."""

from collections.abc import Callable

from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from riskreg.errors import InputError
from riskreg.projects.records.changes import acting_as
from riskreg.projects.records.guard import Conflict
from riskreg.projects.records.refusals import describe


class ActorMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        source = "admin" if request.path_info.startswith("/admin/") else "page"
        with acting_as(request.user, source):
            return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, InputError | ValidationError):
            return None
        status = 409 if isinstance(error, Conflict) else 400
        return render(request, "web/refused.html", {"reason": describe(error)}, status=status)
