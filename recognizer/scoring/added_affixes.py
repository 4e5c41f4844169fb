"""Does the sound fit a longer name, which is not listed, better than the listed one?

An unlisted "Nashvillewood" is heard as Nashville and nothing, and "Fullertonmont" as
"Fullerton on". So the name is tried with the parts that towns' names are often made
of, in place of the nearest words or of none.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import product

import numpy as np

from lexicon_db import Pronunciation, SpokenName, spoken_form
from lexicon_db.sounds.pronunciation import pronounce_form
from recognizer.graph.grammar import Kind
from recognizer.scoring.hypothesis import HeardName, Hypothesis, misfit

Choices = Sequence[tuple[str, ...]]  # ways to say one part, as phones

# The parts that most often make one name of another in the US gazetteer.
_ENDINGS = (
    "ville", "town", "ton", "dale", "burg", "wood", "land", "field", "borough", "port",
    "view", "brook", "mont", "ford",
)  # fmt: skip
_COMPASS = "north", "south", "east", "west"
_OPENINGS = *_COMPASS, "new", "lake", "old", "fort", "mount", "port"

_MOST_WORDS = 2  # that one part may have been heard as
_PRONUNCIATIONS = 2
_LANGUAGE_WEIGHT = 0.7
_USUAL_SURPRISE = 3.5  # nats, of a word and the next
_CLEAR_LEAD = 4.5  # nats


def seems_longer(
    heard: HeardName, hypothesis: Hypothesis, posteriors: np.ndarray
) -> bool:
    """Whether the name with some opening or ending is clearly likelier."""
    return any(
        _lead(longer, stretch, heard, hypothesis, posteriors) > _CLEAR_LEAD
        for longer, stretch in _longer_names(heard, hypothesis)
    )


def _longer_names(
    heard: HeardName, hypothesis: Hypothesis
) -> Iterator[tuple[SpokenName, range]]:
    """Each with the terms whose place it would take."""
    at, name = heard.position, _sounds_of(heard)
    first_word = heard.name.spoken.split()[0]
    openings = [part for part in _OPENINGS if part != first_word]
    with_ending = _in_a_row([name, _any_of(_ENDINGS)])
    with_opening = _in_a_row([_any_of(openings), name])
    # "North Dallas" is still Dallas.
    is_a_district = at > 0 and hypothesis.terms[at - 1].text in _COMPASS
    for count in range(_MOST_WORDS + 1):
        after, before = range(at, at + count + 1), range(at - count, at + 1)
        if _has_only_words_beside_the_name(after, hypothesis):
            yield with_ending, after
        if _has_only_words_beside_the_name(before, hypothesis) and not is_a_district:
            yield with_opening, before


def _lead(
    longer: SpokenName,
    stretch: range,
    heard: HeardName,
    hypothesis: Hypothesis,
    posteriors: np.ndarray,
) -> float:
    """How much likelier a longer name is than some terms, in nats."""
    at, terms = heard.position, hypothesis.terms
    ours = [_sounds_of(heard) if i == at else _sounds(terms[i].text) for i in stretch]
    frames = posteriors[hypothesis.room_between(stretch)]
    better_fit = misfit(_in_a_row(ours), frames) - misfit(longer, frames)
    if len(stretch) == 1:
        return better_fit
    # Words that the domain does not expect there were probably not said.
    first = stretch.start if stretch.start < at else at + 1
    surprise = sum(hypothesis.surprises[first : first + len(stretch)])
    return better_fit + _LANGUAGE_WEIGHT * (surprise - _USUAL_SURPRISE)


def _has_only_words_beside_the_name(stretch: range, hypothesis: Hypothesis) -> bool:
    if stretch.start < 0 or stretch.stop > len(hypothesis.terms):
        return False
    words = [
        term
        for term in hypothesis.terms[stretch.start : stretch.stop]
        if term.kind in (Kind.WORD, Kind.OTHER) and not term.is_unknown
    ]
    return len(words) == len(stretch) - 1


def _sounds_of(heard: HeardName) -> Choices:
    return [each.phones for each in heard.name.pronunciations[:_PRONUNCIATIONS]]


@lru_cache(maxsize=1024)
def _sounds(word: str) -> Choices:
    ways = pronounce_form(spoken_form(word), word, _PRONUNCIATIONS)
    return [each.phones for each in ways]


def _any_of(words: Sequence[str]) -> Choices:
    return [_sounds(word)[0] for word in words]


def _in_a_row(parts: Sequence[Choices]) -> SpokenName:
    ways = tuple(Pronunciation(sum(way, ())) for way in product(*parts))
    return SpokenName("", "", ways, ())
