"""Whole conversations with the real recognizer, in a synthetic voice over the line."""

import asyncio

import pytest

from tests.support.speech import said
from tests.support.talking import Caller, places


class Speaker(Caller):
    """A caller whose words are spoken, and heard in the context of the call."""

    def say(self, text):
        return self(asyncio.run(self.dialogue.hear(self.sender, said(text))))


@pytest.fixture
def speaker():
    return Speaker()


def test_a_repair_goes_through_no_the_state_a_letter_and_the_spelling(speaker):
    # The caller means Bolivia, which sounds too unlike "Denver" to be offered early.
    assert speaker.say("What's the weather in Denver?").act == "answer"
    assert "state" in speaker.say("No, that's wrong.").reply

    for answer, next_question in [
        ("North Carolina.", "letter"),
        ("B as in boy.", "spell"),
    ]:
        turn = speaker.say(answer)
        if turn.places:
            assert {region for _, _, region in places(turn)} == {"NC"}
            turn = speaker.say("No.")
        assert next_question in turn.reply

    turn = speaker.say("B, O, L, I.")  # a spelling may stop early
    if turn.act == "confirm":  # the audio of "Denver" still speaks against it
        turn = speaker.say("Yes.")
    assert (turn.act, places(turn)) == ("answer", [("location", "Bolivia", "NC")])


@pytest.mark.parametrize(
    ("question", "origin", "destination"),
    [
        (
            "I would like to fly from Pittsburgh to Los Angeles tomorrow morning.",
            ("Pittsburgh", "PA"),
            ("Los Angeles", "CA"),
        ),
        (
            "Show me the daily flights between Dallas and Phoenix.",
            ("Dallas", "TX"),
            ("Phoenix", "AZ"),
        ),
        (
            "Could you please find me a flight from Boston to Denver after six p.m.?",
            ("Boston", "MA"),
            ("Denver", "CO"),
        ),
    ],
)
def test_two_cities_are_answered_as_when_typed(speaker, question, origin, destination):
    turn = speaker.say(question)
    assert places(turn) == [("origin", *origin), ("destination", *destination)]
    assert (turn.act, turn.reply) == ("answer", Caller()(question).reply)


def test_a_town_is_taken_when_it_is_asked_for(speaker):
    assert speaker.say("What's the weather like?").act == "ask"
    turn = speaker.say("Seattle.")
    assert (turn.act, places(turn)) == ("answer", [("location", "Seattle", "WA")])
