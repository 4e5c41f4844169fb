"""How a hypothesis is typed, and whose words are chosen where Whisper's differ."""

from types import SimpleNamespace

import numpy as np
import pytest

from lexicon_db import Entry, SpokenName
from recognizer.acoustic.interface import FreeText
from recognizer.graph.grammar import Kind, Term
from recognizer.scoring.disputes import evidence_for_ours
from recognizer.scoring.findings import Findings
from recognizer.scoring.free_words import free_words, stretches
from recognizer.scoring.hypothesis import HeardName, Hypothesis
from recognizer.scoring.typed_form import typed_terms, with_final_mark
from recognizer.scoring.weights import chance, load_weights
from recognizer.scoring.word_choice import choose_words
from tests.support.speech import posteriors_of


def hypothesis_of(text, surprise=1.0):
    """A word with a capital is a name, and one with a star is a guess of Whisper's."""
    terms, names = [], []
    for at, word in enumerate(text.split()):
        if word == "ohio":
            terms.append(Term(word, Kind.MEMBER, "state", "OH"))
        elif word[0].isupper():
            terms.append(Term(word.lower(), Kind.NAME, "place"))
            name = SpokenName(word.lower(), word, (), (Entry(1, "place", word, "OH"),))
            names.append(HeardName(name, "place", at, 0, 1, "OH", 0.0, [1.0]))
        else:
            terms.append(
                Term(word.strip("*"), Kind.OTHER if "*" in word else Kind.WORD)
            )
    frames = [(10 * at, 10 * at + 8) for at in range(len(terms))]
    hypothesis = Hypothesis(terms, frames, [], surprises=[surprise] * (len(terms) + 1))
    hypothesis.names = names
    return hypothesis


def chosen(ours, whispers, chance_of_ours=0.1, keep_names=True):
    hypothesis = hypothesis_of(ours)
    kept = [name.position for name in hypothesis.names if keep_names]
    free = free_words(FreeText(whispers, np.zeros(len(whispers))))
    words = choose_words(hypothesis, kept, free, lambda stretch: chance_of_ours)
    assert all(word.frames[0] <= word.frames[1] for word in words)
    return " ".join(w.text for w in words), "".join(w.typed for w in words).strip()


@pytest.mark.parametrize(
    ("spoken", "typed"),
    [
        (
            "will it rain in Xenia ohio on friday",
            "Will it rain in Xenia, Ohio on Friday?",
        ),
        ("i need a one way flight", "I need a one way flight."),
        ("after six thirty p m", "After 6:30 p.m."),
        ("at six oh five a m please", "At 6:05 a.m. please."),
        ("flight four fifty five", "Flight 455."),
        ("flight two hundred twelve", "Flight 212."),
        ("oh two one three four", "02134."),
        ("on march twenty first", "On March 21st."),
        ("the third of june", "The 3rd of June."),
        ("the first one", "The first one."),
        ("a hundred", "A hundred."),
        ("", ""),
    ],
)
def test_typing(spoken, typed):
    assert with_final_mark("".join(typed_terms(hypothesis_of(spoken)))) == typed


def test_a_name_is_ours_and_the_other_words_are_whispers():
    assert chosen(
        "my *ant is in Xenia ohio", "Well, my aunt is in Zinnia, Ohio, isn't she?"
    ) == (
        "well my aunt is in xenia ohio isn't she",
        "Well, my aunt is in Xenia, Ohio, isn't she?",
    )


def test_a_name_that_is_not_kept_gives_way():
    text, _ = chosen("it was Windy there", "It was a wind tunnel there.", 0.9, False)
    assert text == "it was a wind tunnel there"


@pytest.mark.parametrize(
    ("phones", "surprise", "are_ours_right"),
    [("DH AH W EH DH ER", 1.0, True), ("DH AH L EH DH ER", 6.0, False)],
)
@pytest.mark.parametrize("model", ["base", "small", "joined"])
def test_our_word_overrules_whispers_if_it_is_expected_and_fits_the_sound(
    model, phones, surprise, are_ours_right
):
    hypothesis = hypothesis_of("the weather", surprise)
    hypothesis.frames = [(0, 4), (5, 12)]
    free = free_words(FreeText("The leather", np.full(11, 0.1)))
    _, disputed = stretches(hypothesis, free)
    # The domain finds our word as much likelier than Whisper's as it is expected.
    language = SimpleNamespace(lead_over=lambda *_: 7.0 - 2 * surprise)
    hypothesis.shortfalls = [0.0, surprise, 0.0]
    findings = Findings([hypothesis], posteriors_of(phones), language=language)
    evidence = evidence_for_ours(disputed, hypothesis, findings)
    assert (chance(load_weights(model).words, evidence) > 0.5) == are_ours_right


def test_a_dispute_goes_to_the_likelier_words():
    assert chosen("the weather now", "The leather now", 0.9)[0] == "the weather now"
    assert chosen("the weather now", "The leather now", 0.1)[0] == "the leather now"
    assert chosen("the weather", "The a weather", 0.9)[0] == "the weather"


def test_digits_keep_the_words_that_were_said():
    assert chosen("flight four five five", "Flight 455.") == (
        "flight four five five",
        "Flight 455.",
    )
