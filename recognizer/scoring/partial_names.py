"""Is a well-heard name only a fragment of what was said?

A city fits so well, and is so likely, that no fitted doubt would outweigh it. These
rules leave it just enough confidence to be offered.
"""

from lexicon_db.names.nearness import NEARLY_LISTED
from recognizer.graph.grammar import HESITATIONS, Kind
from recognizer.scoring.hypothesis import HeardName, Hypothesis

# Costs under the domain's language model, in nats.
_ODD_WORD, _ODD_ENDING, _ODD_PLACE = 3.3, 2.0, 4.0
_HESITATIONS = (*HESITATIONS, "er")


def fragment_ceiling(heard: HeardName, hypothesis: Hypothesis) -> float:
    """The most confidence that a name may have, given the words beside it."""
    if heard.region:
        return 1.0
    if _has_a_tail(heard, hypothesis) or _follows_a_lost_name(heard, hypothesis):
        return NEARLY_LISTED
    return 1.0


def _has_a_tail(heard: HeardName, hypothesis: Hypothesis) -> bool:
    """An unlisted "Jacksonvilleburg" is heard as "Jacksonville but", and then ends."""
    rest = hypothesis.terms[heard.position + 1 :]
    if len(rest) != 1 or rest[0].kind is not Kind.WORD or rest[0].text in _HESITATIONS:
        return False
    of_word, of_ending = hypothesis.surprises[-2:]
    return of_word > _ODD_WORD and of_ending > _ODD_ENDING


def _follows_a_lost_name(heard: HeardName, hypothesis: Hypothesis) -> bool:
    """In "to pushbook New York", the last words are the state of a misheard town."""
    at = heard.position
    if not (heard.is_also_a_region and at):
        return False
    before = hypothesis.terms[at - 1]
    if before.kind in (Kind.NAME, Kind.MEMBER) or before.text in _HESITATIONS:
        return False
    return hypothesis.strays[at - 1] or hypothesis.surprises[at] > _ODD_PLACE
