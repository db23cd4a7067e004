"""One address for each kind of page of the example project, found as a user finds them."""

import re

OTHERS = [
    "/",
    "/account/",
    "/help/",
    "/help/tutorial/",
    "/help/validation/",
    "/p/demo/search/?q=pump",
    "/p/demo/maintenance/wear/",
    "/p/demo/review/draft-tree/",
    "/p/demo/review/draft-rows/",
    "/p/demo/baselines/settings/",
    "/p/demo/copy/",
]


def addresses(page, selector):
    return page.locator(selector).evaluate_all("links => links.map(a => a.getAttribute('href'))")


def visits(page):
    """Opens each page in turn, and yields its address. The admin, grid and editors are left out."""
    waiting, seen = ["/p/demo/", *OTHERS], set()
    followed = ".frame-menu a:not([target]), main a[href*='/results/'], main a[href*='/fmea/']"
    for url in waiting:
        kind = re.sub(r"\d+", "", url)
        if kind in seen or re.search(r"^/admin/|/grid/|/editor/|\.\w+$", url):
            continue
        seen.add(kind)
        assert page.goto(url).ok, url
        page.wait_for_function("() => !document.querySelector('[hx-trigger=load]')")
        waiting += [re.split("[?#]", link)[0] for link in addresses(page, followed)]
        yield url
