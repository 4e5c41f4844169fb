"""Callers of the three examples, who say more or less than the lists do."""

import asyncio
from functools import cache
from pathlib import Path

import pytest

from agent.dialogue import open_dialogue
from agent.workspace import open_workspace
from tests.support.speech import said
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


@pytest.mark.parametrize("earlier", [[], ["Frank Blackson"]])
def test_a_department_alone_narrows_the_next_name(earlier):
    caller = Caller(dialogue("directory"))
    assert caller(*earlier, "sales please").reply == "Which person in Sales?"
    assert caller("Rebecca").transfer == "4109"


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


def lisinopril(*doses):
    return [f"Lisinopril {dose} mg" for dose in doses]


@pytest.mark.parametrize(
    ("turns", "act", "doses"),
    [
        (["lisinopril 5 mg, I mean 20 mg"], "answer", [20]),
        (["lisinopril five milligrams sorry twenty milligrams"], "answer", [20]),
        (["lisinopril 20 mg, not 5 mg"], "answer", [20]),
        (["lisinopril, not 5 but 20 mg"], "answer", [20]),
        (["lisinopril 5 mg, 20 packs please"], "answer", [5]),
        (["lisinopril 5 mg, no 20"], "confirm", [20]),
        (["lisinopril 5 mg, actually make that 20"], "confirm", [20]),
        (["enalapril 10 mg, I mean lisinopril 5 mg"], "confirm", [5]),
        (["lisinopril 5 mg, I mean 10"], "ask", [2.5, 5, 20]),
        (["lisinopril 5 mg or 20"], "ask", [5, 20]),
        (["do you have lisinopril, not 5 mg"], "ask", [2.5, 20]),
        (["10 mg lisinopril"], "ask", [2.5, 5, 20]),
        (["lisinopril", "not 5"], "ask", [2.5, 20]),
        (["lisinopril", "5, no 20"], "confirm", [20]),
        (["lisinoprol 5 mg", "yes but not 5 mg"], "ask", [2.5, 20]),
        (["lisinopril 5 mg", "what about 20 mg"], "answer", [20]),
        (["lisinopril 5 mg", "and 20 mg"], "answer", [20]),
        (["lisinopril 5 mg", "do you have it in 20 mg"], "answer", [20]),
        (["lisinopril 5 mg", "no, I meant 2.5 mg"], "answer", [2.5]),
        (["lisinopril 5 mg", "what about 10 mg"], "ask", [2.5, 5, 20]),
        (["lisinopril 5 mg", "do you have zorblax 20 mg"], "reject", []),
    ],
)
def test_the_dose_that_is_wanted_in_the_end_counts(turns, act, doses):
    assert outcome("pharmacy", *turns) == (act, lisinopril(*doses))


def test_an_unlisted_dose_is_no_slip_for_another_medicine():
    _, offered = outcome("pharmacy", "lorazepam 5 mg")
    assert {name.split()[0] for name in offered} == {"Lorazepam"}


@pytest.mark.parametrize(
    ("example", "text"),
    [
        ("pharmacy", "can I take warfarin 5 mg with aspirin"),
        ("pharmacy", "is warfarin 5 mg safe"),
        ("directory", "Frank Blackson called me earlier but I need HR"),
        ("directory", "I already spoke to Frank Blackson"),
        ("directory", "Frank Blackson, no"),
        ("directory", "don't transfer me to Frank Blackson"),
        ("directory", "I need Frank Blackson's assistant"),
        ("directory", "get me Frank Blackson, no wait, never mind"),
        ("bus-stops", "I left my bag at Maple and 3rd"),
        ("bus-stops", "Maple and 3rd, I mean 4th"),
    ],
)
def test_a_name_in_passing_is_confirmed(example, text):
    assert outcome(example, text)[0] == "confirm"


@pytest.mark.parametrize(
    "text",
    [
        "good morning, could you possibly put me through to Frank Blackson please",
        "Frank Blackson please, it's about my contract",
        "what is Frank Blackson's extension",
        "this is Eric Burnett calling for Frank Blackson",
    ],
)
def test_a_request_in_other_words_needs_no_question(text):
    assert outcome("directory", text) == ("answer", ["Frank Blackson"])


def test_the_name_that_is_asked_for_is_offered_before_one_in_passing():
    text = "Eric Burnett called me but I need Frank Blackson"
    assert outcome("directory", text) == ("confirm", ["Frank Blackson"])


@pytest.mark.parametrize(
    ("text", "act"),
    [
        ("West Maple and 3rd", "answer"),
        ("East Maple and 3rd", "confirm"),
        ("southbound, at Juniper and 11th", "answer"),
        ("northbound, at Juniper and 11th", "confirm"),
        ("Juniper and 11th eastbound", "confirm"),
        ("Juniper and 11th inbound", "confirm"),
        ("Walnut and Maple westbound", "answer"),
        ("I'm heading north, Juniper and 11th", "confirm"),
    ],
)
def test_a_direction_must_be_the_stops_own(text, act):
    assert outcome("bus-stops", text)[0] == act


def test_a_caller_who_says_their_own_name_is_not_transferred_to_it():
    caller = Caller(dialogue("directory"))
    audio = said("This is Daniel Gillett.")
    turn = caller(asyncio.run(caller.dialogue.hear(caller.sender, audio)))
    assert turn.heard.startswith("this is")
    assert turn.transfer is None
