from dataclasses import replace
from functools import cache

import pytest

from agent.conversation.completeness import Judge
from agent.conversation.note import Note
from agent.conversation.settings import DialogueSettings
from agent.conversation.wording import Reply
from agent.workspace import BUILT_IN_DOMAIN
from lexicon_db import Entry, Match
from recognizer import Entity, Transcript
from recognizer.domain import load_domain
from recognizer.domain.definition import Domain, NameClass, Sentence
from recognizer.results import Word

SENTENCES = [
    "trains from {place} to {place}",
    "trains from {place} {state} to {place} today",
    "when is the next train to {place} from {place}",
    "parking at {place}",
    "parking at {place} {state}",
    "is there parking at {place} today",
    "opening hours",
    "yes",
]
JUDGE = Judge(
    Domain(
        None,
        {"place": NameClass("place", regions="state")},
        tuple(Sentence("all", tuple(text.split())) for text in SENTENCES),
    ),
    DialogueSettings(),
)
BEARERS = {"Hilo": ["HI"], "Reno": ["NV"], "Salem": ["MA", "NH", "VA"]}
CONFIRMING = Note(last=Reply(question="Hilo?", expect="confirm"), in_form=True)


def transcript(text):
    words, entities = [], []
    for at, word in enumerate(text.split()):
        kind = "place" if word in BEARERS else "state" if word == "Virginia" else None
        words.append(Word(word, at, at + 1, 1.0, kind))
        if states := BEARERS.get(word):
            entries = [
                Entry(1, "place", word, state, population=9000) for state in states
            ]
            matches = tuple(Match(entry, 0.99 / len(entries)) for entry in entries)
            entities.append(Entity("place", word, at, at + 1, 0.99, matches))
    return Transcript(text, text, tuple(words), tuple(entities))


@pytest.mark.parametrize(
    ("verdict", "texts"),
    [
        ("whole", ["parking at Hilo", "parking at Salem Virginia", "opening hours"]),
        ("whole", ["trains from Hilo to Reno", "goodbye", "no"]),
        ("short", ["parking at", "parking at Hilo um", "when is the next", "opening"]),
        ("short", ["parking at Salem", "trains from Hilo", "is there parking"]),
        ("unsure", ["parking at Hilo overnight"]),
        ("backchannel", ["mm-hm", "okay", ""]),
    ],
)
def test_whether_a_caller_has_finished(verdict, texts):
    assert {JUDGE.judge(transcript(text), Note()) for text in texts} == {verdict}


@cache
def travel_judge():
    return Judge(load_domain(BUILT_IN_DOMAIN), DialogueSettings())


@pytest.mark.parametrize(
    ("text", "waits"),
    [
        ("what's the weather in Reno", False),
        ("i'm hoping to get a one way ticket to Reno", False),
        ("could you look at the weather in Reno on march ten", False),
        ("could you look at the weather in Reno on march", True),
        ("could you look at the weather", True),
        ("i'm hoping to get a one way ticket", True),
        ("flights from Reno", True),
        ("show me all flights from Hilo to Reno on thursday morning", False),
    ],
)
def test_requests_in_a_callers_own_words(text, waits):
    assert (travel_judge().judge(transcript(text), Note()) == "short") == waits


@pytest.mark.parametrize(
    "text", ["tomorrow", "and tomorrow", "what about friday", "the next one"]
)
def test_a_brief_follow_up_is_not_waited_on(text):
    after_an_answer = Note(named=(Entry(1, "place", "Reno"),))
    assert travel_judge().judge(transcript(text), after_an_answer) != "short"
    assert travel_judge().judge(transcript("what about"), after_an_answer) == "short"


def test_the_open_question_makes_a_short_answer_whole():
    assert JUDGE.judge(transcript("yeah"), Note()) == "backchannel"
    assert JUDGE.judge(transcript("yeah"), CONFIRMING) == "whole"


def test_aye_is_the_start_of_a_sentence_unless_a_yes_is_wanted():
    assert travel_judge().judge(transcript("aye"), Note()) == "short"
    assert travel_judge().judge(transcript("aye"), CONFIRMING) == "whole"


@pytest.mark.parametrize(("people", "verdict"), [(900_000, "whole"), (900, "short")])
def test_a_doubtful_name_is_waited_on_unless_it_is_a_city(people, verdict):
    heard = transcript("parking at Reno")
    match = Match(Entry(1, "place", "Reno", "NV", population=people), 0.6)
    entity = replace(heard.entities[0], confidence=0.6, matches=(match,))
    assert JUDGE.judge(replace(heard, entities=(entity,)), Note()) == verdict
