"""A city that may be only a piece of what was said is offered, not acted on."""

import pytest

from agent.conversation.settings import DialogueSettings
from lexicon_db import Entry, SpokenName
from recognizer.graph.grammar import Kind, Term
from recognizer.scoring.hypothesis import HeardName, Hypothesis
from recognizer.scoring.partial_names import fragment_ceiling


def ceiling_in(text, surprises):
    """A word with a capital is the name, and one with a star is a stray."""
    words = text.split()
    terms = [
        Term(word.lower(), Kind.NAME, "place")
        if word[0].isupper()
        else Term(word.strip("*"), Kind.OTHER if "*" in word else Kind.WORD)
        for word in words
    ]
    (at,) = (at for at, term in enumerate(terms) if term.kind is Kind.NAME)
    name = SpokenName(terms[at].text, words[at], (), (Entry(1, "place", words[at]),))
    heard = HeardName(name, "place", at, 0, 1, None, 0.0, [1.0])
    heard.is_also_a_region = words[at] == "Washington"
    strays = ["*" in word for word in words]
    hypothesis = Hypothesis(terms, [], [], surprises=surprises, strays=strays)
    return fragment_ceiling(heard, hypothesis)


@pytest.mark.parametrize(
    ("text", "surprises", "is_acted_on"),
    [
        ("in Jacksonville but", [1, 1, 5, 3], False),
        ("in Jacksonville please", [1, 1, 2, 0], True),
        ("in Jacksonville uh", [1, 1, 5, 3], True),
        ("in tangle* Washington", [1, 6, 2, 0], False),
        ("we start Washington", [5, 5, 5, 0], False),
        ("in tangle* Jacksonville", [1, 6, 2, 0], True),
        ("weather in Washington", [1, 1, 0, 0], True),
        ("in um Washington", [1, 4, 5, 0], True),
    ],
)
def test_odd_neighbours_call_for_a_question(text, surprises, is_acted_on):
    assert (ceiling_in(text, surprises) >= DialogueSettings.accept) == is_acted_on
