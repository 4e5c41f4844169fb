"""One turn of the caller's, in the shape that speech and typing share."""

from dataclasses import dataclass, field, replace
from typing import Any

from lexicon_db import Entry, Match

MAX_TEXT_LENGTH = 1000

_YES = {"yes", "yeah", "yep", "yup", "correct"}
_NO = {"no", "nope", "nah", "not", "neither", "none", "wrong"}
_REPLIES = {"deny", "affirm", "inform", "nlu_fallback", None}
_HESITATIONS = {"um", "uh", "oh", "er", "well", "actually"}
_AS_LIKELY = 0.3  # beside a name's best match


@dataclass(frozen=True)
class Clip:
    """Where a spoken name lies in an utterance that has been kept."""

    utterance: str
    start: float
    end: float


@dataclass(frozen=True)
class Name:
    """A stretch of a turn that names something, and its entries, best first."""

    class_name: str
    text: str
    matches: tuple[Match, ...]
    region: str | None = None  # said beside it
    cue: str = ""  # the word before it
    clip: Clip | None = None
    role: str | None = None  # the slot that it is for, whatever its cue suggests
    area: str | None = None  # it names this county or the like; the matches lie in it

    @property
    def confidence(self) -> float:
        """That the likeliest name is right, whichever region it is in."""
        return sum(
            m.confidence
            for m in self.matches
            if m.entry.name == self.matches[0].entry.name
        )

    @property
    def plausibility(self) -> float:
        """That it is a listed name at all. Many names may share a surname."""
        if self.matches and self.matches[0].entry.population is None:
            return sum(match.confidence for match in self.matches)
        return self.confidence

    @property
    def likely_entries(self) -> list[Entry]:
        """The best match's entry, and those that are not far behind."""
        least = _AS_LIKELY * self.matches[0].confidence if self.matches else 0
        return [match.entry for match in self.matches if match.confidence >= least]


@dataclass(frozen=True)
class Phrase:
    """A word, a member of a word class, or a name, and where its characters lie."""

    text: str  # lower case, with slips of typing mended
    start: int
    end: int
    kind: str | None = None  # its class or word class
    value: str | None = None
    name: Name | None = None
    after_break: bool = False  # a comma or the end of a sentence stands before it


@dataclass(frozen=True)
class Meaning:
    """A run of a turn's phrases that a rule of the grammar explains."""

    rule: str
    first: int  # an index into `Heard.phrases`
    last: int  # exclusive
    value: dict[str, Any] = field(default_factory=dict)  # plain JSON


@dataclass(frozen=True)
class Heard:
    text: str
    phrases: tuple[Phrase, ...] = ()
    channel: str = "text"  # or "speech", or "keys"
    intent: str | None = None
    meanings: tuple[Meaning, ...] = ()  # in order, and none overlaps another

    @property
    def names(self) -> list[Name]:
        """The names in the turn, in order."""
        return [phrase.name for phrase in self.phrases if phrase.name]

    @property
    def plain(self) -> str:
        """The words without the names, so that Friday Harbor is not a day."""
        return " ".join("_" if phrase.name else phrase.text for phrase in self.phrases)

    def without_names(self) -> "Heard":
        """The turn with its names as mere words."""
        phrases = tuple(
            replace(phrase, kind=None, name=None) if phrase.name else phrase
            for phrase in self.phrases
        )
        return replace(self, phrases=phrases)

    def value_of(self, kind: str | None) -> str | None:
        """The value of the last phrase of this kind, if there is one."""
        return next(
            (p.value for p in reversed(self.phrases) if kind and p.kind == kind), None
        )

    @property
    def says_yes(self) -> bool:
        """Whether the turn agrees: by its first word, its intent or the key 1."""
        if self.channel == "keys":
            return self.text == "1"
        return self._first_word in _YES | {"y"} or (
            self.intent == "affirm" and self._first_word not in _NO
        )

    @property
    def says_no(self) -> bool:
        """Whether the turn refuses, in words or by the key 2."""
        if self.channel == "keys":
            return self.text == "2"
        if self.intent == "dont_know" or (
            self.intent not in _REPLIES and len(self.phrases) > 2 and not self.names
        ):
            return False  # "no idea", "no, I want something else"
        return (
            self._first_word in _NO
            or self.plain == "n"
            or (self.intent == "deny" and not self.says_yes)
        )

    @property
    def _first_word(self) -> str:
        return next(
            (word for word in self.plain.split() if word not in _HESITATIONS), ""
        )
