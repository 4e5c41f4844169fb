"""Say which of the caller's words the reply does not go by."""

from agent.conversation.wording import Reply, Wording
from agent.travel.amending import MOST_TOWNS
from agent.travel.requests.placing import PLACES
from agent.travel.requests.routing import MOST_ALTERNATIVES, ROLES, spare, with_roles
from agent.travel.sentence.pieces import Piece, of_kind
from agent.travel.sentence.statement import Statement
from agent.travel.sentence.topic import asks_for_airport_delays

_OF_THE_WEATHER = ("climate", "measurement")


def caveats(said: Statement, say: Wording) -> Reply:
    """What we have no service for, then the words that nothing explains."""
    lacking = _lacking(said)
    sentences = [
        say(f"no_{piece.value['about']}", words=said.quote(piece)) for piece in lacking
    ]
    if asks_for_airport_delays(said):
        sentences.append(say("no_airport_delays"))
    unexplained = [leftover.text for leftover in said.leftovers]
    unexplained += [said.quote(piece) for piece in _unused(said)]
    if unexplained:
        words = say("or").join(f' "{text}" ' for text in unexplained).strip()
        sentences.append(say("cannot_go_by", words=words))
    named = [said.quote(p) for p in lacking if p.value["about"] != "tickets"]
    return Reply(" ".join(dict.fromkeys(sentences)), unhandled=(*named, *unexplained))


def _lacking(said: Statement) -> list[Piece]:
    pieces = of_kind(said.pieces, "lacking")
    if said.kind == "weather":
        return [piece for piece in pieces if piece.value["about"] == "measurement"]
    if said.kind:
        return [p for p in pieces if p.value["about"] not in _OF_THE_WEATHER]
    if said.has_strange_words and said.heard.intent != "buy_ticket":
        return [p for p in pieces if p.value["about"] != "tickets"]  # "book a table"
    return pieces


def _unused(said: Statement) -> list[Piece]:
    """Values that were understood, and for which the request has no room."""
    if said.kind == "weather":
        return [fact.piece for fact in said.wanted(*PLACES)[MOST_TOWNS:]]
    if said.kind != "flights":
        return []
    places = with_roles(said)
    unused = [fact for fact in places if fact.role is None][1:]
    unused = spare(places) or [fact for fact in unused if not fact.added]
    for role in ROLES:
        room = 1 if role == "via" else MOST_ALTERNATIVES
        unused += [fact for fact in places if fact.role == role][room:]
    unused += [fact for fact in said.denied(*PLACES) if fact.role == "via"]
    return [fact.piece for fact in unused]
