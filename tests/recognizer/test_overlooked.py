"""Likely names that the beam search lost, and which of many hypotheses leads."""

import math
from collections import Counter
from dataclasses import replace

from lexicon_db import Entry, Pronunciation, SpokenName
from recognizer import Context
from recognizer.graph.grammar import Kind, Term
from recognizer.scoring.hypothesis import HeardName, Hypothesis
from recognizer.scoring.language import LanguageJudge
from recognizer.scoring.weights import ranked
from tests.support.speech import posteriors_of, said
from tests.support.talking import workspace

A_FLIGHT_TO = "AY N IY D AH F L AY T F R AH M D EH N V ER T UW"


def shares_of_names(phones):
    """Each name's probability after the second pass, for phones that were heard."""
    recognizer = workspace().recognizer()
    utterance = recognizer.listen(said("A flight."))
    heard = replace(utterance, posteriors=posteriors_of(phones, 0.999))
    run = recognizer._prepare(heard, Context())
    # So narrow a beam keeps little but what fits the sound best.
    settings = replace(run.task.settings, rescored=0, second_beam=5)
    run.task = replace(run.task, settings=settings)
    shares = Counter()
    for hypothesis in run.begin().finish().findings.hypotheses:
        for name in hypothesis.names:
            shares[name.name.spoken] += hypothesis.probability
    return shares


def test_a_city_that_the_beam_dropped_is_put_back():
    assert shares_of_names(f"{A_FLIGHT_TO} M AH W AO K IY")["milwaukee"] > 0.9


def test_no_city_takes_the_place_of_a_town_that_sounds_unlike_it():
    shares = shares_of_names(f"{A_FLIGHT_TO} W IH N AH M AH K AH")
    assert shares["winnemucca"] > 0.95


def hypothesis_of(word, town, probability):
    sounds = (Pronunciation(tuple(town.upper())),)
    name = SpokenName(town, town, sounds, (Entry(1, "place", town),))
    terms = [Term(word, Kind.WORD), Term(town, Kind.NAME, "place")]
    heard = HeardName(name, "place", 1, 1, 2, None, 0.0, [1.0])
    return Hypothesis(terms, [], [heard], {"path": math.log(probability)})


def test_the_name_with_most_probability_in_all_its_wordings_leads():
    hypotheses = [
        hypothesis_of("in", "strasburg", 0.4),
        hypothesis_of("in", "rockford", 0.35),
        hypothesis_of("at", "rockford", 0.25),
    ]
    assert ranked(hypotheses, {"path": 1.0})[0].text == "in rockford"


def test_a_hesitation_makes_the_name_after_it_no_more_surprising():
    judge = LanguageJudge(workspace().recognizer()._grammar, [], Context())
    before = [Term(word, Kind.WORD) for word in ("weather", "in")]
    name = Term("omaha", Kind.NAME, "place")
    fluent = judge.judge([*before, name]).surprises
    halting = judge.judge([*before, Term("um", Kind.WORD), name]).surprises
    assert halting[-2:] == fluent[-2:]
    assert sum(halting) > sum(fluent)
