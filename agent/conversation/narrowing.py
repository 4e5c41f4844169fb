"""Narrow several entries that answer to one name down to the one that is meant."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from agent.conversation.evidence import is_a_place
from agent.conversation.inquiry import Inquiry
from agent.conversation.passing_names import is_in_passing
from agent.conversation.settings import DialogueSettings
from agent.conversation.telling_apart import (
    at_position,
    can_be_listed,
    fitting,
    has_amounts,
    is_an_amount,
    with_amount,
)
from agent.understanding.heard import Heard, Name
from agent.understanding.vocabulary import Vocabulary
from lexicon_db import Entry, Lexicon, Match

_MOST_KEPT = 60  # entries that are being told apart
_OFFERED_AT_ONCE = 3
_CLEARLY_HEARD = 0.5  # the confidence at which a new name outweighs the earlier tries
_EASILY_MISHEARD = re.compile(r"\b(thir|four|for|fif|six|seven|eigh|nine)(teen|ty)\b")
_REFUSAL = re.compile(r"(?i)(?:no\W+)?not (.+?)(?:[,.;!]| but | i |$)")


class Narrowing:
    """The steps of an inquiry whose `among` is set."""

    def __init__(
        self, vocabulary: Vocabulary, settings: DialogueSettings, lexicon: Lexicon
    ) -> None:
        self._vocabulary, self._settings, self._lexicon = vocabulary, settings, lexicon

    def may_act(self, inquiry: Inquiry, entry: Entry) -> bool:
        """Whether the likeliest entry needs no confirmation."""
        if inquiry.region not in (None, entry.region):
            return False
        regions_said = {name.region for name in inquiry.tries} - {None}
        if regions_said and not inquiry.region and entry.region not in regions_said:
            return False  # a "no" gave up that region, and the caller named no other
        if is_a_place(entry) or inquiry.spelling or not inquiry.tries:
            return True
        # Narrowing makes a nearly listed name the likeliest, but no more right.
        last = inquiry.tries[-1]
        is_sure = _total(last.matches) >= self._settings.accept
        return is_sure and (entry in last.likely_entries or entry in inquiry.among)

    def is_another(self, inquiry: Inquiry, name: Name) -> bool:
        """Whether a name is clearly none of those that are being told apart."""
        if not inquiry.among or name.confidence < _CLEARLY_HEARD:
            return False
        return name.matches[0].entry not in inquiry.among

    def apart(self, inquiry: Inquiry, entries: Sequence[Entry]) -> Inquiry:
        """The shortest question that tells the entries apart."""
        among = tuple(entries[:_MOST_KEPT])
        inquiry = replace(inquiry, among=among, offered=())
        if len(among) == 1:
            return replace(inquiry, question="confirm", offered=among)
        if can_be_listed(among):
            return replace(inquiry, question="choose", offered=among)
        may_ask_region = not inquiry.region and "region" not in inquiry.skipped
        has_regions = self._vocabulary.region_class[inquiry.class_name]
        if has_regions and may_ask_region and len({e.region for e in among}) > 1:
            return replace(inquiry, question="region")
        if "which" not in inquiry.skipped:
            return replace(inquiry, question="which")
        return replace(inquiry, question="choose", offered=among[:_OFFERED_AT_ONCE])

    def narrowed(self, inquiry: Inquiry, heard: Heard) -> Inquiry | None:
        """The inquiry after an answer that says which of several entries is meant."""
        if inquiry.question not in ("choose", "which", "region"):
            return None
        if {"not", "neither", "none"} & set(heard.plain.split()):
            return self._without_refused(inquiry, heard)
        if self._says_more_than_which(heard):
            return None
        found = self._fitting(inquiry, heard)
        if not found and (entry := at_position(inquiry.offered, heard)):
            found = [entry]
        if not found and (likely := self._by_amount_alone(inquiry, heard)):
            return self.apart(inquiry, likely)
        if not found:
            is_number = heard.channel == "keys" or heard.text.strip().isdigit()
            is_amount = has_amounts(inquiry.among) and is_an_amount(heard.text)
            return inquiry.failed("unlisted") if is_number or is_amount else None
        if len(found) == len(inquiry.among):
            return inquiry.failed("missed")
        is_complete = len(inquiry.among) < _MOST_KEPT
        if len(found) > 1:
            return self.apart(inquiry, found)
        (entry,) = found
        is_known = entry in inquiry.offered or (
            is_complete and self.may_act(inquiry, entry)
        )
        if is_known and self._is_clear(inquiry, heard, entry):
            return replace(inquiry, entry=entry, among=())
        # The others stay, so that a "no" leads back to them.
        return replace(inquiry, question="confirm", offered=(entry,))

    def _is_clear(self, inquiry: Inquiry, heard: Heard, entry: Entry) -> bool:
        """Whether an answer says this entry, and not merely something like it."""
        is_spoken = heard.channel == "speech"
        if not heard.names:
            return not (is_spoken and _EASILY_MISHEARD.search(heard.text))
        if not is_spoken and self._fitting(inquiry, heard.without_names()) == [entry]:
            return True
        rivals = set(inquiry.among) - {entry}
        return all(
            _total(match for match in name.matches if match.entry not in rivals)
            >= self._settings.accept
            for name in heard.names
        )

    def _says_more_than_which(self, heard: Heard) -> bool:
        return any(
            is_in_passing(name, heard, self._vocabulary, self._lexicon)
            for name in heard.names
            if name.plausibility >= self._settings.offer
        )

    def _without_refused(self, inquiry: Inquiry, heard: Heard) -> Inquiry | None:
        """The inquiry after "not Christopher" or "not the one in Sales"."""
        refusal = _REFUSAL.match(heard.text)
        if not refusal:
            return None
        words = Heard(refusal[1], channel=heard.channel)
        placed = at_position(inquiry.offered, words)
        refused = self._fitting(inquiry, words) or ([placed] if placed else [])
        rest = [entry for entry in inquiry.among if entry not in refused]
        for name in heard.names:
            if name.text not in refusal[1]:  # "not Christopher, Christine"
                rest = [entry for entry in rest if entry in name.likely_entries]
        return self.apart(inquiry, rest) if 0 < len(rest) < len(inquiry.among) else None

    def _fitting(self, inquiry: Inquiry, heard: Heard) -> list[Entry]:
        return fitting(inquiry.among, heard, self._region_name, self._forms)

    def _by_amount_alone(self, inquiry: Inquiry, heard: Heard) -> list[Entry]:
        """The entries with the dose that was said, when the name before it was lost."""
        is_named = any(n.plausibility >= self._settings.offer for n in heard.names)
        if heard.channel != "speech" or is_named or not has_amounts(inquiry.among):
            return []
        found = with_amount(inquiry.among, heard.text)
        return found if len(found) < len(inquiry.among) else []

    def _forms(self, entry: Entry) -> list[str]:
        return [form.spoken for form in self._lexicon.forms_of(entry)]

    def _region_name(self, entry: Entry) -> str:
        return self._vocabulary.region_name(entry.class_name, entry.region or "")


def _total(matches: Iterable[Match]) -> float:
    return sum(match.confidence for match in matches)
