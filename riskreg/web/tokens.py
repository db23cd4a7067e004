"""How a program proves who it is to the API."""

import hashlib
import secrets
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework import authentication
from rest_framework.exceptions import AuthenticationFailed

from riskreg.web.models import ApiToken
from riskreg.web.security import forget_failures


def _digest(secret: str) -> str:
    # 256 random bits cannot be guessed, so a slow, salted hash would add nothing.
    return hashlib.sha256(secret.encode()).hexdigest()


def issue_token(user: Any, name: str) -> str:
    secret = f"rr_{secrets.token_urlsafe(32)}"
    ApiToken.objects.create(user=user, name=name, digest=_digest(secret))
    return secret


class TokenAuthentication(authentication.TokenAuthentication):
    keyword = "Bearer"

    def authenticate_credentials(self, key: str) -> tuple[Any, ApiToken]:
        valid = ApiToken.objects.filter(digest=_digest(key), revoked_at=None, user__is_active=True)
        token = valid.select_related("user").first()
        if token is None:
            raise AuthenticationFailed(_("This token is unknown or has been revoked."))
        if token.last_used_on != (today := timezone.localdate()):
            valid.update(last_used_on=today)
        return token.user, token


class PasswordAuthentication(authentication.BasicAuthentication):
    def authenticate_credentials(self, userid: str, password: str, request: Any = None) -> Any:
        if "\0" in userid + password:
            raise AuthenticationFailed
        # The throttle marks the request that the middleware sees, not DRF's wrapper of it.
        known = super().authenticate_credentials(userid, password, request._request)
        forget_failures(userid, request._request)
        return known
