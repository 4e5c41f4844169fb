"""A list of people, in whose turns not every name is the one that is asked for."""

import re
from dataclasses import replace

from agent.understanding.english_words import commonness
from agent.understanding.heard import Name, Phrase
from agent.understanding.name_lists import Listing, NameList, at_most, scaled
from lexicon_db.names.nearness import NEARLY_LISTED
from lexicon_db.names.nicknames import is_a_first_name

_INTRODUCTION = re.compile(
    r"\b(this is|(my|the) names?( is)?|i am|im|on behalf of|(referred|sent|told) by)$"
)
_POSSESSIVE = re.compile(r"(?<=\w)['\u2019]s$")
_AFTER_ONES_OWN_NAME = ("here", "calling", "speaking")
# Words beside a name that are no part of it, however uncommon they are.
_BEFORE_ANY_NAME = frozenset(
    "see page paging dial reach contact phone ring email named transfer um uh".split()
)
_AFTER_ANY_NAME = frozenset(
    """please thanks available around today again instead extension number work
    works""".split()
)
# The commonness below which a word may be a first name, and a surname such as Long.
_MAY_BE_A_FIRST_NAME = 0.7
_MAY_BE_A_SURNAME = 0.99


class People(NameList):
    """The names of a class in the style "person"."""

    def listing(self, text: str) -> Listing | None:
        """A name is listed in the possessive too: "Ann Lee's extension"."""
        return super().listing(text) or super().listing(_POSSESSIVE.sub("", text))

    def name(self, text: str, region: str | None) -> Name:
        """The people that typed `text` may mean, in the possessive too."""
        is_listed = super().listing(text)
        return super().name(text if is_listed else _POSSESSIVE.sub("", text), region)

    def joined(self, phrases: list[Phrase], text: str) -> list[Phrase]:
        """Pass over the caller's own name, and doubt half of an unlisted one."""
        phrases = self._with_halves_joined(phrases)
        checked = list(phrases)
        for at, phrase in enumerate(phrases):
            if not phrase.name or phrase.name.class_name != self.class_name:
                continue
            if _is_the_callers(phrases, at):
                checked[at] = replace(phrase, kind=None, name=None)
            elif _may_be_half_a_name(phrases, at):
                checked[at] = replace(phrase, name=scaled(phrase.name, NEARLY_LISTED))
        return checked

    def _with_halves_joined(self, phrases: list[Phrase]) -> list[Phrase]:
        """An unlisted "Jason Buzzelli" is heard as any Jason, and then a Buzzelli."""
        joined: list[Phrase] = []
        for phrase in phrases:
            if joined and self._is_a_half(joined[-1]) and self._is_a_half(phrase):
                phrase = _one_person(joined.pop(), phrase)
            joined.append(phrase)
        return joined

    def _is_a_half(self, phrase: Phrase) -> bool:
        name = phrase.name
        is_spoken = bool(name and name.clip and name.class_name == self.class_name)
        return is_spoken and " " not in phrase.text


def _one_person(first: Phrase, second: Phrase) -> Phrase:
    """Those who answer to both words, or else to the rarer one, are to be confirmed."""
    assert first.name and second.name
    rarer, other = sorted(
        [second.name, first.name], key=lambda n: len(n.likely_entries)
    )
    both = tuple(
        match for match in rarer.matches if match.entry in other.likely_entries
    )
    name = replace(rarer, matches=both or rarer.matches, region=second.name.region)
    text = f"{first.text} {second.text}"
    return replace(first, text=text, end=second.end, name=at_most(name, NEARLY_LISTED))


def _is_the_callers(phrases: list[Phrase], at: int) -> bool:
    """True in "this is Ann Lee" and "Ann Lee calling"."""
    before = " ".join(each.text for each in phrases[:at] if each.kind != "title")
    following = _following(phrases, at)
    if following and following.text in _AFTER_ONES_OWN_NAME:
        return before.endswith("this is") or not before.endswith("is")  # "is Ann here"
    # Alone, "the name is Lee" is an answer.
    is_an_answer = bool(re.search(r"\bthe names?( is)?$", before)) and not following
    return bool(_INTRODUCTION.search(before)) and not is_an_answer


def _may_be_half_a_name(phrases: list[Phrase], at: int) -> bool:
    """True of Jones in "April Jones", and of Sarah in "Sarah White"."""
    phrase = phrases[at]
    is_one_word = " " not in phrase.text
    if at and not phrase.after_break and _may_begin_a_name(phrases[at - 1]):
        return is_one_word or is_a_first_name(phrases[at - 1].text)
    following = _following(phrases, at)
    if not (is_one_word and following):
        return False
    # With no "in" before it, a spoken department may be a misheard surname.
    is_spoken = bool(phrase.name and phrase.name.clip)
    return _may_end_a_name(following) or (is_spoken and bool(following.kind))


def _may_begin_a_name(phrase: Phrase) -> bool:
    if phrase.kind or phrase.text in _BEFORE_ANY_NAME:
        return bool(phrase.name)
    is_uncommon = commonness(phrase.text) < _MAY_BE_A_FIRST_NAME
    return is_uncommon or is_a_first_name(phrase.text)


def _may_end_a_name(phrase: Phrase) -> bool:
    if phrase.kind or phrase.text in _AFTER_ANY_NAME:
        return bool(phrase.name)
    return commonness(phrase.text) < _MAY_BE_A_SURNAME


def _following(phrases: list[Phrase], at: int) -> Phrase | None:
    """The next phrase, unless a comma or the like comes first."""
    rest = phrases[at + 1 :]
    return rest[0] if rest and not rest[0].after_break else None
