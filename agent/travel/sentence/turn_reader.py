"""From what was heard to the one or two questions that it asks."""

from collections.abc import Sequence
from dataclasses import replace

from agent.travel.sentence.airport_words import as_a_traveller_means, with_airports
from agent.travel.sentence.chatter import with_chatter_marked
from agent.travel.sentence.facts import Fact, facts_of
from agent.travel.sentence.leftovers import leftovers_that_matter
from agent.travel.sentence.namesakes import for_weather
from agent.travel.sentence.pieces import Piece, pieces_of
from agent.travel.sentence.statement import Context, Statement
from agent.travel.sentence.topic import (
    is_about_weather,
    kind_of,
    second_question_at,
)
from agent.understanding.heard import Heard, Name
from lexicon_db import Match

_ZIP_LENGTH = 5


def read_turn(heard: Heard, context: Context) -> list[Statement]:
    """One statement, or one about the weather and then one about flights."""
    pieces = [_as_zip_code(piece) for piece in with_airports(pieces_of(heard), heard)]
    pieces = with_chatter_marked(pieces)
    at = second_question_at(pieces)
    if at is None:
        return [_read(heard, pieces, context)]
    parts = [_read(heard, part, context) for part in (pieces[:at], pieces[at:])]
    weather, flights = sorted(parts, key=lambda part: part.kind != "weather")
    if weather.kind != "weather" or flights.kind in (None, "weather"):
        return [_read(heard, pieces, context)]
    if weather is parts[1]:
        weather = _at_the_destination(weather, flights)
    return [weather, flights]


def _read(heard: Heard, pieces: Sequence[Piece], context: Context) -> Statement:
    said = Statement(heard, tuple(pieces), tuple(facts_of(pieces)))
    kind = kind_of(said, context)
    if kind in ("flights", "status"):
        pieces = _with_alaska_airlines(as_a_traveller_means(pieces), context)
    elif kind == "weather":
        pieces = for_weather(pieces, context.regions)
    said = Statement(heard, tuple(pieces), tuple(facts_of(pieces)))
    facts = _without_asides(_with_their_states(said.facts), said, kind == "weather")
    said = replace(said, kind=kind, facts=tuple(facts))
    return replace(said, leftovers=leftovers_that_matter(said, context))


def _as_zip_code(piece: Piece) -> Piece:
    digits = piece.words if piece.words.isdigit() else piece.value.get("digits", "")
    if piece.kind in ("digits", "number", "word") and len(digits) == _ZIP_LENGTH:
        return replace(piece, kind="zip", value={"zip": digits})
    return piece


def _with_alaska_airlines(pieces: list[Piece], context: Context) -> list[Piece]:
    """In a flight question, an Alaska that nobody goes to or from is the airline."""
    read = list(pieces)
    for at, piece in enumerate(pieces):
        if piece.value.get("state") != "AK":
            continue
        before = pieces[at - 1] if at else None
        placed = before and (before.kind in ("toward", "place") or before.words == "in")
        answers = context.is_open and context.last == "flights" and len(pieces) < 3
        if not (placed or answers) or (before and before.words == "on"):
            read[at] = replace(piece, kind="carrier", value={"airline": "AS"})
    return read


def _with_their_states(facts: Sequence[Fact]) -> list[Fact]:
    """A state that strayed from its town joins it: "Portland, not Oregon, Maine"."""
    kept: list[Fact] = []
    for fact in facts:
        towns = [at for at, f in enumerate(kept) if f.kind == "place" and not f.negated]
        town = kept[towns[-1]] if towns else None
        name = town.piece.name if town else None
        strayed = fact.kind == "state" and not (fact.role or fact.negated)
        placed = _in_state(name, fact.value["state"]) if strayed and name else None
        is_its_own = strayed and name and name.region == fact.value["state"]
        if town and placed:
            kept[towns[-1]] = replace(town, piece=replace(town.piece, name=placed))
        elif not is_its_own:  # an unknown town's state is no second place
            kept.append(fact)
    return kept


def _in_state(name: Name, state: str) -> Name | None:
    """The name as its bearer in a state, if it has one there."""
    for match in name.matches:
        if (match.entry.name, match.entry.region) == (
            name.matches[0].entry.name,
            state,
        ):
            return replace(
                name, region=state, matches=(Match(match.entry, name.confidence),)
            )
    return None


def _without_asides(
    facts: Sequence[Fact], said: Statement, is_weather: bool
) -> list[Fact]:
    """What was only mentioned counts only where the question itself leaves a gap."""
    if is_weather:
        facts = _with_the_journey_aside(facts, said)
    plain = [fact for fact in facts if fact.aside is None]
    kept = []
    for fact in facts:
        if fact.aside is None:
            kept.append(fact)
        elif not fact.aside.get("past") and (used := _filling(fact, plain, is_weather)):
            kept.append(used)
    # "Can you check Friday for me now" is not about now.
    dates = [fact for fact in kept if fact.family == "date"]
    if len(dates) > 1 and not any(fact.added for fact in dates):
        kept = [fact for fact in kept if fact.piece.words not in ("now", "right now")]
    return kept


def _filling(fact: Fact, plain: Sequence[Fact], is_weather: bool) -> Fact | None:
    is_place = fact.family in ("place", "state")
    families = ("place", "state") if is_place else (fact.family,)
    rivals = [f for f in plain if f.family in families and not f.negated]
    if is_weather or not is_place:
        return None if rivals else fact
    role = "origin" if fact.aside and fact.aside.get("home") else "destination"
    taken = len(rivals) > 1 or any(rival.role == role for rival in rivals)
    return None if taken else replace(fact, role=role)


def _with_the_journey_aside(facts: Sequence[Fact], said: Statement) -> list[Fact]:
    """In "I fly to Reno, will it rain in Tulsa", Reno is only mentioned."""
    pointers = said.values("pointer", "at")
    asked_at = next((at for at, p in enumerate(said.pieces) if is_about_weather(p)), 0)
    places = [fact for fact in facts if fact.family == "place" and not fact.negated]
    at_home = [fact for fact in places if fact.aside and fact.aside.get("home")]
    if "here" in pointers and at_home and not said.has("comparison"):
        return [replace(f, aside=None) if f in at_home else f for f in facts]
    away = [fact for fact in places if fact not in at_home and fact.role != "origin"]
    drop = []
    if away and "both" not in pointers:
        drop = at_home
        if "there" in pointers:
            drop = [fact for fact in places if fact not in away]
    return [
        replace(fact, aside={})
        if fact in places and fact.role and fact.at < asked_at and fact.aside is None
        else fact
        for fact in facts
        if fact not in drop
    ]


def _at_the_destination(weather: Statement, flights: Statement) -> Statement:
    """ "Flights to Miami on Friday, and will it rain there?" shares town and day."""
    borrowed = []
    if not weather.wanted("place", "state"):
        borrowed += [f for f in flights.wanted("place") if f.role == "destination"]
    own_days = [f for f in weather.facts if f.kind == "date"]
    if not own_days:
        borrowed += [f for f in flights.wanted("date") if not f.homeward]
    kept = [fact for fact in weather.facts if own_days or fact.kind != "shift"]
    return replace(weather, facts=(*kept, *borrowed))
