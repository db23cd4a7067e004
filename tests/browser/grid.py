"""Steps on the worksheet grid."""

import json

from playwright.sync_api import expect


class Grid:
    def __init__(self, page, url):
        self.page, self.url = page, url
        page.on("dialog", lambda dialog: dialog.accept())
        self.problems = page.locator("[data-part=problems]")
        self.open()

    def open(self, query=""):
        self.page.goto(self.url + query)
        self.page.wait_for_selector("#grid[aria-busy=false]")
        columns = json.loads(self.page.get_attribute("#grid", "data-columns"))
        self.columns = [column["key"] for column in columns]

    def cell(self, number, column):
        place = self.columns.index(column) + 1
        return self.page.locator(f"tr[data-index='{number - 1}'] td:nth-of-type({place})")

    def keys(self, *keys):
        """A key's name in angle brackets is pressed; anything else is typed."""
        for key in keys:
            if key.startswith("<"):
                self.page.keyboard.press(key[1:-1])
            else:
                for index, text in enumerate(key.split("\t")):
                    if index:
                        self.page.keyboard.press("Tab")
                    self.page.keyboard.type(text)

    def enter(self, number, column, *keys):
        self.cell(number, column).click()
        self.keys(*keys)

    def saved(self):
        self.page.wait_for_selector("#grid[data-state=saved]")

    def paste(self, text):
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.keys("<Control+v>")

    def stored(self, *columns):
        """What the server holds, whatever the page shows."""
        self.saved()
        rows = self.page.request.get(f"{self.url}keys/").json()["rows"]
        return [tuple(row["cells"].get(column, "") for column in columns) for row in rows]

    def count(self, rows):
        expect(self.page.locator("[data-part=count]")).to_have_text(f"of {rows:,}")
