"""Which spans of a typed sentence to take for names.

The fitted evidence of `name_evidence.py` decides. It weighs both kinds of mistake
alike, but a missed place gets an answer about some other place, while a false one costs
only a question. So the few rules here overrule it, always in favour of a name.
"""

from collections.abc import Sequence

from agent.understanding.name_evidence import (
    LOCATIVES,
    is_a_lone_city,
    is_called_for,
    log_odds,
)
from agent.understanding.name_lists import NameList
from agent.understanding.name_spans import is_set_off, listed_spans, unlisted_spans
from agent.understanding.own_list_spans import is_plainly_meant
from agent.understanding.typed_sentence import Sentence, Span

# Log odds that are added to an unlisted span, by where it stands.
_SET_OFF_WITH_A_REGION = 15.0  # outweighs all else: "in Why, Arizona"
_STRANGE_AFTER_IN = 1.5


def likely_listed(sentence: Sentence, lists: Sequence[NameList]) -> list[Span]:
    """The spans that a list spells and that are probably names, the longest first."""
    odds = {
        span: log_odds(sentence, span)
        for names in lists
        for span in listed_spans(sentence, names)
    }

    def is_likely(span: Span) -> bool:
        return (
            odds[span] > 0
            or is_called_for(sentence, span)
            or is_plainly_meant(sentence, span)
        )

    def rank(span: Span) -> tuple[int, int, float]:
        words = span.last - span.first
        return words + span.placed, words, odds[span]

    if likely := list(filter(is_likely, odds)):
        return sorted(likely, key=rank, reverse=True)
    return [span for span in odds if is_a_lone_city(sentence, span)][:1]


def odds_of_unlisted(
    sentence: Sentence, lists: Sequence[NameList]
) -> dict[Span, float]:
    """The log odds that each span which no list spells is a name all the same."""
    return {
        span: log_odds(sentence, span) + _allowance(sentence, span)
        for names in lists
        for span in unlisted_spans(sentence, names)
    }


def _allowance(sentence: Sentence, span: Span) -> float:
    is_one_word = span.last - span.first == 1
    if is_one_word and span.region and is_set_off(sentence, span):
        return _SET_OFF_WITH_A_REGION
    before = sentence.token(span.first - 1)
    if before and before.word in LOCATIVES and not sentence.is_english(span.first):
        return _STRANGE_AFTER_IN
    return 0.0
