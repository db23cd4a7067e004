"""Works a diagram editor through the test client, sending what its forms would."""

from html.parser import HTMLParser
from xml.etree.ElementTree import TreeBuilder

from django.urls import reverse


class _Parser(HTMLParser):
    def __init__(self):
        super().__init__()
        self.tree = TreeBuilder()
        self.handle_data, self.handle_endtag = self.tree.data, self.tree.end

    def handle_starttag(self, tag, attrs):
        self.tree.start(tag, dict(attrs))
        if tag == "input":
            self.tree.end(tag)


def parse(markup):
    parser = _Parser()
    parser.feed(f"<div>{markup}</div>")
    return parser.tree.close()


def words(markup):
    return " ".join("".join(parse(markup).itertext()).split())


def entries(markup):
    """What a browser would send."""
    found = {}
    for field in parse(markup).iterfind(".//*[@name]"):
        if field.tag == "select":
            value = next((o for o in field if "selected" in o.attrib), field[0]).get("value")
        elif field.tag == "textarea":
            value = field.text.removeprefix("\n")
        else:
            value = "on" if "checked" in field.attrib else field.get("value", "")
        found[field.get("name")] = value
    return found


class Session:
    def __init__(self, client, kind, record):
        self.client = client
        self.url = reverse(f"{kind}-editor", args=[record.project.key, record.pk])

    def picture(self, **view):
        return self.client.get(self.url, {"part": "picture", **view}).json()

    def results(self):
        return words(self.picture()["results"])

    def nodes(self, **view):
        """The id of each drawn node, with its title."""
        groups = parse(self.picture(**view)["picture"]).findall(".//*[@data-node]")
        return {
            "@".join(filter(None, (g.get("data-node"), g.get("data-parent")))): g.findtext("title")
            for g in groups
        }

    def node(self, title, nth=0):
        return [key for key, text in self.nodes().items() if text.startswith(title)][nth]

    def lights(self):
        lines = parse(self.picture()["results"]).findall(".//*[@data-lights]")
        return {line.findtext("span"): line.get("data-lights") for line in lines}

    def panel(self, node, act=""):
        return self.client.get(self.url, {"part": "panel", "node": node, "act": act}).json()[
            "panel"
        ]

    def form(self, node, act):
        panel = self.panel(node, act)
        return {"node": node, "act": act} if f'data-instant="{act}"' in panel else entries(panel)

    def send(self, form, **typed):
        return self.client.post(self.url, form | typed)

    def edit(self, node, act, **typed):
        """Returns the node that is selected afterwards."""
        form = self.form(node, act)
        assert form["act"] == act
        reply = self.send(form, **typed)
        assert reply.status_code == 200, words(reply.json().get("form") or reply.json()["error"])
        return reply.json()["select"] or node

    def refused(self, node, act, **typed):
        reply = self.send(self.form(node, act), **typed)
        assert reply.status_code == 422
        return words(reply.json().get("form") or reply.json()["error"])
