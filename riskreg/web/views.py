"""Responses that every app needs: the font, a file to download, and the way back to a list."""

import mimetypes
import re
from urllib.parse import urlencode

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.utils.http import content_disposition_header, url_has_allowed_host_and_scheme
from django.views.decorators.cache import cache_control

# Windows takes these from its registry, where they may be missing.
CONTENT_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv; charset=utf-8",
}


@login_not_required
@cache_control(public=True, max_age=30 * 24 * 3600)
def font(request: HttpRequest, weight: str) -> HttpResponse:
    """FiraGO, the font that diagrams are measured in."""
    from riskreg.documents.fonts import font_bytes

    if weight not in ("regular", "bold"):
        raise Http404
    return HttpResponse(font_bytes(weight == "bold"), content_type="font/ttf")


def posted(request: HttpRequest) -> QueryDict | None:
    """The data to bind a form to. An empty POST binds it too, so that it shows what is missing."""
    return request.POST if request.method == "POST" else None


def way_back(request: HttpRequest) -> str:
    """The page of this site that the address names as `next`, or ""."""
    url = request.GET.get("next", "")
    return url if url.startswith("/") and url_has_allowed_host_and_scheme(url, None) else ""


def with_way_back(url: str, back: str) -> str:
    if not back:
        return url
    address, mark, fragment = url.partition("#")
    return f"{address}{'&' if '?' in address else '?'}{urlencode({'next': back})}{mark}{fragment}"


def download(data: bytes, name: str) -> HttpResponse:
    stem, _dot, extension = re.sub(r'[\x00-\x1f\x7f"/\\:*?<>|]+', " ", name).rpartition(".")
    name = f"{stem.strip()[:120] or 'riskreg'}.{extension}"
    kind = CONTENT_TYPES.get(extension) or mimetypes.guess_type(name)[0]
    response = HttpResponse(data, content_type=kind or "application/octet-stream")
    response["Content-Disposition"] = content_disposition_header(True, name) or "attachment"
    return response
