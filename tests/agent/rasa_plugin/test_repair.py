"""Repair by voice, with a recognizer whose opinions the test dictates."""

import pytest

from agent.conversation.turns import Keys
from agent.workspace import Workspace
from lexicon_db import Match
from recognizer import Transcript
from tests.support.talking import dialogue, places, spoken, town

BOSTON, BOSTIC, BOLTON, GASTON = (
    ("Boston", "MA"),
    ("Bostic", "NC"),
    ("Bolton", "NC"),
    ("Gaston", "NC"),
)


class Ear:
    def __init__(self):
        self.opinion, self.asked, self.contexts = {}, [], []

    def reconsider(self, tries, class_name, among, rejected):
        self.asked.append(
            ([(round(u.seconds), start, end) for u, start, end in tries], among)
        )
        matches = [
            Match(town(*key), confidence) for key, confidence in self.opinion.items()
        ]
        return [
            m
            for m in matches
            if m.entry not in rejected and (among is None or m.entry in among)
        ]

    def listen(self, audio):
        return audio

    def decode(self, utterance, context):
        self.contexts.append(context)
        return Transcript("", "")


@pytest.fixture
def ear(monkeypatch):
    ear = Ear()
    monkeypatch.setattr(Workspace, "recognizer", lambda workspace: ear)
    return ear


def unsure():
    return spoken(
        "what's the weather in boston", "boston", {BOSTON: 0.6, BOSTIC: 0.1}, seconds=2
    )


def test_the_recognizers_names_are_used_and_not_its_text(caller):
    turn = caller(spoken("weather in boston", "boston", {BOSTIC: 0.95}))
    assert places(turn) == [("location", *BOSTIC)]


@pytest.mark.parametrize("yes", [spoken("yes"), "that's right", Keys("1")])
def test_an_unsure_name_is_confirmed(caller, yes):
    turn = caller(unsure())
    assert (turn.act, turn.reply) == ("confirm", "Did you say Boston, Massachusetts?")
    turn = caller(yes)
    assert (turn.act, places(turn)) == ("answer", [("location", *BOSTON)])


def test_no_leads_through_state_letter_and_spelling_over_the_original_audio(
    caller, ear
):
    assert caller(unsure(), spoken("no")).reply == "Sorry. Which state is it in?"

    ear.opinion = {GASTON: 0.5}
    assert places(caller(spoken("north carolina"))) == [("location", *GASTON)]
    tries, among = ear.asked[-1]
    assert tries == [(2, 0.5, 0.9)] and {entry.region for entry in among} == {"NC"}
    assert "letter" in caller(spoken("no")).reply

    ear.opinion = {GASTON: 0.4, BOLTON: 0.4}
    assert places(caller(spoken("b as in boy"))) == [("location", *BOLTON)]
    assert {entry.name[0] for entry in ear.asked[-1][1]} == {"B"}
    turn = caller(spoken("no"))
    assert "spell" in turn.reply and turn.slow_answer
    assert "ZIP code" in turn.reply and "cancel" in turn.reply  # the third failure

    turn = caller(spoken("b o s t i c"))
    assert (turn.act, places(turn)) == ("answer", [("location", *BOSTIC)])


def test_the_letter_and_the_spelling_can_be_keyed(caller, ear):
    caller(unsure(), Keys("2"), spoken("north carolina"), Keys("2"))
    assert {entry.name[0] for entry in ear.asked[-1][1]} == {"A", "B", "C"}
    assert places(caller(Keys("267842"))) == [("location", *BOSTIC)]


def test_a_repeated_name_is_weighed_with_the_first_try_but_never_the_rejected_town(
    caller, ear
):
    ear.opinion = {BOSTON: 0.5, BOSTIC: 0.45}
    turn = caller(unsure(), spoken("no boston", "boston", {BOSTON: 0.9, BOSTIC: 0.05}))
    assert [seconds for seconds, _, _ in ear.asked[-1][0]] == [2, 1]
    assert places(turn) == [("location", *BOSTIC)]


def test_a_letter_with_its_example_is_one_before_it_is_asked_for(caller, ear):
    ear.opinion = {GASTON: 0.5}
    assert caller(unsure(), spoken("no"), spoken("north carolina")).act == "confirm"
    ear.opinion = {GASTON: 0.4, BOLTON: 0.4}
    turn = caller(spoken("b as in boston", "boston", {BOSTON: 0.95}))
    assert places(turn) == [("location", *BOLTON)]


def test_a_whole_spelling_overrules_a_mistaken_no(caller):
    turn = caller("weather in Kosciusko", "no", "Mississippi", "K O S C I U S K O")
    assert places(turn) == [("location", "Kosciusko", "MS")]


def test_a_zip_code_ends_the_repair(caller):
    assert places(caller(unsure(), spoken("no"), Keys("28018"))) == [
        ("location", *BOSTIC)
    ]


@pytest.mark.parametrize(
    "pick", ["the second one", "North Carolina", Keys("2"), "Bostic"]
)
def test_a_choice_between_two_that_sound_alike(caller, pick):
    turn = caller(spoken("weather in boston", "boston", {BOSTON: 0.5, BOSTIC: 0.45}))
    assert turn.reply == "Do you mean Boston, Massachusetts, or Bostic, North Carolina?"
    assert places(caller(pick)) == [("location", *BOSTIC)]


def test_it_gives_up_in_the_end_and_the_call_goes_on(caller, ear):
    turn = caller(unsure(), "no", *["purple monkey dishwasher is here"] * 4)
    assert turn.act == "reject" and "can't find" in turn.reply
    assert caller("weather in Tulsa").act == "answer"


def test_breath_noise_takes_no_town(caller):
    turn = caller("what's the weather", spoken(""))
    assert (turn.act, turn.places) == ("ask", ())


def test_unknown_spoken_words_are_not_answered_as_the_last_town(caller):
    turn = caller("weather in Tulsa", spoken("will it rain in cardboard spoon"))
    assert (turn.act, turn.places) == ("reject", ())


async def test_the_recognizer_is_told_what_was_asked_and_rejected(caller, ear):
    for said in unsure(), spoken("no"):
        await dialogue().respond(caller.sender, said)
        await dialogue().hear(caller.sender, said.utterance.audio)
    assert [(c.expect, c.rejected) for c in ear.contexts] == [
        ("confirm", ()),
        ("state", (town(*BOSTON),)),
    ]


async def test_the_recognizer_is_told_what_the_call_has_named(caller, ear):
    await dialogue().respond(caller.sender, "weather in Boston")
    await dialogue().hear(caller.sender, unsure().utterance.audio)
    assert ear.contexts[-1].named == (town(*BOSTON),)


def test_a_state_that_was_said_outlasts_an_unknown_town(caller):
    reply = caller("weather in Xqztvb, Minnesota").reply
    assert "ZIP code" in reply and reply.endswith("Which town in Minnesota?")
    assert places(caller("Rochester")) == [("location", "Rochester", "MN")]


@pytest.mark.parametrize(
    ("said", "meant"),
    [
        (["weather in Naples", "no, Italy"], ("Naples", "IT")),
        (["weather in Paris", "France"], ("Paris", "FR")),
        (["weather in France", "Nice"], ("Nice", "FR")),
        (
            ["weather in Cook County, Illinois", "Illinois", "Evanston"],
            ("Evanston", "IL"),
        ),
    ],
)
def test_an_area_says_where_a_town_is(caller, said, meant):
    turn = caller(*said)
    (entry,) = (mention.entry for mention in turn.places)
    assert (turn.act, entry.name, entry.country or entry.region) == ("answer", *meant)


def test_a_state_misheard_as_bye_does_not_end_the_call(caller):
    turn = caller("weather in Springfield", spoken("bye"))
    assert turn.reply == "Do you want to end the call?" and not turn.ends_call
    assert caller(spoken("no")).reply.endswith("Springfield in which state?")
    assert places(caller(spoken("bye"), spoken("ohio")))[0][2] == "OH"
    assert caller("I need a flight", spoken("bye"), spoken("bye")).ends_call


def test_a_town_that_is_lost_twice_beside_its_state_is_spelled(caller):
    assert (
        "spell"
        in caller(spoken("weather in colorado"), spoken("that's right colorado")).reply
    )
    assert places(caller(spoken("n a t u r i t a"))) == [("location", "Naturita", "CO")]


@pytest.mark.parametrize("opinion", [{BOSTIC: 0.6}, {}])
def test_a_state_that_was_said_is_not_asked_for(caller, ear, opinion):
    ear.opinion = opinion
    elsewhere = {("Springfield", state): 0.3 for state in ("MO", "IL", "MA")}
    turn = caller(
        spoken(
            "weather in springfield north carolina",
            "springfield",
            elsewhere,
            region="NC",
        )
    )
    assert "which state" not in turn.reply.lower()
    assert {entry.region for entry in ear.asked[-1][1]} == {"NC"}
    assert places(turn) == [("location", *key) for key in opinion]


def test_a_town_outside_the_state_that_was_said_is_only_offered(caller):
    turn = caller(
        spoken(
            "weather in boston north carolina", "boston", {BOSTON: 0.95}, region="NC"
        )
    )
    assert (turn.act, turn.reply) == ("confirm", "Did you say Boston, Massachusetts?")


def test_a_spoken_word_is_no_state_code_but_its_letters_are(caller):
    assert caller("weather in Springfield", spoken("oh")).places == ()
    caller("start over")
    assert places(caller("weather in Springfield", spoken("o h"))) == [
        ("location", "Springfield", "OH")
    ]


def test_a_code_word_gives_the_letter_that_was_misheard_before_it(caller, ear):
    caller(unsure(), spoken("no"), spoken("north carolina"), spoken("he has in boy"))
    assert {entry.name[0] for entry in ear.asked[-1][1]} == {"B"}


def test_a_town_heard_in_the_tail_of_a_spelling_is_not_taken(caller):
    turn = caller(
        unsure(), spoken("no"), spoken("north carolina"), spoken("peer is impure")
    )
    assert "spell" in turn.reply
    turn = caller(spoken("b o s t i boston", "boston", {BOSTON: 0.95}))
    assert places(turn) == [("location", *BOSTIC)]
