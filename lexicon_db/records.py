"""The plain values that the lexicon hands to the layers above it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Entry:
    """One thing with a name: a town, a station, a product."""

    id: int
    class_name: str
    name: str
    region: str | None = None
    latitude: float | None = None
    longitude: float | None = None
    timezone: str | None = None
    population: int | None = None


@dataclass(frozen=True)
class Pronunciation:
    """A phone string and its weight among the pronunciations of one name; the likeliest weighs 1."""

    phones: tuple[str, ...]
    weight: float = 1.0


@dataclass(frozen=True)
class SpokenName:
    """One way to say a name, with every entry that answers to it, most populous first."""

    spoken: str  # normalized words: "saint marys"
    written: str  # as a transcriber would write it: "St. Marys"
    pronunciations: tuple[Pronunciation, ...]
    entries: tuple[Entry, ...]
    boost: float = 0.0  # added to the name's log prior


@dataclass(frozen=True)
class Match:
    """An entry and the probability that it was meant. Speech and typing both end in a list of these."""

    entry: Entry
    confidence: float
