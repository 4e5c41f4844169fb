"""What the recognizer knows beside the words reaches the reply."""

from dataclasses import replace

import pytest

from tests.support.talking import Caller, places, spoken


def test_a_doubtful_name_is_no_surer_for_being_an_airports():
    def reply_at(confidence):
        caller = Caller()
        said = spoken(
            "a flight to logan tomorrow", "logan", {("Logan", "UT"): confidence}
        )
        return caller("I need a flight from Denver", said)

    assert reply_at(0.99).act == "answer"
    assert reply_at(0.3).act != "answer"


def test_a_sentence_that_ends_in_speech_parts_its_words_as_when_typed():
    written = "I need a flight out of Denver. Business or economy both work for me."
    text = written.lower().replace(".", "")
    speech = spoken(text, "denver", {("Denver", "CO"): 0.99})
    speech = replace(speech, transcript=replace(speech.transcript, written=written))
    assert Caller()(speech).reply == Caller()(written).reply


def test_whether_is_taken_for_the_weather_where_nothing_else_fits():
    denver = {("Denver", "CO"): 0.99}
    turn = Caller()(spoken("what will whether be in denver", "denver", denver))
    assert (turn.act, turn.request["kind"]) == ("answer", "weather")
    assert [place[1] for place in places(turn)] == ["Denver"]


def test_a_garbled_sentence_about_setting_out_is_no_question_about_the_weather():
    text = "i want the right louisville and i will be leaving or my trip from nashville"
    assert Caller()(text).request["kind"] == "flights"


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("weather in N A T C H I T O C H E S", 0),
        ("a u s o i need a flight to denver", 1),
        ("i need a j f k flight from l a x", 2),
    ],
)
def test_three_letters_among_more_are_no_airport_code(text, count):
    assert len(Caller()(text).places) == count
