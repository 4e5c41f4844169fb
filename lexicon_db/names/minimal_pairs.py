"""Names that differ from a listed one by a sound or a syllable, and mean another."""

from functools import lru_cache

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from lexicon_db.names.amounts import cardinal, ordinal
from lexicon_db.names.nicknames import (
    first_names,
    formal_names,
    is_a_first_name,
    nicknames,
)
from lexicon_db.sounds.dictionary import dictionary

_MOST_EDITS = 2
_MOST_FIRST_NAMES = 12
_SURNAME_ENDINGS = "son", "ton", "man", "ski", "field"
# Each makes another medicine of one: esomeprazole, desloratadine, levofloxacin.
_DRUG_PREFIXES = "es", "des", "dex", "levo", "methyl", "hydro"
_COMPASS = "north", "south", "east", "west"
_TEENS_AND_TENS = [
    (say(10 + digit), say(10 * digit))
    for digit in range(3, 10)
    for say in (cardinal, ordinal)
]
_EASILY_CONFUSED = (
    ("north", "south"), ("east", "west"), ("northbound", "southbound"),
    ("eastbound", "westbound"), ("inbound", "outbound"), ("m", "n"), ("f", "s", "x"),
    ("b", "c", "d", "e", "g", "p", "t", "v", "z"), ("a", "h", "j", "k"), ("i", "y"),
)  # fmt: skip


def minimal_pairs(spoken: str, style: str) -> list[str]:
    """The spoken form with one word changed, in each way that a caller might."""
    words = spoken.split()
    return [
        " ".join([*words[:at], other, *words[at + 1 :]])
        for at in range(len(words))
        for other in _other_words(words, at, style)
    ]


def _other_words(words: list[str], at: int, style: str) -> list[str]:
    word = words[at]
    for pair in _TEENS_AND_TENS:
        if word in pair:
            return [other for other in pair if other != word]
    if style == "street":
        if group := next((each for each in _EASILY_CONFUSED if word in each), None):
            return [other for other in group if other != word]
        return [] if at else [f"{point} {word}" for point in _COMPASS]
    if style != "person":
        return [] if at else [f"{prefix} {word}" for prefix in _DRUG_PREFIXES]
    others = list(_like_first_names(word)) if at == 0 else []
    if at == len(words) - 1:
        others += [f"{word} {ending}" for ending in _SURNAME_ENDINGS]
    return others


@lru_cache(maxsize=1024)
def _like_first_names(name: str) -> tuple[str, ...]:
    """Erica for Eric, but not Erik, which sounds the same, nor a nickname."""
    if not is_a_first_name(name):
        return ()
    sounds = set(dictionary().get(name, ()))
    same_person = {name, *nicknames(name), *formal_names(name)}
    near = process.extract(
        name,
        first_names(),
        scorer=Levenshtein.distance,
        score_cutoff=_MOST_EDITS,
        limit=None,
    )
    alike = [other for other, _, _ in near if other[0] == name[0] or other[1:] == name]
    others = [
        other
        for other in dict.fromkeys([f"{name.removesuffix('e')}a", *alike])
        if other not in same_person
        and other in dictionary()
        and sounds.isdisjoint(dictionary()[other])
    ]
    return tuple(others[:_MOST_FIRST_NAMES])
