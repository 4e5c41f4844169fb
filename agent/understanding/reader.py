"""Where speech and typing meet: each becomes a `Heard`."""

import re
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

from agent.understanding.geography import name_list
from agent.understanding.heard import Clip, Heard, Name, Phrase
from agent.understanding.longer_names import with_parts_of_names_doubted
from agent.understanding.name_evidence import LOCATIVES
from agent.understanding.name_lists import MATCH_LIMIT, NameList, scaled
from agent.understanding.tokenizer import tokenize
from agent.understanding.typed import find_phrases
from agent.understanding.typed_sentence import WEAK_RULES
from agent.understanding.vocabulary import Vocabulary
from agent.understanding.written_regions import LARGE_CITY
from lexicon_db import Entry, Lexicon, Match, spoken_form
from recognizer import Entity, Transcript
from recognizer.domain.rule_reader import built_in_rules

_SENTENCE_BREAK = re.compile(r"([\w']{3,})[.?!] (?=([A-Z][\w']*))")
_CITY_OVER_REGION = 0.95
_FREE_TEXT = 0.5  # what is left of a name's confidence if the recognizer missed it


class Reader:
    """Reads turns for one domain and its lexicon."""

    def __init__(self, vocabulary: Vocabulary, lexicon: Lexicon) -> None:
        self._vocabulary, self._lexicon = vocabulary, lexicon

    def typed(self, text: str) -> Heard:
        """A typed turn."""
        return self._heard(text, self._found_in(text), "text")

    def keyed(self, digits: str) -> Heard:
        """A turn on the keypad."""
        return self._heard(digits, [Phrase(digits, 0, len(digits))], "keys")

    def spoken(self, transcript: Transcript, utterance: str) -> Heard:
        """A spoken turn. `utterance` is the key of its stored audio."""
        phrases = self._spoken_phrases(transcript, utterance)
        phrases = _with_sentence_breaks(phrases, transcript.written)
        heard = self._heard(transcript.text, phrases, "speech")
        return with_parts_of_names_doubted(heard)

    def _spoken_phrases(self, transcript: Transcript, utterance: str) -> list[Phrase]:
        text = transcript.text
        if not transcript.entities:
            return list(map(_doubted, self._found_in(text)))
        plain = self._heard(text, self.words(text), "speech")
        phrases, at = [], 0
        for entity in sorted(transcript.entities, key=lambda entity: entity.start):
            start, end = _position(entity, text, at)
            if _is_explained(entity, start, end, plain):
                continue
            phrases += self.words(text[at:start], at)
            name = self._name(entity, utterance)
            phrases.append(
                Phrase(entity.text.lower(), start, end, entity.class_name, name=name)
            )
            at = end
        return phrases + self.words(text[at:], at)

    def words(self, text: str, offset: int = 0) -> list[Phrase]:
        """Words and members of word classes, with no names and no mending."""
        tokens = tokenize(text, self._vocabulary, is_name=lambda word: True)
        return [token.phrase(offset) for token in tokens]

    @cached_property
    def _lists(self) -> dict[str, NameList]:
        classes = self._vocabulary.region_class
        return {name: name_list(self._lexicon, name) for name in classes}

    def _found_in(self, text: str) -> list[Phrase]:
        return find_phrases(text, self._vocabulary, list(self._lists.values()))

    def _name(self, entity: Entity, utterance: str) -> Name:
        name = Name(
            entity.class_name,
            entity.text,
            entity.matches[:MATCH_LIMIT],
            entity.region_heard,
            clip=Clip(utterance, entity.start, entity.end),
        )
        return self._lists[entity.class_name].as_heard(name)

    def _heard(self, text: str, phrases: list[Phrase], channel: str) -> Heard:
        phrases = [_without_false_abbreviation(phrase, text) for phrase in phrases]
        for names in self._lists.values():
            phrases = names.joined(phrases, text)
        for at, phrase in enumerate(phrases):
            phrase = self._city_named_like_a_region(phrases, at) or phrase
            if phrase.name:
                cue = phrases[at - 1].text if at else ""
                phrases[at] = replace(phrase, name=replace(phrase.name, cue=cue))
        meanings = self._vocabulary.grammar.parse(phrases)
        return Heard(text, tuple(phrases), channel, meanings=meanings)

    def _city_named_like_a_region(
        self, phrases: list[Phrase], at: int
    ) -> Phrase | None:
        """The region at this position as a name, if a large city is called so too."""
        phrase = phrases[at]
        before = [each.name for each in phrases[max(0, at - 4) : at] if each.name]
        if not phrase.kind or (before and before[-1].region == phrase.value):
            return None
        for class_name, region_class in self._vocabulary.region_class.items():
            if phrase.kind != region_class:
                continue
            if city := self._large_city(phrase, class_name):
                placed = any(p.value == city.region for p in phrases[at + 1 : at + 2])
                matches = (Match(city, _CITY_OVER_REGION),)
                region = city.region if placed else None
                name = Name(class_name, phrase.text, matches, region)
                return replace(phrase, kind=class_name, value=None, name=name)
        return None

    def _large_city(self, region: Phrase, class_name: str) -> Entry | None:
        """The one named as the region is, or within it and known by its initials."""
        initials = " ".join(region.value or "")
        cities = [
            *self._lexicon.named(region.text, class_name),
            *self._lexicon.named(initials, class_name, region.value),
        ]
        return next((c for c in cities if (c.population or 0) >= LARGE_CITY), None)


def _position(entity: Entity, text: str, at: int) -> tuple[int, int]:
    """Where a name stands in the transcript, from `at` on; as whole words if it can."""
    text, name = text.lower(), entity.text.lower()
    start = f" {text} ".find(f" {name} ", at)
    if start < 0:
        start = text.find(name, at)
    return (start, start + len(name)) if start >= 0 else (at, at)


def _with_sentence_breaks(phrases: list[Phrase], written: str) -> list[Phrase]:
    """The phrases, parted where the written form of the speech ends a sentence.

    Commas and pauses are not used, since a caller may hesitate anywhere.
    """
    breaks = {
        (spoken_form(before).rpartition(" ")[2], spoken_form(after).partition(" ")[0])
        for before, after in _SENTENCE_BREAK.findall(written)
    }
    parted = phrases[:1]
    for last, phrase in pairwise(phrases):
        joint = last.text.rpartition(" ")[2], phrase.text.partition(" ")[0]
        parted.append(replace(phrase, after_break=joint in breaks))
    return parted


def _is_explained(entity: Entity, start: int, end: int, plain: Heard) -> bool:
    """Whether a rule explains the words of a name, and no cue says that it is one."""
    if entity.region_heard and entity.region_heard == entity.entry.region:
        return False
    for meaning in plain.meanings:
        first, last = plain.phrases[meaning.first], plain.phrases[meaning.last - 1]
        if meaning.rule not in WEAK_RULES and first.start <= start < end <= last.end:
            before = plain.phrases[meaning.first - 1].text if meaning.first else ""
            return not (before in LOCATIVES and first.start == start)
    return False


def _doubted(phrase: Phrase) -> Phrase:
    """A name that was found only in the recognizer's free text can only be offered.

    To ignore it would answer a question about "cardboard spoon" for the last name.
    """
    if not phrase.name:
        return phrase
    return replace(phrase, name=scaled(phrase.name, _FREE_TEXT))


def _without_false_abbreviation(phrase: Phrase, text: str) -> Phrase:
    """Without its apostrophe, "we'd" would be read as Wednesday."""
    written = text[phrase.start : phrase.end].lower().replace("\u2019", "'")
    if "'" in written and phrase.text in built_in_rules().abbreviations:
        return replace(phrase, text=written.partition("'")[0])
    return phrase
