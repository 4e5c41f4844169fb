"""Weighted pronunciations for any word or phrase."""

import re
from functools import cache, lru_cache
from pathlib import Path

from lexicon_db.errors import InputError
from lexicon_db.names.spoken import spoken_form, spoken_words
from lexicon_db.records import Pronunciation
from lexicon_db.sounds.dictionary import dictionary
from lexicon_db.sounds.other_languages import listed_sounds, sounds_by_rule
from lexicon_db.sounds.phonology import variants
from lexicon_db.sounds.word_sounds import Phones, Weights, WordSounds, joined

PRONOUNCER_VERSION = 2  # raise it, and stored lexicons are pronounced again

_LEAST_WEIGHT = 0.03
_MOST_PER_WORD = 8
_BESIDE_LOCAL = 0.6  # visitors do not know how the locals say it
_AS_INITIALS = 0.7
_BY_OTHER_RULES = 0.7  # a person's name, as the language of its spelling would say it
_BY_OTHER_RULES_THOUGH_LISTED = 0.3
_INITIALS = re.compile(r"\b[A-Z]{2,4}\b")
_ONLY_INITIALS = re.compile(".[^aeiou]{2}")  # NYC and ATL are never said as words
_DOTTED_A = re.compile(r"\bA\.|\.A\b|\bA$")


def pronounce(text: str, limit: int = 4) -> tuple[Pronunciation, ...]:
    """Up to `limit` ways to say `text`, likeliest first.

    Raises InputError if it cannot be said.
    """
    if not (words := _words_to_say(text)):
        raise InputError(f"nothing in {text[:60]!r} can be spoken")
    return _pronounce_words(words, _initials(text), limit, is_person=False)


def pronounce_form(
    spoken: str, written: str, limit: int, is_person: bool = False
) -> tuple[Pronunciation, ...]:
    """Ways to say a spoken form. `written` shows initials, apostrophes and tildes."""
    words = spoken.split()
    is_plain = written.isascii() and "'" not in written
    if not is_plain and spoken_form(written) == spoken:
        words = _words_to_say(written)
    return _pronounce_words(words, _initials(written), limit, is_person)


def _words_to_say(text: str) -> list[str]:
    # The spoken form drops the tilde of Cañon, but the speaker does not.
    return spoken_words(text.replace("ñ", "ny"))


def _pronounce_words(
    words: list[str], initials: set[str], limit: int, is_person: bool
) -> tuple[Pronunciation, ...]:
    ways: list[tuple[Phones, float]] = [((), 1.0)]
    for word in words:
        sounds = _word(word, word in initials, is_person)
        longer = {
            joined(head, tail): weight * more
            for head, weight in ways[::-1]
            for tail, more in sounds
        }
        ways = _best(longer, limit)
    weights = dict(ways)
    for phones, weight in ways[:2]:
        for variant, chance in variants(phones).items():
            weights[variant] = max(weights.get(variant, 0.0), weight * chance)
    return tuple(
        Pronunciation(phones, weight) for phones, weight in _best(weights, limit)
    )


def _initials(text: str) -> set[str]:
    """Words that may be spelled out. In a long text of capitals, none stands out."""
    capitals = _INITIALS.findall(text) if len(text) < 5 or not text.isupper() else []
    return {word.lower() for word in capitals} | (
        {"a"} if _DOTTED_A.search(text) else set()
    )


@lru_cache(maxsize=50_000)
def _word(
    word: str, may_be_initials: bool, is_person: bool
) -> list[tuple[Phones, float]]:
    if may_be_initials and len(word) == 1:
        return [(word_sounds().spelled(word), 1.0)]
    weights = word_sounds().of(word)
    bare = word.replace("'", "")
    if local := listed_sounds(bare) if is_person else _local_sounds().get(bare):
        weights = {phones: _BESIDE_LOCAL * weight for phones, weight in weights.items()}
        weights |= dict.fromkeys(local, 1.0)
    elif is_person and len(bare) > 1:
        share = _BY_OTHER_RULES
        if bare in dictionary():
            share = _BY_OTHER_RULES_THOUGH_LISTED
        for phones in sounds_by_rule(bare):
            weights[phones] = max(weights.get(phones, 0.0), share)
    if may_be_initials:
        spelled = word_sounds().spelled(word)
        if _ONLY_INITIALS.fullmatch(word) and word not in dictionary():
            return [(spelled, 1.0)]
        weights[spelled] = max(weights.get(spelled, 0.0), _AS_INITIALS)
    return _best(weights, _MOST_PER_WORD)


def _best(weights: Weights, limit: int) -> list[tuple[Phones, float]]:
    ranked = sorted(weights.items(), key=lambda way: -way[1])[:limit]
    return [way for way in ranked if way[1] >= _LEAST_WEIGHT]


@cache
def word_sounds() -> WordSounds:
    """The shared pronouncer of single words. Its models load when first needed."""
    from lexicon_db.sounds.letter_to_sound import LOOSE_ORDER, ORDER, shipped_model

    return WordSounds(
        dictionary(),
        guess=lambda word: shipped_model(ORDER).guess(word),
        guess_loosely=lambda word: shipped_model(LOOSE_ORDER).guess(word),
    )


@cache
def _local_sounds() -> dict[str, list[Phones]]:
    lines = (
        Path(__file__)
        .with_name("local_sounds.txt")
        .read_text(encoding="utf-8")
        .splitlines()
    )
    listed = (line.split(" ", 1) for line in lines if not line.startswith("#"))
    return {
        word: [tuple(way.split()) for way in ways.split(",")] for word, ways in listed
    }
