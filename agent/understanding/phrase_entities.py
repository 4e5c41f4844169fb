"""A turn's days, times, numbers and other phrases as entities, for a form's slots."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from datetime import datetime, time
from typing import Any

from agent.understanding.heard import Heard, Meaning
from agent.understanding.time_of_day import resolve_time
from agent.understanding.when import at_hours, resolve_days
from agent.understanding.window import Window

_OPEN_END = ".."  # as in ISO 8601-2


def phrase_entities(
    heard: Heard, wanted: Collection[str], now: datetime, asked: str | None = None
) -> list[dict[str, Any]]:
    """An entity in Rasa's form for each meaning whose rule is among those `wanted`.

    `asked` is the rule that the last question asked for: after "what time?", a bare
    "four thirty" is a time. A day that is vague, impossible or at odds with its
    weekday gives no entity, so that a form asks again.
    """
    meanings = [_as_asked(meaning, wanted, asked) for meaning in heard.meanings]
    entities = []
    for meaning, rule, value in _values(heard, meanings, now):
        if rule in wanted:
            start = heard.phrases[meaning.first].start
            end = heard.phrases[meaning.last - 1].end
            entities.append(
                {"entity": rule, "start": start, "end": end, "value": value}
            )
    return entities


def _as_asked(meaning: Meaning, wanted: Collection[str], asked: str | None) -> Meaning:
    """Bare figures, as what the question or the domain can use."""
    if meaning.rule not in ("number", "digits") or meaning.rule not in meaning.value:
        return meaning
    figures = str(meaning.value[meaning.rule])
    if asked == "date" and len(figures) <= 2:
        day = {"kind": "date", "day": int(figures)}
        return replace(meaning, rule="date", value=day)
    if asked == "time" and (clock := _clock(figures)):
        return replace(meaning, rule="time", value=clock)
    if asked == "digits" or ("digits" in wanted and "number" not in wanted):
        return replace(meaning, rule="digits", value={"digits": figures})
    if asked == "number" and figures.isdecimal():
        return replace(meaning, rule="number", value={"number": int(figures)})
    return meaning


def _clock(figures: str) -> dict[str, Any] | None:
    if not figures.isdecimal() or len(figures) > 4:
        return None
    hour, minute = divmod(int(figures), 100) if len(figures) > 2 else (int(figures), 0)
    if hour > 23 or minute > 59:
        return None
    half = "none" if figures.startswith("0") else None
    return {"hour": hour, "minute": minute, "half": half}


def _values(
    heard: Heard, meanings: list[Meaning], now: datetime
) -> Iterator[tuple[Meaning, str, Any]]:
    dates = [m for m in meanings if m.rule == "date" and "kind" in m.value]
    times = [m for m in meanings if m.rule == "time" and _names_hours(m.value)]
    window = resolve_time([meaning.value for meaning in (*dates, *times)])
    for meaning in meanings:
        if meaning in dates:
            days = at_hours(resolve_days(meaning.value, now), window, now)
            if days.dates and not days.vague and not days.clash:
                for run in _runs([day.toordinal() for day in days.dates]):
                    yield meaning, "date", _interval(run)
            if days.hours and not times:
                yield meaning, "time", _written(days.hours)
        elif meaning not in times:
            yield meaning, meaning.rule, _plain(heard, meaning)
    if times:
        yield times[-1], "time", _written(window)


def _names_hours(value: dict[str, Any]) -> bool:
    """False for a domain's own rule that is also called "time"."""
    return bool(value.keys() & {"hour", "start", "daypart"})


def _runs(days: list[int]) -> Iterator[tuple[int, int]]:
    """The first and last of each stretch of consecutive days."""
    firsts = [day for day in days if day - 1 not in days]
    lasts = [day for day in days if day + 1 not in days]
    return zip(firsts, lasts, strict=True)


def _interval(run: tuple[int, int]) -> str:
    ends = (datetime.fromordinal(day).date().isoformat() for day in dict.fromkeys(run))
    return "/".join(ends)


def _written(window: Window) -> str:
    ends: list[time | None] = [window.after, window.before]
    if window.around:
        ends = [window.around]
    return "/".join(f"{end:%H:%M}" if end else _OPEN_END for end in ends)


def _plain(heard: Heard, meaning: Meaning) -> Any:
    """A rule's only value by itself, or its words if it has none."""
    if not meaning.value:
        return " ".join(p.text for p in heard.phrases[meaning.first : meaning.last])
    if len(meaning.value) == 1:
        return next(iter(meaning.value.values()))
    return meaning.value
