"""What is asked about the weather, apart from where."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from typing import Any, Literal

from agent.travel.queries import Comparison, Subject, WeatherQuery
from agent.travel.requests.days_asked import NO_DAYS, DaysAsked, dates_of, fixed
from agent.travel.requests.hours_asked import windows_of
from agent.travel.sentence.facts import Fact
from agent.travel.sentence.statement import Context, Statement
from agent.understanding.when import Days, at_hours
from agent.understanding.window import Window
from lexicon_db import Entry

_FALLING = ("rain", "snow", "storm")
_OF_THE_WHOLE_DAY = ("high", "low", "sunrise", "sunset", "dry", *_FALLING)
_YES_OR_NO_OPENINGS = {"will", "is", "are", "do", "does", "should", "any", "would"}
_MOST_SUBJECTS = 4
_DAYS_AFTER = 3
_A_WEEK = {"kind": "run", "count": 7, "unit": "day"}
_NOON = time(12)
_AFTERNOON = Window(_NOON, around=_NOON)
_PARTS_OF_A_DAY = (
    Window(time(5), _NOON),
    Window(_NOON, time(17)),
    Window(time(17), time(23, 59)),
)


@dataclass(frozen=True)
class WeatherRequest:
    """Rasa keeps it in the `weather_request` slot."""

    subjects: tuple[Subject, ...] = ("general",)
    days: DaysAsked = NO_DAYS
    hours: tuple[Window, ...] = ()
    tense: Literal["past", "present", "future"] | None = None
    change: Literal["starts", "stops"] | None = None
    amount: bool = False
    yes_or_no: bool = False
    comparison: Comparison | None = None
    celsius: bool = False
    hourly: bool = False

    def amended(self, said: Statement, context: Context) -> "WeatherRequest":
        """With what a turn says. A whole new question keeps only the unit."""
        if said.position and self.days.offered:
            return replace(self, days=self.days.picked(said.position))
        names_a_subject = said.has("weather", "comparison")
        goes_on = said.follows_on or (
            said.compares_with_the_last and len(said.wanted("place")) == 1
        )
        is_new = names_a_subject and said.wanted("place") and not goes_on
        request = self
        if is_new and not (context.is_open and context.last == "weather"):
            request = WeatherRequest(celsius=self.celsius)
        request = request._with_subjects(said)._with_days(said, context)
        if _asks_for_the_best_hours(said):
            request = replace(request, hours=_PARTS_OF_A_DAY)
        unit = said.last("unit", "celsius")
        return request if unit is None else replace(request, celsius=unit)

    def reckoned(self, now: datetime) -> list[Days]:
        """The days asked about, by the clock of a place."""
        found = self.days.reckoned(now, past=self.tense == "past")
        if len(self.hours) != 1:
            return found
        return [at_hours(days, self.hours[0], now) for days in found]

    def queries(self, place: Entry, now: datetime, alone: bool) -> list[WeatherQuery]:
        """One for each stretch of time. `alone`: no other place is asked about."""
        query = WeatherQuery(
            place,
            self.subjects,
            change=self.change,
            amount=self.amount,
            yes_or_no=self.yes_or_no,
            celsius=self.celsius,
            hourly=self.hourly,
        )
        found = self.reckoned(now) or [self._unsaid_day(now)]
        lacks_a_rival = self.comparison and alone and len(self.hours) < 2
        dates = dates_of(found)
        if lacks_a_rival and len(dates) == 1 and dates[0] > now.date():
            found = [Days(dates=(now.date(),)), *found]  # "is it warmer on Friday?"
        stretches: dict[tuple[Window | None, bool, bool], list[Days]] = {}
        for days in found:
            for hours in self._hours_on(days, now):
                present = days.present and not self.hours
                due = at_hours(days, hours, now)  # "tonight at ten or at two"
                stretches.setdefault((hours, due.night, present), []).append(due)
        return [
            replace(
                query,
                dates=() if present else dates_of(group),
                hours=hours,
                night=night and hours is None,
                name_dates=any(days.two_readings for days in group),
            )
            for (hours, night, present), group in stretches.items()
        ]

    def to_json(self, now: datetime) -> dict[str, Any]:
        """The turn's `request`."""
        found = self.reckoned(now)
        hours = next(iter(self.hours), None) or next((d.hours for d in found), None)
        return {
            "kind": "weather",
            "subject": self.subjects[0],
            "subjects": list(self.subjects),
            "dates": [day.isoformat() for day in dates_of(found)],
            "hours": hours.to_json() if hours else None,
        }

    def _hours_on(self, days: Days, now: datetime) -> Sequence[Window | None]:
        if self.hours == _PARTS_OF_A_DAY and days.dates == (now.date(),):
            return [each for each in self.hours if not _is_over(each, now.time())]
        return self.hours or [None if days.night else days.hours]

    def _unsaid_day(self, now: datetime) -> Days:
        """Today or the present, by what is asked and in which tense."""
        whole_day = self.subjects[0] in _OF_THE_WHOLE_DAY and self.tense != "present"
        never_now = self.subjects[0] in ("high", "low", "sunrise", "sunset")
        are_over = all(_is_over(window, now.time()) for window in self.hours)
        if self.hours and are_over and self.tense != "past":
            return Days(dates=(now.date() + timedelta(1),))  # "at 7 am", said at noon
        is_today = self.hours or whole_day or never_now or self.tense == "future"
        return Days(dates=(now.date(),), present=bool(self.change) or not is_today)

    def _with_subjects(self, said: Statement) -> "WeatherRequest":
        subjects = _subjects(said)
        comparison = said.last("comparison", "comparison")
        if not subjects:
            change = said.last("change", "change") or self.change
            is_moved = said.wanted("date") and self.subjects == ("alerts",)
            kept = ("general",) if is_moved else self.subjects
            return replace(
                self,
                subjects=kept,
                change=change,
                amount=self.amount or said.has("amount"),
                yes_or_no=self.yes_or_no and not said.has("amount", "comparison"),
                comparison=self._comparison_for_better(said),
                tense=_tense(said) or self.tense,
            )
        change = _change(said, subjects[0])
        return replace(
            self,
            subjects=subjects,
            change=change,
            amount=bool(said.values("weather", "amount")),
            yes_or_no=_is_yes_or_no(said) and not change,
            comparison=comparison,
            tense=_tense(said),
            hourly=bool(said.values("weather", "hourly")),
        )

    def _comparison_for_better(self, said: Statement) -> Comparison | None:
        """Of a subject such as air quality, both are given and neither is judged."""
        if said.values("comparison", "better"):
            return "nicer" if self.subjects == ("general",) else None
        return self.comparison

    def _with_days(self, said: Statement, context: Context) -> "WeatherRequest":
        dates = [fact for fact in said.facts if fact.family == "date"]
        times = [fact for fact in said.facts if fact.family == "time"]
        earlier = self.days.hours_said or next(iter(self.hours), None)
        hours = windows_of(times, said.wanted("date"), None if dates else earlier)
        is_undated = not (dates or self.days.said)
        if is_undated and any(_is_over(each, context.clock) for each in hours):
            hours = windows_of(times, [], _AFTERNOON)  # "at 8", said at noon
        asks_anew = said.has("weather", "comparison")
        if self.amount:
            dates = [_as_a_total(fact) for fact in dates]
        if said.corrects and not times:
            dates = self.days.with_our_part_of_the_day(dates)
        if dates:
            days = self.days.amended(dates, context)
            if said.has("comparison") and not said.wanted("place"):
                days = _with_the_days_before(days, context)
            own_hours = asks_anew or any(f.value.get("daypart") for f in dates)
            kept = () if own_hours else self.hours
            return replace(self, days=days, hours=hours or kept, tense=_tense(said))
        has_several = len(context.dates) > 1 and self.days.said
        if _asks_for_the_best_day(said) and not has_several:
            nights = {"daypart": "night"} if "night" in said.words else {}
            return replace(self, days=DaysAsked((_A_WEEK | nights,)), hours=())
        if said.values("weather", "extended"):
            return replace(self, days=DaysAsked((_A_WEEK,)), hours=())
        if any(leftover.may_be_a_day for leftover in said.leftovers):
            return replace(self, days=DaysAsked(unclear=True), hours=hours)
        if "date" in said.values("changing", "slot"):
            return replace(self, days=DaysAsked(unclear=True))
        if any(piece.words == "after that" for piece in said.pieces):
            return replace(self, days=_days_after(context.dates), hours=())
        if any(piece.words == "later" for piece in said.pieces):
            return replace(self, days=fixed(context.dates), tense="future")
        if asks_anew and (self.change or _is_about_this_moment(said)):
            return replace(self, days=DaysAsked(), hours=hours)
        if self.days.unclear or "time" in said.values("anything", "frees"):
            return replace(self, days=replace(self.days, unclear=False), hours=hours)
        return replace(self, hours=hours or self.hours)


def _subjects(said: Statement) -> tuple[Subject, ...]:
    """Those asked for. A general or weak word gives way to a particular one."""
    facts = [fact for fact in said.facts if fact.kind == "weather"]
    wanted = [fact for fact in facts if not fact.negated] or facts
    strong = [f for f in wanted if not f.value.get("weak") or f.added]
    particular = [f for f in strong if f.value["subject"] != "general"]
    weak = [f for f in wanted if f.value["subject"] != "general"]
    if particular and wanted[0] in weak and particular[0].added:
        particular = [wanted[0], *particular]  # "cold and windy"
    chosen = [fact.value["subject"] for fact in particular or weak]
    chosen += [fact.value["also"] for fact in particular if "also" in fact.value]
    compared = said.values("comparison", "subject")
    general: list[Any] = ["general"] if wanted else []
    if chosen and wanted[0].value["subject"] == "general" and wanted[1].added:
        chosen = general + chosen  # "the weather and the sunset"
    if {"high", "low"} & set(chosen):
        chosen = [subject for subject in chosen if subject != "temperature"]
    if "alerts" in chosen and not any(fact.added for fact in wanted):
        chosen = ["alerts"]
    return tuple(dict.fromkeys(compared[:1] or chosen or general))[:_MOST_SUBJECTS]


def _asks_for_the_best_day(said: Statement) -> bool:
    """As "which day is driest?" and "what's the warmest day?" do."""
    if said.values("asking", "day"):
        return True
    return said.has("comparison") and bool({"day", "days", "night"} & said.words)


def _asks_for_the_best_hours(said: Statement) -> bool:
    """As "when is it warmest today?" does."""
    asks_when = "when" in said.values("asking", "form") and said.has("comparison")
    dates = said.wanted("date")
    is_one_day = len(dates) == 1 and dates[0].value.get("kind") in ("today", "weekday")
    return asks_when and is_one_day and not _asks_for_the_best_day(said)


def _is_over(window: Window, moment: time) -> bool:
    """A window that runs past midnight is never over before the day is."""
    if window.before is None or window.holds(time.max):
        return False
    return window.before < moment


def _change(said: Statement, subject: Subject) -> Any:
    forms = said.values("asking", "form")
    change = said.last("change", "change")
    if said.has("comparison") or said.values("asking", "day"):
        return None
    if subject not in _FALLING:
        # The reply then says that it cannot tell when, before it gives the forecast.
        return "starts" if "when" in forms and subject == "temperature" else None
    if "how_long" in forms or "duration" in said.values("detail", "detail"):
        until = any(piece.words in ("until", "till", "before") for piece in said.pieces)
        return change or ("starts" if until else "stops")
    is_next = any(piece.words == "next" for piece in said.pieces)
    return change or ("starts" if "when" in forms or is_next else None)


def _tense(said: Statement) -> Any:
    tenses = said.values("asking", "tense")
    words = {piece.words for piece in said.pieces}
    if "future" in tenses or words & {"will", "forecast", "whatll"}:
        return "future"
    if "past" in tenses and not words & {"again", "said", "say"}:
        return "past"
    return "present" if _is_about_this_moment(said) else None


def _is_about_this_moment(said: Statement) -> bool:
    falling = any(p.words in ("raining", "snowing", "pouring") for p in said.pieces)
    return falling and said.values("asking", "tense") == ["present"]


def _is_yes_or_no(said: Statement) -> bool:
    """A negative question, or one with "what" or "how", gets no leading yes or no."""
    is_open = {"what", "whats", "which", "how", "hows", "when"} & said.words
    is_negative = said.denied("weather") or said.has("negation")
    asks = {*_YES_OR_NO_OPENINGS, "if", "whether"} & said.words
    return bool(asks) and not (is_open or is_negative or said.has("comparison"))


def _with_the_days_before(days: DaysAsked, context: Context) -> DaysAsked:
    """ "Is that warmer than Friday?" compares with the day last asked about."""
    if len(days.said) > 1 or context.last != "weather":
        return days
    return replace(days, said=(*fixed(context.dates).said, *days.said))


def _as_a_total(fact: Fact) -> Fact:
    """An amount "by Sunday" is that of every day until then."""
    if not fact.piece.words.startswith("by ") or "daypart" in fact.value:
        return fact
    value = {"kind": "range", "last": fact.value}
    return replace(fact, piece=replace(fact.piece, value=value))


def _days_after(dates: Sequence[date]) -> DaysAsked:
    """What "and after that?" asks about."""
    if not dates:
        return DaysAsked((_A_WEEK,))
    return fixed([dates[-1] + timedelta(count) for count in range(1, _DAYS_AFTER + 1)])
