"""Every search ignores case and accents, on both databases."""

import random
import unicodedata

import pytest

from riskreg.projects.models import Component
from riskreg.web.search import fold

FOUND = [
    ("Șurub M8", ["șurub", "surub", "ŞURUB", "s\u0326urub", "rub m8"]),
    ("S\u0326urub", ["Șurub", "surub"]),
    ("surub", ["Șurub"]),
    ("Подшипник", ["подшипник", "ПОДШИП"]),
    ("Άξονας", ["αξονας", "ΆΞΟΝΑΣ"]),
    ("Łożysko", ["lozysko"]),
    ("Schweißnaht", ["SCHWEISSNAHT", "schweiß"]),
    ("Işık İzi", ["isik izi"]),
    ("轴承（Ａ） 베어링", ["轴承(a)", "베어"]),
    ("é [a-z]^ 5% x_y \\d.*", ["[a-z]^", "5%", "x_y", "\\d.*"]),
]
NOT_FOUND = ["s_rub", "s%b", "s.rub", "[s]", "подшипники", "버", "\\w", "şuruburi"]


def names(words):
    return set(Component.objects.filter(name__icontains=words).values_list("name", flat=True))


def test_spellings_of_a_word_find_each_other_and_nothing_else(project):
    for name, _searches in FOUND:
        Component.objects.create(project=project, name=name)
    for name, searches in FOUND:
        assert [words for words in searches if name not in names(words)] == []
    assert [words for words in NOT_FOUND if names(words)] == []


def test_the_database_agrees_with_comparing_plain_letters(project):
    def plain(text):
        letters = unicodedata.normalize("NFD", text)
        return "".join(c for c in letters if not unicodedata.combining(c)).casefold()

    chance, letters = random.Random(5), "sSșȘşaĂâțTжЖσΣς%_\\]^-."
    texts = {"".join(chance.choices(letters, k=6)) for _ in range(60)}
    for text in texts:
        Component.objects.create(project=project, name=text)
    for _ in range(200):
        words = "".join(chance.choices(letters, k=2))
        assert fold(words) == plain(words)
        assert names(words) == {text for text in texts if plain(words) in plain(text)}, words


@pytest.mark.parametrize("words", ["șurub", "surub", "ȘURUB"])
def test_every_search_of_the_site_finds_it(project, client_as, words):
    Component.objects.create(project=project, name="Șurub M8")
    for url in (
        "/p/plant/search/?q=",
        "/p/plant/history/?words=",
        "/api/v1/components/?search=",
        "/api/v1/history/?project=plant&words=",
        "/admin/projects/component/?q=",
    ):
        assert "Șurub M8" in client_as("viewer").get(url + words).text, url
        assert "Șurub M8" not in client_as("viewer").get(url + "piuliță").text, url
