"""Help serves the manual, and every link in it leads somewhere."""

import functools
from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit

import pytest

from riskreg.projects.registry import modules, tabs
from riskreg.web import manual


class Parsed(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.ids, self.links, self.styles = [], [], []
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        self.ids += [attrs["id"]] if "id" in attrs else []
        self.styles += [attrs["style"]] if "style" in attrs else []
        if tag == "img" or (tag == "a" and "href" in attrs):
            self.links.append(attrs.get("href") or attrs["src"])


def test_every_link_anchor_and_picture_of_every_page_is_served(admin_client):
    @functools.cache
    def fetch(url):
        response = admin_client.get(url)
        if response.status_code == 200:
            return Parsed("" if response.streaming and response.getvalue() else response.text)
        return None

    broken, followed = [], 0
    for url in ["/help/", *(f"/help/{name}/" for name in manual.files())]:
        page = fetch(url)
        assert not page.styles and len(page.ids) == len(set(page.ids)), url
        for link in map(urlsplit, page.links):
            if not link.scheme and (link.path or url).startswith("/help/"):
                target, followed = fetch(link.path or url), followed + 1
                if not target or (link.fragment and unquote(link.fragment) not in target.ids):
                    broken.append((url, link.geturl()))
    assert broken == [] and followed > 100


def test_every_link_names_a_file_and_no_picture_needs_the_internet():
    for path in manual.files().values():
        tokens = manual.MARKDOWN.parse(path.read_text("utf-8"))
        for child in (child for token in tokens for child in token.children or ()):
            link = urlsplit(child.attrs.get("href") or child.attrs.get("src") or "")
            if child.type == "image" or not link.scheme:
                assert not link.netloc and (path.parent / link.path).exists(), (path.name, link)


def test_the_contents_list_every_page():
    assert {entry["name"] for entry in manual.contents()} == manual.files().keys() - {"readme"}


def test_every_tab_has_a_page_and_each_page_that_help_opens_exists(admin_client):
    pages = {route: page for module in modules() for route, page in module.manual.items()}
    assert {tab.url_name for tab in tabs()} <= pages.keys()
    assert set(pages.values()) <= manual.files().keys()


def test_anchors_are_githubs_and_html_stays_text(tmp_path):
    path = tmp_path / "page.md"
    path.write_text(
        "# A `b`\n## S, O & D\n## β-factor\n## β-factor\n<b>x</b> [code](a.py)\n\n|n|\n|-:|\n|1|",
        "utf-8",
    )
    page = manual.read(path)
    assert page.title == "A b"
    assert [anchor for anchor, _title in page.sections] == ["s-o--d", "β-factor", "β-factor-1"]
    assert "&lt;b&gt;x&lt;/b&gt; <a>code</a>" in page.html and '<td class="right">' in page.html


@pytest.mark.parametrize("url", ["/help/absent/", "/help/pictures/absent.png", "/help/fmea.md"])
def test_an_unknown_page_is_not_found(admin_client, url):
    assert admin_client.get(url).status_code == 404
