"""Keep the catalogues in riskreg/locale in step with the source. See docs/languages.md.

python tools/translations.py          update, compile, and list what is still to translate
python tools/translations.py FILE     first take the translations in FILE (- is standard input)
"""

import argparse
import ast
import hashlib
import io
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from babel.messages import Catalog, Message
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po
from django.utils.translation.template import templatize

PACKAGE = Path(__file__).resolve().parents[1] / "riskreg"
FORMS = " || "  # between the plural forms of one message

# What each leading argument of a marking function is.
ARGUMENTS = {
    **dict.fromkeys(("_", "gettext", "gettext_lazy", "gettext_noop", "Message"), ("text",)),
    **dict.fromkeys(("ngettext", "ngettext_lazy"), ("text", "plural")),
    **dict.fromkeys(("pgettext", "pgettext_lazy"), ("context", "text")),
    **dict.fromkeys(("npgettext", "npgettext_lazy"), ("context", "text", "plural")),
}
PLACEHOLDER = re.compile(r"%(?:\(\w+\)[-+#0-9.]*[a-zA-Z]|[sd%])|\{\w*\}|</?\w[^<>]*>")


class Marked(NamedTuple):
    text: str
    plural: str | None = None
    context: str | None = None

    @property
    def tag(self) -> str:
        """A short name that does not change when other messages come and go."""
        return hashlib.sha256(repr(tuple(self)).encode()).hexdigest()[:7]


def in_python(source: str) -> Iterator[Marked]:
    for node in ast.walk(ast.parse(source)):
        if not isinstance(node, ast.Call):
            continue
        roles = ARGUMENTS.get(getattr(node.func, "id", None) or getattr(node.func, "attr", ""), ())
        texts = [a.value for a in node.args[: len(roles)] if isinstance(a, ast.Constant)]
        if (
            roles
            and len(texts) == len(roles)
            and all(text and isinstance(text, str) for text in texts)
        ):
            yield Marked(**dict(zip(roles, map(str, texts), strict=True)))


def in_template(source: str) -> Iterator[Marked]:
    """Django rewrites a template as calls amid filler, which is not quite Python."""
    for call in re.finditer(
        r"\b\w*(?:gettext|_)\((?:u?(['\"])(?:\\.|(?!\1).)*\1(?:, )?)+", templatize(source)
    ):
        yield from in_python(call.group() + ")")


def marked() -> dict[Marked, Path]:
    """Every message in the source, and the first file that has it."""
    found: dict[Marked, Path] = {}
    for path in sorted(PACKAGE.rglob("*"), key=Path.as_posix):
        read = {".py": in_python, ".html": in_template}.get(path.suffix)
        if read:
            for message in read(path.read_text(encoding="utf-8")):
                found.setdefault(message, path.relative_to(PACKAGE))
    return found


def catalogues() -> list[Path]:
    return sorted(PACKAGE.glob("locale/*/LC_MESSAGES/django.po"))


def load(path: Path) -> Catalog:
    return read_po(io.BytesIO(path.read_bytes()), abort_invalid=True)


def _forms(value: str | tuple[str, ...] | list[str] | None) -> tuple[str, ...]:
    return (value,) if isinstance(value, str) else tuple(value or ())


def translations(catalogue: Catalog) -> dict[Marked, tuple[str, ...]]:
    return {
        Marked(*_forms(entry.id))._replace(context=entry.context): _forms(entry.string)
        for entry in catalogue
        if entry.id and not entry.fuzzy and all(_forms(entry.string))
    }


def fault(message: Marked, forms: tuple[str, ...], plurals: int) -> str:
    """Why these forms cannot stand for the message, or "" when they can."""
    wanted = plurals if message.plural else 1
    if len(forms) != wanted:
        return f"needs {wanted} form(s), separated by '{FORMS}'"
    sources = [message.text] + [message.plural or ""] * (wanted - 1)
    for source, form in zip(sources, forms, strict=True):
        if set(PLACEHOLDER.findall(source)) != set(PLACEHOLDER.findall(form)):
            return f"needs exactly the placeholders {PLACEHOLDER.findall(source)}"
        if "%(" in source and "%" in PLACEHOLDER.sub("", form):
            return "needs %% for a per cent sign"
    return ""


def compiled(catalogue: Catalog) -> bytes:
    buffer = io.BytesIO()
    write_mo(buffer, catalogue)
    return buffer.getvalue()


def read_answers(text: str) -> dict[str, tuple[str, ...]]:
    """Lines of `TAG translation`, written as the list of missing messages is."""
    lines = (line.partition(" ") for line in text.splitlines() if line and line[0] != "#")
    return {tag: tuple(rest.replace("\\n", "\n").split(FORMS)) for tag, _, rest in lines}


def update(path: Path, answers: dict[str, tuple[str, ...]]) -> dict[Marked, Path]:
    """Rewrite a catalogue and its compiled form. Returns the messages left untranslated."""
    catalogue, source = load(path), marked()
    known = translations(catalogue)
    for entry in [entry for entry in catalogue if entry.id]:
        catalogue.delete(entry.id, entry.context)
    missing = {}
    for message in sorted(source, key=lambda m: (m.text, m.context or "")):
        forms = answers.get(message.tag) or known.get(message, ())
        if forms and (reason := fault(message, forms, catalogue.num_plurals)):
            print(f"# {message.tag} {reason}")
        elif forms:
            entry = Message(message.text, forms[0], context=message.context)
            if message.plural:
                entry = Message((message.text, message.plural), forms, context=message.context)
            entry.flags.clear()  # Babel takes "90% of" for a format; `fault` does the checking
            catalogue[entry.id] = entry
            continue
        missing[message] = source[message]
    with path.open("wb") as file:
        write_po(file, catalogue, width=0, no_location=True, ignore_obsolete=True)
    path.with_suffix(".mo").write_bytes(compiled(load(path)))
    return {message: source[message] for message in source if message in missing}


def print_missing(missing: dict[Marked, Path]) -> None:
    last = None
    for message, path in missing.items():
        if path != last:
            print(f"# {path.as_posix()}")
        if message.context:
            print(f"# in the sense of: {message.context}")
        text = FORMS.join(filter(None, (message.text, message.plural)))
        print(message.tag, text.replace("\n", "\\n"))
        last = path


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("file", nargs="?", help="lines of TAG and translation")
    parser.add_argument("--language", default="ro")
    args = parser.parse_args()
    path = PACKAGE / "locale" / args.language / "LC_MESSAGES" / "django.po"
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("wb") as file:
            write_po(file, Catalog(args.language, project="riskreg", fuzzy=False))
    data = b""
    if args.file:
        data = sys.stdin.buffer.read() if args.file == "-" else Path(args.file).read_bytes()
    missing = update(path, read_answers(data.decode("utf-8-sig")))
    sys.stdout.reconfigure(encoding="utf-8")  # type: ignore[union-attr]
    print_missing(missing)
    return 1 if missing else 0


if __name__ == "__main__":
    sys.exit(main())
