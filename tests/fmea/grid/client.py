import uuid


class Grid:
    """Does to the server what the page's scripts do."""

    def __init__(self, client, worksheet):
        self.client, self.url = client, f"{worksheet.get_absolute_url()}grid/"

    def rows(self):
        keys = self.client.get(f"{self.url}keys/").json()["keys"]
        return self.post("rows", watch=keys).json()["rows"]

    def table(self, *columns):
        return [tuple(row["cells"].get(column, "") for column in columns) for row in self.rows()]

    def post(self, path, **body):
        return self.client.post(f"{self.url}{path}/", body, content_type="application/json")

    def send(self, **body):
        reply = self.post("edit", **body)
        assert reply.status_code == 200, reply.content
        return reply.json()

    def at(self, index, **cells):
        row = self.rows()[index]
        return {"key": row["key"], "seen": row["cells"], "cells": cells}

    def type(self, index, shared=False, **cells):
        return self.send(rows=[self.at(index, **cells)], shared=shared)

    def new(self, **cells):
        return {"key": str(uuid.uuid4()), "cells": cells}

    def enter(self, **cells):
        """Types the cells, one request each, into the empty row at the end."""
        keys = [row["key"] for row in self.rows()]
        like, row, refused = keys[-1] if keys else None, self.new(), []
        for column, text in cells.items():
            answer = self.send(rows=[row | {"cells": {column: text}}], like=like, after=like)
            (now,) = answer["rows"]
            row = {
                "key": now["key"],
                "seen": now["cells"],
                "typed": [*row.get("typed", ()), column],
            }
            refused += answer["refused"]
        return refused

    def paste(self, columns, *lines, **more):
        rows = [self.new(**dict(zip(columns.split(), n.split("|"), strict=True))) for n in lines]
        return self.send(rows=rows, pasted=True, **more)
