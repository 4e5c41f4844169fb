"""Search the lists for the words of a typed sentence that may be misspelt names."""

from collections.abc import Sequence

from agent.understanding.found_names import Found, look_up, overlapping
from agent.understanding.likely_spans import odds_of_unlisted
from agent.understanding.name_lists import WELL_KNOWN, NameList
from agent.understanding.typed_sentence import Sentence, Span
from lexicon_db.names.spoken import spoken_form

_MOST_GUESSES = 5  # searches in one turn, however many strange words there are
_CLOSE_SPELLING = 3.0  # the log odds that a sure match adds to an unlisted span
_GOOD_GUESS = 0.5  # the confidence at which a longer, misspelt name beats a listed one


def add_guesses(sentence: Sentence, lists: Sequence[NameList], found: Found) -> None:
    """Add the misspelt and unlisted names, in place of any listed ones within them."""
    odds = odds_of_unlisted(sentence, lists)
    searches = 0
    for span in sorted(odds, key=lambda span: -odds[span]):
        if odds[span] + _CLOSE_SPELLING <= 0 or searches == _MOST_GUESSES:
            return
        rivals = overlapping(span, found)
        if not all(_may_replace(sentence, span, rival) for rival in rivals):
            continue
        written = sentence.written(span.first, span.last)
        if not spoken_form(written) or span.names.listing(written):
            continue  # a listed name has been weighed already
        searches += 1
        guess = look_up(sentence, span)
        if guess.confidence <= _least_confidence(rivals, found):
            continue
        if odds[span] + _CLOSE_SPELLING * guess.confidence > 0:
            for rival in rivals:
                del found[rival]
            found[span] = guess


def _may_replace(sentence: Sentence, guess: Span, rival: Span) -> bool:
    """True of "West Hartfrod" over "West", but not of "downtown Denver"."""
    if not rival.listing:
        return guess.holds(rival) or rival.holds(guess)
    extra = [
        sentence.tokens[at]
        for at in range(guess.first, guess.last)
        if not rival.first <= at < rival.last
    ]
    if not (guess.holds(rival) and extra) or (rival.placed and guess.last > rival.last):
        return False
    is_firm = rival.placed or rival.listing.size >= WELL_KNOWN
    return not (is_firm and any(token.known and not token.mended for token in extra))


def _least_confidence(rivals: list[Span], found: Found) -> float:
    """What a guess must exceed to take the place of its rivals."""
    guessed = [found[rival].confidence for rival in rivals if not rival.listing]
    return max([_GOOD_GUESS, *guessed]) if rivals else -1.0
