"""A turn may hold more names than a form has slots for."""

import re
from collections.abc import Mapping

from agent.conversation.evidence import is_a_place
from agent.understanding.heard import Heard, Name
from agent.understanding.name_lists import DOUBTED, at_most

_REFUSAL = re.compile(
    r"\b(?:(?:dont|do not|didnt|did not) (?:want|need|mean|say)(?: to \w+ \w+)?"
    r"|instead of|rather than|other than|except|anyone but)$"
)
_RIVAL = 0.5  # the plausibility at which a name that is left over counts


def is_unwanted(name: Name, heard: Heard) -> bool:
    """True of the first name in "not Boston, Bostic" and "I don't want Lee, but Li"."""
    if name.cue == "not":
        return True
    words = []
    for phrase in heard.phrases:
        if phrase.name is name:
            break
        if phrase.kind != "title":
            words.append(phrase.text)
    return _is_no_town(name) and bool(_REFUSAL.search(" ".join(words)))


def with_rivals_weighed(assigned: Mapping[str, Name], heard: Heard) -> dict[str, Name]:
    """The slots' names. One is to be confirmed if another of its class got no slot."""
    left_over = [
        name
        for name in heard.names
        if name not in assigned.values()
        and name.plausibility >= _RIVAL
        and _is_no_town(name)
        and not is_unwanted(name, heard)
    ]
    return {
        slot: at_most(name, DOUBTED)
        if any(_is_another(name, other) for other in left_over)
        else name
        for slot, name in assigned.items()
    }


def _is_no_town(name: Name) -> bool:
    """Towns are left to the travel agent, which can answer for several at once."""
    return bool(name.matches) and not is_a_place(name.matches[0].entry)


def _is_another(name: Name, other: Name) -> bool:
    """False of "Smith, Ann Smith", which names one person twice."""
    if name.class_name != other.class_name or not name.matches:
        return False
    return name.matches[0].entry not in [match.entry for match in other.matches]
