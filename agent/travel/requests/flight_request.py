"""What is asked about flights, apart from where."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from typing import Any

from agent.travel.flights.cursor import Cursor
from agent.travel.queries import Move, Step
from agent.travel.requests.days_asked import NO_DAYS, DaysAsked, dates_of, fixed
from agent.travel.requests.hours_asked import ANY_TIME, windows_of
from agent.travel.sentence.facts import Fact
from agent.travel.sentence.statement import Context, Statement
from agent.understanding.time_of_day import resolve_time
from agent.understanding.when import Days, at_hours
from agent.understanding.window import Window

_FIRST = Step()
_LONGEST_TRIP = timedelta(days=300)
_RED_EYE = Window(after=time(21))


@dataclass(frozen=True)
class Leg:
    """When to fly in one direction."""

    days: DaysAsked = NO_DAYS
    leave: tuple[
        Window, ...
    ] = ()  # alternatives; none leaves it to the day's own hours
    arrive: Window | None = None

    def amended(
        self, facts: Sequence[Fact], context: Context, from_outbound: bool = False
    ) -> "Leg":
        """With the dates and times that a turn gives this leg."""
        dates = [fact for fact in facts if fact.family == "date"]
        times = [fact for fact in facts if fact.family == "time"]
        wanted = [fact for fact in dates if not fact.negated]
        # After "arriving by noon", a bare "after 5" is about arriving too.
        still_arriving = self.arrive and not any(w != ANY_TIME for w in self.leave)
        unsaid = "arrive" if still_arriving else "leave"
        leaving = [fact for fact in times if (fact.role or unsaid) == "leave"]
        arriving = [fact for fact in times if fact not in leaving]
        lands_on = [fact for fact in wanted if fact.role == "arrive"]
        leaves_on = [fact for fact in wanted if fact not in lands_on]
        leave = windows_of(
            leaving, leaves_on, self.days.hours_said or next(iter(self.leave), None)
        )
        arrive = windows_of(arriving, lands_on or ([] if leaving else leaves_on))
        if not arrive and any(fact.value.get("daypart") for fact in lands_on):
            arrive = (resolve_time([lands_on[0].value]),)
        leg = self
        if dates:
            denied = [fact for fact in dates if fact.negated]
            days = self.days.amended(
                [*(leaves_on or lands_on), *denied], context, from_outbound
            )
            leg = replace(leg, days=days)
        if any(fact.value.get("daypart") for fact in leaves_on):
            leg = replace(leg, leave=(), arrive=None)
        if leave or arrive:
            return replace(
                leg,
                leave=leave or _beside(arrive, leg, lands_on),
                arrive=next(iter(arrive), None),
            )
        return leg

    def reckoned(self, now: datetime, after: date | None = None) -> list[Days]:
        """The days on which to leave."""
        hours = self.leave[0] if len(self.leave) == 1 else None
        return [at_hours(days, hours, now) for days in self.days.reckoned(now, after)]

    def window(self, days: Days | None) -> tuple[Window | None, ...]:
        """The times to leave on these days: those asked for, or the phrase's own."""
        own = days.hours if days else None
        return tuple(None if w == ANY_TIME else w for w in self.leave) or (own,)


@dataclass(frozen=True)
class FlightRequest:
    """Rasa keeps it in the `flight_request` slot."""

    out: Leg = Leg()
    back: Leg = Leg()
    homeward: bool = False  # the slots hold the way back, and `back` is being answered
    round_trip: bool = False
    airlines: tuple[str, ...] = ()
    not_airlines: tuple[str, ...] = ()
    nonstop: bool = False
    order: str = "earliest"
    is_status: bool = False  # a flight is sought by its route, for its status
    step: Step = _FIRST
    cursor: Cursor | None = None
    outbound: Cursor | None = None  # the flight that a return must follow
    with_return: bool = False  # the next answer gives both directions

    @property
    def leg(self) -> Leg:
        """The one being answered."""
        return self.back if self.homeward else self.out

    def amended(self, said: Statement, context: Context) -> "FlightRequest":
        """With what a turn says. Its places are dealt with elsewhere."""
        if self.cursor and said.is_about_it and not said.wanted("place"):
            return replace(self, step=Step("stay", detail=said.detail))
        if said.position and self.leg.days.offered:
            days = self.leg.days.picked(said.position)
            return self.with_leg(replace(self.leg, days=days))
        if said.position and self.cursor:
            order = self.order if self.cursor.listed else "earliest"
            step = Step("nth", said.position, said.detail)
            return replace(self, order=order, step=step)
        request = self._with_legs(said, context)._with_airlines(said)._with_wishes(said)
        if replace(request, step=self.step, with_return=self.with_return) != self:
            request = request.searching_anew()
        return replace(request, step=request._step(said, self.step))

    def searching_anew(self) -> "FlightRequest":
        """Without a place among the last search's flights."""
        return replace(self, cursor=None, step=Step(detail=self.step.detail))

    def turned(self, homeward: bool) -> "FlightRequest":
        """About the way back, or about the way out again."""
        if homeward == self.homeward:
            return self
        outbound = self.cursor if homeward else None
        return replace(
            self, homeward=homeward, outbound=outbound, cursor=None, order="earliest"
        )

    def reckoned(self, now: datetime, homeward: bool) -> list[Days]:
        """The days of one direction. A return comes after the outbound."""
        if not homeward:
            return self.out.reckoned(now)
        outbound = self.outbound_day(now)
        found = self.back.reckoned(now, after=outbound)
        is_next_year = outbound and any(
            day - outbound > _LONGEST_TRIP for day in dates_of(found)
        )
        # Out on June 20 and back on June 10 is a slip, and not a year's journey.
        return self.back.reckoned(now) if is_next_year else found

    def outbound_day(self, now: datetime) -> date | None:
        """That of the flight read out, or else the first asked for."""
        if self.outbound:
            return self.outbound.day
        return next(iter(dates_of(self.out.reckoned(now))), None)

    def to_json(self, now: datetime) -> dict[str, Any]:
        """The turn's `request`. It describes the direction that `places` gives."""
        found = self.reckoned(now, self.homeward)
        returning = [] if self.homeward else self.reckoned(now, homeward=True)
        leave = self.leg.window(next(iter(found), None))[0]
        cursor = self.cursor if self.step.detail else None
        asks_status = self.is_status or self.step.detail in ("status", "gate")
        return {
            "kind": "status" if asks_status else "flights",
            "dates": [day.isoformat() for day in dates_of(found)],
            "return_dates": [day.isoformat() for day in dates_of(returning)],
            "leave": leave.to_json() if leave else None,
            "arrive": self.leg.arrive.to_json() if self.leg.arrive else None,
            "airlines": list(self.airlines),
            "not_airlines": list(self.not_airlines),
            "nonstop": self.nonstop,
            "flight": f"{cursor.airline}{cursor.number}" if cursor else None,
        }

    def _with_legs(self, said: Statement, context: Context) -> "FlightRequest":
        round_trip = said.last("flying", "round_trip")
        round_trip = self.round_trip if round_trip is None else round_trip
        timed = [fact for fact in said.facts if fact.family in ("date", "time")]
        if said.corrects and not said.wanted("time"):
            timed = self.leg.days.with_our_part_of_the_day(timed)
        there, home = _by_direction(timed, round_trip, self.homeward)
        # "The next day" on the way back counts from its own day, once it has one.
        from_outbound = not (self.homeward and self.back.days.said)
        request = replace(
            self,
            out=self.out.amended(there, context),
            back=self.back.amended(home, context, from_outbound),
            round_trip=round_trip or bool(home),
            with_return=not self.homeward and (bool(home) or self.with_return),
        )
        if said.last("flying", "round_trip") is False:
            request = replace(request, back=Leg(), round_trip=False, with_return=False)
        return request.with_leg(_freed(request.leg, said))

    def with_leg(self, leg: Leg) -> "FlightRequest":
        """With another in place of the one being answered."""
        return replace(self, back=leg) if self.homeward else replace(self, out=leg)

    def _with_airlines(self, said: Statement) -> "FlightRequest":
        wanted, denied = _codes(said.wanted("carrier")), _codes(said.denied("carrier"))
        request = self
        if "airline" in said.values("anything", "frees"):
            request = replace(self, airlines=(), not_airlines=())
        if said.has("others") and self.cursor and not wanted:
            denied += (self.cursor.airline,)
        airlines = wanted or tuple(c for c in request.airlines if c not in denied)
        unwanted = dict.fromkeys((*request.not_airlines, *denied))
        not_airlines = tuple(code for code in unwanted if code not in wanted)
        return replace(request, airlines=airlines, not_airlines=not_airlines)

    def _with_wishes(self, said: Statement) -> "FlightRequest":
        request = self
        for fact in said.facts:
            if fact.kind == "stops":
                request = replace(
                    request, nonstop=fact.value["nonstop"] and not fact.negated
                )
            elif fact.kind == "order" and not fact.negated:
                request = replace(
                    request,
                    order=fact.value["order"],
                    nonstop=fact.value.get("nonstop", request.nonstop),
                    cursor=None,
                )
        if said.kind == "status":
            return replace(request, is_status=True)
        return (
            replace(request, is_status=False) if said.has("move", "order") else request
        )

    def _step(self, said: Statement, last: Step) -> Step:
        moves = [piece.value for piece in said.pieces if piece.kind == "move"]
        if not moves:
            is_asking = not self.cursor and not said.detail and not said.has("flying")
            if is_asking and self.step.detail and not self.is_status:
                return Step()
            where: Move = "stay" if self.cursor and said.detail else "first"
            return Step(
                where, detail=said.detail or (last.detail if is_asking else None)
            )
        listing = [move for move in moves if move["move"] in ("list", "count", "nth")]
        move = (listing or moves)[-1]
        if move.get("listing") and last.move == "list":
            return Step("list")
        if move["move"] in ("later", "earlier") and not self.cursor:
            return Step(detail=said.detail)  # "the next flight from Denver to Boston"
        return Step(move["move"], move.get("position", 0), said.detail)


def _by_direction(
    timed: Sequence[Fact], round_trip: bool, homeward: bool
) -> tuple[list[Fact], list[Fact]]:
    """The facts about the way out, and those about the way back."""
    if homeward:
        return [], list(timed)
    there = [fact for fact in timed if not fact.homeward]
    home = [fact for fact in timed if fact.homeward]
    dates = [fact for fact in there if fact.kind == "date" and not fact.negated]
    if len(dates) == 2 and dates[1].value.get("kind") == "length":
        round_trip = True  # "on Friday for three days"
    if not round_trip or home or not dates:
        return there, home
    if len(dates) == 2:  # "a round trip for April 12 and April 15"
        at = there.index(dates[1])
        return there[:at], there[at:]
    if dates[0].value.get("kind") == "range":
        start, end = (_end_of(dates[0], which) for which in (0, -1))
        return [start if fact is dates[0] else fact for fact in there], [end]
    return there, home


def _end_of(fact: Fact, which: int) -> Fact:
    piece = replace(fact.piece, value={"end": which, "of": fact.value})
    return replace(fact, piece=piece)


def _beside(
    arrive: Sequence[Window], leg: Leg, lands_on: Sequence[Fact]
) -> tuple[Window, ...]:
    """When to leave, once a turn has given only a time to arrive."""
    return (ANY_TIME,) if arrive and (leg.leave or lands_on) else ()


def _freed(leg: Leg, said: Statement) -> Leg:
    """With what the turn says of the leg besides dates and times."""
    frees = said.values("anything", "frees")
    if "time" in frees and not said.wanted("time"):
        leg = replace(leg, leave=(ANY_TIME,), arrive=None)
    if "date" in frees and not said.wanted("date"):
        leg = replace(leg, days=fixed(()))
    if said.values("flying", "red_eye") and not said.wanted("time"):
        unwanted = said.has("negation") or said.pieces[0].words == "no"
        leg = replace(leg, leave=(_RED_EYE.complement() if unwanted else _RED_EYE,))
    unknown = any(leftover.may_be_a_day for leftover in said.leftovers)
    wants_another = "date" in said.values("changing", "slot")
    if (unknown or wants_another) and not said.wanted("date"):
        leg = replace(leg, days=DaysAsked(unclear=True))
    return leg


def _codes(facts: Sequence[Fact]) -> tuple[str, ...]:
    return tuple(
        dict.fromkeys(f.value["airline"] for f in facts if "airline" in f.value)
    )
