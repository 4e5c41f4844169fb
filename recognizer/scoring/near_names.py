"""Was a name said that is only nearly the listed one?

The search finds the nearest listed name, so "lisinopril fifteen" comes out as fifty,
and an unlisted Joan as John. Whisper knows no list, which makes its own words a
witness. It garbles rare names, though, so it is believed only about numbers, or where
its words also fit the sound better. It must also have heard the department that picks
one bearer of a short form. The sound itself is the other witness: the name must fit it
no worse than the likeliest names that differ by a syllable.
"""

from collections.abc import Mapping
from difflib import get_close_matches

from lexicon_db import spoken_form
from lexicon_db.names.minimal_pairs import minimal_pairs
from lexicon_db.names.nearness import NEARLY_LISTED, OTHER_NUMBER, needs_exactness
from lexicon_db.names.said_numbers import contradicts, said_numbers
from lexicon_db.names.styles import DEFAULT_STYLE
from lexicon_db.sounds.dictionary import dictionary
from recognizer.graph.grammar import Kind
from recognizer.scoring.added_affixes import seems_longer
from recognizer.scoring.disputes import text_misfit
from recognizer.scoring.findings import Findings
from recognizer.scoring.free_words import Stretch, stretches
from recognizer.scoring.hypothesis import HeardName, Hypothesis, misfit

_BETTER_FIT = 1.5  # by this much, in nats, Whisper's words must beat the listed name
_MUCH_BETTER_FIT = 7.0  # or by this much, if they only garble a person's full name
# By how much a minimal pair must fit better, according to what Whisper wrote.
_PAIR_WITH_WHISPER, _PAIR_ALONE, _PAIR_AGAINST_WHISPER = -1.5, 2.0, 4.0
_PAIR_OF_NUMBERS = -5.0  # Whisper mishears these as we do, so ours must fit far better
_ALIKE_SPELLING = 0.75  # "sale" still vouches for Sales
_DANGLING = 2.5  # the surprise of an ending that comes too soon: "Ann Lee in"
_POOR_FIT = 18.0  # in a long name, the words that fit can hide one that does not


def needs_a_witness(heard: HeardName, styles: Mapping[str, str]) -> bool:
    """Whether a name is a person's, a street's, or has a number. A town's is not."""
    style = styles.get(heard.class_name, DEFAULT_STYLE)
    return any(needs_exactness(entry, style) for entry in heard.name.entries)


def ceiling(heard: HeardName, hypothesis: Hypothesis, findings: Findings) -> float:
    """The most confidence that a name may have."""
    if not needs_a_witness(heard, findings.styles):
        return NEARLY_LISTED if _is_part_of_a_town(heard, hypothesis, findings) else 1.0
    most = NEARLY_LISTED if _seems_to_go_on(heard, hypothesis) else 1.0
    if _sounds_like_a_minimal_pair(heard, hypothesis, findings):
        most = NEARLY_LISTED
    if findings.free is None:
        return most
    if not findings.free:
        return NEARLY_LISTED  # Whisper wrote nothing, so nobody vouches for a number
    every = stretches(hypothesis, findings.free)
    if _leans_on_a_disputed_region(heard, hypothesis, every):
        most = NEARLY_LISTED
    around = _stretches_around(heard, every)
    if all(stretch.agreed for stretch in around):
        return most
    ours, theirs = _texts(around, hypothesis)
    if any(letter.isdigit() for entry in heard.name.entries for letter in entry.name):
        if contradicts(theirs, ours):
            return OTHER_NUMBER
        if said_numbers(ours) != said_numbers(theirs):
            return NEARLY_LISTED
    lead = whispers_lead(heard, hypothesis, findings)
    is_garbled = _is_a_garbled_person(heard, around, findings)
    allowed = _MUCH_BETTER_FIT if is_garbled else _BETTER_FIT
    return NEARLY_LISTED if heard.misfit > _POOR_FIT or lead > allowed else most


def whispers_lead(
    heard: HeardName, hypothesis: Hypothesis, findings: Findings
) -> float:
    """How much better than a name Whisper's own words there fit the sound, in nats."""
    around = _stretches_around(heard, stretches(hypothesis, findings.free or []))
    if all(stretch.agreed for stretch in around):
        return 0.0
    terms, (ours, theirs) = _terms_of(around), _texts(around, hypothesis)
    frames = findings.posteriors[hypothesis.room_between(terms)]
    listed = heard.misfit if len(terms) == 1 else text_misfit(ours, frames)
    return listed - text_misfit(theirs, frames) if theirs else 0.0


def _terms_of(around: list[Stretch]) -> range:
    return range(around[0].terms.start, around[-1].terms.stop)


def _texts(around: list[Stretch], hypothesis: Hypothesis) -> tuple[str, str]:
    """Our words in some stretches, and Whisper's."""
    ours = " ".join(hypothesis.terms[at].text for at in _terms_of(around))
    theirs = " ".join(word.written for each in around for word in each.words)
    return ours.replace("'", ""), spoken_form(theirs)


def _sounds_like_a_minimal_pair(
    heard: HeardName, hypothesis: Hypothesis, findings: Findings
) -> bool:
    """Whether "Erica Walsh", say, fits the sound better than the listed Eric Walsh."""
    ours, at = heard.name.spoken, heard.position
    style = findings.styles.get(heard.class_name, DEFAULT_STYLE)
    frames = findings.posteriors[hypothesis.room_between(range(at, at + 1))]
    listed = min(text_misfit(ours, frames), misfit(heard.name, frames))
    written = {each for word in findings.free or () for each in word.spoken}

    def margin(other: str) -> float:
        if said_numbers(other) != said_numbers(ours):
            return _PAIR_OF_NUMBERS
        if written >= set(ours.split()):
            return _PAIR_AGAINST_WHISPER
        is_written = written >= set(other.split()) - set(ours.split())
        return _PAIR_WITH_WHISPER if is_written else _PAIR_ALONE

    return any(
        listed - text_misfit(other, frames) > margin(other)
        for other in minimal_pairs(ours, style)
    )


def _is_part_of_a_town(
    heard: HeardName, hypothesis: Hypothesis, findings: Findings
) -> bool:
    if _runs_into_a_small_name(heard, hypothesis):
        return True
    return not heard.region and seems_longer(heard, hypothesis, findings.posteriors)


def _runs_into_a_small_name(heard: HeardName, hypothesis: Hypothesis) -> bool:
    """An unlisted "Huntsvillefield" is heard as Huntsville and a hamlet, Fields."""
    return any(
        other.position == heard.position + 1
        and other.class_name == heard.class_name
        and not other.fame
        for other in hypothesis.names
    )


def _seems_to_go_on(heard: HeardName, hypothesis: Hypothesis) -> bool:
    """Whether a word beside it may be more of the name.

    "Priya Patel" is heard as two short forms, and "Dixsonton" as "Dixson in".
    """
    at, terms = heard.position, hypothesis.terms
    has_one_more_word = len(terms) == at + 2 and terms[-1].kind is Kind.WORD
    if has_one_more_word and hypothesis.surprises[-1] > _DANGLING:
        return True
    beside = [*terms[:at][-1:], *terms[at + 1 : at + 2]]
    is_odd = any(term.kind in (Kind.NAME, Kind.OTHER) for term in beside)
    return is_odd and _is_short(heard)


def _leans_on_a_disputed_region(
    heard: HeardName, hypothesis: Hypothesis, every: list[Stretch]
) -> bool:
    """An unlisted "Steven Letson" is heard as "Steve in Shipping"."""
    if not (heard.region and _is_short(heard)):
        return False
    return any(
        not get_close_matches(term.text, stretch.spoken, cutoff=_ALIKE_SPELLING)
        for stretch in every
        if not stretch.agreed
        for term in hypothesis.terms[stretch.terms.start : stretch.terms.stop]
        if term.value == heard.region
    )


def _is_a_garbled_person(
    heard: HeardName, around: list[Stretch], findings: Findings
) -> bool:
    """Whether Whisper wrote something that nobody is called, for a full name."""
    if findings.styles.get(heard.class_name) != "person" or _is_short(heard):
        return False
    return not all(
        word.written[0].isupper() and all(each in dictionary() for each in word.spoken)
        for stretch in around
        for word in stretch.words
    )


def _is_short(heard: HeardName) -> bool:
    return all(heard.name.share(entry) < 1 for entry in heard.name.entries)


def _stretches_around(heard: HeardName, every: list[Stretch]) -> list[Stretch]:
    """The name's own, and those on each side where only Whisper has words."""
    at = heard.position
    return [
        stretch
        for stretch in every
        if at in stretch.terms
        or (not stretch.terms and stretch.terms.start in (at, at + 1))
    ]
