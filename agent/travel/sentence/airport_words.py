"""Airports as places: by their codes, and by the names that travellers use."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

from agent.travel.flights.airports import SCHEDULED, Airport, airport
from agent.travel.sentence.namesakes import for_flights
from agent.travel.sentence.pieces import Piece
from agent.understanding.heard import Heard, Name, Phrase
from lexicon_db import Entry, Match

# Each is also a town or a county, and means the airport only in a flight question.
_SHORT_NAMES = {
    "bradley": "BDL", "bush": "IAH", "hobby": "HOU", "kennedy": "JFK", "logan": "BOS",
    "midway": "MDW", "national": "DCA", "orange county": "SNA", "john wayne": "SNA",
    "dia": "DEN", "reagan": "DCA", "dulles": "IAD", "seatac": "SEA", "sea tac": "SEA",
}  # fmt: skip
_SAME_CITY_MILES = 45


def with_airports(pieces: Sequence[Piece], heard: Heard) -> list[Piece]:
    """The pieces with each airport, named or coded, standing as a place."""
    return [_as_airport(piece, heard) or piece for piece in _with_codes(pieces, heard)]


def as_a_traveller_means(pieces: Sequence[Piece]) -> list[Piece]:
    """Logan becomes Boston's airport, and Newark the one in New Jersey."""
    read: list[Piece] = []
    for piece in pieces:
        name = piece.name
        plain = piece.kind == "word" or (name and not name.region)
        if piece.words in _SHORT_NAMES and (plain or (name and name.area)):
            piece = _standing_for(piece, airport(_SHORT_NAMES[piece.words]))
        read.append(piece)
    return _without_the_airports_own_city(for_flights(read))


def are_neighbours(one: Entry, other: Entry) -> bool:
    """Whether one is an airport that could serve the other."""
    for first, second in (one, other), (other, one):
        found = _airport_of(first)
        if found and second.latitude is not None and second.longitude is not None:
            miles = found.miles_from(second.latitude, second.longitude)
            return miles < _SAME_CITY_MILES
    return False


def _airport_of(entry: Entry) -> Airport | None:
    if entry.class_name != "airport" or entry.latitude is None:
        return None
    served = (found for code in SCHEDULED if (found := airport(code)))
    return next((found for found in served if found.as_entry().id == entry.id), None)


def _with_codes(pieces: Sequence[Piece], heard: Heard) -> Iterator[Piece]:
    """A code that was spelled out, "o r d", becomes one piece."""
    at = 0
    while at < len(pieces):
        three = pieces[at : at + 3]
        code = "".join(piece.words for piece in three).upper()
        is_code = len(three) == len(code) == 3 and code in SCHEDULED
        if is_code and not _is_among_letters(pieces, at):
            joined = replace(three[0], words=code.lower(), end=three[-1].end)
            yield replace(joined, kind="airport", value={"airport": code})
            at += 3
        else:
            yield pieces[at]
            at += 1


def _is_among_letters(pieces: Sequence[Piece], at: int) -> bool:
    """Whether the three letters at `at` are part of a longer spelling.

    One "a" or "I" on either side is a word: "a J F K flight".
    """
    before = _leading_letters(pieces[:at][::-1])
    after = _leading_letters(pieces[at + 3 :])
    return any(letters not in ("", "a", "i") for letters in (before, after))


def _leading_letters(pieces: Sequence[Piece]) -> str:
    words = (piece.words for piece in pieces)
    return "".join(takewhile(lambda word: len(word) == 1 and word.isalpha(), words))


def _as_airport(piece: Piece, heard: Heard) -> Piece | None:
    if piece.kind == "airport":
        return _standing_for(piece, airport(piece.value["airport"]))
    written = heard.text[piece.start : piece.end]
    if written.upper() not in SCHEDULED:
        return None
    shouted = written.isupper() and not heard.text.isupper()
    best = piece.name.matches[0].entry if piece.name and piece.name.matches else None
    if best and best.name.lower() == piece.words and not shouted:
        return None  # a town of three letters
    if shouted or piece.name or (piece.kind == "word" and _is_cued(piece, heard)):
        return _standing_for(piece, airport(written))
    return None


def _is_cued(piece: Piece, heard: Heard) -> bool:
    before: list[Phrase] = [p for p in heard.phrases if p.end <= piece.start]
    after = [p for p in heard.phrases if p.start >= piece.end]
    ends_here = not after or after[0].text in ("to", "on", "from")
    cue = before[-1].text if before else "from"
    if cue == "of":  # "out of SEA", but not "time of day"
        return ends_here and len(before) > 1 and before[-2].text == "out"
    return cue == "from" or (cue in ("to", "into") and ends_here)


def _standing_for(piece: Piece, found: Airport | None) -> Piece:
    if not found:
        return piece
    # A name that was only doubtfully heard is no surer for being an airport's.
    confidence = piece.name.confidence if piece.name and piece.name.clip else 1.0
    name = Name("place", found.code, (Match(found.as_entry(), confidence),))
    return replace(piece, kind="place", value={}, name=name)


def _without_the_airports_own_city(pieces: list[Piece]) -> list[Piece]:
    """ "New York JFK" and "JFK in New York" are one place."""
    kept: list[Piece] = []
    for piece in pieces:
        back = 2 if len(kept) > 1 and kept[-1].words in ("in", "at", "the") else 1
        earlier = kept[-back] if kept else None
        one, other = _best(earlier), _best(piece)
        if not (earlier and one and other and one.class_name != other.class_name):
            kept.append(piece)
        elif are_neighbours(one, other):
            name = earlier.name if one.class_name == "airport" else piece.name
            kept[-back:] = [replace(earlier, end=piece.end, name=name)]
        else:
            kept.append(piece)
    return kept


def _best(piece: Piece | None) -> Entry | None:
    name = piece.name if piece else None
    return name.matches[0].entry if name and name.matches else None
