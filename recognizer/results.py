"""What the recognizer is told before an utterance, and what it says afterwards."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from lexicon_db import Entry, InputError, Match


@dataclass(frozen=True)
class Context:
    """What the dialogue knows before the caller speaks."""

    expect: str | None = None  # the class, word class or topic just asked for
    regions: tuple[str, ...] = ()  # regions named earlier: a boost, never a filter
    rejected: tuple[Entry, ...] = ()  # never offered again
    # By class, for this utterance only.
    extra_names: Mapping[str, Sequence[str]] = field(default_factory=dict)
    named: tuple[Entry, ...] = ()  # settled earlier in the call, and so likelier
    topic: str | None = None  # that the call is about, if the domain has it
    verbatim: bool = True  # if not, speech outside the domain may be written roughly

    def __post_init__(self) -> None:
        extras = self.extra_names
        is_by_class = isinstance(extras, Mapping)
        if not is_by_class or any(isinstance(each, str) for each in extras.values()):
            example = '{"place": ["Zelienople"]}'
            raise InputError(f"extra_names needs a list for each class, as {example}")


@dataclass(frozen=True)
class Word:
    """A name or a member of a word class is one word, spaces and all."""

    text: str
    start: float
    end: float
    confidence: float
    class_name: str | None = None
    value: str | None = None  # of a word class's member: "PA" for "pennsylvania"


@dataclass(frozen=True)
class Entity:
    """A name that was heard.

    `confidence` is the probability that the name is right, whichever region it is in.
    `matches` ranks the entries, best first. Their probabilities sum to less than 1, and
    the rest is "none of these".
    """

    class_name: str
    text: str  # as it stands in the transcript
    start: float
    end: float
    confidence: float
    matches: tuple[Match, ...]
    region_heard: str | None = None  # the region spoken beside the name

    @property
    def entry(self) -> Entry:
        """The likeliest of its matches."""
        return self.matches[0].entry

    def to_json(self) -> dict[str, Any]:
        """The likeliest entry, with up to nine others."""
        alternatives = [
            {
                "name": match.entry.name,
                "region": match.entry.region,
                "data": dict(match.entry.data),
                "confidence": round(match.confidence, 4),
            }
            for match in self.matches[1:10]
        ]
        return {
            "class": self.class_name,
            "name": self.entry.name,
            "region": self.entry.region,
            "data": dict(self.entry.data),
            "confidence": round(self.confidence, 4),
            "start": round(self.start, 2),
            "end": round(self.end, 2),
            "alternatives": alternatives,
        }


@dataclass(frozen=True)
class SearchedSpan:
    """A stretch that the first pass doubted, and the names that sound like it."""

    class_name: str
    start: float
    end: float
    first_pass: str  # "<oov>", or the frequent name that the first pass took it for
    phones: tuple[str, ...]  # the best path through its phone graph
    regions: tuple[str, ...]  # the regions that boosted the search
    shortlist: Sequence[str]  # spoken names, best first


@dataclass(frozen=True)
class Reading:
    """One of the final hypotheses."""

    text: str
    probability: float


@dataclass(frozen=True)
class Transcript:
    """The words and names of one utterance, and how they were reached."""

    text: str
    first_pass: str
    words: tuple[Word, ...] = ()
    entities: tuple[Entity, ...] = ()
    spans: tuple[SearchedSpan, ...] = ()
    readings: tuple[Reading, ...] = ()
    # For "audio", "total" and each stage.
    seconds: Mapping[str, float] = field(default_factory=dict)
    written: str = ""  # the text with capitals, punctuation and digits
    models: tuple[str, ...] = ()  # that listened to it
    hurried: bool = False  # the larger model was wanted, and `base_only` forbade it

    def to_json(self) -> dict[str, Any]:
        """As `transcribe --json` prints it."""
        return {
            "text": self.text,
            "written": self.written,
            "first_pass": self.first_pass,
            "models": list(self.models),
            "entities": [entity.to_json() for entity in self.entities],
            "seconds": {
                stage: round(seconds, 3) for stage, seconds in self.seconds.items()
            },
        }
