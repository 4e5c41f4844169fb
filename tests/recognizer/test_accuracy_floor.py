"""A small floor under the default recognizer, so that bad weights cannot land unseen.

Each floor is some clips below what is measured, since processors round differently.
"""

import pytest

from recognizer import Audio, Context
from recognizer.evaluation.manifest import Labelled
from recognizer.evaluation.measures import measure
from recognizer.evaluation.run import outcomes_of
from tests.support.speech import said
from tests.support.talking import workspace
from training.corpora import KEYWORD_NAMES, read_calls

ACCEPTED = 0.85
SMALL_TOWNS = [
    "Opelousas, Louisiana",
    "Tucumcari, New Mexico",
    "Winnemucca, Nevada",
    "Escanaba, Michigan",
    "Skowhegan, Maine",
    "Chillicothe, Missouri",
    "Okmulgee, Oklahoma",
    "Ellensburg, Washington",
]
CITIES = ["Chicago", "Houston", "Miami", "Atlanta", "San Diego", "Minneapolis"]
CHATTER = [
    "Could you close the window behind you?",
    "I left my keys on the kitchen table.",
    "She never answers her telephone.",
    "Let me ask my husband first.",
]


@pytest.fixture(scope="module")
def recognizer():
    return workspace().recognizer()


def count_accepted(recognizer, wording, towns):
    """How many towns come first with enough confidence to be acted on."""
    count = 0
    for town in towns:
        entities = recognizer.transcribe(said(wording.format(town))).entities
        sure = [each.entry.name for each in entities if each.confidence >= ACCEPTED]
        assert sure in ([], [town.split(",")[0]]), "a wrong town would be answered for"
        count += len(sure)
    return count


def test_small_towns_with_their_state(recognizer):
    assert count_accepted(recognizer, "What's the weather in {}?", SMALL_TOWNS) >= 6


def test_cities_in_a_long_sentence(recognizer):
    wording = "I was hoping you could tell me if it will rain in {} this weekend."
    assert count_accepted(recognizer, wording, CITIES) >= 5


def test_words_outside_the_domain(recognizer):
    clips = [(Labelled(None, text), said(text)) for text in CHATTER]
    figures = measure(outcomes_of(recognizer, clips), 0)
    assert figures["word_accuracy"].value >= 0.88
    assert figures["false_names"].value == 0


def test_names_on_real_calls(recognizer, shared_data):
    calls = read_calls(shared_data, "test")
    alone = [call for call in calls if call.transcript in KEYWORD_NAMES][::19][:12]
    context = Context("place", extra_names={"place": KEYWORD_NAMES})
    right = 0
    for call in alone:
        entities = recognizer.transcribe(Audio.read(call.path), context).entities
        right += [entity.entry.name for entity in entities] == [call.transcript]
    assert right >= 10
