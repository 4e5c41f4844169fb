"""Letters as callers give them, and the names that they spell."""

import math
import re
from collections.abc import Sequence

from rapidfuzz.distance import Levenshtein

from lexicon_db import Entry, Match
from lexicon_db.names.spoken import spoken_form

KEYPAD = {
    "2": "abc",
    "3": "def",
    "4": "ghi",
    "5": "jkl",
    "6": "mno",
    "7": "pqrs",
    "8": "tuv",
    "9": "wxyz",
}
_TO_KEYS = str.maketrans(
    {letter: key for key, letters in KEYPAD.items() for letter in letters}
)
_CODE_WORDS = """
alpha alfa apple adam bravo boy baker charlie cat delta dog david echo edward elephant
foxtrot frank golf george hotel henry india ida igloo juliet john kilo king kite lima
lincoln larry mike mary november nancy oscar ocean orange papa paul peter quebec queen
romeo robert sierra sam tango tom uniform union umbrella victor whiskey william xray
yankee yellow zulu zebra bee be dee gee jay kay oh pee pea tee tea vee zee zed
"""
_LETTERS = {word: word[0] for word in _CODE_WORDS.split()} | {
    "see": "c", "sea": "c", "eff": "f", "aitch": "h", "eye": "i", "el": "l",
    "em": "m", "en": "n", "cue": "q", "are": "r", "ess": "s", "you": "u", "ex": "x",
    "why": "y",
}  # fmt: skip
_EXAMPLE = re.compile(r"\b[a-z]+ (?:as in|like in|like|as|for) ([a-z])[a-z]+")
_FILLER = re.compile(
    r"\b(?:(?:with|its|is|thats) an?(?= [a-z]$)|i (?:think|said)|"
    r"it|its|is|thats|starts?|begins?|with|the|first|letter|"
    r"spelled|spelt|um|uh|okay|no|space|capital|please)\b"
)
_SLIP = 2.5  # the cost of a wrong letter, in nats
_UNFINISHED = 1.0  # in wrong letters: the cost of stopping before the end of the name


def letters_in(text: str) -> str:
    """The letters of "z e l", "B as in boy" or "double l". Otherwise empty."""
    text = " ".join(re.findall("[a-z]+", re.sub("['\u2019]", "", text.lower())))
    text = text.replace("x ray", "xray").replace("double you", "w")
    words = _FILLER.sub(" ", _EXAMPLE.sub(r"\1", text)).split()
    letters = ""
    for before, word in zip(["", *words], words, strict=False):
        if word != "double":
            if len(word) > 1 and word not in _LETTERS:
                return ""
            letters += _LETTERS.get(word, word) * (2 if before == "double" else 1)
    return letters


def has_an_example(text: str) -> bool:
    """True of "N as in Nancy", which is a letter even if none was asked for."""
    return bool(re.search(r"\b([a-z]),? (?:as in|like in) \1[a-z]+", text.lower()))


def example_letter(text: str) -> str:
    """The letter of "B as in boy" when it was heard as "he has in boy"."""
    found = re.search(r"\b(?:in|an|and|as|is) ([a-z]{3,})$", text.lower())
    return (
        _LETTERS.get(found[1], "") if found and found[1] in _CODE_WORDS.split() else ""
    )


def leading_letters(text: str) -> str:
    """The start of a spelling whose end was heard as words: "p o o l e s belle"."""
    found = re.match(r"(?:[a-z]\b ?){3,}", text.lower())
    return found[0].replace(" ", "") if found else ""


def spellings_of(entry: Entry) -> set[str]:
    """Its letters as written and as said: "stmarys" and "saintmarys"."""
    if entry.name.isascii() and entry.name.isalpha():
        return {entry.name.lower()}
    said = spoken_form(entry.name).replace(" ", "")
    spellings = {said}
    if entry.name.isascii():
        spellings.add(re.sub("[^a-z]", "", entry.name.lower()))
    if entry.latitude is None:  # not a place, so perhaps known by a surname
        spellings.update(spoken_form(entry.name).split()[-1:])
    return spellings


def spelled(spelling: str, entries: Sequence[Entry], limit: int = 30) -> list[Match]:
    """The entries that letters or keys may spell, with slips or stopping early."""
    weights = [(math.exp(-_SLIP * _slips(spelling, entry)), entry) for entry in entries]
    best = sorted(weights, key=lambda pair: -pair[0])[:limit]
    nothing = math.exp(-_SLIP * max(1.2, 0.45 * len(spelling)))
    total = nothing + sum(weight for weight, _ in best)
    return [Match(entry, weight / total) for weight, entry in best]


def _slips(spelling: str, entry: Entry) -> float:
    forms = [
        form.translate(_TO_KEYS) if spelling.isdigit() else form
        for form in spellings_of(entry)
    ]
    whole = min(Levenshtein.distance(spelling, form) for form in forms)
    begun = min(Levenshtein.distance(spelling, form[: len(spelling)]) for form in forms)
    return min(whole, begun + _UNFINISHED * (0.3 if begun == 0 else 1))
