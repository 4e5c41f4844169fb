"""A town is doubted when the sound fits it better with an opening or an ending."""

import numpy as np
import pytest

from lexicon_db import Entry, SpokenName, pronounce
from recognizer.graph.grammar import Kind, Term
from recognizer.scoring.findings import Findings
from recognizer.scoring.hypothesis import HeardName, Hypothesis
from recognizer.scoring.near_names import ceiling
from tests.support.speech import posteriors_of


def is_doubted(read, said, region=None):
    """The name has a capital. `said` has the words that lie under each word read."""
    words = read.split()
    pieces = [
        posteriors_of(" ".join(pronounce(each)[0].phones)) for each in said.split("|")
    ]
    ends = np.cumsum([len(piece) for piece in pieces])
    frames = [(end - len(piece), end) for end, piece in zip(ends, pieces, strict=True)]
    (at,) = (at for at, word in enumerate(words) if word[0].isupper())
    town = words[at].replace("_", " ")
    terms = [Term(word, Kind.WORD) for word in words]
    terms[at] = Term(town.lower(), Kind.NAME, "place")
    name = SpokenName(town.lower(), town, pronounce(town), (Entry(1, "place", town),))
    heard = HeardName(name, "place", at, *frames[at], region, 0.0, [1.0])
    hypothesis = Hypothesis(terms, frames, [heard], surprises=[2.0] * (len(words) + 1))
    return (
        ceiling(heard, hypothesis, Findings([hypothesis], np.concatenate(pieces))) < 1
    )


@pytest.mark.parametrize(
    ("read", "said"),
    [
        ("for Nashville please", "for|nashville wood|please"),
        ("from Fullerton on friday", "from|fullerton|mont|friday"),
        ("in Tucson", "in|new tucson"),
        ("for for El_Paso", "for|port|el paso"),
    ],
)
def test_a_longer_name_is_not_taken_for_the_listed_one(read, said):
    assert is_doubted(read, said)


@pytest.mark.parametrize(
    ("read", "said"),
    [
        ("for Nashville please", "for|nashville|please"),
        ("from Fullerton on friday", "from|fullerton|on|friday"),
        ("in north Dallas", "in|north|dallas"),
        ("from New_York", "from|new new york"),
        ("in Denver <unk>", "in|denver|banana"),
    ],
)
def test_the_listed_name_itself_is_not_doubted(read, said):
    assert not is_doubted(read, said)


def test_a_state_that_follows_vouches_for_the_town():
    assert not is_doubted("in Tucson", "in|new tucson", region="AZ")
