"""The days of a request, kept as said until the place and its zone are known."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from typing import Any

from agent.travel.sentence.facts import Fact
from agent.travel.sentence.statement import Context
from agent.understanding.time_of_day import resolve_time
from agent.understanding.when import Days, resolve_days
from agent.understanding.window import Window

Said = dict[str, Any]  # a `date` of the grammar, or one of the forms in `_reckon`


@dataclass(frozen=True)
class DaysAsked:
    """Nothing said means that the request has no day."""

    said: tuple[Said, ...] = ()
    excluded: tuple[Said, ...] = ()  # "but not Sunday"
    unclear: bool = False  # a day was meant, and we do not know which
    offered: tuple[date, ...] = ()  # the caller has been asked to choose among these

    @property
    def hours_said(self) -> Window | None:
        """The part of the day that was said with them: "Friday night"."""
        parts = [said for said in self.said if "daypart" in said]
        return resolve_time(parts[:1]) if parts else None

    def amended(
        self, facts: Sequence[Fact], context: Context, from_outbound: bool = False
    ) -> "DaysAsked":
        """With a turn's dates. `from_outbound` counts "a week later" from there."""
        wanted: list[Said] = []
        for fact in facts:
            if fact.negated:
                continue
            base = None if from_outbound else on(context.dates)
            if wanted and fact.value.get("relative") and not fact.added:
                base = wanted.pop()  # "the cruise is on Sunday, so the day before"
            elif wanted:
                base = wanted[-1]
            wanted.append(_said(fact, base))
        excluded = tuple(_said(f, on(context.dates)) for f in facts if f.negated)
        if self.offered and len(wanted) == 1:
            wanted = [{"among": on(self.offered), "of": wanted[0]}]
        if wanted:
            return DaysAsked(tuple(wanted), excluded)
        return replace(self, excluded=self.excluded + excluded)

    def with_our_part_of_the_day(self, dates: Sequence[Fact]) -> list[Fact]:
        """After "Tuesday night", the correction "no, Thursday" is about a night too."""
        ours = self.said[0] if len(self.said) == 1 else {}
        if ours.get("kind") != "weekday" or "daypart" not in ours:
            return list(dates)
        part = {"daypart": ours["daypart"]}
        return [
            replace(fact, piece=replace(fact.piece, value=part | fact.value))
            if fact.value.get("kind") == "weekday" and not fact.negated
            else fact
            for fact in dates
        ]

    def offering(self, found: Sequence[Days]) -> "DaysAsked":
        """Remember the two readings of a weekday and a date that disagree."""
        return replace(self, offered=next((d.clash for d in found if d.clash), ()))

    def picked(self, position: int) -> "DaysAsked":
        """One of those offered, from 1."""
        return fixed(self.offered[position - 1 : position]) if position <= 2 else self

    def reckoned(
        self, now: datetime, after: date | None = None, past: bool = False
    ) -> list[Days]:
        """The days of each phrase. `after` is the outbound day, for a return."""
        excluded = {
            day
            for said in self.excluded
            for day in _reckon(said, now, after, past).dates
        }
        found = []
        for said in self.said:
            days = _reckon(said, now, after, past)
            left = tuple(day for day in days.dates if day not in excluded)
            if left or not days.dates:
                found.append(replace(days, dates=left))
        if self.unclear or (self.excluded and not found):
            return [Days(dates=(), vague=True)]
        return found


NO_DAYS = DaysAsked()


def on(dates: Sequence[date]) -> Said | None:
    """These very dates, as a `DaysAsked` keeps them."""
    return {"on": [day.isoformat() for day in dates]} if dates else None


def fixed(dates: Sequence[date]) -> DaysAsked:
    """A request for these very dates."""
    said = on(dates)
    return DaysAsked((said,) if said else ())


def dates_of(found: Sequence[Days]) -> tuple[date, ...]:
    """Every date, once and in order."""
    return tuple(sorted({day for days in found for day in days.dates}))


def _said(fact: Fact, base: Said | None) -> Said:
    if fact.kind == "shift":
        return {"shift": fact.value["days"], "of": base}
    if fact.value.get("relative") and base:  # "two days later"
        return {"counted": fact.value, "of": base}
    return fact.value


def _reckon(said: Said, now: datetime, after: date | None, past: bool) -> Days:
    if set(said) == {"on"}:
        return Days(dates=tuple(map(date.fromisoformat, said["on"])))
    if set(said) == {"end", "of"}:  # of a range that is a round trip
        dates = _reckon(said["of"], now, None, past).dates
        return Days(dates=(dates[said["end"]],) if dates else (), vague=not dates)
    if set(said) == {"among", "of"}:  # "Monday" is the Monday that was offered
        offered = _reckon(said["among"], now, None, past).dates
        days = _reckon(said["of"], now, min(offered) - timedelta(1), past)
        if set(days.dates) <= set(offered):
            return days
        return _reckon(said["of"], now, after, past)
    if set(said) == {"counted", "of"}:
        dates = _reckon(said["of"], now, after, past).dates or (now.date(),)
        start = dates[-1] if said["counted"].get("sign", 1) > 0 else dates[0]
        return resolve_days(said["counted"], now, start)
    if set(said) != {"shift", "of"}:
        return resolve_days(said, now, after, past)
    if said["of"]:
        dates = _reckon(said["of"], now, after, past).dates
    elif after or said["shift"]:
        dates = (after or now.date(),)
    else:
        dates = ()  # "that day", when none was named
    shift = timedelta(said["shift"])
    return Days(dates=tuple(day + shift for day in dates), vague=not dates)
