"""The traffic mix: travellers' own wording, about the towns that traffic would ask for.

Its tuning and test halves share no wording, town or voice.
"""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lexicon_db import Entry, Lexicon, spoken_form
from lexicon_db.names.spoken import spoken_words
from lexicon_db.places.regions import STATES
from lexicon_db.sounds.dictionary import dictionary
from recognizer import Audio
from recognizer.evaluation.telephone import add_noise
from training.corpora import half_of, read_books
from training.names import split_of
from training.voices import VOICES, speak

_FLIGHTS_SHARE = 0.45
_TINY_SHARE = {"weather": 0.2, "flights": 0.05}
_TINY = 20_000  # people; a smaller town is drawn evenly, a larger one by its size
_LEAST_FOR_FLIGHTS = 100_000
_KNOWN_WITHOUT_STATE = 100_000
_STATE_SHARE = 0.25  # of mentions of a town that is known without it
_FILLER_SHARE, _RESTART_SHARE, _TALKER_SHARE = 0.2, 0.1, 0.15
_TALKER_DECIBELS = 15.0  # below the caller
_MOST_WORDS = 20
_INTENTS = {
    "GetWeather": "weather",
    "SearchOnewayFlight": "flights",
    "SearchRoundtripFlights": "flights",
}
_TOWN_SLOTS = {"city", "origin", "destination", "origin_city", "destination_city"}
# A synthesizer misreads "one.way", "10/21/2024", "05:00:34" and "aug. 26".
_NOT_FOR_SPEAKING = re.compile(r"[{/]|\w\.\w\w|:\d+:|\b[a-z]{3,4}\. \d")


@dataclass(frozen=True)
class Question:
    kind: str  # "weather" or "flights"
    typed: str
    spoken: str  # with its numbers in words, and any filler or restart
    towns: tuple[Entry, ...]
    voice: str


def questions(data: Path, lexicon: Lexicon, part: str, count: int) -> list[Question]:
    """The first `count` questions of a half, "tune" or "test"."""
    random = np.random.default_rng(["tune", "test"].index(part))
    by_kind, towns = wordings(data, part), _Towns(lexicon, part, random)
    asked = []
    for number in range(count):
        kind = "flights" if random.random() < _FLIGHTS_SHARE else "weather"
        wording = by_kind[kind][random.integers(len(by_kind[kind]))]
        chosen = towns.draw(kind, wording.count("{}"))
        typed = wording.format(*map(towns.as_said, chosen))
        spoken = _with_hesitation(in_words(typed), random)
        asked.append(Question(kind, typed, spoken, chosen, VOICES[part][number % 2]))
    return asked


def recordings(data: Path, part: str, asked: Sequence[Question]) -> Iterator[Audio]:
    """Each question in its voice, some with another talker behind. No line is added."""
    random, talkers = np.random.default_rng(0), read_books(data, part)
    for question in asked:
        audio = speak(question.spoken, question.voice).resampled(16_000)
        if random.random() < _TALKER_SHARE:
            other = Audio.read(talkers[random.integers(len(talkers))].path)
            behind = np.resize(other.resampled(16_000).samples, len(audio.samples))
            mixed = add_noise(audio.samples, behind, _TALKER_DECIBELS)
            audio = Audio(mixed.astype(np.float32), audio.rate)
        yield audio


class _Towns:
    def __init__(
        self, lexicon: Lexicon, part: str, random: np.random.Generator
    ) -> None:
        towns = [e for e in lexicon.entries() if e.region in STATES and e.population]
        towns.sort(key=lambda town: (town.name, town.region))
        self._random = random
        # Too few names of cities were kept out of training, so those are only halved.
        self._tiny = [t for t in towns if _size(t) < _TINY and split_of(t.name) == part]
        self._large = [
            t for t in towns if _size(t) >= _TINY and half_of(t.name) == part
        ]

    def draw(self, kind: str, count: int) -> tuple[Entry, ...]:
        drawn: dict[str, Entry] = {}
        while len(drawn) < count:
            town = self._one(kind)
            drawn.setdefault(town.name, town)
        return tuple(drawn.values())

    def as_said(self, town: Entry) -> str:
        name = spoken_form(town.name).title()
        is_known = _size(town) >= _KNOWN_WITHOUT_STATE
        if is_known and self._random.random() > _STATE_SHARE:
            return name
        return f"{name}, {STATES[town.region or '']}"

    def _one(self, kind: str) -> Entry:
        if self._random.random() < _TINY_SHARE[kind]:
            return self._tiny[self._random.integers(len(self._tiny))]
        sizes = np.array(list(map(_size, self._large)), float)
        if kind == "flights":
            sizes[sizes < _LEAST_FOR_FLIGHTS] = 0
        return self._large[self._random.choice(len(sizes), p=sizes / sizes.sum())]


def _size(town: Entry) -> int:
    return town.population or 0


def wordings(data: Path, part: str) -> dict[str, list[str]]:
    """Opening requests with no typing slip, and with "{}" for each town."""
    found: dict[str, dict[str, None]] = {"weather": {}, "flights": {}}
    for name in ("sgd_train.tsv", "snips_getweather_train.tsv"):
        with (data / "queries" / name).open(newline="", encoding="utf-8") as file:
            rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
        for row in rows:
            wording = _wording(row) if could_open_a_call(row) else ""
            if wording and half_of(spoken_form(wording)) == part:
                found[_INTENTS[row["intent"]]][wording] = None
    return {kind: list(each) for kind, each in found.items()}


def could_open_a_call(row: dict[str, str]) -> bool:
    """It says what it wants, or it names both ends of a flight."""
    has_route = all(end in row["place_spans"] for end in ("origin", "destination"))
    says_intent = "INFORM_INTENT" in row.get("acts", "INFORM_INTENT")
    return row["intent"] in _INTENTS and (says_intent or has_route)


def _wording(row: dict[str, str]) -> str:
    spans = re.findall(r"(\w+):(\d+)-(\d+)", row["place_spans"])
    text = row["text"]
    has_only_towns = spans and all(slot in _TOWN_SLOTS for slot, *_ in spans)
    if not has_only_towns or _NOT_FOR_SPEAKING.search(text):
        return ""
    for _, start, end in sorted(spans, key=lambda span: -int(span[1])):
        text = text[: int(start)] + "{}" + text[int(end) :]
    words = spoken_words(text)
    is_clean = all(word in dictionary() for word in words)
    return " ".join(text.split()) if is_clean and len(words) <= _MOST_WORDS else ""


def in_words(text: str) -> str:
    """The text with its numbers and times as they are said."""
    text = re.sub(r"(?<=\d):00", "", text).replace(":", " ")
    text = re.sub(r"(?i)(?<=\d) ?([ap])m\b", lambda f: f" {f[1].upper()} M", text)
    return re.sub(r"\d+(st|nd|rd|th)?", lambda found: spoken_form(found[0]), text)


def _with_hesitation(text: str, random: np.random.Generator) -> str:
    words = text.split()
    if random.random() < _FILLER_SHARE:
        joints = [
            at + 1 for at, word in enumerate(words) if word in ("in", "to", "for")
        ]
        words.insert(random.choice([0, *joints]), random.choice(["um,", "uh,"]))
    if random.random() < _RESTART_SHARE:
        words = [words[0], f"{words[1].rstrip(',.')},", *words]
    return " ".join(words)
