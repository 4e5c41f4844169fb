"""From ranked hypotheses to names with calibrated probabilities.

A name's probability is its share among its rivals, times the chance that any listed
name was said there at all. That chance is judged from the name and its neighbours, so
the length of a sentence does not count against it.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from lexicon_db import Entry, Match
from recognizer.scoring.hypothesis import HeardName, Hypothesis
from recognizer.scoring.weights import Weights, chance

_MAX_MATCHES = 60
_NO_STRAYS = dict.fromkeys(("strays", "stray_before", "stray_after"), 0.0)
_MOST_BY_LENIENCE = 0.5  # enough for a question, never for an answer
_MOST_MISFIT_FOR_FAME = 1.0  # nats for each phone
_LEAST_SHARE, _TINY = 1e-3, 1e-300


@dataclass(frozen=True)
class Contest:
    """The names that compete for one stretch of speech."""

    winner: HeardName
    share: float  # of the winner's name
    entries: dict[Entry, float]
    names: dict[str, float]  # the share of each spoken name
    evidence: dict[str, float]
    ceiling: float = 1.0  # less for a name that is only nearly what was said
    among_any_words: bool = False  # as in a plain list, which has no sentences
    stands_apart: bool = False  # Whisper wrote everyday words on each side of it

    def listed(self, weights: Weights) -> float:
        """The chance that any listed name was said."""
        listed = chance(weights.listed, self.evidence)
        if self.among_any_words:
            # Other words are expected there, but may be the rest of a longer name.
            lenient = chance(weights.listed, self.evidence | _NO_STRAYS)
            most = 1.0 if self.stands_apart else _MOST_BY_LENIENCE
            listed = max(listed, min(lenient, most))
        return min(listed, self.ceiling)

    def confidence(self, weights: Weights) -> float:
        """The chance that the winner was said."""
        return self.share * self.listed(weights)

    def matches(self, weights: Weights) -> tuple[Match, ...]:
        """The winning name's best entry, then all others by probability."""
        listed = self.listed(weights)
        own = (entry for entry in self.winner.name.entries if entry in self.entries)
        first = max(own, key=self.entries.__getitem__)
        entries = sorted(
            self.entries, key=lambda entry: (entry != first, -self.entries[entry])
        )
        return tuple(
            Match(entry, listed * self.entries[entry])
            for entry in entries[:_MAX_MATCHES]
        )


def contest(
    heard: HeardName, hypotheses: Sequence[Hypothesis], circumstances: dict[str, float]
) -> Contest:
    """Gather the rivals of `heard`: in each hypothesis, the name most in its place."""
    shares: dict[str, float] = defaultdict(float)
    entries: dict[Entry, float] = defaultdict(float)
    alike = 0.0
    for hypothesis in hypotheses:
        rival = _rival(heard, hypothesis)
        if not rival:
            continue
        shares[rival.name.spoken] += hypothesis.probability
        alike += hypothesis.probability * (rival.phones == heard.phones)
        total = sum(rival.sizes)
        for entry, size in zip(rival.name.entries, rival.sizes, strict=True):
            if size:
                entries[entry] += hypothesis.probability * size / total
    # The hypotheses with no name here are evidence on whether one was said at all.
    named = sum(shares.values()) + _TINY
    shares = {spoken: share / named for spoken, share in shares.items()}
    entries = {entry: share / named for entry, share in entries.items()}
    # Another form of the same entries ("saint marys city") is the same answer.
    share = min(1.0, sum(entries.get(entry, 0.0) for entry in heard.name.entries))
    evidence = {
        "odds": _log_odds(max(share, alike / named)),
        "named_odds": _log_odds(named),
        **_evidence(heard),
        **circumstances,
    }
    return Contest(heard, share, entries, shares, evidence)


def _rival(heard: HeardName, hypothesis: Hypothesis) -> HeardName | None:
    """The name most in the place of `heard`, or else the one whose region is there.

    "To leave New York" competes with "Tully, New York".
    """
    nearest = max(hypothesis.names, key=lambda name: overlap(name, heard), default=None)
    if nearest and overlap(nearest, heard) > 0:
        return nearest
    for name in hypothesis.names:
        following = hypothesis.terms[name.position + 1 : name.position + 2]
        if name.region and [term.text for term in following] == [heard.name.spoken]:
            start, end = hypothesis.frames[name.position + 1]
            if start < heard.end and heard.start < end:
                return name
    return None


def overlap(one: HeardName, other: HeardName) -> int:
    """The frames that two names of one class share."""
    if one.class_name != other.class_name:
        return 0
    return min(one.end, other.end) - max(one.start, other.start)


def _log_odds(probability: float) -> float:
    bounded = min(max(probability, _LEAST_SHARE), 1 - _LEAST_SHARE)
    return math.log(bounded / (1 - bounded))


def _evidence(winner: HeardName) -> dict[str, float]:
    phones = len(winner.phones)
    # A city's size may settle a close call, but must not excuse a poor fit.
    fits = winner.misfit / phones <= _MOST_MISFIT_FOR_FAME
    return {
        "bias": 1.0,
        "fame": winner.fame if fits else 0.0,
        "misfit": winner.misfit,
        "misfit_per_phone": winner.misfit / phones,
        "log_phones": math.log(phones),
        "in_region": winner.in_region > 0,
        "out_of_region": winner.in_region < 0,
        "not_rescored": winner.shortfall is None,
        "log_shortfall": math.log1p(winner.shortfall or 0.0),
        "shortfall_per_phone": (winner.shortfall or 0.0) / phones,
        "earlier_misfit_per_phone": winner.earlier_misfit / phones,
        "earlier_belief": winner.earlier_belief,
    }
