"""Typed callers of the three examples, who say more or less than the lists do."""

from functools import cache
from pathlib import Path

import pytest

from agent.dialogue import open_dialogue
from agent.workspace import open_workspace
from tests.support.talking import Caller

EXAMPLES = Path(__file__).parents[3] / "examples"


@cache
def dialogue(example):
    return open_dialogue(open_workspace(EXAMPLES / example))


def outcome(example, *turns):
    turn = Caller(dialogue(example))(*turns)
    return turn.act, [mention.entry.name for mention in turn.places]


@pytest.mark.parametrize(
    "text",
    [
        "Blackson",
        "is Blackson in today",
        "can I talk to Mr. Blackson about my invoice",
        "this is Eric Burnett, can I talk to Frank Blackson",
        "hi, Eric Burnett here, I need Blackson",
        "I don't want Eric Burnett, I want Frank Blackson",
    ],
)
def test_the_person_who_is_asked_for_gets_the_call(text):
    assert Caller(dialogue("directory"))(text).transfer == "4101"


@pytest.mark.parametrize(
    "text",
    [
        "Peter Blackson",
        "April Blackson",
        "mark blackson please",
        "Ahmed Long",
        "my name is Frank Blackson",
        "Frank Blackson or Eric Burnett",
        "transfer me to 9005550100",
    ],
)
def test_nobody_gets_a_call_that_may_be_for_someone_else(text):
    assert Caller(dialogue("directory"))(text).transfer is None


def test_an_unlisted_person_is_said_to_be_unknown():
    turn = Caller(dialogue("directory"))("I want to speak to Zebediah Quux")
    assert turn.act == "reject" and "Zebediah Quux" in turn.reply


@pytest.mark.parametrize(
    "turns",
    [
        ["do you have lisinopril", "five milligrams"],
        ["5 mg lisinopril"],
        ["do you have 5 mg of lisinopril"],
        ["lisinopril, the 5 mg one"],
        ["I need 20 tablets of lisinopril 5 mg"],
    ],
)
def test_a_dose_is_found_wherever_it_stands(turns):
    turn = Caller(dialogue("pharmacy"))(*turns)
    assert "packs of Lisinopril 5 mg" in turn.reply
    assert turn.custom == ({"sku": "RX10002"},)


@pytest.mark.parametrize(
    "text",
    [
        "do you have lisinopril 50 mg",
        "do you have 10 mg of warfarin",
        "warfarin 5 g",
        "warfarin 5 mcg",
        "warfarin .5 mg",
        "I need 20 tablets of lisinopril",
        "warfarin 2 mg or warfarin 5 mg",
    ],
)
def test_another_number_or_unit_is_asked_about(text):
    assert outcome("pharmacy", text)[0] != "answer"


def test_a_junction_is_found_in_either_order_and_an_unlisted_one_is_not():
    stop = "S JUNIPER ST + 11TH RD (SB)"
    assert outcome("bus-stops", "eleventh and Juniper") == ("answer", [stop])
    assert outcome("bus-stops", "I'm at 111th and Juniper")[0] != "answer"


@pytest.mark.parametrize("text", ["Blacksonski", "Frank Blacksonfield", "Frank Blacks"])
def test_a_surname_with_another_ending_is_confirmed(text):
    assert outcome("directory", text) == ("confirm", ["Frank Blackson"])
