from datetime import date, datetime, time, timedelta
from functools import cache
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from agent.understanding.heard import Heard
from agent.understanding.parser import Grammar
from agent.understanding.phrase_entities import phrase_entities
from agent.understanding.time_of_day import resolve_time
from agent.understanding.when import Days, at_hours, resolve_days
from agent.understanding.window import Window
from recognizer.domain import Domain
from recognizer.domain.rule_reader import built_in_rules
from recognizer.domain.rules import Reference
from tests.support.phrases import phrases_of

NOW = datetime(2026, 12, 24, 9, 0)  # a Thursday


@cache
def grammar():
    return Grammar(Domain(None, {}, ()))


def meanings(text):
    return grammar().parse(phrases_of(text))


def days(text, now=NOW, **options):
    (meaning,) = meanings(text)
    assert (meaning.rule, meaning.first) == ("date", 0)
    assert meaning.last == len(phrases_of(text))
    return resolve_days(meaning.value, now, **options)


def span(found):
    ends = dict.fromkeys([found.dates[0], found.dates[-1]])
    return " ".join(day.isoformat() for day in ends)


def window(text):
    found = meanings(text)
    assert sum(m.last - m.first for m in found) == len(phrases_of(text))
    return "-".join(
        end or "" for end in resolve_time([m.value for m in found]).to_json().values()
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("tmrw", "2026-12-25"),
        ("Thursday", "2026-12-24"),
        ("on sun", "2026-12-27"),
        ("on Christmas", "2026-12-25"),
        ("New Year's Eve", "2026-12-31"),
        ("the day after Christmas", "2026-12-26"),
        ("Easter", "2027-03-28"),
        ("Good Friday", "2027-03-26"),
        ("Mother's Day", "2027-05-09"),
        ("MLK day", "2027-01-18"),
        ("last Thanksgiving", "2026-11-26"),
        ("the Friday after Thanksgiving", "2027-11-26"),
        ("Memorial Day weekend", "2027-05-29 2027-05-31"),
        ("three days from Saturday", "2026-12-29"),
        ("a week from tomorrow", "2027-01-01"),
        ("two weeks from Monday", "2027-01-11"),
        ("in a couple of days", "2026-12-26"),
        ("on Friday the 8th", "2027-01-08"),
        ("Thursday the thirty first", "2026-12-31"),
        ("Friday next week", "2027-01-01"),
        ("the first Monday of February", "2027-02-01"),
        ("the morning of the 5th", "2027-01-05"),
        ("in three business days", "2026-12-29"),
        ("this time tomorrow", "2026-12-25"),
        ("12/25", "2026-12-25"),
        ("25/12", "2026-12-25"),
        ("1/5/27", "2027-01-05"),
        ("2026-06-05", "2026-06-05"),
        ("June fifth twenty twenty eight", "2028-06-05"),
        ("in March 14th", "2027-03-14"),
        ("Feb 29", "2028-02-29"),
        ("the 14th of this month", "2026-12-14"),
        ("this weekend", "2026-12-26 2026-12-27"),
        ("this week", "2026-12-24 2026-12-27"),
        ("early next week", "2026-12-28 2026-12-30"),
        ("the week of the 6th", "2027-01-04 2027-01-10"),
        ("the next three days", "2026-12-24 2026-12-26"),
        ("five day", "2026-12-24 2026-12-28"),
        ("Friday through Monday", "2026-12-25 2026-12-28"),
        ("from Dec 30 to Jan 2", "2026-12-30 2027-01-02"),
        ("March 3-5", "2027-03-03 2027-03-05"),
        ("March third and fourth", "2027-03-03 2027-03-04"),
        ("yesterday", "2026-12-23"),
        ("three days ago", "2026-12-21"),
        ("last week", "2026-12-14 2026-12-20"),
    ],
)
def test_days(text, expected):
    found = days(text)
    assert span(found) == expected
    assert not (found.vague or found.clash or found.impossible)


@pytest.mark.parametrize(
    "text",
    ["next month", "in May", "July", "in 2028", "this winter", "end of the month"],
)
def test_a_long_period_is_vague(text):
    assert days(text).vague


@pytest.mark.parametrize(
    "text", ["February 30", "a week after April 31st", "the fifth Monday of February"]
)
def test_a_day_that_the_calendar_lacks(text):
    found = days(text)
    assert found.impossible and not found.dates


def test_a_weekday_and_a_date_that_disagree_give_both_readings():
    assert days("Monday the 29th").clash == (date(2026, 12, 28), date(2026, 12, 29))


def test_next_friday_is_in_next_week_and_has_two_readings():
    found = days("next Friday")
    assert span(found) == "2027-01-01" and found.two_readings
    assert not days("this Friday").two_readings


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Tuesday", "2027-01-12"),
        ("three days later", "2027-01-08"),
        ("the next day", "2027-01-06"),
        ("for a week", "2027-01-12"),
        ("the 2nd", "2027-02-02"),
        ("until Friday", "2027-01-08"),
    ],
)
def test_a_return_counts_from_the_outbound_day(text, expected):
    assert span(days(text, after=date(2027, 1, 5))) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("on Monday", "2026-12-21"),
        ("the 28th", "2026-11-28"),
        ("Halloween", "2026-10-31"),
    ],
)
def test_the_past_tense_reads_backwards(text, expected):
    assert span(days(text, past=True)) == expected


def test_an_offset_may_count_from_a_day_just_gone():
    assert (
        span(days("two days after Christmas", datetime(2026, 12, 26))) == "2026-12-27"
    )


def test_days_that_carry_hours():
    assert days("right now").present
    assert days("Friday night").night
    assert days("this afternoon").hours == Window(time(12), time(17))
    assert days("later today").hours == Window(time(9))
    late = days("in five hours", datetime(2026, 12, 24, 22, 30))
    assert (span(late), late.hours.around) == ("2026-12-25", time(3, 30))


def test_hours_are_elapsed_time_when_the_clocks_change():
    now = datetime(2027, 3, 14, 1, tzinfo=ZoneInfo("America/Denver"))
    assert days("in two hours", now).hours.around == time(4)


@pytest.mark.parametrize(
    "text",
    [
        "may I",
        "the sun",
        "second",
        "the second one",
        "just a second",
        "good morning",
        "merry christmas",
        "will it fall",
        "one day",
        "four fifty five",
        "open 24/7",
    ],
)
def test_what_is_no_day_or_time(text):
    assert not {m.rule for m in meanings(text)} & {"date", "time"}


def test_a_bare_ordinal_is_marked():
    assert meanings("the second")[0].value["bare"]
    assert "bare" not in meanings("on the second")[0].value


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("3pm", "14:00-16:00"),
        ("three p m", "14:00-16:00"),
        ("5:30p.m.", "16:30-18:30"),
        ("14:30", "13:30-15:30"),
        ("fourteen hundred", "13:00-15:00"),
        ("at 0600", "05:00-07:00"),
        ("at four fifty five", "15:55-17:55"),
        ("quarter to one", "11:45-13:45"),
        ("half past nine", "08:30-10:30"),
        ("at 12 at night", "23:00-23:59"),
        ("between 2 and 4", "14:00-16:00"),
        ("between 11 and 2 pm", "11:00-14:00"),
        ("9-11pm", "21:00-23:00"),
        ("between 10 pm and 2", "22:00-02:00"),
        ("after 9 before 11", "09:00-11:00"),
        ("no later than 6:15", "-18:15"),
        ("after midnight", "00:00-05:00"),
        ("in the evening after 7", "19:00-23:59"),
        ("tomorrow morning at 6", "05:00-07:00"),
        ("Friday 5 in the afternoon", "16:00-18:00"),
        ("one in the morning", "05:00-12:00"),
        ("overnight", "22:00-06:00"),
    ],
)
def test_times(text, expected):
    assert window(text) == expected


def test_the_complement_of_a_window():
    assert Window(time(5), time(12)).complement() == Window(time(12))
    assert Window(time(17), time(23, 59)).complement() == Window(None, time(17))
    assert Window(time(12), time(17)).complement() == Window(time(17), time(12))
    assert Window(time(22), time(6)).complement() == Window(time(6), time(22))


@pytest.mark.parametrize(
    ("text", "asked", "expected"),
    [
        ("tomorrow at 3pm", None, {"date": "2026-12-25", "time": "15:00"}),
        ("Friday evening", None, {"date": "2026-12-25", "time": "17:00/23:59"}),
        ("tonight at 2 am", None, {"date": "2026-12-25", "time": "02:00"}),
        ("this weekend", None, {"date": "2026-12-26/2026-12-27"}),
        ("after 2", None, {"time": "14:00/.."}),
        ("a table for twelve", None, {"number": 12}),
        ("four thirty", "time", {"time": "16:30"}),
        ("28", "date", {"date": "2026-12-28"}),
        ("next month", "date", {}),
        ("Monday the 29th", "date", {}),
    ],
)  # fmt: skip
def test_entities(text, asked, expected):
    heard = Heard(text, tuple(phrases_of(text)), meanings=meanings(text))
    entities = phrase_entities(heard, {"date", "time", "number"}, NOW, asked)
    assert {each["entity"]: each["value"] for each in entities} == expected


def test_tonights_small_hours_are_todays_until_they_are_over():
    tonight, at_three = (
        Days((NOW.date(),), night=True),
        Window(time(2), time(4), time(3)),
    )
    assert at_hours(tonight, at_three, NOW.replace(hour=1)).dates == (NOW.date(),)
    assert at_hours(tonight, at_three, NOW.replace(hour=22)).dates[0] > NOW.date()


def wording(pattern, chance):
    """Any words that a built-in pattern allows. A typed shape is left out."""
    if pattern.token and (reference := Reference.of(pattern.token)):
        rule = built_in_rules().by_name.get(reference.name)
        return wording(chance.choice(rule.templates).pattern, chance) if rule else []
    if pattern.token:
        return [pattern.token]
    parts = [chance.choice(pattern.parts)] if pattern.is_choice else pattern.parts
    return [word for part in parts for word in wording(part, chance)]


@settings(max_examples=300, derandomize=True, deadline=None)
@given(
    st.randoms(use_true_random=True),
    st.sampled_from(["date", "date", "date", "time"]),
    st.datetimes(datetime(2020, 1, 1), datetime(2040, 1, 1)),
    st.booleans(),
    st.booleans(),
)
def test_whatever_parses_resolves(chance, rule, now, returning, past):
    template = chance.choice(built_in_rules().by_name[rule].templates)
    after = now.date() + timedelta(9) if returning else None
    for meaning in meanings(" ".join(wording(template.pattern, chance))):
        if meaning.rule == "date":
            found = resolve_days(meaning.value, now, after, past)
            assert found.impossible != bool(found.dates)
            assert list(found.dates) == sorted(set(found.dates))
        elif meaning.rule == "time":
            assert resolve_time([meaning.value]) != Window()
