"""What Whisper's own words do to the confidence in a person or a dose."""

import numpy as np
import pytest

from lexicon_db import Entry, SpokenName, pronounce
from lexicon_db.names.nearness import NEARLY_LISTED
from lexicon_db.sounds.phones import PHONE_IDS
from recognizer.acoustic.interface import FreeText
from recognizer.graph.grammar import Kind, Term
from recognizer.scoring.findings import Findings
from recognizer.scoring.free_words import free_words
from recognizer.scoring.hypothesis import HeardName, Hypothesis
from recognizer.scoring.near_names import ceiling
from tests.support.speech import posteriors_of

ENTRY = Entry(1, "person", "Steve Anderson", "Sales")
IN = Term("in", Kind.WORD)
SALES = Term("sales", Kind.MEMBER, "department", "Sales")


def most(spoken, written, after=(), phones="S T IY V", misfit=0.0, ending=1.0):
    shares = {} if " " in spoken else {ENTRY.id: 0.1}
    name = SpokenName(spoken, spoken, pronounce(spoken), (ENTRY,), shares=shares)
    posteriors = posteriors_of(phones)
    region = "Sales" if SALES in after else None
    heard = HeardName(name, "person", 0, 0, len(posteriors), region, 0.0, [1.0], misfit)
    terms = [Term(spoken, Kind.NAME, "person"), *after]
    frames = [(0, heard.end)] + [(heard.end, heard.end)] * len(after)
    hypothesis = Hypothesis(terms, frames, [heard], {}, [1.0] * len(terms) + [ending])
    free = free_words(FreeText(written, np.zeros(len(written))))
    findings = Findings(
        [hypothesis], posteriors, free=free, styles={"person": "person"}
    )
    return ceiling(heard, hypothesis, findings)


@pytest.mark.parametrize(
    ("written", "expected"),
    [("Steve in sale.", 1.0), ("Steve Lexington.", NEARLY_LISTED), ("", NEARLY_LISTED)],
)
def test_a_first_name_needs_whisper_to_have_heard_its_department(written, expected):
    assert most("steve", written, [IN, SALES]) == expected


@pytest.mark.parametrize(("ending", "expected"), [(0.5, 1.0), (3.0, NEARLY_LISTED)])
def test_a_word_that_dangles_may_be_the_names_ending(ending, expected):
    assert most("steve anderson", "Steve Anderson in", [IN], ending=ending) == expected


@pytest.mark.parametrize(
    ("surname", "expected"), [("Sanderson", NEARLY_LISTED), ("Zandersen", 1.0)]
)
def test_whisper_is_believed_sooner_when_it_writes_a_real_name(surname, expected):
    written = f"Steve {surname}"
    phones = " ".join(pronounce(written)[0].phones)
    assert most("steve anderson", written, phones=phones, misfit=4.0) == expected


def test_forty_is_doubted_unless_fourteen_fits_far_worse():
    listed = "atenolol forty milligrams"
    name = SpokenName(listed, listed, pronounce(listed), (Entry(1, "drug", "A 40 mg"),))

    def ceiling_with(frames):
        heard = HeardName(name, "drug", 0, 0, len(frames), None, 0.0, [1.0], 0.0)
        terms = [Term(listed, Kind.NAME, "drug")]
        hypothesis = Hypothesis(terms, [(0, heard.end)], [heard], {}, [1.0, 1.0])
        free = free_words(FreeText(listed, np.zeros(len(listed))))
        return ceiling(heard, hypothesis, Findings([hypothesis], frames, free=free))

    start, end = "AH T EH N AH L AO L F AO R T IY", "M IH L AH G R AE M Z"
    clear = posteriors_of(f"{start} {end}")
    with_n = posteriors_of(f"{start} N {end}")
    without = with_n.copy()
    differs = with_n[:, PHONE_IDS["N"]] > 0.5
    differs[: len(posteriors_of(start)) // 2] = False
    without[differs] = np.eye(1, clear.shape[1])
    assert ceiling_with(clear) == 1
    assert ceiling_with(0.3 * with_n + 0.7 * without) == NEARLY_LISTED


@pytest.mark.parametrize(
    ("style", "listed", "other"),
    [
        ("person", "eric walsh", "erica walsh"),
        ("person", "christine", "christina"),
        ("person", "karen peters", "karen peterson"),
        ("street", "avenue n and oak", "avenue m and oak"),
        ("street", "maple and third", "east maple and third"),
        ("street", "oak and fiftieth", "oak and fifteenth"),
        ("place", "omeprazole ten milligrams", "es omeprazole ten milligrams"),
    ],
)
def test_a_minimal_pair_that_fits_the_sound_better_casts_doubt(style, listed, other):
    def ceiling_when_saying(words):
        entry = Entry(1, "item", f"{listed} 1" if style == "place" else listed)
        name = SpokenName(listed, listed, pronounce(listed), (entry,))
        frames = posteriors_of(" ".join(pronounce(words)[0].phones))
        heard = HeardName(name, "item", 0, 0, len(frames), None, 0.0, [1.0], 0.0)
        terms = [Term(listed, Kind.NAME, "item")]
        hypothesis = Hypothesis(terms, [(0, heard.end)], [heard], {}, [1.0, 1.0])
        findings = Findings([hypothesis], frames, styles={"item": style})
        return ceiling(heard, hypothesis, findings)

    assert ceiling_when_saying(listed) == 1
    assert ceiling_when_saying(other) == NEARLY_LISTED
