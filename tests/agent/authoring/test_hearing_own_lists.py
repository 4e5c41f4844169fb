"""Short forms, doses and near names, spoken by a synthetic voice."""

import pytest

from agent.conversation.settings import DialogueSettings
from agent.workspace import open_workspace
from tests.support.speech import said

SPEECH = """
classes:
  person: {sources: [people.txt], style: person}
  stop: {sources: [stops.txt], style: street}
  drug: {sources: [drugs.txt]}
templates:
  names: ["{person}", "{stop}", "{drug}"]
recognizer: {model: base}
"""
LISTS = {
    "people.txt": "Robert Anderson\nDr. Anil Gupta\n",
    "stops.txt": "CAMBRIDGE ST + EXETER ST\nN Park & W Dayton\n",
    "drugs.txt": "Methotrexate 2.5 mg\nMethotrexate 25 mg\nAspirin 25 mg\n",
}


@pytest.fixture(scope="module")
def recognizer(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lists")
    for name, text in {"speech.yml": SPEECH, **LISTS}.items():
        (folder / name).write_text(text)
    return open_workspace(folder, folder / "names.db").recognizer()


@pytest.mark.parametrize(
    ("words", "name"),
    [
        ("Bob Anderson", "Robert Anderson"),
        ("Exeter and Cambridge", "CAMBRIDGE ST + EXETER ST"),
        ("methotrexate two point five milligrams", "Methotrexate 2.5 mg"),
    ],
)
def test_natural_forms_are_heard(recognizer, words, name):
    (entity,) = recognizer.transcribe(said(words)).entities
    assert entity.entry.name == name


@pytest.mark.parametrize(
    ("listed", "near"),
    [
        ("aspirin twenty five milligrams", "aspirin two point five milligrams"),
        ("Robert Anderson", "Robert Sanderson"),
    ],
)
def test_a_name_that_is_only_nearly_listed_is_doubted(recognizer, listed, near):
    def confidence(words):
        entities = recognizer.transcribe(said(words)).entities
        return max((entity.confidence for entity in entities), default=0)

    assert confidence(near) < DialogueSettings.accept <= confidence(listed)


def test_a_long_name_is_sought_in_the_whole_utterance(recognizer):
    """The first pass knows the numbers, so its own spans may hold only a piece."""
    audio = said("methotrexate two point five milligrams")
    spans = recognizer.transcribe(audio).spans
    (whole,) = (
        span
        for span in spans
        if span.class_name == "drug" and span.end - span.start > audio.seconds - 0.1
    )
    assert whole.shortlist[0] == "methotrexate two point five milligrams"
