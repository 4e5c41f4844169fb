"""Which kind of question a sentence asks.

Its own words decide where they can, then the conversation, then Rasa's intent.
"""

from collections.abc import Sequence

from agent.travel.sentence.pieces import Piece, of_kind
from agent.travel.sentence.statement import Context, Kind, Statement

_INTENTS: dict[str | None, Kind] = {
    "ask_weather": "weather",
    "find_flight": "flights",
    "buy_ticket": "flights",
    "flight_status": "status",
}
_FRAGMENTS = ("inform", "deny", "affirm", "later_flight", "earlier_flight")
_FLIGHT_WORDS = ("stops", "carrier", "swap", "end", "others")
_AUXILIARIES = {"will", "is", "are", "does", "did", "was", "has", "when"}
_QUESTION_WORDS = {"what", "whats", "who", "whos", "how", "hows", "where", "wheres"}


def kind_of(said: Statement, context: Context) -> Kind | None:
    """None if it is on another subject, or asks for nothing."""
    if _is_on_another_subject(said, context) or _asks_only_what_we_lack(said, context):
        return None
    if any(map(is_about_weather, said.pieces)):
        return "weather"
    if said.has("flight_number"):
        return "status"
    is_at_a_loss = said.has("no_number") or said.heard.intent == "dont_know"
    if is_at_a_loss and context.last == "status" and context.is_open:
        return "status"
    if _asks_about_one_flight(said, context):
        return _kind_for_one_flight(said, context)
    if any(map(is_about_flights, said.pieces)) or said.has(*_FLIGHT_WORDS):
        names_only_an_airline = not said.has("flying", "place", "move", "order")
        continues = context.last == "status" and (
            names_only_an_airline or context.is_open
        )
        return "status" if continues else "flights"
    return _by_weaker_signs(said, context)


def is_about_weather(piece: Piece) -> bool:
    """Whether a piece alone makes a question one about the weather."""
    return piece.kind in ("weather", "unit") and not piece.value.get("weak")


def is_about_flights(piece: Piece) -> bool:
    """Whether a piece alone makes a question one about flights."""
    if piece.kind in ("move", "order", "leg"):
        return "flight" in piece.words or "plane" in piece.words
    return piece.kind == "flying" and not piece.value.get("weak")


def second_question_at(pieces: Sequence[Piece]) -> int | None:
    """Where a turn passes between weather and flights, if it asks about both."""
    weather = [at for at, piece in enumerate(pieces) if is_about_weather(piece)]
    flights = [
        at
        for at, piece in enumerate(pieces)
        if piece.kind == "flight_number"
        or (is_about_flights(piece) and not piece.value.get("telling"))
    ]
    if not (weather and flights):
        return None
    first, second = sorted([weather[0], flights[0]])
    for at in range(second, first, -1):
        piece = pieces[at]
        if piece.after_pause or piece.kind == "joining" or piece.words == "also":
            return at
    # Speech has no commas, so the second question begins after the first one's values.
    values = [at for at in range(first, second) if pieces[at].kind in ("place", "date")]
    return values[-1] + 1 if values and pieces[second - 1].words != "for" else None


def _plainly_follows_on(said: Statement, context: Context) -> bool:
    """Whether it has words that only a follow-up would, whatever else it has."""
    if context.last == "weather":
        return bool(
            said.values("comparison", "subject") or said.values("asking", "day")
        )
    picks_one = "nth" in said.values("move", "move")
    goes_back = "back" in said.values("leg", "leg") and bool(said.wanted("date"))
    return context.has_flight and (picks_one or goes_back or said.has("stops"))


def _is_on_another_subject(said: Statement, context: Context) -> bool:
    if said.heard.intent != "out_of_scope" or _plainly_follows_on(said, context):
        return False
    strange = said.has_strange_words
    if any(is_about_weather(p) or is_about_flights(p) for p in said.pieces):
        return strange and not said.wanted("place", "date", "state")
    ours = ("weather", "comparison", "flight_number", "move", "order", "lacking")
    if said.detail or said.has(*ours, "amount", "likelihood", *_FLIGHT_WORDS):
        return strange
    asks = said.has("asking") or any(p.words in _QUESTION_WORDS for p in said.pieces)
    return strange or asks


def _asks_only_what_we_lack(said: Statement, context: Context) -> bool:
    lacking = set(said.values("lacking", "about"))
    if asks_for_airport_delays(said):
        return True
    if lacking & {"climate", "measurement"}:
        subjects = set(said.values("weather", "subject")) - {"general"}
        about_flights = any(map(is_about_flights, said.pieces))
        has_clauses = said.has("joining") or any(p.after_pause for p in said.pieces)
        asks_more = "climate" not in lacking and subjects and has_clauses
        return not (about_flights or asks_more or _is_only_chatter(said))
    if not lacking or any(map(is_about_weather, said.pieces)):
        return False
    if lacking & {"bookings", "airports", "baggage", "cabin"}:
        has_route = len(said.wanted("place")) > 1
        return not (
            has_route or said.wanted("date") or said.has("detail", "flight_number")
        )
    starts_a_search = said.has("flying") and not context.has_flight
    return not (said.facts or said.has("move", "detail") or starts_a_search)


def asks_for_airport_delays(said: Statement) -> bool:
    """As "any delays at O'Hare" does: it names a place, but no flight or route."""
    places = said.wanted("place")
    of_a_flight = said.has("flight_number", "that_flight", "carrier")
    asks_status = "status" in said.values("detail", "detail")
    plural = any(piece.words in ("delays", "flights") for piece in said.pieces)
    return asks_status and plural and len(places) == 1 and not of_a_flight


def _is_only_chatter(said: Statement) -> bool:
    """Whether what we lack stands in another sentence than the weather question."""
    sentence = 0
    sentences: dict[str, set[int]] = {}
    for piece in said.pieces:
        sentence += piece.after_stop
        sentences.setdefault(piece.kind, set()).add(sentence)
    asked_in = sentences.get("weather")
    return asked_in is not None and max(sentences["lacking"]) < max(asked_in)


def _asks_about_one_flight(said: Statement, context: Context) -> bool:
    names_a_flight = said.has("flying", "carrier") or {"flight", "plane"} & said.words
    points_at_one = said.has("that_flight") and context.has_flight
    if context.last == "weather" and not (names_a_flight or points_at_one):
        return said.detail in ("status", "gate") and context.has_flight
    return bool(said.detail or said.values("that_flight", "own"))


def _kind_for_one_flight(said: Statement, context: Context) -> Kind:
    asks_status = said.detail in ("status", "gate")
    is_own = bool(said.values("that_flight", "own"))
    if said.wanted("place") and not said.is_about_it:
        return "status" if asks_status or (is_own and said.detail) else "flights"
    if context.has_flight and not (
        is_own and context.last == "flights" and asks_status
    ):
        return "status" if context.last == "status" else "flights"
    if context.last == "flights" and context.is_open and not asks_status:
        return "flights"
    searches = said.heard.intent in ("find_flight", "buy_ticket") and not asks_status
    return "flights" if searches else "status"


def _by_weaker_signs(said: Statement, context: Context) -> Kind | None:
    intent = said.heard.intent
    guessed = _INTENTS.get(intent)
    roles = {fact.role for fact in said.wanted("place", "state")}
    is_strange = said.has_strange_words and not guessed and intent not in _FRAGMENTS
    if _plainly_follows_on(said, context):
        return context.last
    if is_strange and not (said.facts and (context.is_open or said.follows_on)):
        return None
    if _asks_something_strange(said):
        return None
    if _hints_at_weather(said, context) or (said.has("remark") and not roles - {None}):
        return "weather" if guessed != "flights" or said.has("asking") else guessed
    if guessed == "weather" and _cannot_be_weather(said, context):
        guessed = None
    if context.is_open and said.facts and not {"origin", "destination"} <= roles:
        return context.last
    travels = roles - {None} or _says_a_leg(said, context)
    if travels and guessed != "weather":
        return "status" if context.last == "status" and context.is_open else "flights"
    if _continues(said, context):
        return context.last
    if guessed and (said.facts or not said.has("word") or not context.last):
        return guessed
    return "weather" if said.wanted("place", "state") else None


def _hints_at_weather(said: Statement, context: Context) -> bool:
    """A bare "better" or "how much" is about the weather only after a forecast."""
    if context.last == "weather":
        return said.has("weather", "comparison", "amount", "likelihood")
    return said.has("weather") or bool(said.values("comparison", "subject"))


def _cannot_be_weather(said: Statement, context: Context) -> bool:
    """Whether the classifier must be wrong about a turn with no word of weather."""
    roles = {fact.role for fact in said.wanted("place")}
    is_a_journey = {"origin", "destination"} <= roles and said.has("order", "leg")
    sets_out = "origin" in roles and said.has("leg") and not said.has("asking")
    goes_home = "destination" in roles and "home" in said.words and said.has("leg")
    stays_with_a_flight = context.has_flight and not (said.facts or said.has("pointer"))
    return is_a_journey or sets_out or goes_home or stays_with_a_flight


def _asks_something_strange(said: Statement) -> bool:
    """As "will the Yankees win tomorrow" does, for all that it has a day in it."""
    opens_one = said.opening in _QUESTION_WORDS | _AUXILIARIES
    is_a_question = opens_one and not said.follows_on
    is_ours = said.has(
        "weather", "comparison", "flying", "move", "order", "leg", "remark"
    )
    is_ours = is_ours or bool(said.values("asking", "it")) or said.has("that_flight")
    return is_a_question and said.has_strange_words and not is_ours


def _says_a_leg(said: Statement, context: Context) -> bool:
    if "back" in said.values("leg", "leg") and context.has_flight:
        return True
    dated = said.has("leg") and bool(said.wanted("date", "time"))
    return dated and context.last not in ("weather", "status")


def _continues(said: Statement, context: Context) -> bool:
    """Whether a fragment has something that the last request can use."""
    if context.last == "status":
        is_placed = said.wanted("place") and not context.is_open
        return not is_placed and (bool(said.facts) or said.has("number", "digits"))
    if context.last == "flights":
        usable = ("move", "order", "anything", "changing", "leg")
        return bool(said.facts) or said.has(*usable) or said.is_about_it
    if context.last == "weather":
        moves = of_kind(said.pieces, "move")
        later = any(piece.words in ("later", "after that") for piece in moves)
        return bool(said.facts) or said.has("change", "changing", "anything") or later
    return False
