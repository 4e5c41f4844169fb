"""A turn as a row of pieces: phrases with a meaning, places, and leftover words."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from agent.understanding.heard import Heard, Meaning, Name, Phrase

_PAUSE = re.compile(r"[,;:()\u2013\u2014]|\.\.\.| - ")
_FULL_STOP = re.compile(r"[.!?]\s")
_ABBREVIATION = re.compile(r"[ap]\.?m|[a-z]|st|mt|ft|sept?|jan|feb|aug|oct|nov|dec")


@dataclass(frozen=True)
class Piece:
    """Its kind is a rule of phrases.yml, or "place", "state", "airport" or "word"."""

    kind: str
    words: str  # lower case, without apostrophes
    start: int  # among the characters of the turn
    end: int
    value: dict[str, Any] = field(default_factory=dict)
    name: Name | None = None
    after_pause: bool = False  # a comma or a full stop stands before it
    after_stop: bool = False
    is_chatter: bool = False  # its clause tells of something, and asks for nothing
    aside: dict[str, Any] | None = None  # as a `Fact`'s


def pieces_of(heard: Heard) -> list[Piece]:
    """Every phrase of the turn belongs to exactly one piece."""
    pieces = []
    previous: Phrase | None = None
    for phrases, meaning in _runs(heard):
        first, last = phrases[0], phrases[-1]
        gap = heard.text[previous.end : first.start] if previous else ""
        abbreviated = previous and _ABBREVIATION.fullmatch(previous.text)
        stop = bool(_FULL_STOP.search(gap)) and not (abbreviated and "." in gap)
        stop = stop or (heard.channel == "speech" and first.after_break)
        kind, value = (meaning.rule, meaning.value) if meaning else _plain(first)
        pieces.append(
            Piece(
                kind,
                " ".join(phrase.text for phrase in phrases),
                first.start,
                last.end,
                value,
                first.name,
                after_pause=stop or bool(_PAUSE.search(gap)),
                after_stop=stop,
            )
        )
        previous = last
    return pieces


def of_kind(pieces: Sequence[Piece], *kinds: str) -> list[Piece]:
    """The pieces of these kinds, in order."""
    return [piece for piece in pieces if piece.kind in kinds]


def _runs(heard: Heard) -> Iterator[tuple[Sequence[Phrase], Meaning | None]]:
    starting = {meaning.first: meaning for meaning in heard.meanings}
    at = 0
    while at < len(heard.phrases):
        meaning = starting.get(at)
        last = meaning.last if meaning else at + 1
        yield heard.phrases[at:last], meaning
        at = last


def _plain(phrase: Phrase) -> tuple[str, dict[str, Any]]:
    if phrase.name:
        return "place", {}
    if phrase.kind in ("state", "airport"):
        return phrase.kind, {phrase.kind: phrase.value}
    return "word", {}
