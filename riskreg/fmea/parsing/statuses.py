"""The status of an action, from the words that people use for it."""

import functools
import re

from riskreg.documents.tables.labels import fold

# In the order tried, since "not implemented" holds "implemented". The text is folded first.
STATUSES = {
    "cancelled": "not implemented|reject|cancel|discard|dropped|respins|anul|verworfen|abgelehnt|"
    "annul|abandon|rechaz|odrzuc|不执行|取消|취소|미실행",
    "open": "open|new|not |to do|todo|plan|pending|decision|propos|overdue|deschis|offen|ouvert|"
    "a faire|abiert|pendien|abert|penden|otwart|未|待|开放|미결|미완|대기|계획",
    "in_progress": "in progress|implementation|progress|ongoing|started|underway|wip|in lucru|"
    "in curs|in arbeit|in bearbeitung|in umsetzung|en cours|en curso|en proce|em andamento|"
    "w trakcie|w toku|进行|진행",
    "done": "done|complete|closed|implemented|finished|verified|ok$|100 %|finaliz|inchis|"
    "realiza[td]|realise|erledigt|abgeschlossen|umgesetzt|termin(e|a[td])|fait|clos|solde|cerrad|"
    "conclu|fechad|zakoncz|zamkn|已?完成|已?关闭|완료",
}
_UNFINISHED = re.compile(
    rf"\b({STATUSES['open']}|{STATUSES['in_progress']}|partial|partly|teilweise|\d\d? %)"
)


@functools.lru_cache(maxsize=256)
def status_of(text: str) -> str | None:
    """None if the words are unknown, or begin as done and go on otherwise, as `Done 50%` does."""
    folded = fold(text)
    status = next((key for key, words in STATUSES.items() if re.match(words, folded)), None)
    return None if status == "done" and _UNFINISHED.search(folded) else status
