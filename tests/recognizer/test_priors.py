"""What the call and the topic say about a name before it is heard."""

import math
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from lexicon_db import Entry, InputError, Pronunciation, SpokenName
from recognizer.domain.definition import Domain, ListFile, NameClass
from recognizer.graph.grammar import Kind, Term
from recognizer.scoring.hypothesis import HeardName, Hypothesis, misfit
from recognizer.scoring.priors import Priors
from recognizer.scoring.topic_shares import load_topic_shares
from recognizer.scoring.weights import ranked
from recognizer.settings import Settings
from tests.support.speech import posteriors_of

NAMES = SimpleNamespace(settings=Settings(), log_total=math.log(1e6), have_sizes=True)


def name_of(text, phones, **populations):
    entries = tuple(
        Entry(number, "place", text, region, population=population)
        for number, (region, population) in enumerate(populations.items())
    )
    sounds = (Pronunciation(tuple(phones.split())),)
    return SpokenName(text.lower(), text, sounds, entries)


SALEM = name_of("Salem", "S EY L AH M", OR=170_000, MA=44_000)


def shares_from(tmp_path, content):
    (tmp_path / "busy.csv").write_text(content)
    name_class = NameClass("place", topics={"trips": ListFile(tmp_path / "busy.csv")})
    return load_topic_shares(Domain(None, {"place": name_class}, ()))


def test_a_topic_counts_as_far_as_it_is_likely(tmp_path):
    shares = shares_from(tmp_path, "name,state,population\nSalem,MA,1\nReno,NV,9\n")
    never, maybe, surely = (
        Priors(topics={"trips": chance}, shares=shares).of(SALEM, NAMES, None)
        for chance in (0.0, 0.1, 1.0)
    )
    assert never == Priors().of(SALEM, NAMES, None)
    assert never.log_prior < maybe.log_prior < surely.log_prior
    assert (np.argmax(never.sizes), np.argmax(surely.sizes)) == (0, 1)
    assert min(surely.sizes) > 0


def test_a_topic_list_of_zeros_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"busy\.csv: every weight is 0"):
        shares_from(tmp_path, "name,state,population\nSalem,MA,0\n")


def test_the_entry_already_named_leads_unless_another_region_is_said():
    priors = Priors(named=[SALEM.entries[1]])
    assert np.argmax(priors.of(SALEM, NAMES, None).sizes) == 1
    assert priors.of(SALEM, NAMES, "OR").sizes[1] == 0


def homophones(first, second):
    hypotheses = []
    for name in (first, second):
        heard = HeardName(name, "place", 0, 0, 9, None, *Priors().of(name, NAMES, None))
        hypotheses.append(Hypothesis([Term(name.spoken, Kind.NAME)], [(0, 9)], [heard]))
    return [(each.text, each.probability) for each in ranked(hypotheses, {"prior": 1})]


def test_a_famous_bearer_takes_nearly_all_from_its_homophones():
    phones = "P IH T S B ER G"
    (text, probability), _ = homophones(
        name_of("Pittsburg", phones, CA=69_000, KS=20_000, TX=5000, NH=900, IL=500),
        name_of("Pittsburgh", phones, PA=300_000),
    )
    assert text == "pittsburgh" and probability > 0.95


def test_small_homophones_stay_in_doubt():
    (_, probability), _ = homophones(
        name_of("Lyle", "L AY L", MN=600), name_of("Lisle", "L AY L", NY=300)
    )
    assert probability < 0.7


def test_a_final_hiss_may_be_missing_but_no_other_ending():
    heard = posteriors_of("AE TH AH N", sureness=0.9999)
    hiss, stop = (
        misfit(name_of("A", f"AE TH AH N {last}", GA=1), heard) for last in "ZT"
    )
    assert hiss < 2.5 and stop > 8


def test_only_a_loose_fit_forgives_sounds_left_over():
    heard = posteriors_of("S EY L AH M B ER G")
    assert misfit(SALEM, heard, loose=True) < 0.5
    assert misfit(SALEM, heard) > 15


@pytest.mark.parametrize("have_sizes", [True, False])
def test_a_bare_name_among_towns_is_likelier_than_a_hamlet(have_sizes):
    names = SimpleNamespace(**vars(NAMES) | {"have_sizes": have_sizes})
    hamlet = name_of("Voyager", "V OY AH JH ER", MN=None)
    added = replace(hamlet, entries=(Entry(1, "place", "Voyager"),))
    priors = [Priors().of(name, names, None).log_prior for name in (hamlet, added)]
    assert (priors[1] > priors[0]) == have_sizes
