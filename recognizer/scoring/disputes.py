"""The evidence on whose words are right, where Whisper's differ from a hypothesis."""

import math

import numpy as np

from lexicon_db import SpokenName
from lexicon_db.sounds.pronunciation import pronounce_form
from recognizer.graph.grammar import Kind
from recognizer.scoring.findings import Findings
from recognizer.scoring.free_words import Stretch
from recognizer.scoring.hypothesis import Hypothesis, misfit

_PRONUNCIATIONS = 6
_MOST_SURPRISE, _MOST_LEAD = 8.0, 10.0  # nats
_MOST_WORDS = 8  # a longer text is slow to pronounce, and its fit says little


def evidence_for_ours(
    stretch: Stretch, hypothesis: Hypothesis, findings: Findings
) -> dict[str, float]:
    """What speaks for and against the hypothesis's words in a disputed stretch."""
    terms, surprises = stretch.terms, hypothesis.surprises
    ours = [hypothesis.terms[at] for at in terms]
    frames = findings.posteriors[hypothesis.room_between(terms)]
    lead = 0.0
    if max(len(ours), len(stretch.spoken)) <= _MOST_WORDS:
        our_text = " ".join(term.text for term in ours)
        lead = text_misfit(" ".join(stretch.spoken), frames)
        lead -= text_misfit(our_text, frames)
    local = np.mean(surprises[terms.start : terms.stop + 1])
    likelier = 0.0
    if findings.language:
        likelier = findings.language.lead_over(hypothesis.terms, terms, stretch.spoken)
    return {
        "bias": 1.0,
        "surprise": min(float(local), _MOST_SURPRISE),
        "sentence_surprise": min(float(np.mean(surprises)), _MOST_SURPRISE),
        "guessed": any(term.kind is Kind.OTHER for term in ours),
        "nothing_heard": not ours,
        "nothing_written": not stretch.words,
        "whispers_doubt": math.log1p(sum(word.doubt for word in stretch.words)),
        "better_fit": _bounded(lead),
        "likelier_words": _bounded(likelier),
        "shortfall": math.log1p(sum(hypothesis.shortfalls[terms.start : terms.stop])),
        "not_rescored": not hypothesis.shortfalls,
    }


def _bounded(lead: float) -> float:
    return min(max(lead, -_MOST_LEAD), _MOST_LEAD)


def text_misfit(spoken: str, frames: np.ndarray) -> float:
    """As `misfit`, for any words or none."""
    spoken = spoken.replace("'", "")
    if not spoken or not len(frames):
        silence = float(np.log(frames.max(axis=1) / frames[:, 0]).sum())
        return _MOST_LEAD if spoken else silence
    ways = pronounce_form(spoken, spoken, _PRONUNCIATIONS, is_person=True)
    return misfit(SpokenName(spoken, spoken, ways, ()), frames)
