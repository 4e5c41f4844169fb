"""Find the names in typed text. The lists propose spans, and evidence decides.

1. Slips in the domain's own words are mended, unless they spell English or a name.
2. The grammar parses the bare words. What a rule explains is no name without a cue.
3. Spans that a list spells are weighed (`likely_spans.py`). Of two that overlap, the
   longer wins.
4. The likeliest other spans are searched by spelling and sound (`guessed_names.py`).
5. A number or a strange word beside a name may make another (`longer_names.py`).
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from agent.understanding.found_names import NEAR_ENOUGH, Found, look_up, overlapping
from agent.understanding.guessed_names import add_guesses
from agent.understanding.heard import Phrase
from agent.understanding.likely_spans import likely_listed
from agent.understanding.longer_names import without_false_parts
from agent.understanding.name_lists import NameList
from agent.understanding.own_list_spans import looks_like_a_name, requested_span
from agent.understanding.tokenizer import tokenize
from agent.understanding.typed_sentence import Sentence
from agent.understanding.vocabulary import Vocabulary
from agent.understanding.written_regions import lone_code

__all__ = ["find_phrases", "read_sentence"]

_MOST_NAMES = 8  # in one turn


def find_phrases(
    text: str, vocabulary: Vocabulary, lists: Sequence[NameList]
) -> list[Phrase]:
    """The text as words, members of word classes and names."""
    sentence = read_sentence(text, vocabulary, lists)
    found = _listed_names(sentence, lists)
    add_guesses(sentence, lists, found)
    if not found:
        found = _in_place_of_a_name(sentence, lists)
    return _phrases(sentence, lists, without_false_parts(sentence, found))


def read_sentence(
    text: str, vocabulary: Vocabulary, lists: Sequence[NameList]
) -> Sentence:
    """The text's tokens, with slips mended unless they spell a name."""

    def is_name(word: str) -> bool:
        return any(names.listing(word) for names in lists)

    return Sentence(text, tokenize(text, vocabulary, is_name), vocabulary)


def _listed_names(sentence: Sentence, lists: Sequence[NameList]) -> Found:
    """The names that are spelled right."""
    found: Found = {}
    for span in likely_listed(sentence, lists):
        if len(found) < _MOST_NAMES and not overlapping(span, found):
            found[span] = look_up(sentence, span)
    return found


def _in_place_of_a_name(sentence: Sentence, lists: Sequence[NameList]) -> Found:
    """Words that stand where only a name would, if they are like one."""
    for names in lists:
        if span := requested_span(sentence, names):
            name = look_up(sentence, span)
            if name.plausibility >= NEAR_ENOUGH or looks_like_a_name(sentence, span):
                return {span: name}
    return {}


def _phrases(
    sentence: Sentence, lists: Sequence[NameList], found: Found
) -> list[Phrase]:
    phrases = {at: token.phrase() for at, token in enumerate(sentence.tokens)}
    for at, names in product(phrases, lists):
        if region := lone_code(sentence, at, names):
            kind = sentence.vocabulary.region_class[names.class_name]
            phrases[at] = replace(phrases[at], kind=kind, value=region)
    for span, name in found.items():
        class_name = span.names.class_name
        for at in range(span.first + 1, span.last):
            del phrases[at]
        phrases[span.first] = replace(
            phrases[span.first],
            text=name.text.lower(),
            end=sentence.tokens[span.last - 1].end,
            kind=class_name,
            value=None,
            name=name,
        )
        if span.region:
            phrases[span.region.at] = replace(
                phrases[span.region.at],
                kind=sentence.vocabulary.region_class[class_name],
                value=span.region.value,
            )
    return list(phrases.values())
