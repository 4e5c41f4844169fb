"""Weigh every try at a name again, under what has been learned since.

The method is that of Scharenborg, Seneff and Boves (2006).
"""

from collections.abc import Callable, Collection, Hashable, Sequence

from agent.conversation.inquiry import Inquiry
from agent.conversation.spelling import KEYPAD, spelled, spellings_of
from agent.understanding.heard import Clip, Name
from agent.understanding.name_lists import MATCH_LIMIT
from lexicon_db import Entry, Lexicon, Match

# Decodes stored audio again, given clips, a class, the entries allowed and those
# rejected. It returns None if the audio is gone.
Redecode = Callable[
    [Sequence[Clip], str, Collection[Entry] | None, Collection[Entry]],
    list[Match] | None,
]

_UNLISTED = 0.02  # a list's "none of these" is shared by about fifty names
_SURE = 0.85
_MANY = 10  # a list of matches this long may have been cut short
_CROWD = 0.8  # that one of a crowd is meant


class Evidence:
    def __init__(self, lexicon: Lexicon, redecode: Redecode) -> None:
        self.lexicon, self._redecode = lexicon, redecode

    def candidates(self, inquiry: Inquiry) -> list[Match]:
        """The entries that the caller may mean, best first, less those rejected."""
        if inquiry.spelling:
            return self._by_spelling(inquiry)
        if crowd := self._crowd(inquiry):
            return [Match(entry, _CROWD / len(crowd)) for entry in crowd]
        if len(inquiry.tries) == 1 and not (inquiry.rejected or inquiry.initials):
            (only,) = inquiry.tries
            if only.region == inquiry.region and not _is_scattered_elsewhere(only):
                return list(only.matches)
            best = only.matches[0] if only.matches else None
            if (
                best
                and best.confidence >= _SURE
                and best.entry.region == inquiry.region
            ):
                return list(only.matches)  # a search would not know a nickname
        return self._by_tries(inquiry, self._allowed(inquiry, inquiry.initials))

    def is_in(self, name: Name, region: str | None) -> bool:
        """Whether a region has just that name, although a larger bearer hides it."""
        listed = self.lexicon.lookup(name.text, name.class_name) if region else None
        return bool(listed and any(entry.region == region for entry in listed.entries))

    def elsewhere(self, inquiry: Inquiry) -> list[Match]:
        """People and things of that name outside the region that was said.

        Towns are left out: a namesake in another state is another town.
        """
        if not (inquiry.region and inquiry.tries) or inquiry.rejected:
            return []
        name = inquiry.tries[-1]
        matches = list(name.matches)
        if any(map(is_a_place, (match.entry for match in matches))):
            return []
        if not name.clip:
            matches = self.lexicon.search(name.text, name.class_name, None, MATCH_LIMIT)
        return [match for match in matches if not is_a_place(match.entry)]

    def sounds(self, entry: Entry) -> set[Hashable]:
        """The pronunciations of an entry's name."""
        name = self.lexicon.lookup(entry.name, entry.class_name)
        return {each.phones for each in name.pronunciations} if name else set()

    def _crowd(self, inquiry: Inquiry) -> list[Entry]:
        """All who answer to a common surname, say, if the matches hold only some."""
        if len(inquiry.tries) != 1 or inquiry.initials:
            return []
        (name,) = inquiry.tries
        if len(name.matches) < _MANY or name.matches[0].entry.population:
            return []
        form = self.lexicon.lookup(name.text, inquiry.class_name)
        entries = form.entries if form else ()
        if len(entries) <= len(name.matches) or any(e.population for e in entries):
            return []
        return [
            entry
            for entry in entries
            if inquiry.region in (None, entry.region) and entry not in inquiry.rejected
        ]

    def _by_spelling(self, inquiry: Inquiry) -> list[Match]:
        first = KEYPAD.get(inquiry.spelling[0], inquiry.spelling[0])
        nearby = (
            self._allowed(inquiry, "" if inquiry.region else first + inquiry.initials)
            or []
        )
        matches = spelled(inquiry.spelling, nearby)
        if (
            inquiry.region and sum(match.confidence for match in matches) < 0.3
        ):  # was the region misheard?
            anywhere = (
                self._allowed(
                    Inquiry(inquiry.class_name, rejected=inquiry.rejected), first
                )
                or []
            )
            matches = [
                Match(m.entry, m.confidence * 0.8)
                for m in spelled(inquiry.spelling, anywhere)
            ] or matches
        heard = (
            self._by_tries(inquiry, [match.entry for match in matches])
            if matches
            else []
        )
        return _combined(matches, heard) if heard else matches

    def _by_tries(self, inquiry: Inquiry, among: list[Entry] | None) -> list[Match]:
        if among == []:
            return []
        clips = [name.clip for name in inquiry.tries if name.clip]
        decoded = (
            self._redecode(clips, inquiry.class_name, among, inquiry.rejected)
            if clips
            else None
        )
        lists = [] if decoded is None else [decoded]
        for name in inquiry.tries:
            if not name.clip:
                lists.append(
                    self.lexicon.search(
                        name.text, name.class_name, inquiry.region, 2 * MATCH_LIMIT
                    )
                )
            elif decoded is None:
                lists.append(list(name.matches))
        matches: list[Match] = []
        for found in lists:
            found = _restricted(found, among, inquiry.rejected)
            matches = _combined(matches, found) if matches else found
        return matches[:MATCH_LIMIT]

    def _allowed(self, inquiry: Inquiry, initials: str) -> list[Entry] | None:
        if not (inquiry.region or initials):
            return None
        rejected = set(map(_identity, inquiry.rejected))
        if inquiry.region:
            entries = self.lexicon.entries(inquiry.class_name, region=inquiry.region)
            if initials:
                entries = [
                    e
                    for e in entries
                    if any(form[:1] in initials for form in spellings_of(e))
                ]
        else:
            entries = [
                e
                for letter in set(initials)
                for e in self.lexicon.entries(inquiry.class_name, initial=letter)
            ]
        return [entry for entry in entries if _identity(entry) not in rejected]


def _is_scattered_elsewhere(name: Name) -> bool:
    """The likeliest name is wrong if none of its bearers is in the region said."""
    regions = {
        match.entry.region
        for match in name.matches
        if match.entry.name == name.matches[0].entry.name
    }
    return bool(name.region) and len(regions) > 1 and name.region not in regions


def _restricted(
    matches: Sequence[Match], among: list[Entry] | None, rejected: Sequence[Entry]
) -> list[Match]:
    """Share the probability of what is ruled out among the rest and "none"."""
    refused = set(map(_identity, rejected))
    allowed = None if among is None else {entry.id for entry in among}
    kept = [
        match
        for match in matches
        if _identity(match.entry) not in refused
        and (allowed is None or match.entry.id in allowed)
    ]
    if len(kept) == len(matches):
        return kept
    total = sum(match.confidence for match in kept) + _nothing(matches)
    return [Match(match.entry, match.confidence / total) for match in kept]


def _combined(first: Sequence[Match], second: Sequence[Match]) -> list[Match]:
    """Two independent opinions, multiplied."""
    ours, theirs = (
        {match.entry: match.confidence for match in opinion}
        for opinion in (first, second)
    )
    our_rest, their_rest = _nothing(first) * _UNLISTED, _nothing(second) * _UNLISTED
    weights = {
        e: max(ours.get(e, 0), our_rest) * max(theirs.get(e, 0), their_rest)
        for e in ours | theirs
    }
    total = sum(weights.values()) + our_rest * their_rest / _UNLISTED
    return sorted(
        (Match(entry, weight / total) for entry, weight in weights.items()),
        key=lambda m: -m.confidence,
    )


def is_a_place(entry: Entry) -> bool:
    """Whether an entry is a town or the like, and not a person, a product or a stop."""
    return bool(entry.population) or (entry.latitude is not None and not entry.data)


def _identity(entry: Entry) -> Hashable:
    """Entries that a caller cannot tell apart are refused together."""
    return entry.name, entry.region, entry.country, frozenset(entry.data.items())


def _nothing(matches: Sequence[Match]) -> float:
    return max(0.01, 1 - sum(match.confidence for match in matches))
