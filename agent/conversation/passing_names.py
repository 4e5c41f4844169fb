"""Is a name what the caller asks for, or does it only come up in passing?

"Ann Lee called me" asks for no Ann Lee. The ways to mention a name have no end, but
those to ask for one are few. So the words that lead up to a name and follow on from it
must be the domain's own, or those of any request.
"""

import re
from collections.abc import Sequence

from agent.conversation.evidence import is_a_place
from agent.conversation.other_doses import has_a_dose
from agent.conversation.said_doses import doses_beside
from agent.understanding.heard import Heard, Name, Phrase
from agent.understanding.vocabulary import Vocabulary
from lexicon_db import Lexicon
from lexicon_db.names.nearness import needs_exactness
from lexicon_db.names.said_numbers import said_units
from lexicon_db.names.spoken import spoken_form
from lexicon_db.names.styles import DEFAULT_STYLE

_OF_ANY_REQUEST = frozenset(
    """a able actually afternoon again ah ahold all also am an and any anymore are
    around arrive arrives ask at availability available back be bottle bottles box boxes
    bus buses buy by call can cap caps capsule capsules carry catch chance chat check
    come comes coming connect contact corner could currently department desk dial direct
    do does due else er ext extension find for forward free from get gimme give go going
    good got great guess guys happen have hello help here hey hi hmm hold hoping how id
    if in instead intersection is it its just kindly know leave leaves let lets like
    line located look looking love maam many may maybe me mean meant might morning much
    name named near need needed needs next no now number of office oh ok okay on one
    ones or order outside over pack packs page paging patch perhaps phone pill pills
    please pls possible possibly prescribed prescription put question quickly reach
    really refill right ring route said say see sell send should sir so some sorry speak
    standing station still stock stocked stop supply sure switch tab tablet tablets tabs
    talk team thank thanks that thats the then there think through thru time times to
    today transfer try trying uh um up urgently us wait waiting wanna want wanted was
    well what whats when whens where wheres whether who will wish with wondering word
    work working works would yeah yep yes you your""".split()
)
# Whatever stands before one of these belongs to another clause.
_OPENERS = frozenset("i id im ill ive we wed you calling but so please".split())
# And whatever follows one of these gives a reason, or is another clause.
_CLOSERS = frozenset(
    """about regarding concerning re because since as for if so please thanks thank i id
    im ive its this my he she hes shes who not no but instead rather or on""".split()
)
_SECOND_THOUGHT = re.compile(
    r"\b(actually|i meant?|no wait|no sorry|never ?mind|scratch that|make (that|it)"
    r"|forget (it|that)|on second thought|or rather"
    r"|but (i|id|can|could|now|get|give)|not (him|her|that)|no$)\b"
)
_REQUEST = re.compile(r"\b(need|want|speak|talk|connect|transfer)\b")
_SAME_AGAIN = re.compile(r"\b(him|her|them|it)\b")
_DIRECTION = re.compile(r"(north|south|east|west|in|out)*(bound)?")
_A_NAME = 0.5  # the plausibility below which a name may be any strange word


def is_in_passing(
    name: Name, heard: Heard, vocabulary: Vocabulary, lexicon: Lexicon
) -> bool:
    """Whether the turn may ask for something other than this person, stop or dose."""
    places = [at for at, phrase in enumerate(heard.phrases) if phrase.name is name]
    if not (places and name.matches):
        return False
    at, entry, style = places[0], name.matches[0].entry, lexicon.style(name.class_name)
    is_a_town = style == DEFAULT_STYLE and is_a_place(entry)
    if is_a_town or not needs_exactness(entry, style):
        return False
    lead, tail = _lead(heard.phrases, at), _tail(heard.phrases, at)
    explained = {at for m in heard.meanings for at in range(m.first, m.last)}
    if any(
        _is_foreign(heard.phrases[each], vocabulary)
        for each in {*lead, *tail} - explained
    ):
        return True
    if has_a_dose(entry) and doses_beside(name, heard):
        return False  # the second thought is about the dose
    rest = " ".join(phrase.text for phrase in heard.phrases[at + 1 :])
    asks_later = not lead and _REQUEST.search(rest) and not _SAME_AGAIN.search(rest)
    return bool(asks_later or _SECOND_THOUGHT.search(rest))


def _lead(phrases: Sequence[Phrase], name_at: int) -> range:
    """The places of the words before a name, in its own clause."""
    first = name_at
    while first and not phrases[first].after_break:
        first -= 1
        if phrases[first].text in _OPENERS or _is_a_name(phrases[first]):
            break
    return range(first, name_at)


def _tail(phrases: Sequence[Phrase], name_at: int) -> range:
    """The places of the words after it."""
    for at in range(name_at + 1, len(phrases)):
        phrase = phrases[at]
        if phrase.after_break or phrase.text in _CLOSERS or _is_a_name(phrase):
            return range(name_at + 1, at)
    return range(name_at + 1, len(phrases))


def _is_a_name(phrase: Phrase) -> bool:
    return bool(phrase.name and phrase.name.plausibility >= _A_NAME)


def _is_foreign(phrase: Phrase, vocabulary: Vocabulary) -> bool:
    word = phrase.text
    if phrase.name:
        return not _is_a_name(phrase)
    if word in ("not", "wrong"):
        return True  # the domain knows these from its refusals
    is_an_amount = word[0].isdigit() or said_units(spoken_form(f"1 {word}"))
    is_usual = word in vocabulary.words or word in _OF_ANY_REQUEST or word in _OPENERS
    return not (phrase.kind or is_an_amount or is_usual or _DIRECTION.fullmatch(word))
