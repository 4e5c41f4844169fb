"""Turn the value of a date phrase into days, in the time zone of the place in question.

A value has a `kind`, and the keys that recognizer/domain/english.yml gives that kind.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from typing import Any

from agent.understanding import calendar_days as calendar
from agent.understanding.calendar_days import SATURDAY, days_from, moved, on_or_after
from agent.understanding.time_of_day import NIGHT_PARTS, resolve_time, window_around
from agent.understanding.window import Window

Value = Mapping[str, Any]

MAX_DAYS = 366  # a longer stretch is cut short
_LONGEST_DEFINITE = 16  # a longer stretch, with no day named, is vague
_ONE_DAY, _WEEK = timedelta(1), timedelta(7)
_THURSDAY = 3
_MIDWEEK = (1, 2)
_YEARS_BETWEEN_LEAP_DAYS = 8
_STEPS = {"next": 1, "following": 1, "last": -1, "past": -1}

# Which of a week's days each part of it is, from Monday.
_WEEK_PARTS = {"early": slice(0, 3), "middle": slice(1, 4), "late": slice(3, 7)}
# Where each part of any other period begins and ends, in sixths of it.
_SIXTHS = {
    "early": (0, 2),
    "middle": (2, 4),
    "late": (4, 6),
    "first_half": (0, 3),
    "second_half": (3, 6),
}


@dataclass(frozen=True)
class Days:
    """What a date phrase comes to."""

    dates: tuple[date, ...] = ()  # in order, past ones too
    vague: bool = False  # a month, a season or a year, with no day named
    impossible: bool = False  # February 30th
    clash: tuple[date, ...] = ()  # the day of the weekday said, and that of the date
    two_readings: bool = False  # "next Friday": a reply should name the date
    present: bool = False  # "now"
    night: bool = False  # "tonight", "Friday night"
    hours: Window | None = None  # "in two hours", "this afternoon"


def resolve_days(
    value: Value, now: datetime, after: date | None = None, past: bool = False
) -> Days:
    """The days that the value of a `date` meaning names.

    `after` is the day that others are counted from, such as the outbound day of a
    return: "Tuesday" is then the first one after it. With `past`, a bare weekday or
    date is the latest such day instead of the coming one.
    """
    try:
        days = _Reckoning(now, after, past).days(value)
    except _NoSuchDay:
        return Days(impossible=True)
    if "daypart" in value:
        night = value["daypart"] in NIGHT_PARTS
        days = replace(days, night=night, hours=resolve_time([value]))
    return days


def at_hours(days: Days, hours: Window | None, now: datetime) -> Days:
    """The dates on which some hours fall: "Friday night at 1" is on Saturday."""
    if not (days.night and hours and hours.is_after_midnight):
        return days
    is_under_way = now.time() < (hours.before or hours.after or time.min)
    if days.dates == (now.date(),) and is_under_way:
        return replace(days, night=False)  # "tonight at 3", said at one
    return replace(days, dates=tuple(day + _ONE_DAY for day in days.dates), night=False)


class _NoSuchDay(Exception):
    """The phrase, or a day that it counts from, is not in the calendar."""


def _days(dates: list[date], **findings: Any) -> Days:
    if not dates:
        raise _NoSuchDay
    return Days(tuple(dates[:MAX_DAYS]), **findings)


@dataclass(frozen=True)
class _Reckoning:
    """Has a method for each kind of value."""

    now: datetime
    after: date | None
    past: bool

    @property
    def today(self) -> date:
        return self.now.date()

    def days(self, value: Value) -> Days:
        """Each `kind` in english.yml has its method: "weekday" has `_weekday`."""
        days: Days = getattr(self, f"_{value['kind']}")(value)
        return days

    def _start_of(self, value: Value) -> date:
        return self.days(value).dates[0]

    def _now(self, value: Value) -> Days:
        return _days([self.today], present=True)

    def _today(self, value: Value) -> Days:
        minute = self.now.time().replace(second=0, microsecond=0)
        parts = {"later": Window(after=minute), "earlier": Window(before=minute)}
        day = self.today + timedelta(value.get("shift", 0))
        return _days([day], hours=parts.get(value.get("part", "")))

    def _moment(self, value: Value) -> Days:
        moment = self._hours_away(value)
        return _days([moment.date()], hours=window_around(moment.time()))

    def _hours(self, value: Value) -> Days:
        ends = sorted([self.now, self._hours_away(value)])
        start, end = (each.replace(second=0, microsecond=0) for each in ends)
        hours = Window(start.time(), end.time()) if end - start < _ONE_DAY else None
        return _days(days_from(start.date(), end.date()), hours=hours)

    def _hours_away(self, value: Value) -> datetime:
        """By elapsed time, which differs from the clock's when summer time ends."""
        length = timedelta(**{f"{value['unit']}s": value["count"]})
        seconds = self.now.timestamp() + value.get("sign", 1) * length.total_seconds()
        return datetime.fromtimestamp(seconds, self.now.tzinfo)

    def _weekday(self, value: Value) -> Days:
        weekday, which = value["weekday"], value.get("which")
        if "within" in value:
            period = self._whole(value["within"])
            return _days(calendar.nth_weekday(period, weekday, value.get("nth", 1)))
        if "sign" in value:
            return _days([self._counted_weekday(value, weekday)])
        if self.after and which in (None, "following"):
            return _days([on_or_after(self.after + _ONE_DAY, weekday)])
        if which in ("next", "following", "last"):
            week = calendar.week_of(self.today + _STEPS[which] * _WEEK)
            day = week[weekday] + timedelta(value.get("shift", 0))
            if self.after and which == "next" and day <= self.after:
                day = on_or_after(self.after + _ONE_DAY, weekday)
            return _days([day], two_readings=True)
        if which == "past" or self.past:
            return _days([on_or_after(self.today - _WEEK, weekday)])
        start = self.today + _ONE_DAY if which == "coming" else self.today
        return _days([on_or_after(start, weekday)])

    def _counted_weekday(self, value: Value, weekday: int) -> date:
        """As in "the Monday before Christmas" and "two Fridays from now"."""
        origin = self._start_of(value["from"]) if "from" in value else self.today
        if value.get("relative") and self.after:
            origin = self.after
        if value["sign"] < 0:
            return on_or_after(origin - _WEEK, weekday)
        first = on_or_after(origin + _ONE_DAY, weekday)
        return first + (value.get("count", 1) - 1) * _WEEK

    def _date(self, value: Value) -> Days:
        day = value["day"]
        if "month" in value:
            found = self._yearly(
                value, lambda year: calendar.day_if_any(year, value["month"], day)
            )
        elif value.get("months"):
            month = moved(self.today, _STEPS.get(value["which"], 0), "month")
            found = calendar.day_if_any(month.year, month.month, day)
        else:
            found = self._monthly(day)
            # "Friday the 13th" may be next month's, if this month's is no Friday.
            if [each.weekday() == value.get("weekday") for each in found] == [0, 1]:
                return _days(found[1:], two_readings=True)
        return self._checked(_days(found[:1]), value.get("weekday"))

    def _monthly(self, day: int) -> list[date]:
        """The two nearest days with this number."""
        start, step = self.after or self.today, -1 if self.past else 1
        months = (moved(start, step * ahead, "month") for ahead in range(5))
        found = [d for m in months for d in calendar.day_if_any(m.year, m.month, day)]
        return [each for each in found if step * (each - start).days >= 0][:2]

    def _checked(self, days: Days, weekday: int | None) -> Days:
        """Notes a clash, if a weekday was said too and the day is another."""
        day = days.dates[0]
        if weekday in (None, day.weekday()):
            return days
        other = calendar.nearest(day, weekday)
        if other < self.today <= day:
            other += _WEEK
        return replace(days, clash=(other, day))

    def _holiday(self, value: Value) -> Days:
        dates = self._yearly(value, lambda year: calendar.holiday_in(year, value))
        return _days(dates, two_readings=value.get("which") == "next")

    def _yearly(self, value: Value, days_in: Callable[[int], list[date]]) -> list[date]:
        """Of what comes once a year, the time that is meant."""
        which, start = value.get("which"), self.after or self.today
        if "year" in value:
            year = int(value["year"])
            return days_in(year if year >= 100 else 2000 + year)
        if value.get("years"):
            return days_in(self.today.year + _STEPS.get(value["which"], 0))
        step = -1 if self.past or which in ("last", "past") else 1
        for years in range(-1, _YEARS_BETWEEN_LEAP_DAYS + 1):
            dates = days_in(start.year + step * years)
            if not dates:
                continue
            if dates[0] <= start <= dates[-1]:
                if which not in _STEPS:  # in summer, "next summer" is not this one
                    return dates
            elif step * (dates[0] - start).days > 0:
                return dates
        return []

    def _offset(self, value: Value) -> Days:
        if "from" in value:
            origin = self._anchor(value)
        elif value.get("relative") and self.after:
            origin = _days([self.after])
        else:
            origin = _days([self.today])
        day = moved(origin.dates[0], value["sign"] * value["count"], value["unit"])
        unsure = origin.two_readings or bool(value.get("roughly"))
        days = _days([day], two_readings=unsure)
        weekday = value.get("weekday")
        if weekday is None or value["unit"] == "day":
            return self._checked(days, weekday)
        if value["unit"] == "week":  # "Friday in two weeks"
            return _days([calendar.week_of(day)[weekday]], two_readings=True)
        return _days([on_or_after(day, weekday)], two_readings=True)

    def _anchor(self, value: Value) -> Days:
        """The day that an offset counts from.

        It may have passed, if the result has not.

        On December 26th, "two days after Christmas" is tomorrow.
        """
        anchor = value["from"]
        yearly = anchor["kind"] == "holiday" or "month" in anchor
        if yearly and not self.past and "which" not in anchor:
            latest = replace(self, past=True, after=None).days(anchor)
            length = value["sign"] * value["count"]
            if moved(latest.dates[0], length, value["unit"]) >= (
                self.after or self.today
            ):
                return latest
        return self.days(anchor)

    def _recent_or_coming(self, value: Value, grace: int) -> date:
        """The day that a week or weekend is named after, which may just have passed."""
        if value["kind"] not in ("holiday", "date") or self.past:
            return self._start_of(value)
        earlier = replace(self, now=self.now - timedelta(grace))
        return (self if value.get("months") else earlier)._start_of(value)

    def _whole(self, value: Value) -> list[date]:
        """A period with the days of it that have already gone."""
        if value["kind"] == "week":
            return self._whole_week(value)
        if value["kind"] == "weekend":
            return self._whole_weekend(value)
        if "season" in value:
            season = value["season"]
            return self._yearly(value, lambda year: calendar.season_in(year, season))
        if "month" in value:
            month = value["month"]
            return self._yearly(value, lambda year: calendar.months_from(year, month))
        step = _STEPS.get(value.get("which", ""), 0) + value.get("shift", 0)
        if value["kind"] == "year":
            year = int(value.get("year", self.today.year + step))
            return calendar.months_from(year, 1, 12)
        day = moved(self.today, step, "month")
        return calendar.months_from(day.year, day.month)

    def _whole_week(self, value: Value) -> list[date]:
        which, shift = value.get("which"), value.get("shift", 0)
        if "within" in value:
            month = self._whole(value["within"])
            return month[-7:] if value["nth"] < 0 else month[7 * value["nth"] - 7 :][:7]
        if "from" in value:
            grace = self.today.weekday() + 7 * max(shift, 0)
            day = self._recent_or_coming(value["from"], grace)
        elif which == "following" and self.after:
            day = self.after + _WEEK
        elif which == "coming":
            day = self.today + _WEEK * (self.today.weekday() >= _THURSDAY)
        elif which in _STEPS:
            day = self.today + _STEPS[which] * _WEEK
        else:  # on Sunday, "this week" is the one ahead
            day = self.today if self.past else self.today + _ONE_DAY
        return calendar.week_of(day + shift * _WEEK)

    def _whole_weekend(self, value: Value) -> list[date]:
        if "within" in value:
            month = self._whole(value["within"])
            saturday = _days(calendar.nth_weekday(month, SATURDAY, value["nth"])).dates[
                0
            ]
        elif "sign" in value:
            saturday = self._counted_weekday(value, SATURDAY)
        elif "from" in value:
            day = self._recent_or_coming(value["from"], grace=3)
            saturday = calendar.nearest(day, SATURDAY)
            if day.weekday() not in _MIDWEEK:  # a long weekend
                ends = (day, saturday, saturday + _ONE_DAY)
                return days_from(min(ends), max(ends))
        else:
            saturday = (
                self._saturday(value.get("which")) + value.get("shift", 0) * _WEEK
            )
        return [saturday, saturday + _ONE_DAY]

    def _saturday(self, which: str | None) -> date:
        if self.after and which in (None, "following"):
            return on_or_after(self.after + _ONE_DAY, SATURDAY)
        this = calendar.week_of(self.today)[SATURDAY]
        if which in _STEPS:
            return this + _STEPS[which] * _WEEK
        if self.past and this > self.today:
            return this - _WEEK
        return this + _WEEK if which == "coming" and this <= self.today else this

    def _period(self, value: Value) -> Days:
        dates = self._remaining(self._whole(value))
        vague = value["kind"] not in ("week", "weekend")
        two_readings = value["kind"] == "weekend" and value.get("which") == "next"
        return _days(dates, vague=vague, two_readings=two_readings)

    _week = _weekend = _month = _season = _year = _period

    def _remaining(self, dates: list[date]) -> list[date]:
        """Of a period under way, the days to come, or in the past tense those gone."""
        if self.today not in dates:
            return dates
        if self.past:
            return [day for day in dates if day <= self.today] or dates
        return [day for day in dates if day >= self.today]

    def _part(self, value: Value) -> Days:
        part, kind = value["part"], value["within"]["kind"]
        whole = self._whole(value["within"])
        if part == "last_day":
            dates = whole[-1:]
        elif part in ("rest", "later", "earlier") and self.today in whole:
            at = whole.index(self.today)
            rest = whole[at:]
            parts = {"rest": rest, "later": rest[1:], "earlier": whole[:at]}
            dates = parts[part] or rest
        elif part == "rest":
            dates = whole
        else:
            plain = {"later": "late", "earlier": "early"}.get(part) or str(part)
            dates = self._remaining(_part_of(whole, plain, kind))
        return _days(dates, vague=kind not in ("week", "weekend") and len(dates) > 1)

    def _run(self, value: Value) -> Days:
        """As in "the next three days", which begin with today."""
        count, unit = value["count"], value["unit"]
        if value.get("sign", 1) < 0:
            dates = days_from(moved(self.today, -count, unit), self.today - _ONE_DAY)
        else:
            first = self._start_of(value["from"]) if "from" in value else self.today
            if value.get("relative") and self.after:
                first = self.after + _ONE_DAY
            dates = days_from(first, moved(first, count, unit) - _ONE_DAY)
        return _days(dates, vague=len(dates) > _LONGEST_DEFINITE)

    def _length(self, value: Value) -> Days:
        """After a day, "for three days" ends a stay. Otherwise it is a run."""
        if self.after:
            return _days([moved(self.after, value["count"], value["unit"])])
        return self._run(value)

    def _after(self, value: Value) -> Days:
        first = self.days(value["from"]).dates[-1] + _ONE_DAY
        return _days(days_from(first, first + _WEEK - _ONE_DAY), vague=True)

    def _range(self, value: Value) -> Days:
        if value.get("backwards"):
            first = replace(self, past=True)._start_of(value["first"])
            return _days(days_from(first, self.today))
        if "first" not in value:
            last = self.days(value["last"]).dates[-1]
            if value.get("short_of_last"):
                last = max(last - _ONE_DAY, self.today)
            return _days(
                [last] if self.after else days_from(min(self.today, last), last)
            )
        start = self.days(_member(value, value["first"]))
        onward = replace(self, after=start.dates[0], past=False)
        end = onward.days(_member(value, value["last"]))
        return _days(
            days_from(*sorted([start.dates[0], end.dates[-1]])),
            two_readings=start.two_readings or end.two_readings,
            clash=start.clash or end.clash,
        )

    def _list(self, value: Value) -> Days:
        each = [self.days(_member(value, member)) for member in value["each"]]
        dates = sorted({day for days in each for day in days.dates})
        return _days(dates, two_readings=any(days.two_readings for days in each))


def _member(group: Value, member: Value) -> Value:
    """A day of a list or range, with the words that they share: "March 3rd and 4th"."""
    return {**group, **member, "kind": group["of"]} if "of" in group else member


def _part_of(whole: list[date], part: str, kind: str) -> list[date]:
    if kind == "week" and part in _WEEK_PARTS:
        return whole[_WEEK_PARTS[part]]
    start, end = (round(sixths * len(whole) / 6) for sixths in _SIXTHS[part])
    return whole[start:end] or whole
