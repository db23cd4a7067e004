"""What guards every request: the content policy, the trusted proxy and log-in throttling."""

import ipaddress
from collections.abc import Callable
from typing import Any

from axes.backends import AxesStandaloneBackend
from axes.helpers import get_client_ip_address
from axes.models import AccessAttempt
from django.conf import settings
from django.contrib.auth.middleware import RemoteUserMiddleware
from django.core.exceptions import MiddlewareNotUsed
from django.db.models.signals import post_save
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse

Handler = Callable[[HttpRequest], HttpResponse]

POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'none'"
)
VOUCHED_USER = "riskreg.proxy_user"  # no header can produce this key


def content_security_policy(get_response: Handler) -> Handler:
    def respond(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", POLICY)
        return response

    return respond


class ProxyMiddleware:
    """Believes what a request says of its scheme, address and user only from a trusted proxy."""

    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response
        self.proxies = [
            ipaddress.ip_network(entry, strict=False) for entry in settings.TRUSTED_PROXIES
        ]
        self.user_key = "HTTP_" + settings.PROXY_USER_HEADER.upper().replace("-", "_")

    def __call__(self, request: HttpRequest) -> HttpResponse:
        meta = request.META
        peer = _address(meta.get("REMOTE_ADDR", ""))
        if peer and any(peer in network for network in self.proxies):
            # The proxy adds the last address; a client can write any that come before it.
            client = _address(meta.get("HTTP_X_FORWARDED_FOR", "").rpartition(",")[2])
            meta["REMOTE_ADDR"] = str(client or peer)
            if settings.PROXY_USER_HEADER and meta.get(self.user_key):
                # WSGI hands a header over as Latin-1; a proxy sends a name as UTF-8.
                meta[VOUCHED_USER] = meta[self.user_key].encode("latin-1").decode(errors="replace")
        else:
            meta.pop("HTTP_X_FORWARDED_PROTO", None)
        return self.get_response(request)


def _address(text: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(text.strip())
    except ValueError:
        return None


class ProxyUserMiddleware(RemoteUserMiddleware):
    header = VOUCHED_USER

    def __init__(self, get_response: Handler) -> None:
        if not settings.PROXY_USER_HEADER:
            raise MiddlewareNotUsed
        super().__init__(get_response)


class ThrottleBackend(AxesStandaloneBackend):
    def authenticate(self, request: Any, *args: Any, **kwargs: Any) -> None:
        # A script on the server has no request, and nothing to throttle.
        if request is not None:
            super().authenticate(request, *args, **kwargs)


def forget_failures(username: str, request: HttpRequest | None = None) -> None:
    """Restart the count of wrong passwords: from the request's address, or from all."""
    attempts = AccessAttempt.objects.filter(username=username)
    if request is not None:
        attempts = attempts.filter(ip_address=get_client_ip_address(request))
    if attempts.exists():  # a DELETE would queue each API request behind SQLite's one writer
        attempts.delete()


@receiver(post_save, sender=settings.AUTH_USER_MODEL)
def unlock_on_new_password(instance: Any, **kwargs: Any) -> None:
    if instance._password is not None:  # Django holds it from `set_password` until after saving
        forget_failures(instance.get_username())
