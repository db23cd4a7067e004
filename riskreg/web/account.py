"""A user's own page: their password and their API tokens."""

from django import forms
from django.contrib.auth import get_user_model
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from riskreg.web.models import ApiToken
from riskreg.web.tokens import issue_token
from riskreg.web.views import posted

NAME_TAKEN = _(
    "You already have a token with this name, so none was made. "
    "If you did not copy it, revoke it and make it again."
)


class TokenForm(forms.Form):
    name = forms.CharField(label=_("What the token is for"), max_length=100)


@never_cache
def account(request: HttpRequest) -> HttpResponse:
    form, secret = TokenForm(posted(request)), ""
    tokens = ApiToken.objects.filter(user=request.user.pk)
    if form.is_valid():
        # The secret is stored nowhere, so no redirect can show it, and a reload posts again.
        with transaction.atomic():
            get_user_model().objects.select_for_update().get(username=request.user.get_username())
            if tokens.filter(name=form.cleaned_data["name"], revoked_at=None).exists():
                form.add_error("name", NAME_TAKEN)
            else:
                form, secret = TokenForm(), issue_token(request.user, form.cleaned_data["name"])
    context = {"title": _("Your account"), "form": form, "secret": secret, "tokens": tokens}
    return render(request, "web/account.html", context)


@require_POST
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    token = get_object_or_404(ApiToken, user=request.user, pk=pk)
    token.revoked_at = token.revoked_at or timezone.now()
    token.save()
    return redirect("account")
