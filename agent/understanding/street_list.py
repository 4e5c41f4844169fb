"""A list of stops or streets, in which a direction makes another name."""

import re
from dataclasses import replace

from agent.understanding.heard import Name, Phrase
from agent.understanding.name_lists import DOUBTED, NameList, at_most, scaled
from agent.understanding.tokenizer import Token
from lexicon_db import Entry
from lexicon_db.names.streets import bounds_in, is_a_street_word, street_forms


class Streets(NameList):
    """The names of a class in the style "street"."""

    def joined(self, phrases: list[Phrase], text: str) -> list[Phrase]:
        """Go by an "East", "Avenue" or "northbound" that was left outside a name."""
        checked = list(phrases)
        for at, phrase in enumerate(phrases):
            if phrase.name and phrase.name.class_name == self.class_name:
                name = _with_bound(phrase.name, phrases, text)
                if _has_more_to_it(phrases, at):
                    name = at_most(name, DOUBTED)
                checked[at] = replace(phrase, name=name)
        return checked

    def may_lengthen_a_name(self, token: Token) -> bool:
        """A direction of travel does not: `joined` checks it against the stop."""
        return not bounds_in(token.word) and super().may_lengthen_a_name(token)


def _has_more_to_it(phrases: list[Phrase], at: int) -> bool:
    """Had the entry such a word there, the longer name would have been found."""
    before = phrases[:at][-1:] if not phrases[at].after_break else []
    after = [each for each in phrases[at + 1 : at + 2] if not each.after_break]
    goes_on = any(each.text == "bound" for each in phrases[at + 2 : at + 3])
    beside = before if goes_on else before + after
    return any(is_a_street_word(each.text) for each in beside)


def _with_bound(name: Name, phrases: list[Phrase], text: str) -> Name:
    """The name less the stops that face another way than the turn says."""
    loose = " ".join(text[p.start : p.end] for p in phrases if not p.name)
    said = bounds_in(re.sub(r"(?i)\b(?:going|heading|headed) (\w+)", r"\1bound", loose))
    if not (said and name.matches):
        return name
    likely = name.likely_entries
    others = [entry for entry in likely if _bounds_of(entry) not in (said, set())]
    if others == likely or "not" in loose.lower().split():
        return at_most(name, DOUBTED)
    kept = replace(
        name, matches=tuple(m for m in name.matches if m.entry not in others)
    )
    return scaled(kept, name.plausibility / kept.plausibility)


def _bounds_of(entry: Entry) -> set[str]:
    whole = [form.spoken for form in street_forms(entry.name)[:1]]
    return bounds_in(" ".join([*whole, *entry.data.values()]))
