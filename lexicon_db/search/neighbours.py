"""The names near a typed text, by spelling or sound, and the cost of each slip."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

from rapidfuzz import process
from rapidfuzz.distance import OSA

from lexicon_db.search.slips import slip_cost
from lexicon_db.sounds.phones import PHONE_IDS
from lexicon_db.sounds.pronunciation import pronounce_form

_NEAREST = 25
_MOST_COMPLETIONS = 500
_KEPT_TEXTS = 256
_SHORTEST_STEM, _LONGEST_ENDING = 5, 6  # letters

# Costs are negative log probabilities.
_BY_EAR = 6.5  # spelling a name as it sounds
_PER_SOUND = 3.5  # and for each phone that then differs
_PER_WORD_LEFT_OFF = 6.0  # "Hilton Head" for Hilton Head Island
_PER_STRAY_SPACE = 4.5  # beside another slip; alone, it is only another spelling
_OTHER_ENDING = 10.0  # "Kowalczykowski" for Kowalczyk, or the other way round

_SOUND_CLASSES = {"AO": "AA", "IH": "AH", "EH": "AH", "Z": "S", "NG": "N"}
_SOUND_CODES = {
    phone: chr(64 + PHONE_IDS[_SOUND_CLASSES.get(phone, phone)]) for phone in PHONE_IDS
}


class Candidates:
    """Spoken forms, indexed to find those near a text in spelling or in sound."""

    def __init__(self, phones: Mapping[str, Sequence[str]]) -> None:
        """`phones` gives the usual pronunciations of each spoken form."""
        self._names = sorted(phones)
        self._spellings = _Keys((name, name.replace(" ", "")) for name in phones)
        self._sounds = _Keys(
            (name, _sound_key(said.split()))
            for name, ways in phones.items()
            for said in ways
        )
        # Most callers ask about the same few names.
        self.costs = lru_cache(_KEPT_TEXTS)(self._costs)

    def __contains__(self, spoken: str) -> bool:
        at = bisect_left(self._names, spoken)
        return self._names[at : at + 1] == [spoken]

    def with_other_endings(self, spoken: str) -> dict[str, float]:
        """The forms whose last word is a syllable or two longer or shorter."""
        stem_length = len(spoken.split()[-1])
        if stem_length < _SHORTEST_STEM:
            return {}
        most_cut = min(_LONGEST_ENDING, stem_length - _SHORTEST_STEM)
        shorter = [spoken[:-cut] for cut in range(1, most_cut + 1)]
        first, last = (bisect_left(self._names, spoken + end) for end in "a{")
        longer = [
            name
            for name in self._names[first:last][:_MOST_COMPLETIONS]
            if len(name) - len(spoken) <= _LONGEST_ENDING
            and " " not in name[len(spoken) :]
        ]
        listed = [name for name in shorter if name in self] + longer
        return dict.fromkeys(listed, _OTHER_ENDING)

    def _costs(self, spoken: str, text: str) -> dict[str, float]:
        """For each form near `spoken`, the cost of its having been typed as `text`."""
        letters = spoken.replace(" ", "")
        by_ear = self._by_ear(spoken, text)
        costs = {}
        for name in {
            *self._spellings.near(letters, min(3, 1 + len(letters) // 4)),
            *by_ear,
        }:
            cost = min(
                slip_cost(name.replace(" ", ""), letters), by_ear.get(name, math.inf)
            )
            costs[name] = cost and cost + _PER_STRAY_SPACE * max(
                0, spoken.count(" ") - name.count(" ")
            )
        first, last = (bisect_left(self._names, spoken + end) for end in " !")
        for name in self._names[first:last][:_MOST_COMPLETIONS]:
            left_off = name.count(" ") - spoken.count(" ")
            costs[name] = min(costs.get(name, math.inf), _PER_WORD_LEFT_OFF * left_off)
        return costs

    def _by_ear(self, spoken: str, text: str) -> dict[str, float]:
        costs: dict[str, float] = {}
        for said in pronounce_form(spoken, text, 2):
            key = _sound_key(said.phones)
            for name, edits in self._sounds.near(key, min(2, len(key) // 4)).items():
                cost = _BY_EAR + _PER_SOUND * edits - math.log(said.weight)
                costs[name] = min(costs.get(name, math.inf), cost)
        return costs


class _Keys:
    """Names and their keys, by length, so that a query meets only keys of its size."""

    def __init__(self, pairs: Iterable[tuple[str, str]]) -> None:
        ordered = sorted(pairs, key=lambda pair: len(pair[1]))
        self._names = [name for name, _ in ordered]
        self._keys = [key for _, key in ordered]

    def near(self, query: str, most_edits: int) -> dict[str, int]:
        first = bisect_left(self._keys, len(query) - most_edits, key=len)
        last = bisect_left(self._keys, len(query) + most_edits + 1, key=len)
        found = process.extract(
            query,
            self._keys[first:last],
            scorer=OSA.distance,
            score_cutoff=most_edits,
            limit=_NEAREST,
        )
        nearest_last = reversed(found)
        return {self._names[first + at]: int(edits) for _, edits, at in nearest_last}


def _sound_key(phones: Iterable[str]) -> str:
    return "".join([_SOUND_CODES[phone] for phone in phones])
