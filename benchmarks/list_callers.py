"""What callers say when they ask for a person, a stop or a medicine.

It is worded here without the lexicon's styles, which are what is being measured.
"""

import random
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from lexicon_db import Entry
from lexicon_db.names.amounts import cardinal

_NICKNAMES = dict(
    pair.split("=")
    for pair in """Robert=Bob William=Bill James=Jim Michael=Mike Elizabeth=Liz
    Jennifer=Jen Christopher=Chris Daniel=Dan Matthew=Matt Anthony=Tony Thomas=Tom
    Joseph=Joe Richard=Rick Patricia=Pat Susan=Sue Kimberly=Kim Timothy=Tim Steven=Steve
    Kenneth=Ken Benjamin=Ben Samuel=Sam Gregory=Greg Nicholas=Nick David=Dave""".split()
)
_STREET_WORDS = dict(
    pair.split("=")
    for pair in """st=Street ave=Avenue rd=Road blvd=Boulevard dr=Drive pl=Place ln=Lane
    pkwy=Parkway n=North s=South e=East w=West""".split()
)
_UNITS = {"mg": "milligrams", "mcg": "micrograms"}


@dataclass(frozen=True)
class Request:
    """What one caller wants, and the words for it."""

    kind: str  # whole, short or near
    entry: Entry  # that is meant, or that an unlisted name is near
    name: str  # as it is said
    sentence: str
    in_full: str  # what the caller says when asked again
    region: str = ""
    listed_as: str = ""  # how an unlisted name would be written


class _Asker:
    carriers: Sequence[str]

    def __init__(self, entries: Sequence[Entry], pick: random.Random) -> None:
        self.entries, self.pick = entries, pick
        self._listed = {self._key(entry.name) for entry in entries}

    def whole(self, entry: Entry) -> Request:
        """Ask by the whole name."""
        return self._request("whole", entry, self.as_said(entry))

    def short(self, entry: Entry) -> Request:
        """Ask by one of the natural short forms."""
        return self._request("short", entry, self.pick.choice(self._short_forms(entry)))

    def near(self, entry: Entry) -> Request:
        """Ask for a name that is like this entry's, and is not listed."""
        names = [n for n in self._near_names(entry) if self._key(n) not in self._listed]
        name = self.pick.choice(names)
        request = self._request("near", entry, self.as_said(replace(entry, name=name)))
        return replace(request, listed_as=name)

    def as_said(self, entry: Entry) -> str:
        """The whole name, written for a voice to read."""
        return entry.name

    def _request(self, kind: str, entry: Entry, name: str) -> Request:
        sentence = self.pick.choice(self.carriers).format(name)
        region = (
            " ".join(entry.region) if entry.region in ("HR", "IT") else entry.region
        )
        in_full = self.as_said(entry) + (f" in {region}" if region else "")
        return Request(kind, entry, name, sentence, in_full, region or "")

    def _key(self, name: str) -> object:
        return name.lower()

    def _short_forms(self, entry: Entry) -> list[str]:
        raise NotImplementedError

    def _near_names(self, entry: Entry) -> Iterator[str]:
        raise NotImplementedError


class _ForPeople(_Asker):
    carriers = "{}.", "{}, please.", "I'd like to speak to {}.", "Can you get me {}?"

    def _short_forms(self, entry: Entry) -> list[str]:
        first, last = entry.name.split()
        region = self._request("", entry, "").region
        forms = [last, f"Doctor {last}", f"{first} in {region}", f"{last} in {region}"]
        return forms + [f"{_NICKNAMES.get(first)} {last}"] * 4 * (first in _NICKNAMES)

    def _near_names(self, entry: Entry) -> Iterator[str]:
        first, last = entry.name.split()
        other_first, other_last = self.pick.choice(self.entries).name.split()
        yield f"{first} {last}{self.pick.choice(['son', 'ski', 'field', 'ton'])}"
        yield f"{first} {other_last}"
        yield f"{other_first} {last}"


class _ForStops(_Asker):
    carriers = "{}.", "I'm at {}.", "When is the next bus at {}?", "The stop at {}."

    def as_said(self, entry: Entry) -> str:
        return " and ".join(" ".join(side) for side in self._sides(entry.name))

    def _sides(self, name: str) -> list[list[str]]:
        sides = re.split(r" (?:[&+@/]|at) ", re.sub(r" \(.*", "", name))
        return [
            [
                _STREET_WORDS.get(word, word.capitalize())
                for word in side.lower().split()
            ]
            for side in sides
        ]

    def _key(self, name: str) -> object:
        return frozenset(side[-2] for side in self._sides(name))

    def _short_forms(self, entry: Entry) -> list[str]:
        one, other = self._sides(entry.name)
        return [
            f"{one[-2]} and {other[-2]}",
            f"{other[-2]} and {one[-2]}",
            f"{' '.join(other)} at {' '.join(one)}",
            f"{' '.join(one[:-1])} at {' '.join(other[:-1])}",
        ]

    def _near_names(self, entry: Entry) -> Iterator[str]:
        one, other = map(" ".join, self._sides(entry.name))
        for stop in self.pick.sample(self.entries, 8):
            street = " ".join(self._sides(stop.name)[0])
            if street != one:
                yield f"{one} & {street}"
        if re.search("[0-9]", other):
            for number in "13th", "30th", "15th", "50th", "16th", "60th":
                yield f"{one} & {re.sub('[0-9]+..', number, other)}"


class _ForMedicines(_Asker):
    carriers = "{}.", "Do you have {}?", "Is {} in stock?", "I need {}, please."

    def as_said(self, entry: Entry) -> str:
        drug, amount, unit = entry.name.split()
        return f"{drug} {_in_words(amount)} {_UNITS[unit]}"

    def _short_forms(self, entry: Entry) -> list[str]:
        drug, amount, _ = entry.name.split()
        return [drug, f"{drug} {_in_words(amount.removeprefix('0'))}"]

    def _near_names(self, entry: Entry) -> Iterator[str]:
        drug, amount, unit = entry.name.split()
        like = {"50": 15, "40": 14, "20": 30, "25": 35, "5": 9, "10": 15, "100": 150}
        for dose in 10 * float(amount), float(amount) / 10, like.get(amount, 7):
            yield f"{drug} {dose:g} {unit}"


def _in_words(amount: str) -> str:
    """Left to themselves, some voices read 750 as "seven five zero"."""
    whole, point, decimals = amount.partition(".")
    words = [cardinal(int(whole))] if whole else []
    if point:
        words += ["point", *(cardinal(int(digit)) for digit in decimals)]
    return " ".join(words)


ASKERS: dict[str, type[_Asker]] = {
    "directory": _ForPeople,
    "bus-stops": _ForStops,
    "pharmacy": _ForMedicines,
}
