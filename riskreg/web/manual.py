"""Help: the Markdown pages of docs/, shown by the site itself. The README's table lists them."""

import itertools
import re
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _
from markdown_it import MarkdownIt
from markdown_it.token import Token

PACKAGE = Path(__file__).resolve().parent.parent
ROOT = PACKAGE / "help" if (PACKAGE / "help").is_dir() else PACKAGE.parent  # a wheel, or a checkout
README = ROOT / "README.md"
MARKDOWN = MarkdownIt("js-default")  # CommonMark with tables; raw HTML is shown as text


@dataclass(frozen=True)
class Page:
    title: str
    sections: list[tuple[str, str]]  # anchor and title of each second-level heading
    html: SafeString


def files() -> dict[str, Path]:
    return {"readme": README} | {path.stem: path for path in ROOT.glob("docs/*.md")}


def pictures() -> dict[str, Path]:
    return {path.stem: path for path in ROOT.glob("docs/pictures/*.png")}


def contents() -> list[dict[str, str]]:
    """The name, title and subject of each page, from the table under the README's "Manual"."""
    section = README.read_text("utf-8").partition("\n## Manual\n")[2].partition("\n## ")[0]
    found = []
    for links, about in re.findall(r"^\|(.*?)\|(.*)\|$", section, re.MULTILINE):
        for title, name in re.findall(r"\[(.+?)\]\(docs/([\w-]+)\.md\)", links):
            found.append({"name": name, "title": title, "about": about.strip().replace("`", "")})
    return found


def read(path: Path) -> Page:
    tokens = MARKDOWN.parse(path.read_text("utf-8"))
    headings: dict[str, tuple[str, str]] = {}
    for token, following in itertools.pairwise(tokens):
        if token.type == "heading_open":
            title = "".join(child.content for child in following.children or ())
            token.attrs["id"] = anchor = _anchor(title, headings)
            headings[anchor] = token.tag, title
        elif alignment := token.attrs.pop("style", ""):  # the content policy forbids inline styles
            token.attrs["class"] = str(alignment).removeprefix("text-align:")
        for child in token.children or ():
            _point_at_site(child, path)
    html = MARKDOWN.renderer.render(tokens, MARKDOWN.options, {})
    sections = [(anchor, title) for anchor, (tag, title) in headings.items() if tag == "h2"]
    return Page(next((title for _tag, title in headings.values()), ""), sections, mark_safe(html))


def _anchor(title: str, taken: dict[str, tuple[str, str]]) -> str:
    """As GitHub makes it, so that one link works there and here."""
    slug = re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-")
    numbered = (f"{slug}-{number}" if number else slug for number in itertools.count())
    return next(anchor for anchor in numbered if anchor not in taken)


def _point_at_site(token: Token, source: Path) -> None:
    """Turns a link to a file into its address here. A file outside the manual loses its link."""
    attribute = "src" if token.type == "image" else "href"
    link = urlsplit(str(token.attrs.get(attribute, "")))
    if link.scheme or not link.path:
        return
    target = (source.parent / link.path).resolve()
    del token.attrs[attribute]
    for route, known in (("help", files()), ("help-picture", pictures())):
        if known.get(name := target.stem.lower()) == target:
            anchor = f"#{link.fragment}" if link.fragment else ""
            token.attrs[attribute] = reverse(route, args=[name]) + anchor


def contents_page(request: HttpRequest) -> HttpResponse:
    return render(request, "web/help.html", {"title": _("Help"), "contents": contents()})


def page(request: HttpRequest, name: str) -> HttpResponse:
    if name not in files():
        raise Http404
    shown = read(files()[name])
    context = {"title": shown.title, "page": shown, "name": name, "contents": contents()}
    return render(request, "web/help.html", context)


def picture(request: HttpRequest, name: str) -> FileResponse:
    if name not in pictures():
        raise Http404
    return FileResponse(pictures()[name].open("rb"), content_type="image/png")
