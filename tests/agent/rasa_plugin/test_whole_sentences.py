"""What is understood of whole sentences, kind by kind. Today is Monday 1 June 2026."""

import pytest

from tests.support.talking import spoken

ROUTE = "flights from Denver to Boston tomorrow"


def talk(caller, turns):
    return caller(*turns.replace("ROUTE", ROUTE).split(" | "))


def towns(turn):
    return ", ".join(
        f"{m.entry.name} {m.entry.region or m.entry.country or ''}".strip()
        for m in turn.places
    )


def days(turn, key="dates"):
    return " ".join(day[5:] for day in turn.request[key])


@pytest.mark.parametrize(
    ("turns", "expected"),
    [
        ("weather in Denver on Friday, no wait, Saturday", "06-06"),
        ("weather in Denver Friday and Saturday", "06-05 06-06"),
        ("weather in Boston Thursday through Saturday", "06-04 06-05 06-06"),
        ("weather in Denver this weekend but not Sunday", "06-06"),
        ("weather in Denver on Friday and the day after", "06-05 06-06"),
        ("weather in Denver on Friday. Can you do it now?", "06-05"),
        ("weather in Denver Friday | and the next two days after that", "06-06 06-07"),
        ("weather in Denver on Friday | is Saturday any better", "06-05 06-06"),
        ("weather in Denver on Friday | will it be colder Saturday", "06-05 06-06"),
        ("weather in Denver on Friday | how does that compare with Omaha", "06-05"),
        ("my roof leaked last year, so will it rain in Tulsa on Friday", "06-05"),
        ("ROUTE | what's the weather in Denver that evening", "06-02"),
        ("ROUTE | push it back three days", "06-05"),
        ("ROUTE | what's the flight number on the first one", "06-02"),
        ("what's the first flight Friday from Denver to Boston", "06-05"),
        ("weather in Denver on Tuesday | and after that?", "06-03 06-04 06-05"),
        ("weather in Denver tonight | and the night after", "06-02"),
        ("weather in Denver on Friday | is Omaha warmer", "06-05"),
        ("weather in Miami on Friday | how do I fly there from Denver", "06-05"),
        ("flights from Denver to Boston on June 22 | the Friday before", "06-19"),
        ("weather in Denver on Friday | we'd be outside around two", "06-05"),
        ("how much snow in Denver by Wednesday", "06-01 06-02 06-03"),
        ("we sail on Sunday so I need Denver to Miami the day before", "06-06"),
        ("my term starts back soon, so I need Denver to Boston on Friday", "06-05"),
        ("three day forecast for Denver", "06-01 06-02 06-03"),
        ("weather in Tulsa on Friday | no, tomorrow", "06-02"),
        ("weather in Tulsa on Friday | thanks, and the next day?", "06-06"),
        ("I was in Reno yesterday, what's the weather in Tulsa tomorrow", "06-02"),
        ("flights from Denver to Boston on Independence Day", "07-04"),
        ("flights from Denver to Boston a week from tomorrow", "06-09"),
        ("flights from Denver to Boston the week from Friday", "06-12"),
        ("weather in Denver for days from now", "06-05"),
        ("weather in Denver for two days from now", "06-03"),
        ("weather in Denver week from tomorrow", "06-09"),
        ("flights from Denver to Boston three days from Saturday", "06-09"),
        ("flights from Denver to Boston on Friday the 12th", "06-12"),
        ("ROUTE | change Tuesday to Thursday", "06-04"),
        ("flights from Denver to Boston on Monday the 16th | Tuesday", "06-16"),
        ("flights from Denver to Boston on Monday the 16th | the first one", "06-15"),
        ("flights from Denver to Boston on my birthday | June 20th", "06-20"),
    ],
)
def test_the_days(caller, turns, expected):
    turn = talk(caller, turns)
    assert (turn.act, days(turn)) == ("answer", expected)


def test_a_holiday_is_a_day_and_not_a_town(caller):
    turn = caller("will it snow in Buffalo on Christmas")
    assert (towns(turn), days(turn)) == ("Buffalo NY", "12-25")


def test_a_day_with_two_readings_is_named_by_its_date(caller):
    assert "June 12th" in caller("flights from Denver to Boston next Friday").reply


@pytest.mark.parametrize(
    ("turns", "said"),
    [
        ("flights from Denver to Boston on Monday the 16th", "Tuesday, June 16th"),
        ("flights from Denver to Boston next month", "Which day"),
        ("ROUTE | any day but Tuesday", "Which day"),
        ("ROUTE | what about the return flight", "coming back"),
        ("flights from Denver to Boston on June 20 | back on June 10", "before your"),
        ("weather in Phoenix in March", "Which day"),
        ("flights from Portland to Portland", "which state"),
    ],
)
def test_what_is_unclear_is_asked(caller, turns, said):
    turn = talk(caller, turns)
    assert turn.act == "ask" and said in turn.reply


@pytest.mark.parametrize(
    ("turns", "said"),
    [
        ("what was the weather in Tulsa yesterday", "no past weather"),
        ("weather in Tulsa | did it rain", "no past weather"),
        ("weather in Fargo | how many inches fell", "no past weather"),
        ("weather in Fargo last Monday", "no past weather"),
        ("what's the weather usually like in Phoenix in March", "no climate"),
        ("weather in Tulsa | what's the record high", "no climate"),
        ("what's the pollen count in Atlanta", "pollen"),
        ("any delays at O'Hare", "whole airport"),
        ("cancel my flight", "booking"),
        ("ROUTE | what's the cheapest", "fares"),
        ("ROUTE | does it have wifi", "on board"),
        ("weather in Tulsa | what's the population of Omaha", "only help"),
        ("is there a bus from Denver to Omaha", "only help"),
    ],
)
def test_what_we_cannot_tell_is_not_answered_with_something_else(caller, turns, said):
    turn = talk(caller, turns)
    assert turn.act != "answer" and said in turn.reply
    assert turn.reply.count("Sorry") <= 1


@pytest.mark.parametrize(
    ("turns", "expected"),
    [
        ("weather in Austin, I mean Boston", "Boston MA"),
        ("weather in Portland, not Oregon, Maine", "Portland ME"),
        ("I'm calling from Dallas, will it rain in Houston tomorrow", "Houston TX"),
        ("i live in boston but i want the weather in miami", "Miami FL"),
        ("I live in Boston, will it rain", "Boston MA"),
        ("what's the weather in Dallas and in Houston", "Dallas TX, Houston TX"),
        ("weather in Denver and Springfield | Ohio", "Denver CO, Springfield OH"),
        ("I'm driving from Denver to Omaha, how's the weather", "Denver CO, Omaha NE"),
        ("I fly from Denver to Omaha Friday, what's the weather there", "Omaha NE"),
        ("weather in Denver | is that warmer than Omaha", "Denver CO, Omaha NE"),
        ("weather in Denver | not Denver, Boulder", "Boulder CO"),
        ("weather in Denver | and Omaha | which is colder", "Denver CO, Omaha NE"),
        ("weather in Denver | versus Omaha?", "Denver CO, Omaha NE"),
        ("weather in Reno | Tulsa? | Omaha? | which is warmest",
         "Reno NV, Tulsa OK, Omaha NE"),
        ("how much snow is buffalo getting", "Buffalo NY"),
        ("ROUTE | how about Sunday, same time of day", "Denver CO, Boston MA"),
        ("ROUTE, but I don't want to connect in Chicago", "Denver CO, Boston MA"),
        ("ROUTE, my uncle in Chicago says hello", "Denver CO, Boston MA"),
        ("weather in Charleston | I meant West Virginia, sorry", "Charleston WV"),
        ("ROUTE | and home again on Friday", "Boston MA, Denver CO"),
        ("my meeting in reno moved so i need denver to boston",
         "Denver CO, Boston MA"),
        ("weather in West Hartfdord, Connecticut", "West Hartford CT"),
        ("weather in Syracuse", "Syracuse NY"),
        ("weather in Galveston", "Galveston TX"),
        ("weather in Burlington, Vermont | how about Stowe", "Stowe VT"),
        ("weather in Burlington, Vermont | how about Portland", "Portland OR"),
        ("my aunt in Boston says it's freezing, but how's the weather in Reno",
         "Reno NV"),
        ("my flight via Dallas was cancelled, what goes from Reno to Boston",
         "Reno NV, Boston MA"),
        ("what's the latest I can leave Phoenix for Boston on Friday",
         "Phoenix AZ, Boston MA"),
        ("weather in Boston | no rain?", "Boston MA"),
        ("flights from Denver, no sorry, from Dallas to Boston",
         "Dallas TX, Boston MA"),
        ("which flights leave Chicago Tuesday and arrive in Detroit",
         "Chicago IL, Detroit MI"),
        ("I'm leaving for Miami from Boston on Friday", "Boston MA, Miami FL"),
        ("flights between Dallas and Phoenix", "Dallas TX, Phoenix AZ"),
        ("I live in Boston and need a flight to Miami", "Boston MA, Miami FL"),
        ("I need a flight | Newark | Kansas City", "Newark NJ, Kansas City MO"),
        ("flights from Minneapolis to Midway", "Minneapolis MN, Chicago Midway"),
        ("ROUTE | change the origin to Omaha", "Omaha NE, Boston MA"),
        ("ROUTE | change Boston to Miami", "Denver CO, Miami FL"),
        ("ROUTE | I want to change my departure airport | Omaha",
         "Omaha NE, Boston MA"),
        ("ROUTE | not Denver, Dallas", "Dallas TX, Boston MA"),
        ("ROUTE | the other way around", "Boston MA, Denver CO"),
        ("flights from LaGuardia to Denver | no, JFK", "New York Kennedy, Denver CO"),
        ("flights from Denver to Boston or Miami", "Denver CO, Boston MA, Miami FL"),
    ],
)  # fmt: skip
def test_the_places(caller, turns, expected):
    turn = talk(caller, turns)
    assert (turn.act, towns(turn)) == ("answer", expected)


def window(after, before):
    return {"after": after, "before": before}


@pytest.mark.parametrize(
    ("turns", "expected"),
    [
        ("ROUTE that aren't on United", {"not_airlines": ["UA"], "airlines": []}),
        ("ROUTE | anything but Delta", {"not_airlines": ["DL"], "airlines": []}),
        ("ROUTE | no Delta or United", {"not_airlines": ["DL", "UA"]}),
        ("ROUTE on United, I mean Delta", {"airlines": ["DL"]}),
        ("ROUTE on Delta | any airline", {"airlines": []}),
        ("ROUTE | leave out Delta and United", {"not_airlines": ["DL", "UA"]}),
        ("Delta lost my bags, so not them. ROUTE",
         {"not_airlines": ["DL"], "airlines": []}),
        ("ROUTE | nothing in the morning, we'll be asleep",
         {"leave": window("12:00", None)}),
        ("is Delta 2056 on time | sorry, 2065", {"flight": "DL2065"}),
        ("did the Delta flight from Denver to Boston land", {"kind": "status"}),
        ("is United 455 late | where's it coming from", {"kind": "status"}),
        ("I'd like to know if it's raining in Tulsa", {"subject": "rain"}),
        ("will it hit 90 in Tulsa on Friday", {"subjects": ["temperature"]}),
        ("weather in Tulsa at 3 pm | at 8?", {"hours": window("19:00", "21:00")}),
        ("ROUTE on Alaska", {"airlines": ["AS"]}),
        ("ROUTE on Lufthansa", {"airlines": ["LH"]}),
        ("ROUTE with no layovers", {"nonstop": True}),
        ("ROUTE arriving by noon", {"leave": None, "arrive": window(None, "12:00")}),
        ("ROUTE | between 2 and 4", {"leave": window("14:00", "16:00")}),
        ("ROUTE | I can't leave before 3 pm", {"leave": window("15:00", None)}),
        ("ROUTE evening | around 7", {"leave": window("18:00", "20:00")}),
        (
            "ROUTE leaving after 9 am and landing before 6 pm",
            {"leave": window("09:00", None), "arrive": window(None, "18:00")},
        ),
        ("is United four fifty five, sorry, four fifty six on time",
         {"flight": "UA456"}),
        ("is my flight on time | United | 455", {"flight": "UA455"}),
        ("is the Delta flight from Denver to Boston late", {"kind": "status"}),
        ("will it rain in Denver at 8", {"hours": window("19:00", "21:00")}),
        ("will it rain in Denver at 8 am", {"hours": window("07:00", "09:00")}),
        ("the first nonstop from Denver to Boston", {"nonstop": True, "dates": []}),
        ("Alaska 62 status", {"kind": "status", "flight": "AS62"}),
    ],
)  # fmt: skip
def test_the_constraints(caller, turns, expected):
    request = talk(caller, turns).request
    assert {key: request[key] for key in expected} == expected


@pytest.mark.parametrize(
    "turns",
    [
        "ROUTE | coming back Friday",
        "ROUTE | and back three days later",
        "round trip from Denver to Boston, Tuesday to Friday | and the return?",
    ],
)
def test_a_return_goes_the_other_way(caller, turns):
    turn = talk(caller, turns)
    assert (towns(turn), days(turn)) == ("Boston MA, Denver CO", "06-05")


def test_a_round_trip_is_answered_in_both_directions(caller):
    turn = caller("Seattle to Miami leaving Saturday and coming back Tuesday")
    assert (days(turn), days(turn, "return_dates")) == ("06-06", "06-09")
    assert "From Miami, Florida to Seattle" in turn.reply
    assert turn.reply.count("sample") == 1


@pytest.mark.parametrize(
    ("question", "said"),
    [
        ("is that direct?", "nonstop"),
        ("how long is it?", "hours"),
        ("is it on time?", "leaves Denver"),
        ("what gate", "gate"),
        ("when does it land", "Boston"),
        ("what was the flight number", ""),
    ],
)
def test_it_is_the_flight_last_read(caller, question, said):
    second = caller(ROUTE).card["rows"][1]["label"]
    turn = caller("and the second", question)
    assert second in turn.reply and said in turn.reply


def test_a_list_is_read_three_at_a_time(caller):
    flights = [row["label"] for row in caller(ROUTE).card["rows"]]
    first, second = caller("list them all"), caller("more")
    assert [flight in first.reply for flight in flights[:4]] == [True] * 3 + [False]
    assert flights[3] in second.reply and not first.ends_call


def test_a_flight_without_a_number_is_sought_by_its_route(caller):
    turn = talk(caller, "is my Delta flight on time | I don't know | Atlanta | Denver")
    assert turn.request["kind"] == "status" and towns(turn) == "Atlanta GA, Denver CO"


def test_two_questions_in_a_turn_are_both_answered(caller):
    reply = caller(
        "flights to Miami from Boston on Friday, and will it rain there"
    ).reply
    assert "in Miami, Florida on Friday" in reply and "leaves Boston" in reply


def test_a_negative_question_gets_no_yes_or_no(caller):
    reply = caller("will it not rain in Boston on Saturday").reply
    assert not reply.startswith(("Yes", "No,")) and "Saturday" in reply


@pytest.mark.parametrize(
    ("turns", "unhandled"),
    [
        ("ROUTE that has reclining beds", ("that has reclining beds",)),
        ("ROUTE on Quokka Airways", ("on Quokka Airways",)),
        ("will it rain in Tulsa tomorrow during the rodeo", ("during the rodeo",)),
        ("I'm off to a baptism, what's the weather in Tulsa tomorrow", ()),
        ("my nephew needs a flight from Denver to Boston, thanks so much", ()),
    ],
)
def test_leftovers_that_could_matter_are_named(caller, turns, unhandled):
    turn = talk(caller, turns)
    assert (turn.act, turn.unhandled) == ("answer", unhandled)
    assert all(words in turn.reply for words in unhandled)


def test_the_request_shows_while_the_agent_is_still_asking(caller):
    turn = caller("I need a flight on Friday, not on United")
    assert turn.act == "ask"
    assert (days(turn), turn.request["not_airlines"]) == ("06-05", ["UA"])


@pytest.mark.parametrize(
    "turns",
    [
        "is it raining in Tulsa | when's it supposed to stop",
        "ROUTE | does it stop anywhere",
        "will it snow in Tulsa on Friday | how many inches",
        "ROUTE | is there a nonstop",
        "ROUTE | who operates the second one",
        "is it sunny in Tulsa | how long will that last",
        "ROUTE | not so early",
        "ROUTE | no red-eyes",
    ],
)
def test_a_follow_up_is_not_taken_for_a_command_or_a_refusal(caller, turns):
    assert talk(caller, turns).act == "answer"


def test_the_best_day_is_sought_through_the_week(caller):
    turn = caller("weather in Tulsa on Friday", "which day is warmest")
    assert len(turn.request["dates"]) == 7 and "warmest" in turn.reply


def test_an_hourly_forecast_names_several_hours(caller):
    reply = caller("hourly forecast for Tulsa tomorrow afternoon").reply
    assert all(f"around {hour} in the afternoon" in reply for hour in (1, 2, 3))


def test_tonights_low_is_not_put_off_until_tomorrow(caller):
    reply = caller("what's the overnight low in Tulsa").reply
    assert "low of" in reply and "tomorrow" not in reply


@pytest.mark.parametrize(
    ("turns", "expected"),
    [
        ("how cold will it be in Fargo at 2 a.m. tonight", "06-02"),
        ("weather in Fargo tomorrow night at 1", "06-03"),
        ("weather in Fargo Friday night after midnight", "06-06"),
        ("weather in Fargo Friday night | at 3 am", "06-06"),
        ("weather in Fargo Friday night at 11", "06-05"),
        ("weather in Fargo Friday night | and in the morning", "06-05"),
        ("weather in Fargo on Friday at 2 am", "06-05"),
        ("flights from Denver to Boston Friday night after midnight", "06-06"),
    ],
)
def test_the_small_hours_of_a_night_fall_on_the_next_day(caller, turns, expected):
    turn = talk(caller, turns)
    assert (turn.act, days(turn)) == ("answer", expected)


def test_a_corrected_weekday_keeps_its_part_of_the_day(caller):
    turn = caller("weather in Tulsa Tuesday night", "no, I said Thursday")
    assert "on Thursday night" in turn.reply
    turn = caller("flights from Denver to Boston Tuesday evening", "no, Thursday")
    assert (days(turn), turn.request["leave"]["after"]) == ("06-04", "17:00")


@pytest.mark.parametrize("answer", ["Dayton", "never mind, try Dayton"])
def test_another_town_can_follow_an_unknown_one_in_its_state(caller, answer):
    turn = caller("forecast for Glimmerburg, Ohio", answer)
    assert (turn.act, towns(turn)) == ("answer", "Dayton OH")


def test_a_spelling_that_leads_out_of_the_state_that_was_said_is_confirmed(caller):
    turn = caller("weather in Ouray, Colorado", "no", "O U R A Y")
    assert (turn.act, towns(turn)) == ("confirm", "Ouray UT")


@pytest.mark.parametrize(
    ("text", "act"),
    [
        ("weather in sacramento heights", "confirm"),
        ("weather in port sacramento on sunday", "confirm"),
        ("weather in sacramento new year's day", "other"),
        ("weather in north sacramento", "answer"),
    ],
)
def test_a_spoken_city_that_may_be_part_of_another_name_is_confirmed(caller, text, act):
    assert caller(spoken(text, "sacramento", {("Sacramento", "CA"): 0.99})).act == act


def test_a_booking_of_something_else_is_not_sent_to_the_airline(caller):
    assert "airline" not in caller("can you book me a hotel in Chicago").reply
